#pragma once

#include "weights/weights.hpp"

namespace ksp {

/// The graph's changes with the edits on top.
CostChanges with_edits(const Graph& graph, Metric metric, const Weights::Edits& edits);

/// Appends the transitions that turn from one arc into the other. False if there are none.
bool add_transitions_of_turn(const Graph& graph, ArcId from, ArcId to, std::vector<std::size_t>& transitions);

}  // namespace ksp
