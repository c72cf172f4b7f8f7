#pragma once

#include <span>
#include <string>
#include <vector>

#include "ranking/workspace.hpp"
#include "routing/router.hpp"

namespace ksp {

/// A sentence for the start, and one for the destination, if a road about as near as the one that it was put
/// on gives a much cheaper trip: the other carriageway, as a rule. A point with a bearing or a side has said
/// which road it means. The answer must have a route.
std::vector<std::string> snap_hints(std::span<const Waypoint> points, const Answer& answer,
                                    const Options& options, Budget& budget, Workspace& workspace);

}  // namespace ksp
