#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "routing/clock/timed_trip.hpp"

namespace ksp {

/// A route or the beginning of one, in the order of the search, without any wait. This is where "loopless" is
/// defined by the clock: a loop is needed only if, at the moment when the route would have gone on without
/// it, the way on is shut to the route as it is and open to the route that has driven the loop. So a timed
/// ban can call for a loop, but a loop never serves to pass the time.
class TimedPath {
 public:
  /// The trip must outlive it.
  TimedPath(TimedTrip& trip, std::vector<Move> moves);

  const std::vector<Move>& moves() const { return moves_; }
  /// Whether the move, coming anywhere after the first `length`, closes a loop that is sure to be needless.
  /// `follows` says that it comes directly after them.
  bool closes_loop(std::size_t length, const Move& move, bool follows) const;
  /// The least position such that every route that agrees with this one up to there has a needless loop.
  std::optional<std::size_t> first_needless() const;

 private:
  /// The junction at which the search goes on from the visit, and that by which it got there.
  NodeId far_end(const Visit& visit) const;
  NodeId near_end(const Visit& visit) const;
  /// For the loop between two positions: the position that proves it needless, if it is.
  std::optional<std::size_t> needless_at(std::size_t earlier, std::size_t later) const;
  std::optional<std::size_t> needless_return() const;
  bool is_as_free(StateId state, const Visit& visit) const;

  TimedTrip& trip_;
  const Graph& graph_;
  std::vector<Move> moves_;
  /// The far end and the position of each move that does not end its stage, sorted.
  std::vector<std::pair<NodeId, std::size_t>> junctions_;
};

}  // namespace ksp
