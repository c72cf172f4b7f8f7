#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

constexpr std::array<std::string_view, 4> kCyclewayKeys{"cycleway", "cycleway:left", "cycleway:right",
                                                        "cycleway:both"};

double traffic_penalty(const Settings& settings, const Tags& tags, double of_class) {
  if (tags["bicycle_road"] == "yes" || tags["cyclestreet"] == "yes") return 1;
  double left = 1;
  for (const auto key : kCyclewayKeys) {
    if (tags[key] == "track") return 1;
    if (among(tags[key], {"lane", "share_busway"})) left = settings.bike.cycle_lane_share;
  }
  return 1 + (of_class - 1) * left;
}

/// By the `bicycle` key alone.
std::optional<Access> bicycle_access(const Tags& tags) {
  return mode_access(tags, Modes(kBikeModes).first(1));
}

bool needs_permission_to_ride(const Tags& tags) {
  return tags["motorroad"] == "yes" ||
         among(kind_of_road(tags),
               {"motorway", "busway", "footway", "pedestrian", "bridleway", "platform", "pier"});
}

/// From 0 to 6. A value such as "2+" or "2-3" counts as its first digit.
int mtb_scale_of(const Tags& tags) {
  const std::string_view value = tags["mtb:scale"];
  return !value.empty() && value[0] >= '0' && value[0] <= '6' ? value[0] - '0' : 0;
}

}  // namespace

HighwayVerdict pushed_bike(const Settings& settings, const Tags& tags) {
  const auto& bike = settings.bike;
  if (bicycle_access(tags) == Access::closed) return Unused::no_access;
  auto verdict = foot_travel(settings, tags);
  auto* travel = std::get_if<0>(&verdict);
  if (travel == nullptr) return verdict;
  if (!tags["conveying"].empty() && tags["conveying"] != "no") return Unused::other_traffic;
  const bool carried = tags["highway"] == "steps" && tags["ramp:bicycle"] != "yes";
  for (auto& direction : *travel) {
    direction.kmh = std::min(direction.kmh, carried ? bike.carrying_kmh : bike.pushing_kmh);
    direction.penalty *= carried ? bike.carrying_factor : bike.pushing_factor;
    direction.pushed = true;
  }
  return verdict;
}

HighwayVerdict bike_travel(const Settings& settings, const Tags& tags) {
  const auto& bike = settings.bike;
  const std::string_view kind = kind_of_road(tags);
  const auto usual_kmh = bike.road_kmh[kind];
  if (!usual_kmh || tags["bicycle"] == "dismount" || mtb_scale_of(tags) > bike.highest_mtb_scale)
    return pushed_bike(settings, tags);
  const bool ridden = !needs_permission_to_ride(tags) && sac_scale_of(tags) <= bike.highest_sac_scale;
  const auto access = ridden ? tagged_access(tags, kBikeModes).value_or(Access::open)
                             : bicycle_access(tags).value_or(Access::closed);
  if (access == Access::closed) return pushed_bike(settings, tags);

  const double penalty =
      traffic_penalty(settings, tags, bike.road_factor[kind].value_or(1) * tunnel_penalty(bike, tags));
  double most_kmh = bike.surface_kmh.capped(kFastestLimitKmh, tags["surface"]);
  most_kmh = bike.tracktype_kmh.capped(most_kmh, tags["tracktype"]);
  most_kmh = bike.smoothness_kmh.capped(most_kmh, tags["smoothness"]);
  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1}) {
    const double kmh = std::min(*usual_kmh * slope_factor(bike, tags, direction), most_kmh);
    travel[direction] = {access, std::min(kmh, speed_limit(tags, direction, kBikeModes).value_or(kmh)),
                         penalty};
  }
  return travel;
}

Oneway bike_oneway(const Tags& tags) {
  const auto oneway = vehicle_oneway(tags, kBikeModes);
  if (oneway == Oneway::no || parse_oneway(tags["oneway:bicycle"])) return oneway;
  const bool forward = oneway != Oneway::backward;
  if (parse_access(tags.joined("bicycle", kDirectionSuffixes[forward ? 1 : 0])) == Access::open)
    return Oneway::no;
  for (const auto key : kCyclewayKeys) {
    const auto lane = parse_oneway(tags.joined(key, ":oneway"));
    const bool against = lane == Oneway::no || lane == (forward ? Oneway::backward : Oneway::forward);
    if (tags[key].starts_with("opposite") || (against && !among(tags[key], {"no", "separate"})))
      return Oneway::no;
  }
  return oneway;
}

bool bike_passes(std::string_view barrier) {
  return foot_passes(barrier) &&
         !among(barrier, {"stile", "turnstile", "full-height_turnstile", "kissing_gate"});
}

}  // namespace ksp::osm
