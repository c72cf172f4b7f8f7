#pragma once

#include <vector>

#include "base/buckets.hpp"
#include "graph/graph.hpp"

/// Turning plain vectors into the columns of a graph.
namespace ksp {

/// Throws InputError when their sum could overflow.
void check_cost_sum(const std::vector<Cost>& costs, int decimals);
/// Checks the sum first.
Column<ArcId, Cost> pack_costs(const std::vector<Cost>& costs, int decimals);

/// Fills in the states' transitions, both ways, from each state's list of heads.
void set_transitions(Graph& graph, const Buckets<StateId>& heads);

}  // namespace ksp
