#pragma once

#include <memory>
#include <vector>

#include "weights/shared_weights.hpp"

namespace ksp {

/// Weights that permit all that any of several rulings does, at the least cost that any of them has. A route
/// may pass from one ruling to the next on its way, and their distances are still lower bounds for it.
struct Loosest {
  std::shared_ptr<SharedWeights> weights;
  /// By node: whether the rulings differ in a turn there, or in an arc that begins or ends there.
  std::vector<bool> changing;
};

/// The weights must differ in their rulings only.
Loosest loosest_of(const std::vector<std::shared_ptr<const Weights>>& all, LazyContraction* contraction,
                   Customising customising);

}  // namespace ksp
