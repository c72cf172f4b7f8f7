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
    auto limit = mode_speed_limit(tags, direction, "hgv");
    for (const auto mode : lighter_modes(Profile::truck)) {
      if (!limit) limit = mode_speed_limit(tags, direction, mode);
    }
    if (limit) kmh = std::min(kmh, *limit * kShareOfTruckLimit);
  }
  return verdict;
}

}  // namespace ksp::osm
