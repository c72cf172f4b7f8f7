#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "base/geo.hpp"
#include "base/ids.hpp"
#include "base/units.hpp"
#include "graph/column.hpp"
#include "graph/link_figures.hpp"
#include "graph/road.hpp"
#include "graph/rule_table.hpp"
#include "graph/settings.hpp"

namespace ksp {

/// Points in ten-millionths of a degree.
template <class Index>
struct PointColumn {
  Column<Index, std::int32_t> lat, lon;
  FixedPoint operator[](Index i) const { return {lat[i], lon[i]}; }
};

template <class Index, class PointAt>
PointColumn<Index> pack_points(std::size_t size, PointAt point_at) {
  return {{size, [&](std::size_t i) { return point_at(i).lat; }},
          {size, [&](std::size_t i) { return point_at(i).lon; }}};
}

/// Junctions and the roads between them, as compressed sparse rows.
struct Topology {
  Column<NodeId, std::size_t> first_out;
  /// Every arc that leaves a node, the closed directions too; their opposites are the arcs that enter it.
  Column<std::size_t, ArcId> out_arc;
  Column<ArcId, NodeId> head;
  /// 0 for a direction that may not be taken.
  Column<ArcId, bool> open;
};

struct ArcCosts {
  /// The time metric with its penalties, or a plain graph's one cost.
  Column<ArcId, Cost> time;
  /// Empty when `time` holds no penalties.
  Column<ArcId, Milliseconds> duration;
  /// Empty unless Graph::has_lengths().
  Column<EdgeId, Centimetres> length;
};

/// The arcs whose segments have figures of their own. Each lists all of them, in the direction of travel.
struct SegmentFigures {
  /// Empty when no arc has any.
  Column<ArcId, std::size_t> first;
  Column<std::size_t, bool> closed;
  Column<std::size_t, Centimetres> length;
  Column<std::size_t, Cost> time;
  Column<std::size_t, Milliseconds> duration;
};

/// The speeds that were given for segments of arcs with a rule, in the order given. Another ruling gives such
/// an arc another time, over which they are laid again.
struct RuledSpeeds {
  Column<std::size_t, ArcId> arc;
  Column<std::size_t, std::size_t> segment;
  /// The bits of a double, in km/h. 0 closes.
  Column<std::size_t, std::uint64_t> speed;
  /// Whether that is instead the segment's cost, in milliseconds.
  Column<std::size_t, bool> is_cost;
};

/// Speeds by time of day; see weights/timed_speeds.hpp. Segments with equal speeds share one *profile*.
struct TimedSpeeds {
  /// The arcs that have any list all their segments, in the direction of travel. Empty when none has.
  Column<ArcId, std::size_t> first;
  Column<std::size_t, Centimetres> length;
  /// The same length, finer: each change of speed magnifies an error in the time so far.
  Column<std::size_t, std::uint64_t> micrometres;
  /// The profile plus one, or 0 for none.
  Column<std::size_t, std::size_t> profile;
  /// Each profile's slots: 24 from midnight, or 168, 672 or 2,016 from Sunday 00:00.
  Column<std::size_t, std::size_t> first_slot;
  /// In fiftieths of a km/h; 0 for the road's own speed.
  Column<std::size_t, std::uint16_t> speed;

  static constexpr double kUnitsInKmh = 50;
  static constexpr bool is_slot_count(std::size_t n) { return n == 24 || n == 168 || n == 672 || n == 2016; }
  bool empty() const { return first.empty(); }
  /// In centimetres.
  double fine_length(std::size_t segment) const { return static_cast<double>(micrometres[segment]) / 1e4; }
};

/// The option that closed an arc. The numbers are stored in graph files.
enum class ClosedBy : std::uint8_t { unknown, costs, speeds, avoid_area, avoid_way, avoid };

/// The closures and speeds of a prepared graph. A column with nothing to say is empty.
struct PreparedEdits {
  /// Whether any of the arc is closed.
  Column<ArcId, bool> arc_closed;
  Column<ArcId, ClosedBy> closed_by;
  Column<std::size_t, bool> transition_closed;
  /// In place of ArcCosts::time.
  Column<ArcId, Cost> arc_time;
  SegmentFigures segments;
  RuledSpeeds ruled_speeds;
  TimedSpeeds timed_speeds;
  /// Every closed turn, in a graph that lacks_ruled_states().
  Column<std::size_t, ArcId> turn_from, turn_to;
};

/// The time of a transition that is there for other rulings only. A column stores it as -1.
inline constexpr Milliseconds kRuledOut{-1};

/// Bits that describe a state of an OSM graph. The numbers are stored in graph files.
namespace state_flag {
/// Has entered a destination-only area, and may not come out. The state before it is its twin that may.
inline constexpr std::uint8_t kInbound = 1U << 0U;
/// A route that starts at the arc's tail junction takes the inbound twin of this state.
inline constexpr std::uint8_t kStartsInbound = 1U << 1U;
/// Ending at the arc's head junction would make a shortcut of a destination-only road.
inline constexpr std::uint8_t kMayNotEnd = 1U << 2U;
/// A restriction or a barrier bears on what may follow.
inline constexpr std::uint8_t kConstrained = 1U << 3U;
/// A restriction forbids turning round at the arc's head.
inline constexpr std::uint8_t kNoUTurn = 1U << 4U;
/// The state is there for other rulings only, and no route is in it.
inline constexpr std::uint8_t kRuledOut = 1U << 5U;
/// The arc's head is a centroid, which a route leaves only if it starts or stops there.
inline constexpr std::uint8_t kEndsOnly = 1U << 6U;
}  // namespace state_flag

/// Whether a state is known to be no one-way trap, which spares a query the search; see search/far_reach.hpp.
namespace reach_flag {
inline constexpr std::uint8_t kLeadsFar = 1U << 0U;
inline constexpr std::uint8_t kComesFromFar = 1U << 1U;
}  // namespace reach_flag

/// The graph that searches run on. Every walk in it is a legal route.
///
/// With turns, a state is an arc together with what the route so far forbids; a transition drives the arc
/// of its tail and turns into the arc of its head. Without turns, a state is a node and a transition is an
/// arc. States are numbered in the hierarchy's order, least important first. It holds what all rulings need;
/// the states and transitions that one of them has no use for are ruled out.
struct StateGraph {
  Column<StateId, std::size_t> first_transition;
  Column<std::size_t, StateId> transition_head;
  Column<StateId, std::size_t> first_in;
  Column<std::size_t, StateId> in_tail;
  /// The transition's position among those of its tail.
  Column<std::size_t, std::size_t> in_slot;

  // Without turns only.
  Column<std::size_t, ArcId> transition_arc;

  // With turns only.
  Column<std::size_t, Milliseconds> turn_time;
  /// An arc's first state is the one that nothing before it constrains.
  Column<ArcId, StateId> first_state;
  Column<StateId, ArcId> arc;
  Column<StateId, std::uint8_t> flags;

  /// The bits of reach_flag, as imported. Empty without coordinates, and before format 3.
  Column<StateId, std::uint8_t> reach;
};

/// Each state's shortcuts to more important states, in one direction: as `arcs`, which are quick to make, or
/// as `rows`, which are small. ShortcutRow reads both.
struct UpwardArcs {
  /// Positions in `arcs`, or bits of `rows`.
  Column<StateId, std::size_t> first;
  /// The cost, shifted left by the bits of the state count, with the other state in the low bits.
  Column<std::size_t, std::uint64_t> arcs;
  /// Bytes.
  PackedIntegers rows;
};

/// A contraction hierarchy over the states, for one metric. A graph may have none.
struct Hierarchy {
  UpwardArcs outgoing, incoming;
  bool empty() const { return outgoing.first.empty(); }
};

/// What the source called things. Searches never touch it.
struct Labels {
  /// Empty when the nodes have names instead.
  Column<NodeId, std::int64_t> node_id;
  Strings node_name;
  /// The nodes in order of id or name.
  Column<std::size_t, NodeId> sorted_nodes;

  // Plain graphs only: one of the two, at Graph::label_of().
  Column<EdgeId, std::int64_t> edge_id;
  Strings edge_name;
  /// Empty unless some edge's two directions have different ids. Those of the backward arcs follow the
  /// edges'.
  Column<EdgeId, EdgeId> backward_label;

  // The zones of a GMNS network, and the node at which each one's trips start and end.
  Strings zone_name;
  Column<std::size_t, NodeId> zone_node;

  // OSM ways, in order of id; or a plain graph's streets, which have only names.
  Column<ArcId, WayId> arc_way;
  /// Whether the bike is pushed or carried. Empty when it never is.
  Column<ArcId, bool> arc_pushed;
  Column<WayId, std::int64_t> way_id;
  Column<WayId, std::size_t> way_name, way_ref;
  Column<WayId, RoadClass> way_class;
  Column<WayId, WayFlags> way_flags;
  Strings text;
  /// Whether a junction has traffic signals. Empty outside OSM, and in files from before it was kept.
  Column<NodeId, bool> node_signal;
};

/// Where things are. Empty in a plain graph without coordinates.
struct Shapes {
  PointColumn<NodeId> node;
  /// In place of `node`, where the coordinates are not degrees: y and x, at some scale. Only pictures use it.
  PointColumn<NodeId> drawing;
  /// The points inside each edge, in its forward direction. Outside OSM their ids are 0.
  Column<EdgeId, std::size_t> first_inner;
  PointColumn<std::size_t> inner;
  Column<std::size_t, std::int64_t> inner_id;
};

/// A packed R-tree over the edges; see graph/spatial_index.hpp.
struct EdgeTree {
  Column<std::size_t, EdgeId> edges;
  PointColumn<std::size_t> south_west, north_east;
};

/// The more prominent kinds come first. The numbers are stored in graph files.
enum class LocalityKind : std::uint8_t { city, town, island, suburb, village, neighbourhood, hamlet };

/// The towns, villages and quarters of an OSM extract, the most prominent first.
struct Localities {
  Strings name;
  Column<std::size_t, LocalityKind> kind;
  PointColumn<std::size_t> point;

  std::size_t size() const { return name.size(); }
};

/// The numbers are stored in graph files.
enum class WaterKind : std::uint8_t { area, river, coast };

/// Lakes, rivers and the coast, simplified. Only the map page uses them; see graph/water.hpp.
struct Water {
  Column<std::size_t, WaterKind> kind;
  PointColumn<std::size_t> south_west, north_east;
  /// Each shape's lines, encoded.
  Strings outline;
};

/// A node on an arc's line.
struct ShapeNode {
  FixedPoint point;
  std::int64_t id = 0;
};

/// What a graph has beyond nodes, arcs and one cost. An OSM graph has all of it, and an edge list none.
struct Features {
  /// A state is an arc, so that a turn can be forbidden or cost time. Otherwise a state is a node.
  bool turns = false;
  /// An edge is a line with points of its own, and a route may start or end anywhere along it.
  bool shapes = false;
  /// Each arc belongs to a way, which has a name, a class and flags.
  bool ways = false;
  /// Costs are times, and lengths are a second metric. Otherwise there is one cost, in the source's unit.
  bool two_metrics = false;

  static constexpr Features all() {
    return {.turns = true, .shapes = true, .ways = true, .two_metrics = true};
  }
};

/// What a driver sees of an OSM graph's roads, beyond their names. Only directions use it.
struct Signs {
  /// The arcs that have any signs, in order; and for each, positions in `text`. See osm::WaySigns.
  Column<std::size_t, ArcId> arc;
  Column<std::size_t, std::size_t> destinations, exits, lanes;
  Strings text;
  /// In order.
  Column<std::size_t, NodeId> mini_roundabouts;
  /// The arcs of a truck graph that cars may take, but no truck; in order.
  Column<std::size_t, ArcId> for_cars_only;
};

/// The settings that an OSM graph was imported with. Empty before format 3.
struct StoredSettings {
  StoredSettings() = default;
  explicit StoredSettings(const SettingList& settings);

  Strings key;
  /// The bits of a double.
  Column<std::size_t, std::uint64_t> value;
};

/// What a graph works out when it is first asked.
struct DerivedFacts {
  std::once_flag finding_side, reading_settings;
  bool keeps_left = false;
  std::shared_ptr<const Settings> settings;
};

/// An imported network. It never changes, so any number of threads may read it; copies share the storage.
/// Queries read its costs, and what is open, through the Weights that are laid over it.
struct Graph {
  /// Absent for a plain graph.
  std::optional<Profile> profile;
  Features features;
  /// A plain graph's costs are stored times ten to this power.
  int cost_decimals = 0;
  /// A plain graph that another program made from OpenStreetMap, whose maps owe it the credit too.
  bool derived_from_osm = false;
  /// When its OSM data was current, in seconds since 1970; 0 if the extract did not say.
  std::uint32_t map_time = 0;
  /// GraphFile::checksum of the file that it was read from, if any.
  std::uint64_t file_checksum = 0;

  Topology topology;
  ArcCosts costs;
  /// An OSM graph for cars or trucks has lanes alone; weights/supply.hpp derives the rest.
  ByLinkFigure<FigureColumn> link_figures;
  PreparedEdits edits;
  StateGraph states;
  /// By Metric, for the default vehicle and with the edits. A plain graph has at most the first.
  std::array<Hierarchy, 2> hierarchies;
  /// For time, under the loosest of all rulings; see weights/ruled.hpp. Only a truck graph has it.
  Hierarchy lower_bounds;
  Labels labels;
  Shapes shapes;
  EdgeTree tree;
  RuleTable rules;
  Localities localities;
  Water water;
  Signs signs;
  StoredSettings stored_settings;
  std::shared_ptr<DerivedFacts> derived = std::make_shared<DerivedFacts>();

  bool has_turns() const { return features.turns; }
  bool has_shapes() const { return features.shapes; }
  bool has_ways() const { return features.ways; }
  bool has_two_metrics() const { return features.two_metrics; }
  /// Whether its ids are those of OSM nodes and ways, and every point of a shape has one.
  bool from_osm() const { return profile.has_value(); }
  bool has_coordinates() const { return !shapes.node.lat.empty(); }
  bool has_lengths() const { return has_coordinates() || has_two_metrics(); }
  /// Whether the time metric counts milliseconds. A table's times may keep their own unit, beside durations.
  bool costs_milliseconds() const { return from_osm() || (has_two_metrics() && costs.duration.empty()); }
  /// The file does not record the side that traffic keeps to, but its roundabouts show it. False without any.
  /// The first call reads them.
  bool keeps_left() const;
  /// For a graph from OSM.
  const std::shared_ptr<const Settings>& settings() const;
  std::size_t node_count() const { return topology.first_out.size() - 1; }
  std::size_t edge_count() const { return topology.head.size() / 2; }
  /// Both directions of every edge, open or not.
  std::size_t arc_count() const { return topology.head.size(); }
  std::size_t state_count() const { return states.first_transition.size() - 1; }

  NodeId head(ArcId arc) const { return topology.head[arc]; }
  NodeId tail(ArcId arc) const { return topology.head[opposite(arc)]; }
  /// For the default vehicle, and whatever is closed. A query asks its Weights instead.
  bool is_open(ArcId arc) const { return topology.open[arc]; }
  /// For some vehicle at some time.
  bool may_be_open(ArcId arc) const { return is_open(arc) || rules.governs(arc); }
  /// In format 2, a graph with rules has the states of the default vehicle only; see with_ruled_states().
  bool lacks_ruled_states() const { return !rules.empty() && rules.junctions.empty(); }
  Centimetres length(ArcId arc) const { return costs.length[edge_of(arc)]; }

  /// Calls `visit(ArcId)` for each arc that leaves the node, open or not.
  template <class Visit>
  void for_each_arc(NodeId node, Visit visit) const {
    for (const auto i : range_of(topology.first_out, node)) visit(topology.out_arc[i]);
  }

  /// The junction at which a state's transitions branch.
  NodeId junction(StateId state) const {
    return has_turns() ? head(states.arc[state]) : static_cast<NodeId>(state);
  }

  /// The number of nodes on an arc's line, both junctions included.
  std::size_t shape_size(ArcId arc) const {
    if (!has_shapes()) return 2;
    const auto inner = range_of(shapes.first_inner, edge_of(arc));
    return inner.last - inner.first + 2;
  }
  /// The `i`th of them in the direction of travel. Needs coordinates. In a plain graph its id is 0.
  ShapeNode shape_node(ArcId arc, std::size_t i) const;

  /// The length of an edge's line on the ground. Outside OSM, the source may state another.
  Centimetres drawn_length(EdgeId edge) const;
  /// The offset on an edge, of a point that is `along` a line that is `drawn` long.
  Centimetres offset_of_drawn(EdgeId edge, Centimetres along, Centimetres drawn) const;

  // These need turns.
  /// The state that a route is in when it takes the arc with nothing behind it. The arc must be open.
  StateId fresh_state(ArcId arc) const { return states.first_state[arc]; }

  // These need ways.
  WayId way(ArcId arc) const { return labels.arc_way[arc]; }
  std::string_view name(WayId way) const { return labels.text[labels.way_name[way]]; }
  std::string_view ref(WayId way) const { return labels.text[labels.way_ref[way]]; }

  /// A cost is stored times ten to this power: of seconds, of metres, or of the plain graph's unit.
  int stored_decimals(Metric metric) const {
    if (has_two_metrics() && metric == Metric::distance) return 2;
    return from_osm() ? 3 : cost_decimals;
  }

  /// The source's id for a node, as text.
  std::string node_label(NodeId node) const;
  /// Where Labels::edge_id or Labels::edge_name has a plain graph's id for an arc.
  EdgeId label_of(ArcId arc) const {
    return is_backward(arc) && !labels.backward_label.empty() ? labels.backward_label[edge_of(arc)]
                                                              : edge_of(arc);
  }
  /// The id at that place, as text.
  std::string edge_label(EdgeId edge) const;
  std::optional<NodeId> find_node(std::string_view label) const;
  /// The box round all roads. Needs coordinates and at least one edge.
  Box bounds() const;
};

/// The number, when the whole text is a 64-bit integer.
std::optional<std::int64_t> parse_id(std::string_view text);

std::string_view name_of(Metric metric);
std::string_view name_of(Profile profile);
/// Throws UsageError.
Profile parse_profile(std::string_view name);

}  // namespace ksp
