#include <algorithm>

#include "profiles/modes.hpp"

namespace ksp::osm {

HighwayVerdict truck_travel(const Settings& settings, const Tags& tags) {
  HighwayVerdict verdict = car_travel(settings, tags, kTruckModes);
  auto* travel = std::get_if<0>(&verdict);
  if (travel == nullptr) return verdict;
  for (const std::size_t direction : {0, 1}) {
    double& kmh = (*travel)[direction].kmh;
    kmh = settings.truck.road_kmh.capped(std::min(kmh, settings.truck.top_kmh), tags["highway"]);
    auto limit = mode_speed_limit(tags, direction, "hgv");
    for (const auto mode : lighter_modes(Profile::truck)) {
      if (!limit) limit = mode_speed_limit(tags, direction, mode);
    }
    if (limit) kmh = std::min(kmh, *limit * settings.truck.limit_share);
  }
  return verdict;
}

}  // namespace ksp::osm
