#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "search/trip.hpp"

namespace ksp {

/// A path of the pseudo-tree.
enum class BranchId : std::uint32_t {};

constexpr Transition kNoTransition{kNo<StateId>, kNo<ArcId>, 0};
/// What storing a state counts as in the budget: about a step a byte. This bounds a query's memory.
constexpr std::uint64_t kStepsPerStoredState = 4;

/// A path that follows its parent to the spur node at `position`, takes `exit` and makes a detour, and ends
/// with the parent's last `rejoined` states.
struct Candidate {
  Cost cost;
  BranchId parent;
  std::uint32_t position = 0, detour_size = 0, rejoined = 0;
  /// Where the detour's states are stored. The exit's is the first.
  std::size_t first_state = 0;
  Transition exit = kNoTransition;

  /// Stands for all the parent's deviations that cost this much or more, which are yet to be found.
  static Candidate put_off(BranchId parent, Cost cost) { return {cost, parent}; }
  bool is_put_off() const { return detour_size == 0; }
  bool operator>(const Candidate& other) const {
    return std::tie(cost, parent, position, detour_size) >
           std::tie(other.cost, other.parent, other.position, other.detour_size);
  }
};

/// The paths determined so far, each stored from the vertex at which it leaves an earlier one. The same state
/// may stand at many vertices, hence "pseudo". The first branches are the trip's origins, without any
/// transition.
class PseudoTree {
 public:
  struct Branch {
    OriginId origin;
    /// An origin's is itself.
    BranchId parent;
    /// The position of its deviation vertex.
    std::uint32_t deviation;
    /// How many states follow that vertex, and where they are stored.
    std::uint32_t size;
    std::size_t first_state;
    /// The transitions by which it and its parent leave that vertex. The state is kNo where there is none.
    Transition exit, parent_exit;
  };

  PseudoTree(const Weights& weights, std::size_t origins);

  const Branch& operator[](BranchId id) const { return branches_[id]; }

  IdRange<BranchId> roots() const { return ids<BranchId>(root_count_); }
  BranchId add(const Candidate& candidate, std::span<const StateId> detour);
  /// The transitions of the branch's whole path.
  void unfold(BranchId id, std::vector<Transition>& transitions) const;
  /// The transitions out of the branch's deviation vertex that the tree had once the branch was added, latest
  /// first.
  void exits_taken(BranchId id, std::vector<Transition>& transitions) const;

 private:
  const Weights& weights_;
  std::size_t root_count_;
  IdVector<BranchId, Branch> branches_;
  std::vector<StateId> states_;
};

/// The first of the cheapest transitions between two states. Past its first transition a spur path takes no
/// others, so its states are all that need be stored.
Transition cheapest_transition(const Weights& weights, StateId from, StateId to);

}  // namespace ksp
