#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

struct FootHighway {
  std::string_view name;
  /// Rises with the traffic beside the walker.
  double penalty;
  /// Whether one may walk where no tag says so.
  bool walked = true;
};

constexpr FootHighway kFootHighways[] = {{"footway", 1},
                                         {"path", 1},
                                         {"pedestrian", 1},
                                         {"steps", 1},
                                         {"living_street", 1},
                                         {"track", 1},
                                         {"platform", 1},
                                         {"corridor", 1},
                                         {"pier", 1},
                                         {"elevator", 1},
                                         {"bridleway", 1.05},
                                         {"residential", 1.05},
                                         {"service", 1.05},
                                         {"cycleway", 1.15},
                                         {"unclassified", 1.1},
                                         {"road", 1.1},
                                         {"tertiary", 1.2},
                                         {"tertiary_link", 1.2},
                                         {"secondary", 1.3},
                                         {"secondary_link", 1.3},
                                         {"primary", 1.5},
                                         {"primary_link", 1.5},
                                         {"trunk", 2},
                                         {"trunk_link", 2},
                                         {"busway", 1.2, false},
                                         {"motorway", 3, false},
                                         {"motorway_link", 3, false}};

constexpr double kWalkingKmh = 5, kStepsKmh = 2.5;

/// By `surface` and `sac_scale`.
constexpr NamedSpeed kFootCaps[] = {
    {"gravel", 4.5}, {"pebblestone", 4.5}, {"grass", 4.5},           {"rock", 4},
    {"sand", 3},     {"mud", 3},           {"mountain_hiking", 3.5}, {"demanding_mountain_hiking", 2.5}};

/// A pavement leaves this share of a road's penalty.
constexpr double kPenaltyLeftByPavement = 0.4;

bool has_pavement(const Tags& tags) {
  return among(tags["sidewalk"], {"yes", "both", "left", "right"}) || tags["sidewalk:both"] == "yes" ||
         tags["sidewalk:left"] == "yes" || tags["sidewalk:right"] == "yes";
}

}  // namespace

HighwayVerdict foot_travel(const Tags& tags) {
  const auto* usual = row_named(kFootHighways, way_kind(tags));
  if (usual == nullptr) return Unused::other_traffic;
  if (tags["sac_scale"].ends_with("alpine_hiking")) return Unused::impassable;
  const auto access = usual->walked && tags["motorroad"] != "yes"
                          ? tagged_access(tags, kFootModes).value_or(Access::open)
                          : mode_access(tags, kFootModes);
  if (!access) return Unused::other_traffic;

  double kmh = usual->name == "steps" ? kStepsKmh : kWalkingKmh;
  for (const auto* key : {"surface", "sac_scale"}) kmh = capped(kmh, kFootCaps, tags[key]);
  const double excess = usual->penalty * tunnel_penalty(tags) - 1;
  const Travel travel{*access, kmh, 1 + excess * (has_pavement(tags) ? kPenaltyLeftByPavement : 1)};
  return std::array{travel, travel};
}

Oneway foot_oneway(const Tags& tags) {
  if (const auto oneway = parse_oneway(tags["oneway:foot"])) return *oneway;
  if (tags["conveying"] == "forward") return Oneway::forward;
  return tags["conveying"] == "backward" ? Oneway::backward : Oneway::no;
}

bool foot_passes(std::string_view barrier) {
  return !among(barrier, {"wall", "fence", "hedge", "retaining_wall", "city_wall", "ditch"});
}

}  // namespace ksp::osm
