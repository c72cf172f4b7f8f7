#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "import/build/assembly.hpp"
#include "import/build/busyness.hpp"
#include "import/build/dissection.hpp"
#include "import/build/plain_roads.hpp"
#include "import/network.hpp"

namespace ksp {
namespace {

std::vector<std::uint8_t> busyness_of_nodes(const PlainNetwork& network, std::size_t nodes) {
  return estimate_busyness({nodes, [&](auto put) {
                              for (const auto& edge : network.edges) {
                                if (edge.cost != kInfinite)
                                  put(index(edge.from), {static_cast<std::uint32_t>(edge.to), edge.cost});
                                if (edge.reverse_cost != kInfinite)
                                  put(index(edge.to),
                                      {static_cast<std::uint32_t>(edge.from), edge.reverse_cost});
                              }
                            }});
}

std::vector<std::uint32_t> plain_node_order(const PlainNetwork& network, std::size_t nodes,
                                            const BuildOptions& options) {
  if (!options.hierarchy) {
    std::vector<std::uint32_t> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
  report_stage(options, "ordering the nodes");
  const Adjacency adjacency(nodes, [&](auto put) {
    for (const auto& edge : network.edges) {
      put(index(edge.from), static_cast<std::uint32_t>(edge.to));
      put(index(edge.to), static_cast<std::uint32_t>(edge.from));
    }
  });
  return dissection_order(adjacency, std::vector<std::uint8_t>(nodes, 1), busyness_of_nodes(network, nodes));
}

Strings strings_in_order(const std::vector<std::string>& strings, const std::vector<std::uint32_t>& order) {
  std::vector<std::string_view> ordered;
  ordered.reserve(order.size());
  for (const auto i : order) ordered.emplace_back(strings[i]);
  return Strings(ordered);
}

void set_plain_labels(Graph& graph, const PlainNetwork& network, const std::vector<std::uint32_t>& nodes,
                      const std::vector<PlainRoad>& roads) {
  Labels& labels = graph.labels;
  std::vector<std::uint32_t> edges;
  edges.reserve(roads.size());
  for (const PlainRoad road : roads) edges.push_back(road.forward);
  if (std::ranges::any_of(roads, &PlainRoad::is_twins)) {
    std::vector<std::size_t> backward;
    for (const PlainRoad road : roads) {
      backward.push_back(road.is_twins() ? edges.size() : backward.size());
      if (road.is_twins()) edges.push_back(road.backward);
    }
    labels.backward_label = Column<EdgeId, EdgeId>(backward);
  }
  if (network.node_names.empty()) {
    labels.node_id = {nodes.size(), [&](std::size_t i) { return network.node_ids[nodes[i]]; }};
  } else {
    labels.node_name = strings_in_order(network.node_names, nodes);
  }
  if (network.edge_names.empty()) {
    labels.edge_id = {edges.size(), [&](std::size_t i) {
                        return network.edge_ids.empty() ? std::int64_t{edges[i]} + 1
                                                        : network.edge_ids[edges[i]];
                      }};
  } else {
    labels.edge_name = strings_in_order(network.edge_names, edges);
  }
  sort_node_labels(graph);
}

/// A node that may only start or end a route gets no links out: a query takes its first step by the topology.
void set_plain_links(Graph& graph, const PlainNetwork& network, const std::vector<std::uint32_t>& nodes) {
  Buckets<StateId> heads;
  std::vector<ArcId> arcs;
  for (const auto node : ids<NodeId>(nodes.size())) {
    if (network.ends_only.empty() || !network.ends_only[nodes[index(node)]]) {
      graph.for_each_arc(node, [&](ArcId arc) {
        if (!graph.is_open(arc) || graph.head(arc) == node) return;
        heads.values.push_back(static_cast<StateId>(graph.head(arc)));
        arcs.push_back(arc);
      });
    }
    heads.close_bucket();
  }
  set_transitions(graph, heads);
  graph.states.transition_arc = Column<std::size_t, ArcId>(arcs);
}

/// The nodes in the order in which the roads reach them, and then those without roads.
std::vector<std::uint32_t> nodes_along(const PlainNetwork& network, const std::vector<PlainRoad>& roads) {
  std::vector<std::uint32_t> nodes;
  std::vector<bool> listed(network.node_count());
  const auto list = [&](NodeId node) {
    if (!listed[index(node)]) nodes.push_back(static_cast<std::uint32_t>(node));
    listed[index(node)] = true;
  };
  for (const PlainRoad road : roads) {
    list(network.edges[road.forward].from);
    list(network.edges[road.forward].to);
  }
  for (const auto node : ids<NodeId>(network.node_count())) list(node);
  return nodes;
}

void set_plain_arcs(Graph& graph, const PlainNetwork& network, const std::vector<PlainRoad>& roads,
                    const std::vector<NodeId>& renumbered) {
  std::vector<NodeId> heads;
  std::vector<Cost> costs, durations, lengths;
  std::vector<bool> open;
  const auto add_arc = [&](NodeId head, Cost cost, std::uint32_t edge) {
    heads.push_back(renumbered[index(head)]);
    open.push_back(cost != kInfinite);
    costs.push_back(open.back() ? cost : 0);
    if (!network.durations.empty()) durations.push_back(open.back() ? network.durations[edge].count() : 0);
  };
  for (const PlainRoad road : roads) {
    const auto& edge = network.edges[road.forward];
    add_arc(edge.to, edge.cost, road.forward);
    add_arc(edge.from, road.is_twins() ? network.edges[road.backward].cost : edge.reverse_cost,
            road.backward);
    if (!network.lengths.empty()) {
      lengths.push_back(network.lengths[road.forward].count());
    } else if (!network.points.empty()) {
      lengths.push_back(
          segment_length(network.points[index(edge.from)], network.points[index(edge.to)]).count());
    }
  }
  set_heads(graph, renumbered.size(), heads);
  graph.topology.open = Column<ArcId, bool>(open);
  graph.costs.time = pack_costs(costs, network.cost_decimals);
  check_cost_sum(durations, 3);
  graph.costs.duration = Column<ArcId, Milliseconds>(durations);
  if (!network.lengths.empty()) check_cost_sum(lengths, 2);
  graph.costs.length = Column<EdgeId, Centimetres>(lengths);
}

void set_plain_figures(Graph& graph, const PlainNetwork& network, const std::vector<PlainRoad>& roads) {
  for (const auto figure : ids<LinkFigure>(kLinkFigureNames.size())) {
    const auto& forward = network.figures.of(figure);
    const auto& reverse =
        network.reverse_figures.of(figure).empty() ? forward : network.reverse_figures.of(figure);
    if (forward.empty()) continue;
    std::vector<double> by_arc;
    by_arc.reserve(graph.arc_count());
    for (const PlainRoad road : roads) {
      by_arc.push_back(forward[road.forward]);
      by_arc.push_back((road.is_twins() ? forward : reverse)[road.backward]);
    }
    const double costs_a_unit = std::pow(10.0, graph.cost_decimals);
    for (const auto arc : ids<ArcId>(by_arc.size())) {
      double& value = by_arc[index(arc)];
      const bool is_the_cost = figure == LinkFigure::free_time &&
                               value == static_cast<double>(graph.costs.time[arc]) / costs_a_unit;
      if (!graph.is_open(arc) || is_the_cost) value = kNoFigure;
    }
    if (!std::ranges::all_of(by_arc, [](double value) { return std::isnan(value); }))
      graph.link_figures.of(figure) = FigureColumn(by_arc);
  }
}

void set_plain_shapes(Graph& graph, const PlainNetwork& network, const std::vector<std::uint32_t>& nodes,
                      const std::vector<PlainRoad>& roads) {
  Shapes& shapes = graph.shapes;
  shapes.node =
      pack_points<NodeId>(network.points.size(), [&](std::size_t i) { return network.points[nodes[i]]; });
  shapes.drawing =
      pack_points<NodeId>(network.drawing.size(), [&](std::size_t i) { return network.drawing[nodes[i]]; });
  if (!graph.has_shapes()) return;
  Buckets<FixedPoint> inner;
  for (const PlainRoad road : roads) {
    const auto line = network.inner[road.forward];
    inner.values.insert(inner.values.end(), line.begin(), line.end());
    inner.close_bucket();
  }
  shapes.first_inner = Column<EdgeId, std::size_t>(inner.first);
  shapes.inner =
      pack_points<std::size_t>(inner.values.size(), [&](std::size_t i) { return inner.values[i]; });
  shapes.inner_id = {inner.values.size(), [](std::size_t) { return 0; }};
}

void set_plain_zones(Graph& graph, const PlainNetwork& network, const std::vector<NodeId>& renumbered) {
  const auto& zones = network.zones;
  if (zones.empty()) return;
  std::vector<std::string_view> names;
  names.reserve(zones.size());
  for (const auto& zone : zones) names.emplace_back(zone.id);
  graph.labels.zone_name = Strings(names);
  graph.labels.zone_node = {zones.size(),
                            [&](std::size_t i) { return renumbered[index(zones[i].centroid)]; }};
}

}  // namespace

Graph build_graph(PlainNetwork network, const BuildOptions& options) {
  const std::size_t node_count = network.node_count();
  check_graph_size(node_count, network.edges.size());
  // A route can start inside an edge only where states are arcs.
  const bool shapes = network.inner.size() > 0;
  Graph graph{.features = {.turns = shapes || !network.movements.empty(),
                           .shapes = shapes,
                           .ways = !network.streets.empty(),
                           .two_metrics = network.two_metrics},
              .cost_decimals = network.cost_decimals,
              .derived_from_osm = network.derived_from_osm};

  std::vector<PlainRoad> roads = pair_twins(network);
  if (graph.has_turns()) order_plain_roads(network, roads, options);
  const auto nodes =
      graph.has_turns() ? nodes_along(network, roads) : plain_node_order(network, node_count, options);
  std::vector<NodeId> renumbered(node_count);
  for (std::uint32_t i = 0; i < node_count; ++i) renumbered[nodes[i]] = NodeId{i};
  if (!graph.has_turns()) {
    roads = Buckets<PlainRoad>(node_count, [&](auto put) {
              for (const PlainRoad road : roads)
                put(index(renumbered[index(network.edges[road.forward].from)]), road);
            }).values;
  }

  set_plain_arcs(graph, network, roads, renumbered);
  set_plain_figures(graph, network, roads);
  set_plain_shapes(graph, network, nodes, roads);
  if (graph.has_turns()) {
    add_plain_turns(graph, network, nodes, roads);
  } else {
    set_plain_links(graph, network, nodes);
  }
  if (graph.has_ways()) add_plain_streets(graph, network, roads);
  set_plain_labels(graph, network, nodes, roads);
  set_plain_zones(graph, network, renumbered);
  network = {};
  roads = {};
  add_indexes(graph, options);
  return graph;
}

}  // namespace ksp
