#pragma once

#include <cstddef>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// The few states of a trip through which most of its alternatives pass.
///
/// States are numbered so that those that divide the network, such as bridges, come last. A state is a *peak*
/// if no best way between it and one end of the trip passes a higher one. To find more, states may be made
/// *anchors*, at which such a way counts as ended.
///
///                   7 --- 40 --- 12 --- 25          Seen from the destination, 25 and 40 are peaks. Seen
///                   from
///                  /                      \         the start, 90 hides them all, unless it is an anchor:
///     start -- 90 ---------- 3 ----------- 8 -- destination                    then 7 and 40 are peaks.
///
/// That depends on distances alone, so a hierarchy and a search find the same peaks.
class Peaks {
 public:
  explicit Peaks(const Task& task) : task_(task) {}

  /// Makes an anchor of every state of the path.
  void anchor(const Path& path);
  /// Distances must be exact on the best walks through the state. It uses the workspace's set of seen states.
  bool has(StateId state, Distances& behind, Distances& ahead) {
    return is_highest(state, Side::from_start, behind) || is_highest(state, Side::to_destination, ahead);
  }
  /// Whether superset() can be had. Without an exact hierarchy, anchors may make a peak of any state.
  bool can_be_listed() const { return anchors_.empty() || task_.weights.hierarchy_exact(); }
  /// Every peak in reach of the distances once, and perhaps other states.
  std::vector<StateId> superset(Distances& behind, Distances& ahead) const;

 private:
  bool is_highest(StateId state, Side towards, Distances& distances);

  Task task_;
  /// Sorted.
  std::vector<StateId> anchors_;
  std::vector<StateId> stack_;
};

}  // namespace ksp
