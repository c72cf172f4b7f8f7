#include "weights/prepared.hpp"

#include <algorithm>
#include <future>

#include "base/parallel.hpp"
#include "states/state_builder.hpp"
#include "weights/contraction.hpp"
#include "weights/ruled.hpp"

namespace ksp {
namespace {

/// The inverse of WeightFigures(graph), for figures without rulings.
void store(const WeightFigures& figures, Graph& graph) {
  graph.costs.time = figures.free_time.flattened();
  if (figures.has_penalties) graph.costs.duration = figures.free_duration.flattened();
  graph.states.turn_time = figures.turn_time.flattened();
  graph.cost_decimals = figures.cost_decimals;
  graph.edits = {.arc_closed = figures.arc_closed.flattened(),
                 .closed_by = figures.closed_by.flattened(),
                 .transition_closed = figures.transition_closed.flattened(),
                 .segments = figures.segments,
                 .ruled_speeds = figures.ruled_speeds,
                 .timed_speeds = figures.timed_speeds};
  if (figures.time != figures.free_time) graph.edits.arc_time = figures.time.flattened();
}

}  // namespace

Graph prepared_graph(const Graph& original, const std::function<Weights(const Weights&)>& edit) {
  const Graph graph = original.lacks_ruled_states() ? with_ruled_states(original) : original;
  const bool has_hierarchy = !std::ranges::all_of(original.hierarchies, &Hierarchy::empty);
  const auto contraction = std::async(has_hierarchy ? kOnAnotherThread : std::launch::deferred, [&] {
                             return Contraction(graph);
                           }).share();
  Weights stored(graph, Metric::time);
  // Tags may be read better than when an older graph was made, so its speeds are laid over the default again.
  if (original.lacks_ruled_states()) stored = with_rulings(stored, rulings_in(rules_of(graph), Situation{}));
  const WeightFigures figures = edit(stored).figures();

  Graph prepared = graph;
  store(figures, prepared);
  for (const Metric metric : {Metric::time, Metric::distance}) {
    if (original.hierarchies[index(metric)].empty()) continue;
    // Speeds that close nothing leave the distances as they were.
    const Weights weights(graph, metric, figures);
    if (!weights.hierarchy_exact())
      prepared.hierarchies[index(metric)] = contraction.get().customise(weights);
  }
  if (wants_bounds(prepared)) prepared.lower_bounds = contraction.get().customise(loosest_weights(prepared));
  return prepared;
}

}  // namespace ksp
