#include <fmt/core.h>

#include <future>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "import/build/assembly.hpp"
#include "import/build/dissection.hpp"
#include "import/build/rule_packing.hpp"
#include "import/build/sign_packing.hpp"
#include "import/build/text_table.hpp"
#include "import/network.hpp"
#include "states/state_builder.hpp"

namespace ksp {
namespace {

/// The edges at each junction. Throws InputError when they would make too many turns.
Adjacency edges_at_junctions(const RoadNetwork& network) {
  Adjacency edges(network.junctions.size(), [&](auto put) {
    for (std::uint32_t i = 0; i < network.edges.size(); ++i) {
      put(index(network.edges[i].from), i);
      put(index(network.edges[i].to), i);
    }
  });
  std::size_t turns = 0;
  for (std::size_t junction = 0; junction < edges.size(); ++junction) {
    const std::size_t roads = edges[junction].size();
    turns += roads * roads;
    if (roads > limits::kRoadsAtJunction) {
      throw InputError(fmt::format("{} roads meet at node {}; the limit is {}", roads,
                                   network.junctions[junction].id, limits::kRoadsAtJunction));
    }
  }
  if (turns > limits::kTurns)
    throw InputError(fmt::format("{} turns pass the limit of {}", turns, limits::kTurns));
  return edges;
}

/// Of an open direction, with its penalties.
std::uint8_t speed_kmh(const RoadNetwork::Edge& edge) {
  const Cost cost = edge.directions[edge.directions[0].open ? 0 : 1].cost;
  return static_cast<std::uint8_t>(std::min<Cost>(36 * edge.length.count() / (cost + 1), 255));
}

/// Dissects the graph whose vertices are the edges, since a cut through roads holds fewer states than a cut
/// through junctions.
std::vector<std::uint32_t> road_edge_order(const RoadNetwork& network, const Adjacency& at_junction) {
  Adjacency touching;
  std::vector<std::uint8_t> weights, speeds;
  for (const auto& edge : network.edges) {
    for (const NodeId end : {edge.from, edge.to}) {
      const auto others = at_junction[index(end)];
      if (!network.junctions[index(end)].blocked)
        touching.values.insert(touching.values.end(), others.begin(), others.end());
    }
    touching.close_bucket();
    weights.push_back(edge.directions[0].open && edge.directions[1].open ? 2 : 1);
    speeds.push_back(speed_kmh(edge));
  }
  return dissection_order(touching, weights, speeds);
}

/// Puts the edges in the given order, and the junctions in the order in which those reach them.
void renumber_roads(RoadNetwork& network, const std::vector<std::uint32_t>& order) {
  std::vector<RoadNetwork::Edge> edges;
  std::vector<RoadNetwork::Junction> junctions;
  std::vector<ShapeNode> inner;
  edges.reserve(order.size());
  junctions.reserve(network.junctions.size());
  inner.reserve(network.inner_nodes.size());
  std::vector<NodeId> new_node(network.junctions.size(), kNo<NodeId>);
  std::vector<EdgeId> new_edge(order.size());
  for (const auto old : order) {
    new_edge[old] = static_cast<EdgeId>(edges.size());
    auto& edge = edges.emplace_back(network.edges[old]);
    for (NodeId* end : {&edge.from, &edge.to}) {
      NodeId& node = new_node[index(*end)];
      if (node == kNo<NodeId>) {
        node = static_cast<NodeId>(junctions.size());
        junctions.push_back(network.junctions[index(*end)]);
      }
      *end = node;
    }
    const auto shape = std::span(network.inner_nodes).subspan(edge.first_inner, edge.inner_count);
    edge.first_inner = inner.size();
    inner.insert(inner.end(), shape.begin(), shape.end());
  }
  for (auto& restriction : network.restrictions) {
    for (ArcId& arc : restriction.arcs)
      arc = after(forward_arc(new_edge[index(edge_of(arc))]), is_backward(arc) ? 1 : 0);
  }
  network.edges = std::move(edges);
  network.junctions = std::move(junctions);
  network.inner_nodes = std::move(inner);
}

void set_road_arcs(Graph& graph, const RoadNetwork& network) {
  std::vector<NodeId> heads;
  for (const auto& edge : network.edges) heads.insert(heads.end(), {edge.to, edge.from});
  set_heads(graph, network.junctions.size(), heads);
  graph.labels.arc_way = {heads.size(),
                          [&](std::size_t i) { return network.direction(static_cast<ArcId>(i)).way; }};
  graph.costs.length = {network.edges.size(), [&](std::size_t i) { return network.edges[i].length; }};
}

/// Whatever has a rule is open, until add_states() rules on it.
void set_road_times(Graph& graph, const RoadNetwork& network) {
  const std::size_t arcs = graph.arc_count();
  const auto direction = [&](std::size_t arc) -> const auto& {
    return network.direction(static_cast<ArcId>(arc));
  };
  graph.topology.open = {arcs, [&](std::size_t arc) { return direction(arc).open; }};
  if (graph.profile == Profile::bike)
    graph.labels.arc_pushed = {arcs, [&](std::size_t arc) { return direction(arc).pushed; }};
  graph.costs.time = {arcs, [&](std::size_t arc) { return direction(arc).open ? direction(arc).cost : 0; }};
  graph.costs.duration = {
      arcs, [&](std::size_t arc) { return direction(arc).open ? direction(arc).duration : 0_s; }};
}

void set_road_lanes(Graph& graph, const RoadNetwork& network) {
  std::vector<double> lanes;
  lanes.reserve(graph.arc_count());
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    const auto& direction = network.direction(arc);
    lanes.push_back(direction.open && direction.half_lanes > 0 ? direction.half_lanes / 2.0 : kNoFigure);
  }
  graph.link_figures.of(LinkFigure::lanes) = FigureColumn(lanes);
}

void set_road_shapes(Graph& graph, const RoadNetwork& network) {
  const auto& inner = network.inner_nodes;
  const auto& edges = network.edges;
  graph.shapes = {pack_points<NodeId>(network.junctions.size(),
                                      [&](std::size_t i) { return network.junctions[i].point; }),
                  {},
                  {edges.size() + 1,
                   [&](std::size_t i) { return i < edges.size() ? edges[i].first_inner : inner.size(); }},
                  pack_points<std::size_t>(inner.size(), [&](std::size_t i) { return inner[i].point; }),
                  {inner.size(), [&](std::size_t i) { return inner[i].id; }}};
  graph.labels.node_id = {network.junctions.size(), [&](std::size_t i) { return network.junctions[i].id; }};
}

void set_road_labels(Graph& graph, const RoadNetwork& network) {
  TextTable text;
  const auto& ways = network.ways;
  std::vector<std::size_t> names, refs;
  for (const auto& way : ways) {
    names.push_back(text.position_of(way.name));
    refs.push_back(text.position_of(way.ref));
  }
  Labels& labels = graph.labels;
  labels.way_id = {ways.size(), [&](std::size_t i) { return ways[i].id; }};
  labels.way_name = Column<WayId, std::size_t>(names);
  labels.way_ref = Column<WayId, std::size_t>(refs);
  labels.way_class = {ways.size(), [&](std::size_t i) { return ways[i].road_class; }};
  labels.way_flags = {ways.size(), [&](std::size_t i) { return ways[i].flags; }};
  labels.text = text.packed();
  labels.node_signal = {network.junctions.size(), [&](std::size_t i) { return network.junctions[i].signal; }};
  sort_node_labels(graph);
}

}  // namespace

Graph build_graph(RoadNetwork network, const BuildOptions& options) {
  check_graph_size(network.junctions.size(), network.edges.size());
  std::vector<std::uint32_t> order(network.edges.size());
  std::iota(order.begin(), order.end(), 0);
  if (const auto at_junction = edges_at_junctions(network); options.hierarchy) {
    report_stage(options, "ordering the roads");
    order = road_edge_order(network, at_junction);
  }
  report_stage(options, "building the turns");
  renumber_roads(network, order);

  Graph graph{.profile = network.settings->profile, .features = Features::all()};
  graph.stored_settings = StoredSettings(network.settings->all);
  graph.signs = pack_signs(network);
  graph.map_time = network.map_time;
  graph.localities = network.localities;
  graph.water = network.water;
  graph.rules = pack_rules(network);
  set_road_arcs(graph, network);
  set_road_shapes(graph, network);
  set_road_times(graph, network);
  if (graph.profile == Profile::car || graph.profile == Profile::truck) set_road_lanes(graph, network);
  auto labels = std::async(kOnAnotherThread, [&] { set_road_labels(graph, network); });
  add_states(graph);
  labels.get();
  if (graph.rules.empty()) graph.rules = {};
  network = {};
  add_indexes(graph, options);
  return graph;
}

}  // namespace ksp
