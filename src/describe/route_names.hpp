#pragma once

#include <span>
#include <string>
#include <vector>

#include "describe/answer.hpp"

namespace ksp {

/// For each route, the streets that set it apart from the others, in the order driven: two, or else three or
/// one where no two make a name of its own. Routes that differ only on nameless roads may still get the same
/// name. The graph must have ways.
std::vector<std::string> distinguishing_names(const Graph& graph, std::span<const Route> routes);

}  // namespace ksp
