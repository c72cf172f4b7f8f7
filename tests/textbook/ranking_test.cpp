#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "base/limits.hpp"
#include "ranking/explanation.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

std::vector<Cost> route_costs(const Answer& answer) {
  std::vector<Cost> costs;
  costs.reserve(answer.routes.size());
  for (const Route& route : answer.routes) costs.push_back(route.cost);
  return costs;
}

/// Takes up to `count` routes one at a time, whatever the options' K.
Answer take_lazily(const Graph& graph, const std::vector<Waypoint>& points, const Options& options,
                   std::size_t count) {
  Router router(graph);
  Answer answer = router.start(points, options, weights_for(graph, options));
  while (answer.status == Status::ok && answer.routes.size() < count) {
    auto route = router.next();
    if (!route) break;
    answer.routes.push_back(*std::move(route));
  }
  return answer;
}

std::vector<Waypoint> grid_ends(const PlainNetwork& network) {
  return {{std::to_string(network.node_ids.front())}, {std::to_string(network.node_ids.back())}};
}

/// A point between two of a road's nodes, so that a trip has two origins and ends inside an edge.
Waypoint along_road(const Town& town, const std::string& road) {
  return {between(town.point(road[0]), town.point(road[1]), 0.3)};
}

class ExactTextbook : public testing::TestWithParam<Algorithm> {};

TEST_P(ExactTextbook, AgreesWithTheDefaultEngineAtEveryK) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    const PlainNetwork network = random_grid_network(seed, 9, seed % 2 == 0 ? 3 : 100);
    const Graph graph = build_graph(network, {.hierarchy = seed % 3 > 0});
    const std::vector<std::int64_t> ends{network.node_ids.front(), network.node_ids.back()};
    for (const std::size_t k : {1, 2, 7, 60}) {
      const auto costs = route_costs(route_between(graph, ends, {.k = k, .algorithm = GetParam()}));
      EXPECT_EQ(costs, route_costs(route_between(graph, ends, {.k = k}))) << seed;
      total += costs.size();
    }
  }
  EXPECT_GT(total, 1000U);
}

TEST_P(ExactTextbook, GoesOnBeyondKToEverySimplePath) {
  for (unsigned seed = 0; seed < 400 && !HasFailure(); ++seed) {
    const PlainNetwork network = random_plain_network(seed);
    const Graph graph = build_graph(network, {.hierarchy = seed % 2 == 0});
    const Answer answer =
        take_lazily(graph, grid_ends(network), {.k = 1 + seed % 3, .algorithm = GetParam()}, limits::kRoutes);
    EXPECT_TRUE(std::ranges::is_sorted(route_costs(answer))) << seed;
    auto paths = plain_paths(answer);
    std::ranges::sort(paths);
    EXPECT_EQ(paths, all_simple_paths(network, NodeId{0}, static_cast<NodeId>(network.node_ids.size() - 1)))
        << seed;
  }
}

TEST_P(ExactTextbook, AgreesWithTheDefaultEngineFromInsideRoadsAndWithStops) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 120 && !HasFailure(); ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    std::vector<Waypoint> points(2 + seed % 2);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = along_road(imported, town.roads[(seed + i * (seed / 4)) % town.roads.size()]);
    const auto costs =
        route_costs(take_lazily(imported.graph(), points, {.k = 2, .algorithm = GetParam()}, 80));
    EXPECT_EQ(costs, route_costs(take_lazily(imported.graph(), points, {}, 80))) << seed;
    total += costs.size();
  }
  EXPECT_GT(total, 200U);
}

TEST_P(ExactTextbook, ReturnsOnlyProvedRoutesAtTheWorkLimit) {
  const PlainNetwork network = random_grid_network(1, 12, 100);
  const Graph graph = build_graph(network);
  const std::vector<std::int64_t> ends{network.node_ids.front(), network.node_ids.back()};
  const auto all = route_costs(route_between(graph, ends, {.k = 2000}));
  std::size_t most = 0;
  for (std::uint64_t limit = 1; limit < 100'000; limit = limit * 3 / 2 + 1) {
    const Answer answer =
        route_between(graph, ends, {.k = 2000, .algorithm = GetParam(), .work_limit = limit});
    ASSERT_EQ(answer.ended, Ended::work_limit);
    EXPECT_THAT(route_costs(answer), testing::ElementsAreArray(all.data(), answer.routes.size()));
    most = answer.routes.size();
  }
  EXPECT_GT(most, 5U);
}

INSTANTIATE_TEST_SUITE_P(Each, ExactTextbook,
                         testing::Values(Algorithm::yen, Algorithm::martins_pascoal, Algorithm::reoptimize));

TEST(Textbook, ReoptimizeSettlesFewerStatesThanEitherPredecessor) {
  const PlainNetwork network = random_grid_network(1, 30, 100);
  const Graph graph = build_graph(network);
  const auto settled = [&](Algorithm algorithm) {
    return route_between(graph, {network.node_ids.front(), network.node_ids.back()},
                         {.k = 20, .algorithm = algorithm})
        .settled;
  };
  EXPECT_LT(2 * settled(Algorithm::reoptimize), settled(Algorithm::martins_pascoal));
  EXPECT_LT(2 * settled(Algorithm::reoptimize), settled(Algorithm::yen));
}

TEST(VanhoveFack, PlainRoutesAreSimpleDistinctAndInOrder) {
  std::size_t found = 0, missed = 0;
  for (unsigned seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const PlainNetwork network = random_plain_network(seed);
    const Graph graph = build_graph(network, {.hierarchy = false});
    const auto all = all_simple_paths(network, NodeId{0}, static_cast<NodeId>(network.node_ids.size() - 1));
    const auto take = [&](std::size_t k) {
      return take_lazily(graph, grid_ends(network), {.k = k, .algorithm = Algorithm::vanhove_fack},
                         limits::kRoutes);
    };
    const Answer answer = take(limits::kRoutes);
    auto paths = plain_paths(answer);
    EXPECT_TRUE(answer.approximate);
    EXPECT_EQ(paths, plain_paths(take(1)));
    EXPECT_TRUE(std::ranges::is_sorted(route_costs(answer)));
    ASSERT_EQ(paths.empty(), all.empty());
    EXPECT_TRUE(paths.empty() || paths.front().first == all.front().first);
    std::ranges::sort(paths);
    EXPECT_TRUE(std::ranges::includes(all, paths));
    found += paths.size();
    missed += all.size() - paths.size();
  }
  EXPECT_GT(found, 1000U);
  EXPECT_GT(missed, 0U);
}

TEST(VanhoveFack, TownRoutesAreLegalLooplessDistinctAndInOrder) {
  std::size_t found = 0;
  for (unsigned seed = 0; seed < 100 && !HasFailure(); ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    for (std::size_t pair = 0; pair < 6; ++pair) {
      const std::string ends{town.nodes[(seed + 5 * pair) % town.nodes.size()],
                             town.nodes[(seed / 3 + pair * pair) % town.nodes.size()]};
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << ends);
      const Answer answer =
          imported.answer(ends, {.k = 500, .algorithm = Algorithm::vanhove_fack, .radius_m = 1});
      auto routes = town_routes(answer);
      std::ranges::sort(routes);
      EXPECT_TRUE(std::ranges::includes(all_loopless_routes(town, ends[0], ends[1]), routes));
      auto costs = route_costs(answer);
      EXPECT_TRUE(std::ranges::is_sorted(costs));
      costs.resize(std::min<std::size_t>(costs.size(), 1));
      EXPECT_EQ(costs, route_costs(imported.answer(ends, {.k = 1, .radius_m = 1})));
      found += routes.size();
    }
  }
  EXPECT_GT(found, 1000U);
}

/// Each route of the answer has its iteration, and each path after the first was some earlier candidate,
/// at the top of the heap.
void expect_explanation_tells_of(const Answer& answer) {
  const Explanation& explanation = *answer.explanations.at(0);
  std::vector<Cost> costs;
  std::set<std::pair<Cost, std::vector<ArcId>>> candidates;
  for (const Explanation::Iteration& iteration : explanation.iterations) {
    if (iteration.rank) costs.push_back(iteration.cost);
    if (!iteration.deviation_arcs.empty()) {
      EXPECT_TRUE(candidates.contains({iteration.cost, iteration.arcs}));
    }
    for (const Explanation::Spur& spur : iteration.spurs) {
      std::vector<ArcId> arcs(iteration.arcs.begin(), iteration.arcs.begin() + spur.position);
      arcs.insert(arcs.end(), spur.arcs.begin(), spur.arcs.end());
      candidates.emplace(spur.cost, arcs);
    }
  }
  EXPECT_EQ(costs, route_costs(answer));
  for (std::size_t i = 1; i < explanation.iterations.size(); ++i) {
    const Explanation::Waiting& top = explanation.iterations[i - 1].heap.at(0);
    EXPECT_EQ(top.cost, explanation.iterations[i].cost);
    EXPECT_EQ(top.position, explanation.iterations[i].deviation);
  }
}

TEST(Explanation, TellsOfTheRoutesThatWereReturned) {
  std::size_t iterations = 0, rejected = 0;
  for (unsigned seed = 0; seed < 100 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    const std::string ends{town.nodes.front(), town.nodes.back()};
    Options options{.k = 30, .algorithm = static_cast<Algorithm>(1 + seed % 4), .radius_m = 1};
    const Answer quiet = imported.answer(ends, options);
    EXPECT_TRUE(quiet.explanations.empty());
    options.explain = true;
    const Answer answer = imported.answer(ends, options);
    EXPECT_EQ(route_costs(answer), route_costs(quiet));
    if (answer.routes.empty() || answer.explanations.at(0)->direct_paths > 0 || answer.explanations[0]->cut)
      continue;
    expect_explanation_tells_of(answer);
    iterations += answer.explanations[0]->iterations.size();
    rejected += answer.explanations[0]->iterations.size() - answer.routes.size();
  }
  EXPECT_GT(iterations, 200U);
  EXPECT_GT(rejected, 0U);
}

TEST(Explanation, EachLegShowsTheRankingOfTheBestRoute) {
  std::size_t legs = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    const RandomTown town = random_town(seed);
    const std::size_t count = town.nodes.size();
    const std::string stops{town.nodes[seed % count], town.nodes[(seed + 3) % count],
                            town.nodes[(seed + 7) % count]};
    const Town imported = town.drawing.import();
    const Answer answer = imported.answer(stops, {.radius_m = 1, .explain = true});
    if (answer.routes.empty()) continue;
    ASSERT_EQ(answer.explanations.size(), 2U);
    for (std::size_t leg = 0; leg < 2; ++leg) {
      const Explanation& explanation = *answer.explanations[leg];
      if (explanation.direct_paths > 0) continue;
      const auto first = std::ranges::find(explanation.iterations, 1U, &Explanation::Iteration::rank);
      ASSERT_NE(first, explanation.iterations.end()) << seed;
      EXPECT_EQ(first->cost, answer.routes[0].legs[leg].cost) << seed;
      ++legs;
    }
  }
  EXPECT_GT(legs, 40U);
}

TEST(Explanation, IsCutWhenThePathsAreVeryLong) {
  // A ladder: every node of the best path has a spur path that is, on average, half as long as it.
  constexpr std::uint32_t kRungs = 1600;
  PlainNetwork network;
  for (std::uint32_t i = 0; i <= kRungs; ++i) {
    network.node_ids.push_back(i);
    for (const Cost cost : {1, 2}) {
      if (i > 0) network.edges.push_back({NodeId{i - 1}, NodeId{i}, cost});
    }
  }
  const Graph graph = build_graph(network, {.hierarchy = false});
  const Answer answer = route_between(graph, {0, kRungs}, {.k = 2, .explain = true});
  EXPECT_THAT(route_costs(answer), testing::ElementsAre(kRungs, kRungs + 1));
  const Explanation& explanation = *answer.explanations.at(0);
  EXPECT_TRUE(explanation.cut);
  ASSERT_EQ(explanation.iterations.size(), 1U);
  std::size_t arcs = 0;
  for (const Explanation::Spur& spur : explanation.iterations[0].spurs) arcs += spur.arcs.size();
  EXPECT_THAT(arcs,
              testing::AllOf(testing::Gt(Explanation::kMostArcs / 2), testing::Le(Explanation::kMostArcs)));
}

}  // namespace
}  // namespace ksp::test
