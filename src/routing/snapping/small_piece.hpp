#pragma once

#include <span>
#include <unordered_set>

#include "search/distances.hpp"

namespace ksp {

/// A connected piece of the network that is small enough to look at whole. Its core is its largest set of
/// states that all lead to each other; what does not lead to the core, or from it, is a one-way trap.
///
///     trap ◄── core ◄── trap
///     (may end a trip)  (may start one)
class SmallPiece {
 public:
  SmallPiece(const Weights& weights, std::span<const NodeId> junctions);

  /// Whether a trip can go from the seeds to the core (`from_start`), or from the core to them. Always
  /// true in a piece without a cycle, which has no core.
  bool joins_core(std::span<const Seed> seeds, Side side) const;

 private:
  std::unordered_set<StateId> to_core_, from_core_;
};

}  // namespace ksp
