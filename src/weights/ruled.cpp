#include "weights/ruled.hpp"

#include <cassert>
#include <vector>

#include "states/state_builder.hpp"
#include "weights/editor.hpp"

namespace ksp {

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

  std::vector<ArcId> ruled(graph.rules.arcs.arc.size());
  for (std::size_t i = 0; i < ruled.size(); ++i) ruled[i] = graph.rules.arcs.arc[i];
  Editor editor(graph, figures);
  editor.renew(ruled);
  return {graph, weights.metric(), std::move(editor).finish()};
}

}  // namespace ksp
