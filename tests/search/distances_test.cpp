#include "search/distances.hpp"

#include <gtest/gtest.h>

#include "support/random_maps.hpp"
#include "weights/contraction.hpp"

namespace ksp::test {
namespace {

/// Bellman and Ford's method, straight from the edge list.
std::vector<Cost> relaxed_distances(const PlainNetwork& network, std::size_t seed_node, Side side) {
  std::vector<Cost> distance(network.node_ids.size(), kInfinite);
  distance[seed_node] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    const auto relax = [&](NodeId tail, NodeId head, Cost cost) {
      if (side == Side::to_destination) std::swap(tail, head);
      if (distance[index(tail)] + cost >= distance[index(head)]) return;
      distance[index(head)] = distance[index(tail)] + cost;
      changed = true;
    };
    for (const auto& edge : network.edges) {
      relax(edge.from, edge.to, edge.cost);
      relax(edge.to, edge.from, edge.reverse_cost);
    }
  }
  return distance;
}

// The largest costs need the 64-bit customisation.
TEST(Distances, HierarchyAndSearchAgreeWithBellmanFord) {
  for (std::size_t seed = 0; seed < 24; ++seed) {
    const PlainNetwork network =
        random_grid_network(seed, 18, std::array<Cost, 3>{2, 1000, 4'000'000'000}[seed % 3]);
    const Graph graph = build_graph(network);
    const Weights weights(graph, Metric::time);
    ASSERT_TRUE(weights.hierarchy_exact());
    const auto state_of = [&](std::size_t node) {
      return static_cast<StateId>(*graph.find_node(std::to_string(node + 1)));
    };
    HierarchyDistances lazy(graph.state_count());
    SearchedDistances searched(graph.state_count());
    for (const Side side : {Side::from_start, Side::to_destination}) {
      const std::array seeds{Seed{state_of(seed * 13), 0}};
      lazy.start(weights.hierarchy(), side, seeds);
      searched.start(weights, side, seeds, nullptr);
      Budget budget(1'000'000);
      ASSERT_TRUE(searched.grow_to(kInfinite, budget));
      const auto expected = relaxed_distances(network, seed * 13, side);
      for (std::size_t node = 0; node < expected.size(); ++node) {
        ASSERT_EQ(lazy.at(state_of(node)), expected[node]) << seed;
        ASSERT_EQ(searched.at(state_of(node)), expected[node]) << seed;
      }
    }
  }
}

// In the order of its nodes a line is its own hierarchy, and far deeper than measuring may nest.
TEST(Distances, ADeepHierarchyIsMeasuredOnceAndWithoutDeepCalls) {
  constexpr std::uint32_t kNodes = 20'000;
  PlainNetwork line;
  for (std::uint32_t node = 0; node < kNodes; ++node) {
    line.node_ids.push_back(node);
    if (node > 0) line.edges.push_back({NodeId{node - 1}, NodeId{node}, 3, 5});
  }
  const Graph graph = build_graph(line, {.hierarchy = false});
  const Hierarchy hierarchy = Contraction(graph).customise(Weights(graph, Metric::time), {.packed = true});
  HierarchyDistances lazy(kNodes);
  for (const std::uint32_t goal : {kNodes - 1, 70U}) {
    lazy.start(hierarchy, Side::to_destination, std::array{Seed{StateId{goal}, 0}});
    for (std::uint32_t node = 0; node < kNodes; ++node)
      ASSERT_EQ(lazy.at(StateId{node}), node < goal ? 3 * (goal - node) : 5 * (node - goal)) << node;
    EXPECT_EQ(lazy.measured().size(), kNodes);
  }
}

}  // namespace
}  // namespace ksp::test
