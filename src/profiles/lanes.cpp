#include "profiles/lanes.hpp"

#include <algorithm>
#include <cmath>

#include "text/numerals.hpp"

namespace ksp::osm {
namespace {

/// Of a list, the first. 0 for a value that is absent or not to be believed.
double lane_count(std::string_view value) {
  constexpr double kMostLanes = 30;
  const double count = from_all_chars<double>(value.substr(0, value.find(';'))).value_or(0);
  return count > 0 && count <= kMostLanes ? count : 0;
}

double bus_lane_count(const Tags& tags, std::string_view suffix) {
  return std::max(lane_count(tags.joined("lanes:bus", suffix)), lane_count(tags.joined("lanes:psv", suffix)));
}

}  // namespace

std::array<std::uint8_t, 2> half_lanes(const Tags& tags, const WayRules& rules) {
  if (!tags.any_key_starts("lanes")) return {};
  const auto oneway = parse_oneway(tags["oneway"]);
  const bool one_way = oneway == Oneway::forward || oneway == Oneway::backward ||
                       rules.travel[0].access == Access::closed || rules.travel[1].access == Access::closed;
  const double sharers = one_way ? 1 : 2;
  const double all = lane_count(tags["lanes"]) - lane_count(tags["lanes:both_ways"]);
  std::array<std::uint8_t, 2> halves{};
  for (const std::size_t direction : {0, 1}) {
    const double own = lane_count(tags.joined("lanes", kDirectionSuffixes[direction]));
    const double other = lane_count(tags.joined("lanes", kDirectionSuffixes[1 - direction]));
    double lanes = other > 0 ? all - other : all / sharers;
    if (own > 0) lanes = own;
    const double own_bus = bus_lane_count(tags, kDirectionSuffixes[direction]);
    const double for_buses = own_bus > 0 ? own_bus : bus_lane_count(tags, "") / sharers;
    if (lanes - for_buses >= 1) lanes -= for_buses;
    halves[direction] = static_cast<std::uint8_t>(std::lround(2 * std::max(lanes, 0.0)));
  }
  return halves;
}

}  // namespace ksp::osm
