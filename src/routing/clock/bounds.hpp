#pragma once

#include <algorithm>
#include <deque>
#include <memory>
#include <vector>

#include "routing/clock/timed_trip.hpp"
#include "search/distances.hpp"

namespace ksp {

/// The distances of one stage.
struct BoundsMemory {
  explicit BoundsMemory(std::size_t states) : hierarchy(states), searched(states) {}
  HierarchyDistances hierarchy;
  SearchedDistances searched;
};

/// Lower bounds on what is left of a route, from distances under the loosest weights (Strasser and Zeitz's
/// CH-Potentials). They never depend on whether those have been customised yet.
class Bounds {
 public:
  /// It borrows the trip, and keeps the memory to itself while it lives. Under guided weights the bounds are
  /// tight only for routes that cost at most `slack` more than least().
  Bounds(const TimedTrip& trip, Cost slack, std::deque<BoundsMemory>& memory, Budget& budget);

  /// Of the whole trip; kInfinite if there is certainly no route.
  Cost least() const { return least_; }
  /// What the moves after this one cost.
  Cost after(const Visit& visit) const;

 private:
  struct StageBounds {
    Distances* distances = nullptr;
    /// Greater distances count as this, so that a search for them may stop there.
    Cost cap = 0;
    /// For a guided search: the distances from the other end. The cap is then on the sum of the two.
    Distances* guide = nullptr;
    Cost least = kInfinite;
    /// The sum of `least` over the stages that the search has still to come to.
    Cost beyond = 0;
  };

  StageBounds measure(const TimedTrip::Stage& stage, BoundsMemory& memory, Budget& budget) const;

  double guide_scale() const { return std::min(weights_->hierarchy_scale(), 1.0); }
  Cost distance_of(const StageBounds& stage, StateId state) const;

  const TimedTrip& trip_;
  const Cost slack_;
  std::shared_ptr<const Weights> weights_;
  std::vector<StageBounds> stages_;
  Cost least_ = 0;
};

}  // namespace ksp
