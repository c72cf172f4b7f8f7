#pragma once

#include <span>
#include <vector>

#include "search/trip.hpp"

namespace ksp {

/// The paths determined so far, each stored from the vertex at which it leaves an earlier one. The same state
/// may stand at many vertices, hence "pseudo". The first branches are the trip's origins, without any
/// transition.
class PseudoTree {
 public:
  enum class BranchId : std::uint32_t {};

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

  static constexpr Transition kNoLink{kNo<StateId>, kNo<ArcId>, 0};

  PseudoTree(const Weights& weights, std::size_t origins);

  const Branch& operator[](BranchId id) const { return branches_[id]; }

  /// Adds the path that follows `parent` up to `deviation`, takes `exit`, passes the states of `detour`, of
  /// which the exit's is the first, and ends with the parent's last `rejoined` states.
  BranchId add(BranchId parent, std::uint32_t deviation, const Transition& exit,
               std::span<const StateId> detour, std::uint32_t rejoined);
  /// The transitions of the branch's whole path.
  void unfold(BranchId id, std::vector<Transition>& transitions) const;
  /// The transitions out of the branch's deviation vertex that the tree had once the branch was added, latest
  /// first.
  void exits_taken(BranchId id, std::vector<Transition>& transitions) const;

 private:
  const Weights& weights_;
  IdVector<BranchId, Branch> branches_;
  std::vector<StateId> states_;
};

/// The first of the cheapest transitions between two states. Past its first transition a spur path takes no
/// others, so its states are all that need be stored.
Transition cheapest_transition(const Weights& weights, StateId from, StateId to);

}  // namespace ksp
