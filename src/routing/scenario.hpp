#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "routing/options.hpp"
#include "weights/speed_table.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// A graph under one metric and one set of changes. Threads may share it; the graph must outlive it.
/// Under new costs, `costs->graph()` is a copy that has them: only that one gives them their unit.
struct Scenario {
  std::shared_ptr<const Weights> weights;
  /// Rows of Changes::speeds that name no segment of the graph; absent without any speeds.
  std::optional<std::size_t> unmatched_speeds;
  /// For the user: ways, areas and speeds that matched nothing.
  std::vector<std::string> warnings;
  /// The steps that testing roads against areas took. All else is bounded by the sizes of graph and files.
  std::uint64_t area_steps = 0;
  /// For RuleTable::Changes, should the scenario be built into a graph.
  std::vector<MatchedSpeed> ruled_speeds;
  std::vector<std::pair<ArcId, ArcId>> closed_turns;
};

/// Applies the options' metric and changes. Without changes this takes no time; with them, a few passes over
/// the arcs. Throws UsageError for a change that this kind of graph cannot take, and an Error with
/// Status::gave_up at the work limit or when `interrupt` returns true.
Scenario make_scenario(const Graph& graph, const Options& options,
                       const std::function<bool()>& interrupt = {});

/// The work limit on applying areas, and on snapping. Each has its own steps, and never very few.
std::uint64_t limit_beside_search(const Options& options);
/// Throws as make_scenario() would have under these options' work limit.
void check_work_limit(const Scenario& scenario, const Options& options);

}  // namespace ksp
