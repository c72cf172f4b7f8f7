#include "graph/integrity.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <string>

#include "base/limits.hpp"
#include "graph/shortcuts.hpp"
#include "graph/spatial_index.hpp"
#include "graph/water.hpp"

namespace ksp {
namespace {

void require_sound(bool holds, const char* what) {
  if (!holds) throw Damage(std::string("its ") + what + " are inconsistent");
}

void require_below(const PackedIntegers& column, std::uint64_t limit, const char* what) {
  for (std::size_t i = 0; i < column.count; ++i) require_sound(column.get(i) < limit, what);
}

void require_offsets(const PackedIntegers& first, std::uint64_t total, const char* what) {
  if (first.count == 0) return;
  require_sound(first.get(0) == 0 && first.get(first.count - 1) == total, what);
  for (std::size_t i = 1; i < first.count; ++i) require_sound(first.get(i - 1) <= first.get(i), what);
}

void require_small_sum(const PackedIntegers& column, const char* what) {
  require_below(column, kMaxTotalCost, what);
  Cost total = 0;
  for (std::size_t i = 0; i < column.count; ++i)
    require_sound((total += column.get(i)) < kMaxTotalCost, what);
}

template <class Index>
void require_on_earth(const PointColumn<Index>& points) {
  for (const auto i : ids<Index>(points.lat.size()))
    require_sound(on_earth(degrees(points[i])), "coordinates");
}

void check_roads(const Graph& graph) {
  const Topology& topology = graph.topology;
  require_offsets(topology.first_out, graph.arc_count(), "junctions");
  require_below(topology.out_arc, graph.arc_count(), "junctions");
  require_below(topology.head, graph.node_count(), "arcs");
  for (const auto node : ids<NodeId>(graph.node_count())) {
    graph.for_each_arc(node, [&](ArcId arc) { require_sound(graph.tail(arc) == node, "junctions"); });
  }
  require_small_sum(graph.costs.time, "costs");
  require_small_sum(graph.costs.duration, "durations");
  require_small_sum(graph.costs.length, "lengths");
  for (const FigureColumn& figures : graph.link_figures) {
    require_below(figures.position, figures.values.size(), "capacities");
    // The highest bit of a double is its sign.
    require_below(figures.values, std::uint64_t{1} << 63U, "capacities");
  }
}

void check_states(const Graph& graph) {
  const StateGraph& states = graph.states;
  require_offsets(states.first_transition, states.transition_head.size(), "links");
  require_offsets(states.first_in, states.transition_head.size(), "links");
  require_offsets(states.first_state, graph.state_count(), "states");
  require_below(states.transition_head, graph.state_count(), "links");
  require_below(states.in_tail, graph.state_count(), "links");
  require_below(states.transition_arc, graph.arc_count(), "links");
  require_below(states.arc, graph.arc_count(), "states");
  const auto ruled_out = [&](std::size_t transition) {
    return !graph.rules.empty() && states.turn_time[transition] == kRuledOut;
  };
  const auto turn_cost = [&](std::size_t transition) {
    return ruled_out(transition) ? 0_s : states.turn_time[transition];
  };
  require_small_sum(Column<std::size_t, Milliseconds>(states.turn_time.size(), turn_cost), "turn costs");
  const auto has_flag = [&](StateId state, std::uint8_t flag) { return (states.flags[state] & flag) != 0; };
  for (const auto arc : ids<ArcId>(graph.has_turns() ? graph.arc_count() : 0)) {
    const auto own = range_of(states.first_state, arc);
    const bool needs_states = graph.lacks_ruled_states() ? graph.is_open(arc) : graph.may_be_open(arc);
    require_sound(own.empty() != needs_states, "states");
    for (const auto state : own) {
      require_sound(states.arc[state] == arc, "states");
      require_sound(state != own.first || !has_flag(state, state_flag::kInbound), "states");
      require_sound(after(state) != own.last || !has_flag(state, state_flag::kStartsInbound), "states");
    }
  }
  for (const auto state : ids<StateId>(graph.state_count())) {
    for (const auto transition : range_of(states.first_transition, state)) {
      const StateId next = states.transition_head[transition];
      const ArcId arc = graph.has_turns() ? states.arc[next] : states.transition_arc[transition];
      require_sound((graph.is_open(arc) || ruled_out(transition)) &&
                        graph.tail(arc) == graph.junction(state) && graph.head(arc) == graph.junction(next),
                    "links");
    }
    for (const auto in : range_of(states.first_in, state)) {
      const auto transitions = range_of(states.first_transition, states.in_tail[in]);
      require_sound(states.in_slot[in] < transitions.last - transitions.first &&
                        states.transition_head[transitions.first + states.in_slot[in]] == state,
                    "links");
    }
  }
}

void check_upward(const UpwardArcs& upward, std::size_t states) {
  if (upward.first.empty()) return;
  const std::size_t end = upward.first[static_cast<StateId>(states)];
  require_offsets(upward.first, end, "shortcuts");
  require_sound(upward.rows.count > 0 ? upward.rows.bits == 8 && end <= 8 * upward.rows.count
                                      : end == upward.arcs.size(),
                "shortcuts");
  for (const auto state : ids<StateId>(states)) {
    ShortcutRow row(upward, state);
    require_sound(row.ends(), "shortcuts");
    for (; !row.empty(); row.pop_front()) {
      const auto [upper, cost] = row.front();
      require_sound(upper > state && index(upper) < states && cost < kMaxTotalCost, "shortcuts");
    }
  }
}

void check_changes(const Graph& graph) {
  const PreparedEdits& changes = graph.edits;
  require_below(changes.closed_by, index(ClosedBy::avoid) + 1, "changes");
  require_small_sum(changes.arc_time, "changes");
  require_small_sum(changes.segments.length, "changes");
  require_small_sum(changes.segments.time, "changes");
  require_small_sum(changes.segments.duration, "changes");
  require_offsets(changes.segments.first, changes.segments.closed.size(), "changes");
  for (const auto arc : ids<ArcId>(changes.segments.first.empty() ? 0 : graph.arc_count())) {
    const auto own = range_of(changes.segments.first, arc);
    require_sound(own.empty() || own.last - own.first + 1 == graph.shape_size(arc), "changes");
  }
  if (const TimedSpeeds& timed = changes.timed_speeds; !timed.empty()) {
    require_offsets(timed.first, timed.length.size(), "changes");
    require_offsets(timed.first_slot, timed.speed.size(), "changes");
    require_small_sum(timed.length, "changes");
    for (std::size_t i = 0; i < timed.length.size(); ++i)
      require_sound(std::abs(timed.fine_length(i) - timed.length[i].as_double()) <= 1, "changes");
    require_below(timed.profile, timed.first_slot.size(), "changes");
    for (std::size_t i = 1; i < timed.first_slot.size(); ++i)
      require_sound(TimedSpeeds::is_slot_count(timed.first_slot[i] - timed.first_slot[i - 1]), "changes");
    for (const auto arc : ids<ArcId>(graph.arc_count())) {
      const auto own = range_of(timed.first, arc);
      require_sound(own.empty() || own.last - own.first + 1 == graph.shape_size(arc), "changes");
    }
  }
  const RuledSpeeds& ruled = changes.ruled_speeds;
  for (const auto* arcs : {&ruled.arc, &changes.turn_from, &changes.turn_to})
    require_below(*arcs, graph.rules.empty() ? 0 : graph.arc_count(), "changes");
  require_below(ruled.speed, std::bit_cast<std::uint64_t>(std::numeric_limits<double>::infinity()),
                "changes");
  for (std::size_t i = 0; i < ruled.arc.size(); ++i)
    require_sound(ruled.segment[i] < graph.shape_size(ruled.arc[i]) - 1, "changes");
}

void check_rule_sizes(const Graph& graph) {
  const RuleTable& rules = graph.rules;
  const auto sized = [](std::size_t size, std::initializer_list<PackedIntegers> columns) {
    for (const auto& column : columns) require_sound(column.count == size, "rules");
  };
  const bool any = !rules.empty();
  require_sound(!any || (graph.from_osm() && graph.has_turns() && graph.has_ways() && graph.has_shapes() &&
                         graph.has_two_metrics()),
                "rules");
  sized(any ? rules.size() + 1 : 0, {rules.first_tag});
  sized(rules.tag_key.size(), {rules.tag_value, rules.tag_note});
  sized(rules.arcs.arc.size(), {rules.arcs.rule, rules.arcs.against_way, rules.arcs.fixed_time});
  sized(graph.lacks_ruled_states() ? 0 : rules.arcs.arc.size(), {rules.arcs.least_time});
  sized(rules.nodes.node.size(), {rules.nodes.rule});
  sized(rules.bans.rule.size(), {rules.bans.kind, rules.bans.relation});
  sized(graph.edits.ruled_speeds.arc.size(),
        {graph.edits.ruled_speeds.segment, graph.edits.ruled_speeds.speed});
  if (!graph.edits.ruled_speeds.is_cost.empty())
    sized(graph.edits.ruled_speeds.arc.size(), {graph.edits.ruled_speeds.is_cost});
  sized(graph.edits.turn_from.size(), {graph.edits.turn_to});
  sized(any ? rules.bans.rule.size() + 1 : 0, {rules.bans.first_arc});
  sized(any ? graph.arc_count() : 0, {rules.arc_facts});
  sized(any ? graph.node_count() : 0, {rules.node_facts});
  sized(any && !rules.noted.empty() ? graph.arc_count() : 0, {rules.noted});
  require_sound(rules.text.bytes.count == 0 || rules.text.bytes.bits == 8, "rules");
}

void check_rules(const Graph& graph) {
  const RuleTable& rules = graph.rules;
  require_below(rules.subject, index(RuleSubject::relation) + 1, "rules");
  require_offsets(rules.first_tag, rules.tag_key.size(), "rules");
  require_offsets(rules.text.first, rules.text.bytes.count, "rules");
  require_below(rules.tag_key, rules.text.size(), "rules");
  require_below(rules.tag_value, rules.text.size(), "rules");
  require_below(rules.arcs.arc, graph.arc_count(), "rules");
  require_below(rules.arcs.rule, rules.size(), "rules");
  require_small_sum(rules.arcs.fixed_time, "rules");
  require_small_sum(rules.arcs.least_time, "rules");
  require_below(rules.nodes.node, graph.node_count(), "rules");
  require_below(rules.nodes.rule, rules.size(), "rules");
  require_below(rules.junctions, graph.node_count(), "rules");
  require_below(rules.pocket_edges, graph.edge_count(), "rules");
  require_offsets(rules.bans.first_arc, rules.bans.arcs.size(), "rules");
  require_below(rules.bans.arcs, graph.arc_count(), "rules");
  require_below(rules.bans.rule, rules.size() + 1, "rules");
  for (std::size_t ban = 0; ban < rules.bans.rule.size(); ++ban) {
    const auto arcs = range_of(rules.bans.first_arc, ban);
    require_sound(arcs.last - arcs.first >= 2, "rules");
    for (std::size_t i = arcs.first + 1; i < arcs.last; ++i)
      require_sound(graph.head(rules.bans.arcs[i - 1]) == graph.tail(rules.bans.arcs[i]), "rules");
  }
}

void check_labels(const Graph& graph) {
  const Labels& labels = graph.labels;
  for (const Strings* strings : {&labels.node_name, &labels.edge_name, &labels.zone_name, &labels.text}) {
    require_offsets(strings->first, strings->bytes.count, "names");
  }
  require_below(labels.sorted_nodes, graph.node_count(), "node ids");
  require_below(labels.zone_node, graph.node_count(), "zones");
  require_below(labels.backward_label, std::max(labels.edge_id.size(), labels.edge_name.size()), "arc ids");
  require_below(labels.arc_way, labels.way_id.size(), "ways");
  require_below(labels.way_name, labels.text.size(), "names");
  require_below(labels.way_ref, labels.text.size(), "names");
  require_below(labels.way_class, index(RoadClass::ferry) + 1, "ways");
}

void check_sign_and_setting_sizes(const Graph& graph) {
  const Signs& signs = graph.signs;
  for (const auto* positions : {&signs.destinations, &signs.exits, &signs.lanes})
    require_sound(positions->size() == signs.arc.size(), "signs");
  require_sound(signs.text.bytes.count == 0 || signs.text.bytes.bits == 8, "signs");
  const auto& [key, value] = graph.stored_settings;
  require_sound(key.size() == value.size() && (key.bytes.count == 0 || key.bytes.bits == 8), "settings");
}

void check_signs_and_settings(const Graph& graph) {
  const Signs& signs = graph.signs;
  require_offsets(signs.text.first, signs.text.bytes.count, "signs");
  for (const auto* positions : {&signs.destinations, &signs.exits, &signs.lanes})
    require_below(*positions, signs.text.size(), "signs");
  const auto& [key, value] = graph.stored_settings;
  require_offsets(key.first, key.bytes.count, "settings");
  for (std::size_t i = 0; i < value.size(); ++i) {
    const SettingRange range(key[i]);
    require_sound(range.holds(std::bit_cast<double>(value[i])), "settings");
  }
}

void check_scenery_sizes(const Graph& graph) {
  const auto& [name, kind, point] = graph.localities;
  require_sound(kind.size() == name.size() && point.lat.size() == name.size() &&
                    point.lon.size() == name.size() && (name.bytes.count == 0 || name.bytes.bits == 8),
                "localities");
  const Water& water = graph.water;
  for (const auto* corner : {&water.south_west, &water.north_east})
    require_sound(corner->lat.size() == water.kind.size() && corner->lon.size() == water.kind.size(),
                  "waters");
  require_sound(water.outline.size() == water.kind.size() &&
                    (water.outline.bytes.count == 0 || water.outline.bytes.bits == 8),
                "waters");
}

void check_scenery(const Graph& graph) {
  const auto& [name, kind, point] = graph.localities;
  require_offsets(name.first, name.bytes.count, "localities");
  require_below(kind, index(LocalityKind::hamlet) + 1, "localities");
  require_on_earth(point);
  const Water& water = graph.water;
  require_offsets(water.outline.first, water.outline.bytes.count, "waters");
  require_below(water.kind, index(WaterKind::coast) + 1, "waters");
  require_on_earth(water.south_west);
  require_on_earth(water.north_east);
  for (std::size_t i = 0; i < water.kind.size(); ++i)
    require_sound(unpack_water(water, i).has_value(), "waters");
}

}  // namespace

void check_sizes(const Graph& graph) {
  const auto& [topology, costs, states, labels, shapes, tree] =
      std::tie(graph.topology, graph.costs, graph.states, graph.labels, graph.shapes, graph.tree);
  require_sound(!topology.first_out.empty() && !states.first_transition.empty(), "sections");
  const std::size_t nodes = graph.node_count(), arcs = graph.arc_count(), edges = graph.edge_count();
  const std::size_t transitions = states.transition_head.size(), ways = labels.way_id.size(),
                    inner = shapes.inner_id.size();
  const bool turns = graph.has_turns();
  const bool located = graph.has_shapes() || graph.has_coordinates();
  const auto sized = [](std::size_t size, std::initializer_list<PackedIntegers> columns) {
    for (const auto& column : columns) require_sound(column.count == size, "sections' sizes");
  };
  require_sound(arcs % 2 == 0 && nodes <= limits::kNodes && edges <= limits::kEdges &&
                    graph.state_count() < index(kNo<StateId>),
                "sections' sizes");
  sized(arcs, {topology.out_arc, topology.open, costs.time});
  sized(costs.duration.empty() ? 0 : arcs, {costs.duration});
  for (const FigureColumn& figures : graph.link_figures)
    sized(figures.values.empty() ? 0 : arcs, {figures.position});
  sized(located ? edges : 0, {tree.edges});
  sized(located || graph.has_two_metrics() ? edges : 0, {costs.length});
  sized(graph.state_count() + 1, {states.first_in});
  sized(transitions, {states.in_tail, states.in_slot});
  sized(turns ? 0 : transitions, {states.transition_arc});
  sized(turns ? transitions : 0, {states.turn_time});
  sized(turns ? arcs + 1 : 0, {states.first_state});
  sized(turns ? graph.state_count() : 0, {states.arc, states.flags});
  for (const Hierarchy& hierarchy : {graph.hierarchies[0], graph.hierarchies[1], graph.lower_bounds}) {
    sized(hierarchy.empty() ? 0 : graph.state_count() + 1,
          {hierarchy.outgoing.first, hierarchy.incoming.first});
  }
  const PreparedEdits& changes = graph.edits;
  sized(changes.arc_closed.empty() ? 0 : arcs, {changes.arc_closed});
  sized(changes.transition_closed.empty() ? 0 : transitions, {changes.transition_closed});
  sized(changes.closed_by.empty() ? 0 : arcs, {changes.closed_by});
  sized(states.reach.empty() ? 0 : graph.state_count(), {states.reach});
  sized(changes.arc_time.empty() ? 0 : arcs, {changes.arc_time});
  sized(changes.segments.closed.empty() ? 0 : arcs + 1, {changes.segments.first});
  sized(changes.segments.closed.size(),
        {changes.segments.length, changes.segments.time, changes.segments.duration});
  sized(changes.timed_speeds.length.empty() ? 0 : arcs + 1, {changes.timed_speeds.first});
  sized(changes.timed_speeds.length.size(), {changes.timed_speeds.profile, changes.timed_speeds.micrometres});
  check_rule_sizes(graph);
  check_sign_and_setting_sizes(graph);
  check_scenery_sizes(graph);
  sized(nodes, {labels.sorted_nodes});
  sized(graph.has_ways() ? arcs : 0, {labels.arc_way});
  if (!labels.arc_pushed.empty()) sized(arcs, {labels.arc_pushed});
  sized(ways, {labels.way_name, labels.way_ref, labels.way_class, labels.way_flags});
  sized(labels.node_signal.empty() ? 0 : nodes, {labels.node_signal});
  sized(located ? nodes : 0, {shapes.node.lat, shapes.node.lon});
  sized(graph.has_shapes() ? edges + 1 : 0, {shapes.first_inner});
  sized(shapes.drawing.lat.empty() ? 0 : nodes, {shapes.drawing.lat, shapes.drawing.lon});
  sized(labels.zone_name.size(), {labels.zone_node});
  sized(labels.backward_label.empty() ? 0 : edges, {labels.backward_label});
  require_sound(turns || !graph.has_shapes(), "features");
  sized(inner, {shapes.inner.lat, shapes.inner.lon});
  sized(edge_tree_levels(tree.edges.size()).back(),
        {tree.south_west.lat, tree.south_west.lon, tree.north_east.lat, tree.north_east.lon});
  require_sound((graph.from_osm() || !labels.node_id.empty() ? labels.node_id.size()
                                                             : labels.node_name.size()) == nodes,
                "node ids");
  require_sound(turns || graph.state_count() == nodes, "states");
  if (!graph.from_osm()) {
    const std::size_t arc_ids = labels.edge_id.empty() ? labels.edge_name.size() : labels.edge_id.size();
    require_sound(arc_ids >= edges && (labels.edge_id.empty() || labels.edge_name.size() == 0), "arc ids");
  }
  for (const Strings* strings : {&labels.node_name, &labels.edge_name, &labels.zone_name, &labels.text}) {
    require_sound(strings->bytes.count == 0 || strings->bytes.bits == 8, "names");
  }
}

void check_structure(const Graph& graph) {
  check_roads(graph);
  check_rules(graph);
  check_signs_and_settings(graph);
  check_states(graph);
  for (const Hierarchy& hierarchy : {graph.hierarchies[0], graph.hierarchies[1], graph.lower_bounds}) {
    check_upward(hierarchy.outgoing, graph.state_count());
    check_upward(hierarchy.incoming, graph.state_count());
  }
  check_labels(graph);
  check_scenery(graph);
  require_offsets(graph.shapes.first_inner, graph.shapes.inner_id.size(), "shapes");
  check_changes(graph);
  require_on_earth(graph.shapes.node);
  require_on_earth(graph.shapes.inner);
  require_on_earth(graph.tree.south_west);
  require_on_earth(graph.tree.north_east);
  require_below(graph.tree.edges, graph.edge_count(), "boxes");
}

}  // namespace ksp
