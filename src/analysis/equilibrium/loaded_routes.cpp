#include "analysis/equilibrium/loaded_routes.hpp"

#include <utility>

#include "base/error.hpp"
#include "search/trip.hpp"

namespace ksp {

PlaceId Places::add(const Place& place) {
  const EdgeId edge = place.at_junction() ? kNo<EdgeId> : place.edge;
  const Centimetres offset = place.at_junction() ? 0_m : place.offset;
  const auto [known, is_new] =
      ids_.try_emplace({place.node, edge, offset, place.only_arc, place.by_local_roads}, places_.next_id());
  if (is_new) places_.push_back(place);
  return known->second;
}

TurnTimes::TurnTimes(const Weights& weights) {
  const Graph& graph = weights.graph();
  const StateGraph& states = graph.states;
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    if (graph.has_turns() && weights.permits(arc)) {
      for (const auto transition : range_of(states.first_transition, graph.fresh_state(arc))) {
        const Milliseconds time = weights.figures().turn_time[transition];
        if (time != kRuledOut && time > 0_s)
          turns_.values.emplace_back(states.arc[states.transition_head[transition]], time.count());
      }
    }
    turns_.close_bucket();
  }
}

Cost TurnTimes::along(std::span<const ArcId> arcs) const {
  Cost sum = 0;
  for (std::size_t i = 1; i < arcs.size() && !turns_.values.empty(); ++i)
    sum += between(arcs[i - 1], arcs[i]);
  return sum;
}

double share_driven(const LoadedNetwork& network, ArcId arc, const Place* from, const Place* to) {
  const bool starts_inside = from != nullptr && !from->at_junction();
  const bool ends_inside = to != nullptr && !to->at_junction();
  if (!starts_inside && !ends_inside) return 1;
  const Weights& weights = *network.weights;
  const Graph& graph = weights.graph();
  const Centimetres length = graph.length(arc);
  const Centimetres start = starts_inside ? offset_along(graph, *from, arc) : 0_m;
  const Centimetres end = ends_inside ? offset_along(graph, *to, arc) : length;
  const double free_time = network.loads.supply(arc).free_time;
  if (!weights.own_segments(arc).empty() && free_time > 0)
    return weights.in_units(weights.part(arc, start, end).cost) / free_time;
  return length > 0_m ? (end - start).as_double() / length.as_double() : 1;
}

LoadedRoute route_between(const LoadedNetwork& network, const Place& from, const Place& to,
                          std::vector<ArcId> arcs) {
  LoadedRoute route{.arcs = std::move(arcs)};
  if (route.arcs.empty()) return route;
  route.turns = network.turns.along(route.arcs);
  const ArcId first = route.arcs.front(), last = route.arcs.back();
  if (route.arcs.size() == 1) {
    route.first_share = share_driven(network, first, &from, &to) - 1;
    return route;
  }
  const Graph& graph = network.weights->graph();
  route.wraps = first == last && !from.at_junction() && !to.at_junction() &&
                offset_along(graph, to, last) <= offset_along(graph, from, first);
  route.first_share = share_driven(network, first, &from, nullptr) - (route.wraps ? 0 : 1);
  route.last_share = share_driven(network, last, nullptr, &to) - 1;
  return route;
}

void load_afresh(std::span<const LoadedPair> pairs, LinkLoads& loads) {
  IdVector<ArcId, double> flows(loads.arc_count());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    prefetch_routes(pairs, i);
    for (const LoadedRoute& route : pairs[i].routes) {
      for (const ArcId arc : route.loaded_arcs()) flows[arc] += route.flow;
    }
  }
  for (const auto arc : flows.ids()) loads.set_flow(arc, flows[arc]);
}

void refuse_overflow() {
  throw InputError("the costs under this demand are too large to work with; check the capacities and powers");
}

bool SolverSettings::ends_with(const Convergence& reached) const {
  if (!std::isfinite(reached.gap)) refuse_overflow();
  if (on_iteration) on_iteration(reached);
  return reached.gap <= gap || reached.iterations >= max_iterations;
}

}  // namespace ksp
