#pragma once

#include <memory>
#include <string>

#include "routing/router.hpp"
#include "search/budget.hpp"

namespace ksp {

/// A point that limits, timed rules or closures move further than this from its home is blocked.
inline constexpr double kBlockedBeyondM = 100;

/// What blocks the point, given the place that a route uses for it; null if it is not blocked. It costs
/// nothing for a place near the point.
std::shared_ptr<const Blockage> blockage_of(const Weights& weights, const Waypoint& point, const Place& used,
                                            const Options& options, Budget& budget);

}  // namespace ksp
