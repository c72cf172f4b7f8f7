#include "describe/route_ids.hpp"

#include "describe/details.hpp"

namespace ksp {

std::vector<std::int64_t> node_numbers(const Answer& answer, const Route& route) {
  const Graph& graph = answer.weights->graph();
  std::vector<std::int64_t> numbers;
  if (graph.from_osm()) {
    osm_nodes(answer, route, numbers);
    return numbers;
  }
  std::vector<NodeId> nodes;
  plain_nodes(answer, route, nodes);
  numbers.reserve(nodes.size());
  const auto& id = graph.labels.node_id;
  for (const NodeId node : nodes) numbers.push_back(id.empty() ? std::int64_t(node) : id[node]);
  return numbers;
}

std::vector<std::int64_t> road_numbers(const Answer& answer, const Route& route) {
  const Graph& graph = answer.weights->graph();
  std::vector<std::int64_t> numbers;
  if (graph.from_osm()) {
    osm_ways(answer, route, numbers);
    return numbers;
  }
  const auto& id = graph.labels.edge_id;
  for (const Leg& leg : route.legs) {
    for (const ArcId arc : leg.arcs)
      numbers.push_back(id.empty() ? std::int64_t(graph.label_of(arc)) : id[graph.label_of(arc)]);
  }
  return numbers;
}

}  // namespace ksp
