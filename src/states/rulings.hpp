#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.hpp"
#include "graph/patched_column.hpp"
#include "profiles/rules/rule.hpp"

namespace ksp {

/// What each of a graph's rules amounts to for one vehicle at one time, by RuleId.
using Rulings = std::vector<osm::Ruling>;

osm::Rule rule_of(const Graph& graph, RuleId rule);
/// By RuleId.
std::vector<osm::Rule> rules_of(const Graph& graph);
Rulings rulings_in(const std::vector<osm::Rule>& rules, const Situation& situation);

/// An OSM graph's roads and junctions as they stand under some rulings: as an import would have made them,
/// had the rules been plain tags. Making one takes time for what has a rule, and not for the rest of the
/// graph.
struct RuledRoads {
  RuledRoads(const Graph& graph, const Rulings& rulings);

  bool has(ArcId arc, std::uint8_t fact) const { return (arc_facts[arc] & fact) != 0; }
  bool has(NodeId node, std::uint8_t fact) const { return (node_facts[node] & fact) != 0; }

  PatchedColumn<ArcId, bool> open, pushed;
  /// Both are 0 for an arc that is not open.
  PatchedColumn<ArcId, Cost> time;
  PatchedColumn<ArcId, Milliseconds> duration;
  /// Whether the time of any arc differs from its duration.
  bool has_penalties = false;
  PatchedColumn<ArcId, std::uint8_t> arc_facts;
  PatchedColumn<NodeId, std::uint8_t> node_facts;
  /// For each of RuleTable::bans, whether it is in force.
  std::vector<bool> bans;

 private:
  void rule_ways(const Graph& graph, const Rulings& rulings);
  void rule_nodes(const Graph& graph, const Rulings& rulings);
};

/// RuleTable::Arcs::least_time.
Column<std::size_t, Cost> least_times(const Graph& graph, const std::vector<osm::Rule>& rules);

/// The graph's durations, which it leaves out where they equal its times.
Column<ArcId, Milliseconds> durations_of(const Graph& graph);

}  // namespace ksp
