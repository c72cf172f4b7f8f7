#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ranking/itineraries.hpp"
#include "routing/clock/timed_roads.hpp"

namespace ksp {

/// A trip's places and its clock.
struct Schedule {
  std::vector<Place> places;
  /// The time spent at each place; none at the first and the last.
  std::vector<Milliseconds> stays;
  Moment anchor = 0;
  /// Whether routes end at the anchor, and so are put together from their last arc to their first.
  bool backwards = false;
};

/// An arc of a route: the state that it is driven in, and where in the trip.
struct Visit {
  /// A position in TimedTrip::stages().
  std::uint32_t stage = 0;
  StateId state = kNo<StateId>;
  /// Of its stage.
  bool first = false, last = false;

  bool operator==(const Visit&) const = default;
};

/// A visit as one route makes it.
struct Move {
  Visit visit;
  Crossing crossing;
  /// Between it and the move that it was added to.
  Milliseconds turn{};
  /// Of the route as far as it has been put together.
  Cost cost = 0;
  /// Whether it took a wait on the road, which no true route does.
  bool waited = false;
};

/// The moves that make up a trip's routes, by the clock. They are added from the anchor on, so for a time of
/// arrival "next" is the arc before. It borrows the roads and the schedule.
class TimedTrip {
 public:
  /// A leg between two different places.
  struct Stage {
    std::size_t leg;
    const Place *from, *to;
    /// Since the stage before it ended.
    Milliseconds stay;
    std::vector<Visit> firsts, lasts;
  };

  /// `may_return` is as in Departure, for every stop.
  TimedTrip(TimedRoads& roads, const Schedule& schedule, bool may_return);

  TimedRoads& roads() const { return roads_; }
  bool backwards() const { return schedule_.backwards; }
  const std::vector<Stage>& stages() const { return stages_; }
  ArcId arc_of(const Visit& visit) const { return graph_.states.arc[visit.state]; }
  ArcPart part_of(const Visit& visit) const;
  bool completes_route(const Visit& visit) const;
  /// The moment at which the next move is added, and the time between that and the anchor.
  Moment clock_after(const Move& move) const {
    return backwards() ? move.crossing.entered : move.crossing.left;
  }
  Cost elapsed(const Move& move) const;

  /// Replaces `moves` with those that may follow `from`, which is null at the anchor. With `waits`, also with
  /// those that a wait for a change would allow, so that being early never does harm.
  void next_moves(const Move* from, bool waits, std::vector<Move>& moves);
  /// Whether a stop, or the start if `before` is null, may be left by this visit.
  bool sets_out(const Move* before, const Visit& visit, Moment moment);

  /// Of a complete route.
  Itinerary itinerary_of(std::span<const Move> moves) const;
  /// The moves of the route with these arcs; none if it is not legal.
  std::vector<Move> moves_of(const Itinerary& itinerary);

 private:
  /// A visit that may be next, and the transition between the two; none across a stop.
  struct Neighbour {
    Visit visit;
    std::optional<std::size_t> transition;
  };

  void add_ends(std::uint32_t stage);
  /// Nothing if the leg would pass its own start or end.
  std::optional<Visit> visit_of(std::uint32_t stage, StateId state, bool first) const;
  void find_neighbours(const Visit& visit);
  std::optional<Crossing> cross(const Visit& visit, Moment clock);
  /// `wait` is spent before the turn, in the order of the search.
  std::optional<Move> move_to(const Move& from, const Neighbour& next, Moment wait);
  void add_waiting_moves(const Move& from, const Neighbour& next, std::vector<Move>& moves);
  Milliseconds turn_time(const Move& from, const Neighbour& next, Moment moment) const;
  Milliseconds stay_between(const Move& from, const Neighbour& next) const;

  TimedRoads& roads_;
  const Graph& graph_;
  const Schedule& schedule_;
  const bool may_return_, costs_time_;
  std::vector<Stage> stages_;
  /// The anchor, moved by the stays that lie between it and the nearest stage.
  Moment origin_;
  std::vector<Neighbour> neighbours_;
};

}  // namespace ksp
