#pragma once

#include <functional>

#include "weights/weights.hpp"

namespace ksp {

/// A graph like any other, whose own weights are those that `edit` makes of this one's, with a hierarchy for
/// each metric that this one has one for. It shares the rest with the original. `edit` must give no rulings;
/// work that does not need its result goes on meanwhile.
Graph prepared_graph(const Graph& original, const std::function<Weights(const Weights&)>& edit);

}  // namespace ksp
