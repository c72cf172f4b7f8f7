#pragma once

#include <span>
#include <vector>

#include "ranking/root.hpp"

namespace ksp {

/// The states that each root of one path takes out of the network. It puts Root::allows() into a form that a
/// search can test with one load, and that can be undone a position at a time.
class Removals {
 public:
  explicit Removals(const Graph& graph) : graph_(&graph), marks_(graph.state_count()) {}

  /// Begins again with just the barred states.
  void start(const Trip& trip);
  /// Adds what the next position of `root`, which is at `junction`, removes.
  void extend(const Root& root, NodeId junction);

  /// Whether a spur path from the position may pass the state, other than by its first transition.
  bool is_open(StateId state, std::size_t position) const { return level(state) > position + 1; }
  /// Whether its first transition may lead to the state: a junction's exits are closed only once it is left.
  bool may_exit_to(StateId state, std::size_t position) const { return level(state) > position; }
  /// The states that are open to spur paths from before the position, and to no others.
  std::span<const StateId> removed_by(std::size_t position) const {
    return {states_.data() + first_[position], first_[position + 1] - first_[position]};
  }

 private:
  /// 0 when barred, one more than the position that removes the state, or else very large.
  std::uint32_t level(StateId state) const { return marks_[state] - base_; }

  const Graph* graph_;
  /// `base_` plus the level; older marks are below `base_`.
  ZeroedArray<StateId, std::uint32_t> marks_;
  std::uint32_t base_ = 1;
  std::vector<StateId> states_;
  std::vector<std::size_t> first_;
};

}  // namespace ksp
