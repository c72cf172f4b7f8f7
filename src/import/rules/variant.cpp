#include "import/rules/variant.hpp"

#include <bit>
#include <cmath>

#include "import/build/road_graph.hpp"
#include "import/rules/table_packing.hpp"
#include "weights/contraction.hpp"
#include "weights/cost_changes.hpp"

namespace ksp {
namespace {

using osm::Access;

void narrow_direction(RoadNetwork::Direction& direction, Access access) {
  direction.local = direction.open && (direction.local || access != Access::open);
  direction.private_use = direction.local && (direction.private_use || access == Access::private_use);
}

void rule_direction(RoadNetwork::Direction& direction, const osm::Travel& travel, Centimetres length) {
  direction.open = travel.access != Access::closed;
  direction.pushed = direction.open && travel.pushed;
  narrow_direction(direction, travel.access);
  if (!direction.open) return;
  const double time = direction.fixed_time ? direction.duration.as_double() : travel.milliseconds_for(length);
  direction.duration = Milliseconds::rounded(time);
  direction.cost = static_cast<Cost>(std::llround(time * travel.penalty));
}

/// A prepared graph's changes hold as they are for the arcs that have no rule. The others may have other
/// times in the variant, and its transitions have other numbers, so what was asked of those is done again.
void carry_changes_over(Graph& variant, const Graph& graph) {
  const CostChanges& changes = graph.changes;
  const RuleTable::Changes& asked = graph.rules.changes;
  variant.changes = {};
  const Weights unchanged(variant, Metric::time);
  Weights::Edits edits;
  for (std::size_t i = 0; i < asked.arc.size(); ++i) {
    const ArcId arc = asked.arc[i];
    const bool has_segments = !changes.first_segment.empty() && !range_of(changes.first_segment, arc).empty();
    const bool all_closed = !changes.arc_closed.empty() && changes.arc_closed[arc] && !has_segments;
    if (all_closed || !variant.is_open(arc)) continue;
    const auto [edit, added] = edits.arcs.try_emplace(arc);
    if (added) edit->second = unchanged.segments(arc);
    unchanged.set_speed(edit->second[asked.segment[i]], arc, std::bit_cast<double>(asked.speed[i]));
  }
  for (std::size_t i = 0; i < asked.turn_from.size(); ++i)
    add_transitions_of_turn(variant, asked.turn_from[i], asked.turn_to[i], edits.closed_transitions);

  variant.changes = changes;
  variant.changes.transition_closed = {};
  if (!changes.arc_time.empty()) {
    std::vector<Cost> times(graph.arc_count());
    for (std::size_t i = 0; i < times.size(); ++i) times[i] = changes.arc_time.get(i);
    for (std::size_t i = 0; i < graph.rules.arcs.arc.size(); ++i)
      times[index(graph.rules.arcs.arc[i])] = variant.costs.time[graph.rules.arcs.arc[i]];
    variant.changes.arc_time = Column<ArcId, Cost>(times);
  }
  if (!edits.empty()) variant.changes = with_edits(variant, Metric::time, edits);
}

}  // namespace

Rulings rulings_in(const std::vector<osm::Rule>& rules, const Situation& situation) {
  Rulings rulings;
  rulings.reserve(rules.size());
  for (const osm::Rule& rule : rules) rulings.push_back(rule.in(situation));
  return rulings;
}

void apply_rulings(RoadNetwork& network, const Rulings& rulings) {
  for (RoadNetwork::Junction& junction : network.junctions) {
    if (junction.rule == kNo<RuleId>) continue;
    const osm::NodeRules& ruling = rulings[index(junction.rule)].node;
    junction.blocked = ruling.access == Access::closed;
    junction.turning_place = ruling.turning_place;
  }
  // A gate for local traffic makes the roads that touch it local.
  const auto by_gate = [&](NodeId node) {
    const RoadNetwork::Junction& gate = network.junctions[index(node)];
    return gate.rule == kNo<RuleId> || gate.blocked ? Access::open : rulings[index(gate.rule)].node.access;
  };
  for (RoadNetwork::Edge& edge : network.edges) {
    for (RoadNetwork::Direction& direction : edge.directions) {
      if (direction.rule != kNo<RuleId>) {
        rule_direction(direction, rulings[index(direction.rule)].travel[direction.against_way ? 1 : 0],
                       edge.length);
      }
      narrow_direction(direction, std::max(by_gate(edge.from), by_gate(edge.to)));
    }
  }
  std::erase_if(network.restrictions, [&](const RoadNetwork::Restriction& ban) {
    return ban.rule != kNo<RuleId> && index(rulings[index(ban.rule)].turn) != ban.kind;
  });
}

Graph make_variant(const Graph& graph, const Rulings& rulings, std::optional<Metric> hierarchy) {
  Graph variant = graph;
  variant.hierarchies = {};
  {
    RoadNetwork network = unpack_network(graph);
    apply_rulings(network, rulings);
    set_travel(variant, network);
  }
  carry_changes_over(variant, graph);
  if (hierarchy && !graph.hierarchies[index(*hierarchy)].empty()) {
    variant.hierarchies[index(*hierarchy)] = Contraction(variant).customise(Weights(variant, *hierarchy));
  }
  return variant;
}

}  // namespace ksp
