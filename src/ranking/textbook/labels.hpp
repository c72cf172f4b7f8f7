#pragma once

#include <vector>

#include "base/zeroed_array.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// The best cost that a search has found for each state, and the neighbour that gave it. Emptied in constant
/// time.
class SearchLabels {
 public:
  explicit SearchLabels(std::size_t states) : labels_(states) {}

  void clear() {
    if (++generation_ != 0) return;
    labels_ = ZeroedArray<StateId, Label>(labels_.size());
    generation_ = 1;
  }
  /// kInfinite when the state has not been reached.
  Cost cost(StateId state) const {
    const Label& label = labels_[state];
    return label.generation == generation_ ? label.cost : kInfinite;
  }
  /// kNo where the search began.
  StateId via(StateId state) const { return labels_[state].via; }
  /// Whether the cost is less than the state had.
  bool improve(StateId state, Cost new_cost, StateId via) {
    if (new_cost >= cost(state)) return false;
    labels_[state] = {new_cost, via, generation_};
    return true;
  }
  /// Appends the state and those that lead from it to where the search began.
  void append_chain(StateId state, std::vector<StateId>& states) const {
    for (; state != kNo<StateId>; state = via(state)) states.push_back(state);
  }

 private:
  struct Label {
    Cost cost;
    StateId via;
    std::uint32_t generation;
  };

  ZeroedArray<StateId, Label> labels_;
  std::uint32_t generation_ = 1;
};

}  // namespace ksp
