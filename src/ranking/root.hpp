#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/zeroed_array.hpp"
#include "search/trip.hpp"

namespace ksp {

/// The beginning of a path, and what it closes to the rest. This is where "loopless" is defined.
///
/// Position 0 is the origin; each later position is a state. In a plain graph a root closes its nodes, as in
/// Yen's algorithm. In an OSM graph it closes, at each of its junctions, the exits that it could itself have
/// taken there: coming back to take one would be a loop that can be cut out. That is necessary for a loopless
/// path but not quite enough, so a finished path must also pass first_needless().
class Root {
 public:
  static constexpr std::size_t kNowhere = std::numeric_limits<std::size_t>::max();

  explicit Root(const Graph& graph)
      : graph_(&graph), has_turns_(graph.has_turns()), marks_(graph.node_count()) {}

  /// Begins again with just the origin, which must outlive the root's use.
  void start(const Origin& origin);
  /// A goal is never appended: no transition branches from it.
  void append(StateId state) {
    const NodeId junction = graph_->junction(state);
    append({&state, 1}, {&junction, 1});
  }
  /// `junctions` has each state's Graph::junction().
  void append(std::span<const StateId> states, std::span<const NodeId> junctions);

  std::size_t size() const { return states_.size(); }
  /// kNo for position 0.
  StateId state(std::size_t position) const { return states_[position]; }

  /// Whether the first `length` positions visit the junction.
  bool visits(NodeId junction, std::size_t length) const {
    return static_cast<std::uint32_t>(marks_[junction] - base_) < length;
  }
  /// Whether a path that begins with the first `length` positions may later, at `junction`, go on into
  /// `next`.
  bool allows(NodeId junction, StateId next, std::size_t length) const {
    return !visits(junction, length) || (has_turns_ && !offers(junction, next, length));
  }

  /// For a root that is a whole path but for its goal: kNowhere when the path is loopless. Otherwise the
  /// least position (size() for the goal) such that every path that agrees with this one up to there has a
  /// loop that can be cut out.
  std::size_t first_needless(StateId goal) const;

 private:
  bool offers(NodeId junction, StateId next, std::size_t length) const;
  /// The state that the position's transition into the arc leads to; kNo when it has none.
  StateId exit_of(std::size_t position, ArcId arc) const;

  const Graph* graph_;
  bool has_turns_;
  const Origin* origin_ = nullptr;
  std::vector<StateId> states_;
  /// `base_` plus the first position at each junction; older marks are below `base_`.
  ZeroedArray<NodeId, std::uint32_t> marks_;
  std::uint32_t base_ = 1;
  /// The positions that return to a junction.
  std::vector<std::pair<NodeId, std::size_t>> returns_;
};

}  // namespace ksp
