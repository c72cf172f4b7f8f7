#pragma once

#include <optional>
#include <vector>

#include "import/network.hpp"
#include "profiles/rules/rule.hpp"

/// A variant is the graph that an import would have made, had the rules been plain tags that say what they
/// amount to for one vehicle at one time.
///
/// Closing arcs would not be enough. A rule can also make a road destination-only, a node a barrier to turn
/// back at, or a junction a dead end, and each of those changes the states. So a variant has its own states
/// and transitions, made by the importer's own code. It shares all else with its graph, and so has the same
/// ids for nodes, arcs and ways.
namespace ksp {

/// By RuleId.
using Rulings = std::vector<osm::Ruling>;

Rulings rulings_in(const std::vector<osm::Rule>& rules, const Situation& situation);

/// Narrows a network that is open wherever a rule may open it.
void apply_rulings(RoadNetwork& network, const Rulings& rulings);

/// The graph must have rules. The variant keeps the graph's closures and speeds. It has a hierarchy for the
/// metric, if one is given for which the graph has one.
Graph make_variant(const Graph& graph, const Rulings& rulings, std::optional<Metric> hierarchy);

}  // namespace ksp
