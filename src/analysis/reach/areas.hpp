#pragma once

#include <span>
#include <vector>

#include "analysis/reach/geometry.hpp"
#include "analysis/reach/spread.hpp"

namespace ksp {

/// The ground within each of the limits, which must rise, and not pass the spread's own. `point` is where it
/// began. The graph needs coordinates. `between_areas` may throw.
std::vector<MultiPolygon> areas_within(const Spread& spread, LatLon point, std::span<const Cost> limits,
                                       const std::function<void()>& between_areas);

}  // namespace ksp
