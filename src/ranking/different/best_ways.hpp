#pragma once

#include <array>
#include <optional>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// The two trees of a trip's best ways: from its start, and to its destination. Their transitions are read
/// off the distances as they are asked for. It uses the workspace's slots for states.
class BestWays {
 public:
  explicit BestWays(const Task& task) : task_(task) {}

  /// Makes the distances exact on every walk that costs at most `limit`, unless the budget is spent.
  void reach(Cost limit);
  /// From the start, and to the destination.
  Distances& behind() const { return *behind_; }
  Distances& ahead() const { return *ahead_; }
  Cost cost_through(StateId state) const { return behind_->at(state) + ahead_->at(state); }
  bool is_within(Cost limit, StateId state) const {
    return ahead_->at(state) <= limit && cost_through(state) <= limit;
  }

  /// The first transition of a best way from the state to one end of the trip; its state is kNo when there is
  /// none. One of no cost enters none of the workspace's seen states.
  Transition step(StateId state, Side towards);
  /// Fills the empty vector with the best way to the state, and returns its origin. Adds its states to those
  /// seen.
  std::optional<OriginId> walk_to(StateId state, std::vector<Transition>& transitions);
  /// Completes the transitions by the best way to a goal. False when that runs into a state seen before.
  bool walk_on(std::vector<Transition>& transitions);

 private:
  struct Known {
    StateId state;
    /// By side. Those of no cost are not kept, since they depend on what has been seen.
    std::array<Transition, 2> steps{};
  };

  Task task_;
  Distances *behind_ = nullptr, *ahead_ = nullptr;
  std::vector<Known> known_;
};

}  // namespace ksp
