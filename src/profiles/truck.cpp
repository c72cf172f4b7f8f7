#include <algorithm>

#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

/// A truck goes as a car would, but no faster than this, whatever the limit.
constexpr NamedSpeed kTruckCaps[] = {
    {"motorway", 80}, {"motorway_link", 40}, {"trunk", 70},        {"trunk_link", 35},
    {"primary", 60},  {"primary_link", 30},  {"secondary", 50},    {"secondary_link", 25},
    {"tertiary", 40}, {"tertiary_link", 20}, {"unclassified", 25}, {"residential", 18},
    {"road", 18},     {"living_street", 6},  {"service", 10},      {"track", 8}};

/// Trucks keep this share of a limit of their own on average.
constexpr double kShareOfTruckLimit = 0.9;

}  // namespace

HighwayVerdict truck_travel(const Tags& tags) {
  HighwayVerdict verdict = car_travel(tags, kTruckModes);
  auto* travel = std::get_if<0>(&verdict);
  if (travel == nullptr) return verdict;
  for (const std::size_t direction : {0, 1}) {
    double& kmh = (*travel)[direction].kmh;
    kmh = capped(kmh, kTruckCaps, tags["highway"]);
    const auto directed = parse_maxspeed(tags.joined("maxspeed:hgv", kDirectionSuffixes[direction]));
    if (const auto limit = directed ? directed : parse_maxspeed(tags["maxspeed:hgv"])) {
      kmh = std::min(kmh, *limit * kShareOfTruckLimit);
    }
  }
  return verdict;
}

bool truck_passes(std::string_view barrier, const Tags& tags) {
  // Such a bar is there to stop trucks. With a limit on it, the limit decides.
  if (barrier == "height_restrictor") return tags.any_key_starts("maxheight");
  return car_passes(barrier, tags);
}

}  // namespace ksp::osm
