#include "search/ends.hpp"

namespace ksp {
namespace {

Centimetres length_if_known(const Graph& graph, ArcId arc) {
  return graph.has_lengths() ? graph.length(arc) : 0_m;
}

End start_at(const Weights& weights, const Place& place) {
  const Graph& graph = weights.graph();
  End end;
  for (const Origin& origin : origins_at(weights, place)) {
    for (const auto& [state, arc, cost] : origin.transitions) {
      Terminal& terminal = end.emplace_back(Terminal{state, cost, arc});
      if (arc == kNo<ArcId>) continue;
      const Centimetres skipped = place.at_junction() ? 0_m : offset_along(graph, place, arc);
      terminal.extent = extent_of(weights, arc, skipped, length_if_known(graph, arc), state, cost);
    }
  }
  return end;
}

End destination_at(const Weights& weights, const Place& place) {
  const Graph& graph = weights.graph();
  End end;
  for (const auto& [state, arc, cost] : goals_at(weights, place)) {
    Terminal& terminal = end.emplace_back(Terminal{state, cost, arc});
    if (arc == kNo<ArcId>) continue;
    const Centimetres driven =
        place.at_junction() ? length_if_known(graph, arc) : offset_along(graph, place, arc);
    terminal.extent = extent_of(weights, arc, 0_m, driven, kNo<StateId>, cost);
  }
  return end;
}

}  // namespace

Extent extent_of(const Weights& weights, ArcId arc, Centimetres from, Centimetres to, StateId next,
                 Cost cost) {
  const Graph& graph = weights.graph();
  if (!graph.has_two_metrics()) return {to - from, 0_s};
  if (weights.metric() == Metric::time && !weights.has_penalties()) return {to - from, Milliseconds(cost)};
  const bool turns = graph.has_turns() && next != kNo<StateId>;
  const Milliseconds turning = turns ? weights.turn_time(arc, graph.states.arc[next]) : 0_s;
  return {to - from, weights.part(arc, from, to).duration + turning};
}

Extent extent_of(const Weights& weights, ArcId arc, StateId head, Cost cost) {
  return extent_of(weights, arc, 0_m, length_if_known(weights.graph(), arc), head, cost);
}

End end_at(const Weights& weights, const Place& place, Side side) {
  return side == Side::from_start ? start_at(weights, place) : destination_at(weights, place);
}

std::vector<End> every_state(const Graph& graph) {
  std::vector<End> ends;
  ends.reserve(graph.state_count());
  for (const auto state : ids<StateId>(graph.state_count())) ends.push_back({Terminal{state}});
  return ends;
}

std::vector<Seed> seeds_of(const End& end) {
  std::vector<Seed> seeds;
  seeds.reserve(end.size());
  for (const Terminal& terminal : end) seeds.push_back({terminal.state, terminal.cost});
  return seeds;
}

}  // namespace ksp
