#pragma once

#include "ranking/textbook/current_path.hpp"
#include "ranking/textbook/labels.hpp"

namespace ksp {

/// A shortest-path tree towards the destination, in a network to which removed states are given back.
///
/// A removed state is labelled like any other, but leads no further until it is restored. Restoring only
/// lowers costs, so the search that grew the tree also repairs it.
class BackwardTree {
 public:
  explicit BackwardTree(std::size_t states) : labels_(states) {}

  /// Begins with just the goals, in the network that is open to spur paths from `position`. With `estimates`,
  /// which are distances from the start, the search is an A*.
  void start(const Task& task, const Removals& removals, std::size_t position,
             Distances* estimates = nullptr);
  /// Moves to the position before, giving back the states that the present one removes. From position 0 that
  /// gives the whole network.
  void restore();
  /// Settles up to `most` states whose cost, with its estimate, is less than `horizon`. True when it stopped
  /// with such states left and budget to spare.
  bool grow(Cost horizon, std::size_t most = ~std::size_t{0});

  const SearchLabels& labels() const { return labels_; }
  /// The cost of a transition and then of the tree's path, as it now stands; at least kInfinite without one.
  Cost cost_by(const Transition& exit) const { return exit.cost + labels_.cost(exit.state); }
  /// The least of those costs; kInfinite when there is none.
  Cost least_cost(std::span<const Transition> exits) const;
  /// The cheapest of those ways, if it costs less than `limit`.
  SpurPath best_spur(std::span<const Transition> exits, Cost limit) const;

 private:
  Cost key(StateId state) const {
    return labels_.cost(state) + (estimates_ != nullptr ? estimates_->at(state) : 0);
  }
  void enqueue(StateId state);

  const Weights* weights_ = nullptr;
  Budget* budget_ = nullptr;
  const Removals* removals_ = nullptr;
  Distances* estimates_ = nullptr;
  std::size_t position_ = 0;
  SearchLabels labels_;
  MinHeap<std::pair<Cost, StateId>> queue_;
};

}  // namespace ksp
