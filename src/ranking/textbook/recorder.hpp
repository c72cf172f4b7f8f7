#pragma once

#include "ranking/explanation.hpp"
#include "ranking/textbook/current_path.hpp"

namespace ksp {

/// Writes down what a deviation algorithm does.
class Recorder {
 public:
  /// With a null explanation it records nothing.
  Recorder(const Task& task, Explanation* explanation);

  /// Begins the iteration of a path that has just joined the pseudo-tree, unless the explanation is full.
  void begin(const CurrentPath& path);
  /// Whether an iteration has begun and not ended. The other two may be called only then.
  bool is_recording() const { return recording_; }
  void add(const CurrentPath& path, std::size_t position, const SpurPath& spur);
  void end(std::vector<Candidate> heap);

 private:
  /// The arc between the junction that the transition leaves and the next.
  ArcId road_of(const Transition& transition) const;
  /// Whether the explanation had room for so many arcs.
  bool claim(std::size_t arcs);
  void add_to_tree(OriginId origin, Explanation::Iteration& iteration);

  const Weights& weights_;
  const Budget& budget_;
  Explanation* explanation_;
  IdVector<OriginId, std::uint32_t> roots_;
  std::size_t routes_ = 0;
  bool recording_ = false;
};

}  // namespace ksp
