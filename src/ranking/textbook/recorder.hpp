#pragma once

#include "ranking/explanation.hpp"
#include "ranking/textbook/current_path.hpp"

namespace ksp {

/// Writes down what the deviation loop does.
class TraceRecorder {
 public:
  TraceRecorder(const Task& task, Explanation& explanation);

  /// Begins the iteration of a path that has just joined the pseudo-tree; false when the explanation is full.
  bool begin(const CurrentPath& path);
  void add(const CurrentPath& path, std::size_t position, const SpurPath& spur);
  void end(bool interrupted) { explanation_.interrupted = interrupted; }

 private:
  /// The arc between the junction that the transition leaves and the next.
  ArcId road_of(const Transition& transition) const;
  /// Whether the explanation had room for so many arcs.
  bool claim(std::size_t arcs);
  void add_to_tree(OriginId origin, Explanation::Iteration& iteration);

  const Weights& weights_;
  Explanation& explanation_;
  IdVector<OriginId, std::uint32_t> roots_;
  std::size_t routes_ = 0;
};

}  // namespace ksp
