#pragma once

#include "weights/weights.hpp"

namespace ksp {

/// The same weights without a bike's or a walker's preference for quiet roads: each arc's time is its
/// duration. Rulings would bring the preference back, so they must come first.
Weights without_preferences(const Weights& weights);

}  // namespace ksp
