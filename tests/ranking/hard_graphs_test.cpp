#include <gtest/gtest.h>

#include <numeric>

#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

PlainNetwork empty_network(std::size_t nodes) {
  PlainNetwork network;
  network.node_ids.resize(nodes);
  std::iota(network.node_ids.begin(), network.node_ids.end(), 1);
  return network;
}

void join(PlainNetwork& network, std::size_t a, std::size_t b, Cost cost) {
  network.edges.push_back({static_cast<NodeId>(a - 1), static_cast<NodeId>(b - 1), cost, cost});
}

PlainNetwork even_grid(std::size_t side, Cost cost) {
  PlainNetwork network = random_grid_network(0, side, 0);
  for (auto& edge : network.edges) edge.cost = edge.reverse_cost = cost;
  return network;
}

void expect_distinct_with_cost(const Answer& answer, std::size_t count, Cost cost) {
  const auto paths = plain_paths(answer);
  EXPECT_EQ(std::set(paths.begin(), paths.end()).size(), count);
  for (const Route& route : answer.routes) ASSERT_EQ(route.cost, cost);
}

TEST(HardGraphs, AllCostsZero) {
  const Graph graph = build_graph(even_grid(30, 0));
  expect_distinct_with_cost(route_between(graph, {1, 900}, {.k = 500}), 500, 0);
}

TEST(HardGraphs, HugeTies) {
  const Graph graph = build_graph(even_grid(40, 1));
  expect_distinct_with_cost(route_between(graph, {1, 1600}, {.k = 5000}), 5000, 78);
}

TEST(HardGraphs, MillionNodeChain) {
  constexpr std::size_t kNodes = 1'000'000;
  PlainNetwork network = empty_network(kNodes);
  for (std::size_t i = 1; i < kNodes; ++i) join(network, i, i + 1, 1);
  const Graph graph = build_graph(std::move(network));
  const Answer answer = route_between(graph, {1, kNodes}, {});
  expect_distinct_with_cost(answer, 1, kNodes - 1);
  EXPECT_EQ(answer.ended, Ended::exhausted);
}

TEST(HardGraphs, JunctionWithTenThousandArcs) {
  PlainNetwork network = empty_network(10'002);
  for (std::size_t i = 3; i <= 10'002; ++i) {
    join(network, 1, i, 1);
    join(network, i, 2, 1);
  }
  const Graph graph = build_graph(network);
  const Answer answer = route_between(graph, {1, 2}, {.k = 20'000});
  expect_distinct_with_cost(answer, 10'000, 2);
  EXPECT_EQ(answer.ended, Ended::exhausted);
}

TEST(HardGraphs, DenseGraphGetsNoHierarchyAndStillRoutes) {
  PlainNetwork network = empty_network(200);
  for (std::size_t a = 1; a <= 200; ++a) {
    for (std::size_t b = 1; b < a; ++b) join(network, a, b, 1);
  }
  const Graph graph = build_graph(network);
  EXPECT_TRUE(graph.hierarchies[0].empty());
  const Answer answer = route_between(graph, {1, 2}, {.k = 200});
  EXPECT_EQ(answer.routes[198].cost, 2U);
  EXPECT_EQ(answer.routes[199].cost, 3U);
}

TEST(HardGraphs, SealedDestinationEndsWithoutFloodingTheMap) {
  PlainNetwork network = even_grid(100, 1);
  network.node_ids.push_back(10'001);
  join(network, 5050, 10'001, 1);
  const Graph graph = build_graph(network);
  const Answer answer = route_between(graph, {5050, 10'001}, {.k = 10, .work_limit = 2000});
  EXPECT_EQ(answer.routes.size(), 1U);
  EXPECT_EQ(answer.ended, Ended::exhausted);
}

TEST(HardGraphs, WorkLimitReturnsAProvedBeginningOfTheList) {
  const Graph graph = build_graph(random_grid_network(5, 20, 50));
  const auto whole = plain_paths(route_between(graph, {22, 379}, {.k = 2000}));
  const Answer cut = route_between(graph, {22, 379}, {.k = 2000, .work_limit = 3000});
  EXPECT_EQ(cut.ended, Ended::work_limit);
  ASSERT_GT(cut.routes.size(), 10U);
  EXPECT_EQ(plain_paths(cut), std::vector(whole.begin(), whole.begin() + std::ssize(cut.routes)));
}

TEST(HardGraphs, SumsThatCouldOverflowAreRefused) {
  PlainNetwork network = empty_network(2);
  join(network, 1, 2, kMaxTotalCost / 2);
  EXPECT_THROW(build_graph(network), InputError);
}

// Too large to enumerate, and large enough for postponed searches, probes and several widenings.
TEST(LargerGrids, HierarchySearchAndYenGiveTheSameCosts) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const PlainNetwork network = random_grid_network(seed, 40, seed % 2 == 0 ? 9 : 1000);
    const Graph with = build_graph(network), without = build_graph(network, {.hierarchy = false});
    const std::vector<std::int64_t> ends{820, seed % 3 == 0 ? 822 : 45 + seed};
    Options options{.k = 60};
    if (seed % 4 > 1) options.edits.avoid_ways = {"1590", "1593", "1600", "1540", "1460"};
    const auto costs = [&](const Graph& graph, Algorithm algorithm) {
      options.algorithm = algorithm;
      std::vector<Cost> found;
      for (const Route& route : route_between(graph, ends, options).routes) found.push_back(route.cost);
      return found;
    };
    const auto expected = costs(without, Algorithm::yen);
    EXPECT_EQ(costs(with, Algorithm::automatic), expected) << seed;
    EXPECT_EQ(costs(without, Algorithm::automatic), expected) << seed;
  }
}

}  // namespace
}  // namespace ksp::test
