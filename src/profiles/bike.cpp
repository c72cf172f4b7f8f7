#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

struct BikeHighway {
  std::string_view name;
  double kmh;
  /// Rises with the motor traffic that the rider shares the way with.
  double penalty;
  /// Whether one may ride where no tag says so.
  bool ridden = true;
};

constexpr BikeHighway kBikeHighways[] = {{"cycleway", 18, 1},
                                         {"residential", 16, 1.1},
                                         {"living_street", 12, 1},
                                         {"service", 14, 1.1},
                                         {"unclassified", 16, 1.15},
                                         {"road", 16, 1.15},
                                         {"track", 12, 1},
                                         {"path", 12, 1},
                                         {"tertiary", 16, 1.3},
                                         {"tertiary_link", 16, 1.3},
                                         {"secondary", 16, 1.5},
                                         {"secondary_link", 16, 1.5},
                                         {"primary", 16, 1.8},
                                         {"primary_link", 16, 1.8},
                                         {"trunk", 16, 2.5},
                                         {"trunk_link", 16, 2.5},
                                         {"motorway", 16, 3, false},
                                         {"motorway_link", 16, 3, false},
                                         {"busway", 16, 1.15, false},
                                         {"footway", 12, 1, false},
                                         {"pedestrian", 10, 1, false},
                                         {"bridleway", 8, 1, false},
                                         {"platform", 8, 1, false},
                                         {"pier", 8, 1, false}};

constexpr NamedSpeed kBikeSurfaceCaps[] = {
    {"compacted", 14}, {"fine_gravel", 14}, {"paving_stones", 14}, {"sett", 10},
    {"unpaved", 10},   {"gravel", 10},      {"ground", 10},        {"dirt", 10},
    {"earth", 10},     {"cobblestone", 8},  {"pebblestone", 8},    {"unhewn_cobblestone", 6},
    {"grass", 6},      {"rock", 5},         {"sand", 4},           {"mud", 4}};

constexpr NamedSpeed kBikeRoughnessCaps[] = {{"grade3", 10},       {"grade4", 8},    {"grade5", 6},
                                             {"bad", 10},          {"very_bad", 8},  {"horrible", 5},
                                             {"very_horrible", 4}, {"impassable", 3}};

constexpr double kPushingKmh = 4, kPushingPenalty = 1.25;
constexpr double kCarryingKmh = 1.5, kCarryingPenalty = 3;
/// A cycle lane leaves this share of a road's penalty; a cycle track leaves none.
constexpr double kPenaltyLeftByLane = 0.4;

constexpr std::array<std::string_view, 4> kCyclewayKeys{"cycleway", "cycleway:left", "cycleway:right",
                                                        "cycleway:both"};

double traffic_penalty(const Tags& tags, double of_class) {
  if (tags["bicycle_road"] == "yes" || tags["cyclestreet"] == "yes") return 1;
  double left = 1;
  for (const auto key : kCyclewayKeys) {
    if (tags[key] == "track") return 1;
    if (among(tags[key], {"lane", "share_busway"})) left = kPenaltyLeftByLane;
  }
  return 1 + (of_class - 1) * left;
}

/// By the `bicycle` key alone.
std::optional<Access> bicycle_access(const Tags& tags) {
  return mode_access(tags, Modes(kBikeModes).first(1));
}

}  // namespace

HighwayVerdict pushed_bike(const Tags& tags) {
  if (bicycle_access(tags) == Access::closed) return Unused::no_access;
  auto verdict = foot_travel(tags);
  auto* travel = std::get_if<0>(&verdict);
  if (travel == nullptr) return verdict;
  if (!tags["conveying"].empty() && tags["conveying"] != "no") return Unused::other_traffic;
  const bool carried = tags["highway"] == "steps" && tags["ramp:bicycle"] != "yes";
  for (auto& direction : *travel) {
    direction.kmh = std::min(direction.kmh, carried ? kCarryingKmh : kPushingKmh);
    direction.penalty *= carried ? kCarryingPenalty : kPushingPenalty;
    direction.pushed = true;
  }
  return verdict;
}

HighwayVerdict bike_travel(const Tags& tags) {
  const auto* usual = row_named(kBikeHighways, way_kind(tags));
  if (usual == nullptr || tags["bicycle"] == "dismount") return pushed_bike(tags);
  const bool ridden =
      usual->ridden && tags["motorroad"] != "yes" && among(tags["sac_scale"], {"", "strolling", "hiking"});
  const auto access = ridden ? tagged_access(tags, kBikeModes).value_or(Access::open)
                             : bicycle_access(tags).value_or(Access::closed);
  if (access == Access::closed) return pushed_bike(tags);

  double kmh = capped(usual->kmh, kBikeSurfaceCaps, tags["surface"]);
  for (const auto* key : {"tracktype", "smoothness"}) kmh = capped(kmh, kBikeRoughnessCaps, tags[key]);
  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1}) {
    travel[direction] = {access, std::min(kmh, speed_limit(tags, direction, kBikeModes).value_or(kmh)),
                         traffic_penalty(tags, usual->penalty * tunnel_penalty(tags))};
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
