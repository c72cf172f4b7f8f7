#pragma once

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
/// CH-Potentials). They are the same with a hierarchy and without.
class Bounds {
 public:
  /// It borrows the trip, and keeps the memory to itself while it lives.
  Bounds(const TimedTrip& trip, std::deque<BoundsMemory>& memory, Budget& budget);

  /// Of the whole trip; kInfinite if there is certainly no route.
  Cost least() const { return least_; }
  /// What the moves after this one cost.
  Cost after(const Visit& visit) const;

 private:
  struct StageBounds {
    Distances* distances = nullptr;
    /// Greater distances count as this, so that a search for them may stop there.
    Cost cap = 0;
    Cost least = kInfinite;
    /// The sum of `least` over the stages that the search has still to come to.
    Cost beyond = 0;
  };

  StageBounds measure(const TimedTrip::Stage& stage, BoundsMemory& memory, Budget& budget) const;

  const TimedTrip& trip_;
  std::shared_ptr<const Weights> weights_;
  std::vector<StageBounds> stages_;
  Cost least_ = 0;
};

}  // namespace ksp
