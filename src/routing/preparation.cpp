#include "routing/preparation.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>
#include <future>
#include <memory>
#include <optional>

#include "base/parallel.hpp"
#include "weights/contraction.hpp"

namespace ksp {
namespace {

template <class Value, class Items, class ValueOf>
void lengthen_column(Column<std::size_t, Value>& column, const Items& items, ValueOf value_of) {
  if (items.empty()) return;
  const std::size_t before = column.size();
  column = {before + items.size(), [&](std::size_t i) -> Value {
              return i < before ? column[i] : std::invoke(value_of, items[i - before]);
            }};
}

void keep_for_variants(const Scenario& scenario, RuleTable::Changes& kept) {
  lengthen_column(kept.arc, scenario.ruled_speeds, &MatchedSpeed::arc);
  lengthen_column(kept.segment, scenario.ruled_speeds, &MatchedSpeed::segment);
  // Adding zero takes the sign from -0.
  lengthen_column(kept.speed, scenario.ruled_speeds,
                  [](const MatchedSpeed& speed) { return std::bit_cast<std::uint64_t>(speed.kmh + 0.0); });
  lengthen_column(kept.turn_from, scenario.closed_turns, &std::pair<ArcId, ArcId>::first);
  lengthen_column(kept.turn_to, scenario.closed_turns, &std::pair<ArcId, ArcId>::second);
}

}  // namespace

bool gains_by_preparing(const Scenario& scenario) {
  return !scenario.weights->hierarchy_exact() && !scenario.weights->hierarchy().empty();
}

// Preparing takes about as long for each state as a guided search takes to settle one.
std::uint64_t steps_to_prepare(const Graph& graph) { return graph.state_count(); }

std::uint64_t steps_lost(const Answer& answer) {
  const bool textbook =
      answer.algorithm == Algorithm::yen || answer.algorithm == Algorithm::martins_pascoal ||
      answer.algorithm == Algorithm::reoptimize || answer.algorithm == Algorithm::vanhove_fack;
  return textbook ? 0 : answer.settled;
}

Scenario with_own_hierarchy(const Scenario& scenario) {
  if (!gains_by_preparing(scenario)) return scenario;
  struct Prepared {
    /// It may own the graph.
    std::shared_ptr<const Weights> original;
    Weights weights;
  };
  const auto prepared = std::make_shared<Prepared>(Prepared{scenario.weights, *scenario.weights});
  Weights& weights = prepared->weights;
  const Hierarchy hierarchy = Contraction(weights.graph()).customise(weights);
  if (hierarchy.empty()) return scenario;
  weights.adopt(hierarchy);
  Scenario result = scenario;
  result.weights = {prepared, &weights};
  return result;
}

PreparedGraph prepare_graph(const Graph& graph, const std::function<Scenario()>& make) {
  const bool has_hierarchy = !std::ranges::all_of(graph.hierarchies, &Hierarchy::empty);
  const auto contraction = std::async(has_hierarchy ? kOnAnotherThread : std::launch::deferred, [&] {
                             return Contraction(graph);
                           }).share();
  const Scenario scenario = make();
  assert(scenario.weights->metric() == Metric::time);

  PreparedGraph prepared{scenario.weights->graph(), scenario.warnings};
  prepared.graph.self.reset();
  prepared.graph.changes = scenario.weights->changes();
  keep_for_variants(scenario, prepared.graph.rules.changes);
  for (const Metric metric : {Metric::time, Metric::distance}) {
    if (graph.hierarchies[index(metric)].empty()) continue;
    Weights weights(prepared.graph, metric);
    weights.borrow_hierarchy(Weights(graph, metric));
    // Speeds that close nothing leave the distances as they were.
    prepared.graph.hierarchies[index(metric)] =
        weights.hierarchy_exact() ? weights.hierarchy() : contraction.get().customise(weights);
  }
  return prepared;
}

}  // namespace ksp
