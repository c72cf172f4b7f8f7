#pragma once

#include <cstddef>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// The few states of a trip through which most of its alternatives pass.
///
/// States are numbered so that those that divide the network, such as bridges, come last. A state is a *peak*
/// if no best way between it and one end of the trip passes a higher one. The highest state of each part of
/// the best path is an *anchor*, at which such a way counts as ended, so that it hides no peaks behind it.
///
///                   7 --- 40 --- 12 --- 25          From the start, 7 and 40 are peaks, since 90 is an
///                   anchor.
///                  /                      \         From the destination, 25 and 40 are.
///     start -- 90 ---------- 3 ----------- 8 -- destination
///
/// That depends on distances alone. An exact hierarchy only makes peaks quick to list.
class Peaks {
 public:
  /// `part` is how many of the best path's arcs share an anchor.
  Peaks(const Task& task, const Path& best, std::size_t part);

  /// Distances must be exact on the best walks through the state. It uses the workspace's set of seen states.
  bool has(StateId state, Distances& behind, Distances& ahead) {
    return is_highest(state, Side::from_start, behind) || is_highest(state, Side::to_destination, ahead);
  }
  /// Every peak once, among other states. The distances must be an exact hierarchy's.
  std::vector<StateId> superset(Distances& behind, Distances& ahead) const;

 private:
  bool is_highest(StateId state, Side towards, Distances& distances);

  Task task_;
  /// Sorted.
  std::vector<StateId> anchors_;
  std::vector<StateId> stack_;
};

}  // namespace ksp
