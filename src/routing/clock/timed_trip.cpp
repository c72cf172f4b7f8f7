#include "routing/clock/timed_trip.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace ksp {
namespace {

bool arrives_at(const Graph& graph, const Place& place, ArcId arc) {
  return place.at_junction() ? graph.head(arc) == place.node : edge_of(arc) == place.edge;
}

bool may_pass(const Place& place, ArcId arc) { return place.only_arc == kNo<ArcId> || place.only_arc == arc; }

std::vector<ArcId> arcs_leaving(const Graph& graph, const Place& place) {
  if (!place.at_junction()) return {forward_arc(place.edge), backward_arc(place.edge)};
  std::vector<ArcId> arcs;
  graph.for_each_arc(place.node, [&](ArcId arc) { arcs.push_back(arc); });
  return arcs;
}

}  // namespace

TimedTrip::TimedTrip(TimedRoads& roads, const Schedule& schedule, bool may_return)
    : roads_(roads),
      graph_(roads.graph()),
      schedule_(schedule),
      may_return_(may_return),
      costs_time_(roads.loosest().metric() == Metric::time) {
  Milliseconds stay{};
  for (std::size_t leg = 0; leg + 1 < schedule.places.size(); ++leg) {
    const Place &from = schedule.places[leg], &to = schedule.places[leg + 1];
    stay += schedule.stays[leg];
    if (!from.same_spot(to)) stages_.push_back({leg, &from, &to, std::exchange(stay, 0_s)});
  }
  origin_ = schedule.anchor + (backwards() ? -span_of(stay) : span_of(stages_.front().stay));
  for (std::uint32_t stage = 0; stage < stages_.size(); ++stage) add_ends(stage);
}

void TimedTrip::add_ends(std::uint32_t stage) {
  Stage& own = stages_[stage];
  for (const ArcId arc : arcs_leaving(graph_, *own.from)) {
    for (const auto state : range_of(graph_.states.first_state, arc)) {
      const auto visit = visit_of(stage, state, true);
      if (visit) own.firsts.push_back(*visit);
      if (visit && visit->last) own.lasts.push_back(*visit);
    }
  }
  for (const ArcId arc : arcs_leaving(graph_, *own.to)) {
    for (const auto state : range_of(graph_.states.first_state, opposite(arc))) {
      const auto visit = visit_of(stage, state, false);
      if (visit && visit->last) own.lasts.push_back(*visit);
    }
  }
}

/// The same ends and barred states as make_trip() gives.
std::optional<Visit> TimedTrip::visit_of(std::uint32_t stage, StateId state, bool first) const {
  const Place &from = *stages_[stage].from, &to = *stages_[stage].to;
  const ArcId arc = graph_.states.arc[state];
  const bool starts_inside = first && !from.at_junction();
  const bool meets_end = arrives_at(graph_, to, arc);
  const bool meets_start = arrives_at(graph_, from, arc);
  const bool ends_before_start =
      meets_end && meets_start && !to.at_junction() &&
      (from.at_junction() || offset_along(graph_, to, arc) < offset_along(graph_, from, arc));
  if (starts_inside) {
    const bool last = meets_end && !ends_before_start;
    if (!may_pass(from, arc) || (last && !may_pass(to, arc))) return std::nullopt;
    return Visit{stage, state, true, last};
  }
  const bool may_come_back = stage > 0 && (from.straight_on || (may_return_ && from.at_junction()));
  if (meets_start && !ends_before_start && may_pass(from, arc) && !may_come_back) return std::nullopt;
  return Visit{stage, state, first, meets_end && may_pass(to, arc)};
}

ArcPart TimedTrip::part_of(const Visit& visit) const {
  const Stage& stage = stages_[visit.stage];
  const ArcId arc = arc_of(visit);
  return {arc, visit.first && !stage.from->at_junction() ? offset_along(graph_, *stage.from, arc) : 0_m,
          visit.last && !stage.to->at_junction() ? offset_along(graph_, *stage.to, arc) : graph_.length(arc)};
}

bool TimedTrip::completes_route(const Visit& visit) const {
  return backwards() ? visit.first && visit.stage == 0 : visit.last && visit.stage + 1 == stages_.size();
}

Cost TimedTrip::elapsed(const Move& move) const {
  return static_cast<Cost>(std::abs(clock_after(move) - schedule_.anchor));
}

bool TimedTrip::sets_out(const Move* before, const Visit& visit, Moment moment) {
  const Place& from = *stages_[visit.stage].from;
  const ArcId arc = arc_of(visit);
  const Weights& weights = before == nullptr
                               ? roads_.at(moment)
                               : roads_.at_end_of(arc_of(before->visit), before->crossing.entered, moment);
  const StateId arrived = before == nullptr
                              ? kNo<StateId>
                              : carried_over(weights, from, standing_in(weights, before->visit.state));
  if (from.at_junction()) {
    const Origins origins = origins_at(weights, from, arrived);
    return std::ranges::count(origins[OriginId{}].transitions, visit.state, &Transition::state) > 0;
  }
  if (arrived != kNo<StateId> && graph_.states.arc[arrived] == arc) return visit.state == arrived;
  return (arrived == kNo<StateId> || !from.straight_on) && visit.state == graph_.fresh_state(arc);
}

void TimedTrip::find_neighbours(const Visit& visit) {
  const StateGraph& states = graph_.states;
  neighbours_.clear();
  const auto add = [&](StateId state, bool first, std::size_t transition) {
    if (!roads_.loosest().transition_open(transition)) return;
    const auto next = visit_of(visit.stage, state, first);
    if (next && !(backwards() && next->last)) neighbours_.push_back({*next, transition});
  };
  if (backwards() ? visit.first : visit.last) {
    for (const Visit& end : backwards() ? stages_[visit.stage - 1].lasts : stages_[visit.stage + 1].firsts)
      neighbours_.push_back({end, std::nullopt});
  } else if (!backwards()) {
    for (const auto i : range_of(states.first_transition, visit.state))
      add(states.transition_head[i], false, i);
  } else {
    for (const auto i : range_of(states.first_in, visit.state)) {
      const StateId tail = states.in_tail[i];
      const std::size_t transition = states.first_transition[tail] + states.in_slot[i];
      add(tail, false, transition);
      if (arrives_at(graph_, *stages_[visit.stage].from, opposite(states.arc[tail])))
        add(tail, true, transition);
    }
  }
}

std::optional<Crossing> TimedTrip::cross(const Visit& visit, Moment clock) {
  const auto crossing =
      backwards() ? roads_.leaving(part_of(visit), clock) : roads_.entering(part_of(visit), clock);
  if (!crossing) return std::nullopt;
  const Place& to = *stages_[visit.stage].to;
  if (visit.last && to.at_junction() && !to.by_local_roads &&
      roads_.at(crossing->entered).has_flag(visit.state, state_flag::kMayNotEnd))
    return std::nullopt;
  if (visit.first && visit.stage == 0 && !sets_out(nullptr, visit, crossing->entered)) return std::nullopt;
  return crossing;
}

Milliseconds TimedTrip::turn_time(const Move& from, const Neighbour& next, Moment moment) const {
  if (!next.transition) return 0_s;
  const ArcId known = arc_of(from.visit), added = arc_of(next.visit);
  return roads_.turn_time(*next.transition, backwards() ? added : known, backwards() ? known : added, moment);
}

Milliseconds TimedTrip::stay_between(const Move& from, const Neighbour& next) const {
  return next.transition ? 0_s : stages_[std::max(from.visit.stage, next.visit.stage)].stay;
}

std::optional<Move> TimedTrip::move_to(const Move& from, const Neighbour& next, Moment wait) {
  const Moment sign = backwards() ? -1 : 1;
  const Moment clock = clock_after(from) + sign * wait;
  const Milliseconds turn = turn_time(from, next, clock);
  const Moment pause = span_of(turn + stay_between(from, next));
  const auto crossing = cross(next.visit, clock + sign * pause);
  if (!crossing) return std::nullopt;
  const Cost pause_cost = costs_time_ ? turn.count() + static_cast<Cost>(wait) : 0;
  const Move move{next.visit, *crossing, turn, from.cost + pause_cost + crossing->cost, wait > 0};

  const Move& earlier = backwards() ? move : from;
  const Move& later = backwards() ? from : move;
  const Moment at_junction = backwards() ? crossing->left : clock;
  if (!next.transition)
    return sets_out(&earlier, later.visit, at_junction + pause) ? std::optional(move) : std::nullopt;
  if (!roads_.changes_at(graph_.junction(earlier.visit.state))) return move;
  const StateId reached =
      roads_.onward(earlier.visit.state, earlier.crossing.entered, arc_of(later.visit), at_junction);
  return reached == later.visit.state ? std::optional(move) : std::nullopt;
}

/// A wait is worth trying if it ends as the turn is taken, or the arc is entered, just beyond a change.
void TimedTrip::add_waiting_moves(const Move& from, const Neighbour& next, std::vector<Move>& moves) {
  const ArcId arc = arc_of(next.visit);
  if (!roads_.changes_at(graph_.tail(arc)) && !roads_.changes_at(graph_.head(arc))) return;
  const Moment clock = clock_after(from);
  const Moment pause = span_of(turn_time(from, next, clock) + stay_between(from, next));
  const auto add = [&](Moment wait) {
    if (wait <= 0) return;
    if (const auto move = move_to(from, next, wait)) moves.push_back(*move);
  };
  for (const Moment change : roads_.changes()) {
    if (backwards()) {
      add(clock - (change - 1));
      add(clock - pause - (change - 1));
      if (const auto just_in = roads_.entering(part_of(next.visit), change - 1))
        add(clock - pause - just_in->left);
    } else {
      add(change - clock);
      if (pause > 0) add(change - clock - pause);
    }
  }
}

void TimedTrip::next_moves(const Move* from, bool waits, std::vector<Move>& moves) {
  moves.clear();
  if (from == nullptr) {
    for (const Visit& visit : backwards() ? stages_.back().lasts : stages_.front().firsts) {
      if (const auto crossing = cross(visit, origin_))
        moves.push_back({visit, *crossing, 0_s, crossing->cost});
    }
    return;
  }
  find_neighbours(from->visit);
  for (const Neighbour& next : neighbours_) {
    if (const auto move = move_to(*from, next, 0)) moves.push_back(*move);
    if (waits) add_waiting_moves(*from, next, moves);
  }
}

Itinerary TimedTrip::itinerary_of(std::span<const Move> moves) const {
  Itinerary itinerary{moves.back().cost, std::vector<Path>(schedule_.places.size() - 1)};
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Move& move = moves[backwards() ? moves.size() - 1 - i : i];
    const Milliseconds turn = move.visit.last ? 0_s : backwards() ? move.turn : moves[i + 1].turn;
    Path& path = itinerary.legs[stages_[move.visit.stage].leg];
    path.arcs.push_back(arc_of(move.visit));
    path.timed.push_back(
        {move.crossing.cost, Milliseconds(move.crossing.left - move.crossing.entered), turn});
    path.cost += move.crossing.cost + (costs_time_ ? turn.count() : 0);
    path.last = move.visit.state;
  }
  return itinerary;
}

std::vector<Move> TimedTrip::moves_of(const Itinerary& itinerary) {
  std::vector<std::pair<std::uint32_t, ArcId>> wanted;
  for (std::uint32_t stage = 0; stage < stages_.size(); ++stage) {
    for (const ArcId arc : itinerary.legs[stages_[stage].leg].arcs) wanted.emplace_back(stage, arc);
  }
  if (backwards()) std::ranges::reverse(wanted);

  // Backwards, the state of an arc is not known until the arcs before it are, so each is tried in turn.
  std::vector<std::pair<std::size_t, Move>> open;
  std::vector<Move> route, moves;
  for (;;) {
    const bool complete = !route.empty() && completes_route(route.back().visit);
    if (complete && route.size() == wanted.size()) return route;
    if (!complete && route.size() < wanted.size()) {
      next_moves(route.empty() ? nullptr : &route.back(), false, moves);
      for (const Move& move : moves) {
        if (wanted[route.size()] == std::pair(move.visit.stage, arc_of(move.visit)))
          open.emplace_back(route.size(), move);
      }
    }
    if (open.empty()) return {};
    route.resize(open.back().first);
    route.push_back(open.back().second);
    open.pop_back();
  }
}

}  // namespace ksp
