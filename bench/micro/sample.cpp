#include "sample.hpp"

#include <random>

#include "inputs/pairs.hpp"

namespace ksp::bench {

std::vector<Ends> random_pairs(const Graph& graph, std::size_t count, std::uint64_t seed) {
  if (graph.states.transition_head.empty()) throw UsageError("the graph has no roads to route on");
  std::mt19937_64 random(seed);
  const auto draw = [&]() -> Waypoint {
    for (;;) {
      const NodeId node = graph.labels.sorted_nodes[random() % graph.node_count()];
      if (!graph.has_shapes()) {
        if (range_of(graph.states.first_transition, static_cast<StateId>(node)).empty()) continue;
        return {.where = graph.node_label(node)};
      }
      std::optional<ShapeNode> next;
      graph.for_each_arc(node, [&](ArcId arc) {
        if (const ShapeNode other = graph.shape_node(arc, 1); !next || other.id < next->id) next = other;
      });
      if (next) return {.where = between(degrees(graph.shapes.node[node]), degrees(next->point), 0.4)};
    }
  };
  std::vector<Ends> pairs(count);
  for (Ends& ends : pairs) ends = {draw(), draw()};
  return pairs;
}

std::vector<Ends> read_pairs(const std::filesystem::path& path) {
  std::vector<Ends> pairs;
  PairReader reader(path);
  while (const auto pair = reader.next()) {
    if (!pair->error.empty()) throw InputError(path.string() + ": " + pair->error);
    pairs.push_back({pair->from, pair->to});
  }
  return pairs;
}

std::vector<std::uint32_t> source_positions(const Graph& graph) {
  std::vector<std::uint32_t> positions(graph.node_count());
  for (std::uint32_t i = 0; i < positions.size(); ++i) positions[index(graph.labels.sorted_nodes[i])] = i;
  return positions;
}

}  // namespace ksp::bench
