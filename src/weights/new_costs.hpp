#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "weights/edits.hpp"

namespace ksp {

/// A plain graph with new costs, and as many decimals as those need. It shares all else with the original,
/// but has no hierarchy. What was closed stays closed. Throws UsageError.
Graph with_new_costs(const Graph& graph, std::span<const NewCosts> files, std::vector<std::string>& warnings);

}  // namespace ksp
