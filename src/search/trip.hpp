#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/id_vector.hpp"
#include "search/place.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// One way of setting out. It stands at position 0 of a path, as a state with transitions of its own.
struct Origin {
  /// Where its transitions branch.
  NodeId junction = kNo<NodeId>;
  /// From inside an edge, each drives the rest of that arc. From a junction of an OSM graph they drive
  /// nothing, and their arc is kNo. In a plain graph they are the node's arcs.
  std::vector<Transition> transitions;
  /// Those of its trip. They say which turns its paths could have taken.
  const Weights* weights = nullptr;
};

enum class OriginId : std::uint32_t {};
using Origins = IdVector<OriginId, Origin>;

/// A state in which a path ends. No path goes on from it.
struct Goal {
  StateId state;
  /// What remains to be driven: all or the start of the state's arc; kNo in a plain graph.
  ArcId arc;
  Cost cost;
};

/// What a route by the clock spends on an arc, and on the turn out of it.
struct TimedArc {
  /// Without the turn.
  Cost cost = 0;
  Milliseconds duration{}, turn{};
};

/// A whole path, from an origin to a goal.
struct Path {
  /// kNo for a direct path.
  OriginId origin = kNo<OriginId>;
  /// The state in which it ends.
  StateId last = kNo<StateId>;
  Cost cost = 0;
  /// The arcs of its transitions and of its goal, but for those that are kNo.
  std::vector<ArcId> arcs;
  /// One for each arc of a path that was found by the clock, whose figures no one set of weights has.
  std::vector<TimedArc> timed;
};

/// A search from one place to another, in terms of states.
struct Trip {
  Origins origins;
  /// Sorted by state.
  std::vector<Goal> goals;
  /// States that no path enters, since it would pass its own start or destination. Sorted; none is a goal.
  std::vector<StateId> barred;
  /// The paths that pass no junction, cheapest first: the destination lies ahead on the start's own arc (both
  /// ways, on a ring), or is the start. No origin leads to them.
  std::vector<Path> direct;

  const Goal* goal(StateId state) const {
    const auto found = std::ranges::lower_bound(goals, state, {}, &Goal::state);
    return found != goals.end() && found->state == state ? &*found : nullptr;
  }
  bool is_barred(StateId state) const { return std::ranges::binary_search(barred, state); }
};

/// What a stop carries over from the leg before it.
struct Departure {
  /// The state in which that leg ended, when its restrictions go on applying; else kNo.
  StateId arrived = kNo<StateId>;
  /// Lets the leg pass its own starting junction again, as the only way round a forbidden turn.
  bool may_return = false;
};

Trip make_trip(const Weights& weights, const Place& from, const Place& to, const Departure& departure = {});
/// The origins of a trip from the place to anywhere far off. `arrived` is as Departure::arrived.
Origins origins_at(const Weights& weights, const Place& from, StateId arrived = kNo<StateId>);
/// The goals of every trip to the place, before a start on the same edge bars any.
std::vector<Goal> goals_at(const Weights& weights, const Place& to);
/// Bars the goals that `keep(state)` refuses.
template <class Keep>
void restrict_goals(Trip& trip, Keep keep) {
  for (const Goal& goal : trip.goals) {
    if (!keep(goal.state)) trip.barred.push_back(goal.state);
  }
  std::ranges::sort(trip.barred);
  std::erase_if(trip.goals, [&](const Goal& goal) { return trip.is_barred(goal.state); });
}

/// A stop ends a trip's approach through destination-only roads, but not its turn restrictions.
inline StateId state_after_stop(const Weights& weights, StateId arrived) {
  return weights.has_flag(arrived, state_flag::kInbound) ? static_cast<StateId>(index(arrived) - 1) : arrived;
}

/// How far along `arc`, a direction of its edge, a place inside an edge lies.
inline Centimetres offset_along(const Graph& graph, const Place& place, ArcId arc) {
  return is_backward(arc) ? graph.length(arc) - place.offset : place.offset;
}

}  // namespace ksp
