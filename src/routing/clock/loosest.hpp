#pragma once

#include <memory>
#include <vector>

#include "base/situation.hpp"
#include "weights/shared_weights.hpp"

namespace ksp {

/// The weights of a window of time. They differ in their rulings only.
struct Periods {
  std::vector<std::shared_ptr<const Weights>> weights;
  /// With speeds by time, the whole hours that the window touches, within the first week or two; else 0.
  Moment from = 0, to = 0;

  bool operator==(const Periods&) const = default;
};

/// Weights that permit all that any of several rulings does, at the least cost that any of them has. A route
/// may pass from one ruling to the next on its way, and their distances are still lower bounds for it.
struct Loosest {
  std::shared_ptr<SharedWeights> weights;
  /// By node: whether the rulings differ in a turn there, or in an arc that begins or ends there.
  std::vector<bool> changing;
  /// Whether a hierarchy of the graph guides searches under them. They then never get one of their own: a
  /// fleet has too many such weights, each for too few trips.
  bool is_guided = false;
};

Loosest loosest_of(const Periods& all, LazyContraction* contraction, Customising customising);

}  // namespace ksp
