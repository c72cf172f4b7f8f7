#pragma once

#include "states/rulings.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// The same closures and speeds, for the vehicle and the hour that the rulings stand for in place of any
/// earlier ones. The graph must have rules, and must not lack their states.
Weights with_rulings(const Weights& weights, const Rulings& rulings);

}  // namespace ksp
