#pragma once

#include "states/rulings.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// The same closures and speeds, for the vehicle and the hour that the rulings stand for in place of any
/// earlier ones. The graph must have rules, and must not lack their states.
Weights with_rulings(const Weights& weights, const Rulings& rulings);

/// The graph's own weights with all that any ruling opens, at the least that it costs under any. They are no
/// one's, but their distances are lower bounds for everyone's. The default vehicle's are not: a smaller one
/// passes more, and a bend is free where a rule shuts the side road.
Weights loosest_weights(const Graph& graph);

/// Whether Graph::lower_bounds is worth its third of the file: for trucks, which are seldom the default one.
bool wants_bounds(const Graph& graph);

}  // namespace ksp
