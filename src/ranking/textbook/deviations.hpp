#pragma once

#include <queue>

#include "ranking/textbook/recorder.hpp"

namespace ksp {

/// Makes candidates of the current path's spur paths. Those too dear to be among the expected paths are put
/// off: one candidate stands for them all, and they are sought if it ever comes to the top of the heap.
class Deviations {
 public:
  Deviations(const Task& task, const CurrentPath& path, Recorder& recorder, std::size_t expected);

  /// Expects more paths, if the current one's deviations of this cost would otherwise be put off again.
  void make_room_for(Cost cost);
  /// Begins with none. Those that cost less than `floor` were found before.
  void begin(Cost floor);
  /// False when the path has no spur node, or when all its deviations would be put off.
  bool are_wanted() const { return path_.first_spur() < path_.end_spur() && ceiling() > path_.cost(); }
  /// Spur paths from the position that cost this much or more need not be found now. At most kInfinite; it
  /// may fall with each add().
  Cost limit(std::size_t position) const;
  /// Joins the root up to the position and its best spur path, if there is one below the limit. To be called
  /// once for each spur node, unless the budget runs out.
  void add(std::size_t position, const SpurPath& spur);
  /// The candidates since begin().
  std::span<const Candidate> end();

  std::span<const StateId> detour_of(const Candidate& candidate) const {
    return std::span(detours_).subspan(candidate.first_state, candidate.detour_size);
  }

 private:
  /// A deviation of the current path that costs this much is not among the expected paths.
  Cost ceiling() const;

  Budget& budget_;
  const CurrentPath& path_;
  Recorder& recorder_;
  std::size_t expected_;
  /// The costs and parents of the cheapest candidates ever found, up to `expected_` of them.
  std::priority_queue<std::pair<Cost, BranchId>> cheapest_;
  std::vector<StateId> detours_;
  Cost floor_ = 0;
  std::vector<Candidate> found_;
};

}  // namespace ksp
