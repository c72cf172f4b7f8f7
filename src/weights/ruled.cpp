#include "weights/ruled.hpp"

#include <cassert>
#include <vector>

#include "states/state_builder.hpp"
#include "weights/editor.hpp"

namespace ksp {
namespace {

/// With the closures and speeds laid over the new free times of the arcs that have a rule.
WeightFigures renewed(const Graph& graph, const WeightFigures& figures) {
  std::vector<ArcId> ruled(graph.rules.arcs.arc.size());
  for (std::size_t i = 0; i < ruled.size(); ++i) ruled[i] = graph.rules.arcs.arc[i];
  Editor editor(graph, figures);
  editor.renew(ruled);
  return std::move(editor).finish();
}

WeightFigures with_loosest_arcs(const Graph& graph) {
  const RuleTable::Arcs& ruled = graph.rules.arcs;
  Patches<ArcId, bool> open;
  Patches<ArcId, Cost> times;
  Patches<ArcId, Milliseconds> durations;
  for (std::size_t i = 0; i < ruled.arc.size(); ++i) {
    open.emplace_back(ruled.arc[i], true);
    times.emplace_back(ruled.arc[i], ruled.least_time[i]);
    durations.emplace_back(ruled.arc[i], ruled.least_time[i]);
  }
  WeightFigures figures(graph);
  figures.open = figures.open.with(open);
  figures.free_time = figures.free_time.with(times);
  figures.free_duration = figures.free_duration.with(durations);
  return renewed(graph, figures);
}

}  // namespace

Weights with_rulings(const Weights& weights, const Rulings& rulings) {
  const Graph& graph = weights.graph();
  assert(!graph.lacks_ruled_states());
  const RuledRoads roads(graph, rulings);
  const RuledStates states = rule_states(graph, RestrictionAutomaton(graph), roads);
  WeightFigures figures = weights.figures();
  figures.open = roads.open;
  figures.pushed = roads.pushed;
  figures.free_time = roads.time;
  figures.free_duration = roads.duration;
  figures.has_penalties = roads.has_penalties;
  figures.turn_time = states.turn_time;
  figures.state_flags = states.flags;
  figures = renewed(graph, figures);
  if (!figures.loosest && !graph.lower_bounds.empty())
    figures.loosest = std::make_shared<const WeightFigures>(with_loosest_arcs(graph));
  return {graph, weights.metric(), std::move(figures)};
}

Weights loosest_weights(const Graph& graph) {
  WeightFigures figures = with_loosest_arcs(graph);
  figures.turn_time = figures.turn_time.with(least_turn_times(graph));
  return Weights::unweighed(graph, Metric::time, std::move(figures));
}

bool wants_bounds(const Graph& graph) {
  return graph.profile == Profile::truck && !graph.rules.empty() &&
         !graph.hierarchies[index(Metric::time)].empty();
}

}  // namespace ksp
