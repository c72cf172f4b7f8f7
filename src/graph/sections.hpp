#pragma once

#include <string>
#include <string_view>

#include "graph/graph.hpp"

namespace ksp {

/// Whether a section's bytes are read as they lie, so that it is never stored in groups.
inline bool is_read_in_place(std::string_view tag) {
  return tag == "meta" || tag.ends_with(".bytes") || tag.ends_with(".arcs") || tag.ends_with(".rows");
}

/// Calls `visit(tag, column)` for every column of a Graph or const Graph. The tags are those of the file
/// format: never rename or reuse one.
template <class AnyGraph, class Visit>
void for_each_section(AnyGraph& graph, Visit visit) {
  const auto strings = [&](const std::string& tag, auto& table) {
    visit(tag + ".first", table.first);
    visit(tag + ".bytes", table.bytes);
  };
  const auto points = [&](const std::string& tag, auto& column) {
    visit(tag + ".lat", column.lat);
    visit(tag + ".lon", column.lon);
  };
  const auto upward = [&](const std::string& tag, auto& arcs) {
    visit(tag + ".first", arcs.first);
    visit(tag + ".arcs", arcs.arcs);
    visit(tag + ".rows", arcs.rows);
  };
  visit("node.first_out", graph.topology.first_out);
  visit("out.arc", graph.topology.out_arc);
  visit("arc.head", graph.topology.head);
  visit("arc.open", graph.topology.open);
  visit("arc.time", graph.costs.time);
  visit("arc.duration", graph.costs.duration);
  visit("edge.length", graph.costs.length);
  for (std::size_t figure = 0; figure < kLinkFigureNames.size(); ++figure) {
    const std::string tag = std::string("supply.").append(kLinkFigureNames[figure]);
    visit(tag, graph.link_figures[figure].position);
    visit(tag + ".values", graph.link_figures[figure].values);
  }

  visit("change.arc.closed", graph.edits.arc_closed);
  visit("change.arc.closed_by", graph.edits.closed_by);
  visit("change.link.closed", graph.edits.transition_closed);
  visit("change.arc.time", graph.edits.arc_time);
  visit("change.first_segment", graph.edits.segments.first);
  visit("segment.closed", graph.edits.segments.closed);
  visit("segment.length", graph.edits.segments.length);
  visit("segment.time", graph.edits.segments.time);
  visit("segment.duration", graph.edits.segments.duration);

  visit("state.first_link", graph.states.first_transition);
  visit("link.head", graph.states.transition_head);
  visit("link.arc", graph.states.transition_arc);
  visit("link.turn_time", graph.states.turn_time);
  visit("state.first_in", graph.states.first_in);
  visit("in.tail", graph.states.in_tail);
  visit("in.slot", graph.states.in_slot);
  visit("arc.first_state", graph.states.first_state);
  visit("state.arc", graph.states.arc);
  visit("state.flags", graph.states.flags);
  visit("state.reach", graph.states.reach);

  upward("time.out", graph.hierarchies[0].outgoing);
  upward("time.in", graph.hierarchies[0].incoming);
  upward("distance.out", graph.hierarchies[1].outgoing);
  upward("distance.in", graph.hierarchies[1].incoming);
  upward("bounds.out", graph.lower_bounds.outgoing);
  upward("bounds.in", graph.lower_bounds.incoming);

  visit("node.id", graph.labels.node_id);
  strings("node.name", graph.labels.node_name);
  visit("node.sorted", graph.labels.sorted_nodes);
  visit("edge.id", graph.labels.edge_id);
  strings("edge.name", graph.labels.edge_name);
  visit("edge.backward_label", graph.labels.backward_label);
  strings("zone.name", graph.labels.zone_name);
  visit("zone.node", graph.labels.zone_node);
  visit("arc.way", graph.labels.arc_way);
  visit("arc.pushed", graph.labels.arc_pushed);
  visit("way.id", graph.labels.way_id);
  visit("way.name", graph.labels.way_name);
  visit("way.ref", graph.labels.way_ref);
  visit("way.class", graph.labels.way_class);
  visit("way.flags", graph.labels.way_flags);
  visit("node.signal", graph.labels.node_signal);
  strings("text", graph.labels.text);

  points("node", graph.shapes.node);
  points("drawing", graph.shapes.drawing);
  visit("edge.first_inner", graph.shapes.first_inner);
  points("inner", graph.shapes.inner);
  visit("inner.id", graph.shapes.inner_id);

  visit("tree.edge", graph.tree.edges);
  points("tree.min", graph.tree.south_west);
  points("tree.max", graph.tree.north_east);

  visit("rule.subject", graph.rules.subject);
  visit("rule.first_tag", graph.rules.first_tag);
  visit("tag.key", graph.rules.tag_key);
  visit("tag.value", graph.rules.tag_value);
  visit("tag.note", graph.rules.tag_note);
  strings("tag.text", graph.rules.text);
  visit("ruled_arc.arc", graph.rules.arcs.arc);
  visit("ruled_arc.rule", graph.rules.arcs.rule);
  visit("ruled_arc.against_way", graph.rules.arcs.against_way);
  visit("ruled_arc.fixed_time", graph.rules.arcs.fixed_time);
  visit("ruled_arc.least_time", graph.rules.arcs.least_time);
  visit("ruled_node.node", graph.rules.nodes.node);
  visit("ruled_node.rule", graph.rules.nodes.rule);
  visit("ban.first_arc", graph.rules.bans.first_arc);
  visit("ban.arc", graph.rules.bans.arcs);
  visit("ban.rule", graph.rules.bans.rule);
  visit("ban.kind", graph.rules.bans.kind);
  visit("ban.relation", graph.rules.bans.relation);
  visit("ruled_speed.arc", graph.edits.ruled_speeds.arc);
  visit("ruled_speed.segment", graph.edits.ruled_speeds.segment);
  visit("ruled_speed.kmh", graph.edits.ruled_speeds.speed);
  visit("ruled_speed.is_cost", graph.edits.ruled_speeds.is_cost);
  visit("timed.first_segment", graph.edits.timed_speeds.first);
  visit("timed.length", graph.edits.timed_speeds.length);
  visit("timed.micrometres", graph.edits.timed_speeds.micrometres);
  visit("timed.profile", graph.edits.timed_speeds.profile);
  visit("profile.first_slot", graph.edits.timed_speeds.first_slot);
  visit("slot.speed", graph.edits.timed_speeds.speed);
  visit("closed_turn.from", graph.edits.turn_from);
  visit("closed_turn.to", graph.edits.turn_to);
  visit("arc.facts", graph.rules.arc_facts);
  visit("node.facts", graph.rules.node_facts);
  visit("ruled_junction.node", graph.rules.junctions);
  visit("pocket.edge", graph.rules.pocket_edges);
  visit("arc.noted", graph.rules.noted);

  visit("sign.arc", graph.signs.arc);
  visit("sign.destinations", graph.signs.destinations);
  visit("sign.exits", graph.signs.exits);
  visit("sign.lanes", graph.signs.lanes);
  strings("sign.text", graph.signs.text);
  visit("mini_roundabout.node", graph.signs.mini_roundabouts);
  visit("cars_only.arc", graph.signs.for_cars_only);
  strings("setting.key", graph.stored_settings.key);
  visit("setting.value", graph.stored_settings.value);

  strings("locality.name", graph.localities.name);
  visit("locality.kind", graph.localities.kind);
  points("locality", graph.localities.point);
  visit("water.kind", graph.water.kind);
  points("water.min", graph.water.south_west);
  points("water.max", graph.water.north_east);
  strings("water.outline", graph.water.outline);
}

}  // namespace ksp
