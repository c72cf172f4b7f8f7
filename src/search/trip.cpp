#include "search/trip.hpp"

namespace ksp {
namespace {

bool place_permits(const Place& place, ArcId arc) {
  return place.only_arc == kNo<ArcId> || place.only_arc == arc;
}

/// Calls `visit(state)` for each state that arrives at the place, in a direction that is open there or not.
template <class Visit>
void for_each_arrival(const Weights& weights, const Place& place, Visit visit) {
  const Graph& graph = weights.graph();
  if (!graph.has_turns()) return visit(static_cast<StateId>(place.node));
  const auto visit_arc = [&](ArcId arc) {
    for (const auto state : range_of(graph.states.first_state, arc)) {
      if (!weights.has_flag(state, state_flag::kRuledOut)) visit(state);
    }
  };
  if (place.at_junction())
    return graph.for_each_arc(place.node, [&](ArcId arc) { visit_arc(opposite(arc)); });
  visit_arc(forward_arc(place.edge));
  visit_arc(backward_arc(place.edge));
}

/// The state in which a leg leaves a junction by `arc`; kNo when it may not.
StateId leaving_state(const Weights& weights, ArcId arc, StateId arrived, const Place& from) {
  const Graph& graph = weights.graph();
  StateId state = graph.fresh_state(arc);
  if (arrived != kNo<StateId> && !weights.has_flag(arrived, state_flag::kEndsOnly)) {
    const auto transition = weights.transition_into(state_after_stop(weights, arrived), arc);
    if (transition && !weights.transition_open(*transition)) return kNo<StateId>;
    if (!from.straight_on && arc == opposite(graph.states.arc[arrived])) {
      if (weights.has_flag(arrived, state_flag::kNoUTurn)) return kNo<StateId>;
    } else {
      if (!transition) return kNo<StateId>;
      state = state_after_stop(weights, graph.states.transition_head[*transition]);
    }
  }
  return after(state, !from.by_local_roads && weights.has_flag(state, state_flag::kStartsInbound) ? 1 : 0);
}

Origin junction_origin(const Weights& weights, const Place& from, StateId arrived) {
  const Graph& graph = weights.graph();
  Origin origin{.junction = from.node, .weights = &weights};
  graph.for_each_arc(from.node, [&](ArcId arc) {
    if (!weights.permits(arc)) return;
    if (!graph.has_turns()) {
      if (weights.arc(arc) < kInfinite)
        origin.transitions.push_back({static_cast<StateId>(graph.head(arc)), arc, weights.arc(arc)});
    } else if (const StateId state = leaving_state(weights, arc, arrived, from); state != kNo<StateId>) {
      origin.transitions.push_back({state, kNo<ArcId>, 0});
    }
  });
  return origin;
}

void set_out_along(ArcId arc, const Weights& weights, const Place& from, const Place& to, StateId arrived,
                   Trip& trip) {
  const Graph& graph = weights.graph();
  if (!weights.permits(arc) || !place_permits(from, arc)) return;
  const Centimetres start = offset_along(graph, from, arc), length = graph.length(arc);
  const bool goes_on = arrived != kNo<StateId> && graph.states.arc[arrived] == arc;
  if (from.straight_on && arrived != kNo<StateId> && !goes_on) return;
  const StateId state = goes_on ? state_after_stop(weights, arrived) : graph.fresh_state(arc);
  const bool ends_at_head = to.node == graph.head(arc);
  if (ends_at_head || (!to.at_junction() && to.edge == from.edge && offset_along(graph, to, arc) > start)) {
    const Cost cost = weights.part(arc, start, ends_at_head ? length : offset_along(graph, to, arc)).cost;
    if (cost >= kInfinite || !place_permits(to, arc)) return;
    trip.direct.push_back({.last = state, .cost = cost, .arcs = {arc}});
    return;
  }
  const Cost cost = weights.part(arc, start, length).cost;
  if (cost >= kInfinite) return;
  Origin& origin = trip.origins.emplace_back(Origin{.junction = graph.head(arc), .weights = &weights});
  for (const auto transition : range_of(graph.states.first_transition, state)) {
    if (weights.transition_open(transition))
      origin.transitions.push_back(
          {graph.states.transition_head[transition], arc, cost + weights.turn(transition)});
  }
}

void set_out(const Weights& weights, const Place& from, const Place& to, StateId arrived, Trip& trip) {
  if (from.at_junction()) return trip.origins.push_back(junction_origin(weights, from, arrived));
  set_out_along(forward_arc(from.edge), weights, from, to, arrived, trip);
  set_out_along(backward_arc(from.edge), weights, from, to, arrived, trip);
  std::ranges::stable_sort(trip.direct, {}, &Path::cost);
}

}  // namespace

Origins origins_at(const Weights& weights, const Place& from, StateId arrived) {
  Trip trip;
  set_out(weights, from, Place{}, arrived, trip);
  return std::move(trip.origins);
}

std::vector<Goal> goals_at(const Weights& weights, const Place& to) {
  const Graph& graph = weights.graph();
  std::vector<Goal> goals;
  for_each_arrival(weights, to, [&](StateId state) {
    if (!graph.has_turns()) return goals.push_back({state, kNo<ArcId>, 0});
    const ArcId arc = graph.states.arc[state];
    if (!place_permits(to, arc) ||
        (to.at_junction() && !to.by_local_roads && weights.has_flag(state, state_flag::kMayNotEnd)))
      return;
    const Cost cost =
        to.at_junction() ? weights.arc(arc) : weights.part(arc, 0_m, offset_along(graph, to, arc)).cost;
    if (cost < kInfinite) goals.push_back({state, arc, cost});
  });
  std::ranges::sort(goals, {}, &Goal::state);
  return goals;
}

Trip make_trip(const Weights& weights, const Place& from, const Place& to, const Departure& departure) {
  const Graph& graph = weights.graph();
  Trip trip;
  if (from.same_spot(to)) {
    trip.direct.push_back({.last = departure.arrived});
    return trip;
  }
  set_out(weights, from, to, departure.arrived, trip);
  trip.goals = goals_at(weights, to);
  // With a bearing, passing an end the other way round may be the only way to turn.
  if (to.only_arc == kNo<ArcId>) {
    for_each_arrival(weights, to, [&](StateId state) {
      if (trip.goal(state) == nullptr) trip.barred.push_back(state);
    });
  }
  const bool goes_straight = from.straight_on && departure.arrived != kNo<StateId>;
  if (!goes_straight && !(departure.may_return && from.at_junction())) {
    for_each_arrival(weights, from, [&](StateId state) {
      const ArcId arc = graph.has_turns() ? graph.states.arc[state] : kNo<ArcId>;
      const bool ends_before_start =
          !to.at_junction() && to.edge == edge_of(arc) &&
          (from.at_junction() || offset_along(graph, to, arc) < offset_along(graph, from, arc));
      const bool turns = from.only_arc != kNo<ArcId> && arc != from.only_arc;
      if (!ends_before_start && !turns) trip.barred.push_back(state);
    });
  }
  restrict_goals(trip, [](StateId) { return true; });
  return trip;
}

}  // namespace ksp
