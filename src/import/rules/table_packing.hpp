#pragma once

#include <vector>

#include "import/network.hpp"
#include "profiles/rules/rule.hpp"

/// Between a network with its rules and a graph's RuleTable.
namespace ksp {

/// The network has its final numbering, and no rulings applied.
RuleTable pack_rules(const RoadNetwork& network);

/// By RuleId.
std::vector<osm::Rule> unpack_rules(const Graph& graph);

/// As much of the network as apply_rulings() and add_turn_graph() read. The graph must have rules.
RoadNetwork unpack_network(const Graph& graph);

}  // namespace ksp
