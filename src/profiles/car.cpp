#include "profiles/modes.hpp"
#include "profiles/rules/sizes.hpp"

namespace ksp::osm {
namespace {

/// Whether traffic in the two directions shares one lane, and must wait or reverse to pass.
bool is_one_lane_wide(const Tags& tags, Modes modes) {
  constexpr double kRoomForTwoM = 3.5;
  const std::string_view lanes = tags["lanes"], width = tags["width"];
  const auto stated = width.empty() ? std::nullopt : parse_limit(Dimension::width, width);
  const bool narrow = lanes.empty() ? stated && *stated < size_from(kRoomForTwoM) : lanes == "1";
  return narrow && vehicle_oneway(tags, modes) == Oneway::no && !tags["highway"].ends_with("_link");
}

}  // namespace

HighwayVerdict car_travel(const Settings& settings, const Tags& tags, Modes modes) {
  const auto& car = settings.car;
  const auto highway = way_kind(tags);
  const auto road_kmh = car.road_kmh[highway];
  const auto usual_kmh = road_kmh ? road_kmh : car.permitted_kmh[highway];
  if (!usual_kmh) return Unused::other_traffic;

  // On a footway, access=yes speaks of walkers; on a track it speaks of everyone.
  const bool general = highway == "track" || (road_kmh && tags["service"] != "emergency_access");
  auto access = general ? tagged_access(tags, modes) : mode_access(tags, modes);
  if (!access && general && road_kmh) access = Access::open;
  if (!access) return Unused::other_traffic;
  if (for_car_pools_only(tags) && !mode_access(tags, modes)) return Unused::no_access;
  if (tags["area"] == "yes") return Unused::area;
  if (tags["smoothness"] == "impassable") return Unused::impassable;

  double most_kmh = road_kmh ? kFastestLimitKmh : *usual_kmh;
  if (highway == "service") most_kmh = car.service_kmh.capped(most_kmh, tags["service"]);
  most_kmh = car.surface_kmh.capped(most_kmh, tags["surface"]);
  most_kmh = car.tracktype_kmh.capped(most_kmh, tags["tracktype"]);
  most_kmh = car.smoothness_kmh.capped(most_kmh, tags["smoothness"]);
  if (is_one_lane_wide(tags, modes)) most_kmh = std::min(most_kmh, car.one_lane_kmh);
  const bool is_slip_road = among(highway, {"motorway_link", "trunk_link"});
  if (is_slip_road) most_kmh = std::min(most_kmh, car.slip_road_kmh);

  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1}) {
    const auto limit = speed_limit(tags, direction, modes);
    const double kmh =
        limit ? *limit * car.limit_share * (is_slip_road ? car.slip_road_share : 1) : *usual_kmh;
    travel[direction] = {*access, std::min(kmh, most_kmh)};
  }
  return travel;
}

bool car_passes(std::string_view barrier, const Tags& tags) {
  if (barrier == "kerb") {
    // A kerb tagged on a crossing lies beside the carriageway.
    return among(tags["kerb"], {"lowered", "flush", "rolled", "no"}) || tags["highway"] == "crossing";
  }
  return among(barrier, {"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate",
                         "hampshire_gate", "toll_booth", "border_control", "checkpoint", "cattle_grid",
                         "entrance", "sally_port", "arch", "height_restrictor"});
}

}  // namespace ksp::osm
