#pragma once

#include <cstddef>
#include <unordered_map>

#include "base/min_heap.hpp"
#include "ranking/root.hpp"
#include "search/budget.hpp"

namespace ksp {

/// Lower bounds on the way to the destination, for all paths that begin with one root.
///
///     start -- X -- destination      A path that leaves by X cannot come back by it, and must go all the way
///              |         |           round. Yet the tree leads back to X from everywhere, so it makes every
///              +-- ... --+           sidetrack look cheap, and a search from one floods the map.
///
/// These bounds come from a backward search that keeps to what the root allows. It grows as asked.
class DetourBounds {
 public:
  /// For the root's first `root_length` positions.
  DetourBounds(const Trip& trip, std::size_t root_length);

  std::size_t root_length() const { return root_length_; }
  /// The bound of every state that is not yet settled; kInfinite when none is left.
  Cost radius() const { return queue_.empty() ? kInfinite : queue_.top().cost; }
  Cost at(StateId state) const {
    const auto found = settled_.find(state);
    return found != settled_.end() ? found->second : radius();
  }
  /// Settles this many more states. The root must begin with the one that the bounds are for.
  void grow(std::size_t states, const Weights& weights, const Trip& trip, const Root& root, Budget& budget);

 private:
  struct Reached {
    Cost cost;
    StateId state;

    Cost priority() const { return cost; }
    auto operator<=>(const Reached&) const = default;
  };

  std::size_t root_length_;
  std::unordered_map<StateId, Cost> settled_;
  MinHeap<Reached> queue_;
};

}  // namespace ksp
