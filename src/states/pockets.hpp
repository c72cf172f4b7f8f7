#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// How far the effects of a graph's rules can reach.
///
/// A rule that shuts one road can put a whole quarter behind a road for local traffic, and so change its
/// depths (states/local_access.hpp). But most of a map is its *core*: junctions that public roads without any
/// rule join both ways. Those are on the main network whatever is ruled. The rest falls apart into *pockets*,
/// which touch each other only through the core, so a rule changes depths in its own pocket only.
///
///     o===o===o===o        = core
///     ‖   ‖   |   :        : a road with a rule
///     o===o   x---x---x    x a pocket's junctions; the | is for local traffic
struct RuledPockets {
  /// By edge: it is in a pocket that has a rule, so its depths may be anything.
  std::vector<bool> unsettled;
  /// By node, for RuleTable::junctions.
  std::vector<bool> ruled_junction;
  /// For RuleTable::pocket_edges.
  std::vector<EdgeId> edges;
  /// By node, for node_fact::kCore.
  std::vector<bool> way_out;
};

RuledPockets find_ruled_pockets(const Graph& graph);

}  // namespace ksp
