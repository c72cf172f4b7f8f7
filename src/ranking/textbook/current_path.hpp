#pragma once

#include <span>
#include <vector>

#include "ranking/textbook/pseudo_tree.hpp"
#include "ranking/textbook/removals.hpp"
#include "ranking/workspace.hpp"

namespace ksp {

/// A way from a spur node to the destination.
struct SpurPath {
  /// kInfinite when there is none.
  Cost cost = kInfinite;
  Transition exit = kNoTransition;
  /// From the exit's state to the goal.
  std::vector<StateId> states;
};

/// The network that a spur path may use after its first transition.
struct RemainingNetwork {
  const Removals& removals;
  /// That of the spur node.
  std::size_t position;

  bool has(StateId state) const { return removals.is_open(state, position); }
};

/// The branch of the pseudo-tree whose deviations are being sought, unfolded. Positions count as in Root.
class CurrentPath {
 public:
  explicit CurrentPath(const Task& task);

  /// It uses the workspace's root.
  void load(const PseudoTree& tree, BranchId branch);

  BranchId branch() const { return branch_; }
  /// Whether the best path of all was still unknown when this one joined the tree.
  bool precedes_best() const { return branch_ < best_; }
  /// False for an origin by itself, and for a path with a loop that can be cut out.
  bool is_route() const { return is_route_; }
  Path path() const;
  Cost cost() const { return cost_; }
  std::span<const Transition> transitions() const { return transitions_; }
  /// The position must not be 0.
  StateId state(std::size_t position) const { return transitions_[position - 1].state; }
  Cost root_cost(std::size_t position) const { return root_costs_[position]; }

  /// The spur nodes run from the deviation vertex to just before the goal, or before a needless loop.
  std::size_t first_spur() const { return first_spur_; }
  std::size_t end_spur() const { return end_spur_; }
  const Removals& removals() const { return removals_; }
  RemainingNetwork network_without_root(std::size_t position) const { return {removals_, position}; }
  /// The transitions that the pseudo-tree already has at a spur node.
  std::span<const Transition> taken(std::size_t position) const {
    return position == first_spur_ ? std::span<const Transition>(taken_) : transitions().subspan(position, 1);
  }
  /// The transitions with which a spur path may begin there. Valid until the next call.
  std::span<const Transition> exits(std::size_t position);

 private:
  Task task_;
  Removals& removals_;
  BranchId branch_{};
  /// The first branch that is a route.
  BranchId best_ = kNo<BranchId>;
  OriginId origin_{};
  std::vector<Transition> transitions_, taken_, exits_;
  std::vector<Cost> root_costs_;
  Cost cost_ = 0;
  std::size_t first_spur_ = 0, end_spur_ = 0;
  bool is_route_ = false;
};

}  // namespace ksp
