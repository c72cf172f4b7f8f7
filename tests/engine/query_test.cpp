#include <gmock/gmock.h>

#include <set>

#include "describe/details.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;

/// By cost, as in any plain graph.
double shared_share(const Graph& graph, const Route& route, const Route& other) {
  const auto& arcs = other.legs[0].arcs;
  Cost shared = 0;
  for (const ArcId arc : route.legs[0].arcs)
    shared += std::ranges::count(arcs, arc) > 0 ? graph.costs.time[arc] : 0;
  return static_cast<double>(shared) / static_cast<double>(route.cost);
}

TEST(Overlap, EqualsTheComparisonOfEveryPair) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Graph graph = build_graph(random_grid_network(seed, 9, seed % 2 == 0 ? 5 : 500));
    const auto routes = route_between(graph, {11, 71}, {.k = 300}).routes;
    ASSERT_EQ(routes.size(), 300U);
    std::map<ArcId, double> users;
    for (const Route& route : routes) {
      for (const ArcId arc : route.legs[0].arcs) ++users[arc];
    }
    for (std::size_t i = 0; i < routes.size(); ++i) {
      double largest = 0, own = 0;
      for (std::size_t j = 0; j < i; ++j)
        largest = std::max(largest, shared_share(graph, routes[i], routes[j]));
      for (const ArcId arc : routes[i].legs[0].arcs)
        own += static_cast<double>(graph.costs.time[arc]) / users[arc];
      ASSERT_NEAR(routes[i].overlap, largest, 1e-12) << seed << ' ' << i;
      ASSERT_NEAR(routes[i].path_size, own / static_cast<double>(routes[i].cost), 1e-12);
    }
  }
}

TEST(Overlap, IsExactAmongThousandsOfRoutes) {
  // Each way has three stages of parallel arcs. The ways' costs lie far apart, so an arc's routes are a few
  // neighbours in a long list.
  constexpr std::uint32_t kWays = 40, kParallel = 4;
  PlainNetwork network{.node_ids = {1, 2}};
  for (std::uint32_t way = 0; way < kWays; ++way) {
    const NodeId first{2 * way + 2}, second{2 * way + 3};
    network.node_ids.insert(network.node_ids.end(), {2 * way + 3, 2 * way + 4});
    for (Cost i = 1; i <= kParallel; ++i) {
      network.edges.push_back({NodeId{0}, first, 100 * way + 13 * i});
      network.edges.push_back({first, second, 100 * way + 5 * i * i});
      network.edges.push_back({second, NodeId{1}, 100 * way + 29 * i});
    }
  }
  const Graph graph = build_graph(network);
  const auto routes = route_between(graph, {1, 2}, {.k = 3000}).routes;
  ASSERT_EQ(routes.size(), kWays * kParallel * kParallel * kParallel);
  std::set<std::pair<ArcId, ArcId>> taken_together;
  for (const Route& route : routes) {
    Cost shared = 0;
    for (const ArcId a : route.legs[0].arcs) {
      for (const ArcId b : route.legs[0].arcs) {
        if (!taken_together.emplace(a, b).second)
          shared = std::max(shared, graph.costs.time[a] + (a == b ? 0 : graph.costs.time[b]));
      }
    }
    ASSERT_NEAR(route.overlap, static_cast<double>(shared) / static_cast<double>(route.cost), 1e-12);
  }
}

TEST(Overlap, CountsRoadThatIsDrivenTheOtherWay) {
  const Town town = sketch(R"(
        B
    A   |   D
        |
        C)")
                        .roads({"AB", "AC", "BC", "BD", "CD"})
                        .import();
  const Answer answer = town.answer("AD", {.k = 4, .metric = Metric::distance});
  ASSERT_THAT(town_routes(answer), testing::Contains("ACBD"));
  const Route& last = answer.routes[3];
  EXPECT_NEAR(last.overlap, 150 / metres(last.length), 1e-3);
}

TEST(LocalRoads, AnEstateWithManyJunctionsIsNoWayThrough) {
  Sketch drawn = sketch(R"(
            a b
            | |
    S---A---c-d---B---T
        |         |
        E---------F)");
  drawn.roads({"SA", "AEFB", "BT", "cd", "ca", "db", "ab"}).roads({"Ac", "dB"}, {{"access", "private"}});
  drawn.road("ad").road("cb");
  EXPECT_THAT(drawn.import().routes('S', 'T'), ElementsAre("SAEFBT"));
}

TEST(LocalRoads, ServeAJunctionWhosePublicRoadIsClosed) {
  const Town town = sketch(R"(
    S---A---B
        |   |
        C---D)")
                        .roads({"SA", "ACDB"})
                        .road("AB", {{"access", "destination"}})
                        .import();
  const Options closed{.edits = {.avoid_ways = {std::to_string(town.way_id("ACDB"))}}};
  EXPECT_THAT(town.routes('S', 'B'), ElementsAre("SACDB"));
  EXPECT_THAT(town.routes('S', 'B', 9, closed), ElementsAre("SAB"));
  EXPECT_THAT(town.routes('B', 'S', 9, closed), ElementsAre("BAS"));
}

TEST(Query, RoutesTakenOneAtATimeAreThoseOfAWholeQuery) {
  const Graph graph = build_graph(random_grid_network(2, 12, 4));
  const Answer whole = route_between(graph, {14, 60, 131}, {.k = 100});
  Router router(graph);
  Answer lazy = router.start(std::array<Waypoint, 3>{{{"14"}, {"60"}, {"131"}}}, {}, weights_for(graph, {}));
  while (lazy.routes.size() < 100) lazy.routes.push_back(router.next().value());
  EXPECT_EQ(plain_paths(lazy), plain_paths(whole));
  EXPECT_EQ(lazy.routes.back().overlap, whole.routes.back().overlap);
}

TEST(Query, StretchIncludesItsLimit) {
  PlainNetwork network{.node_ids = {1, 2}};
  for (const Cost cost : {10, 14, 15}) network.edges.push_back({NodeId{0}, NodeId{1}, cost});
  const Graph graph = build_graph(network);
  for (const bool diverse : {false, true}) {
    const Answer answer = route_between(graph, {1, 2}, {.k = 5, .max_stretch = 1.4, .diverse = diverse});
    EXPECT_EQ(answer.routes.size(), 2U);
    EXPECT_EQ(answer.ended, Ended::stretch);
  }
}

TEST(Query, AnInterruptEndsItAsTheWorkLimitDoes) {
  const Graph graph = build_graph(random_grid_network(2, 12, 4));
  int asked = 0;
  const Answer answer = Router(graph).route(std::array<Waypoint, 2>{{{"14"}, {"131"}}}, {.k = 100'000},
                                            weights_for(graph, {}), [&] { return ++asked > 2; });
  EXPECT_EQ(answer.ended, Ended::work_limit);
  EXPECT_FALSE(answer.routes.empty());
}

TEST(Stops, TurnRoundButOpenNoForbiddenTurn) {
  Sketch drawn = sketch(R"(
        D---E
        |   |
    C---B---F
        |
        s
        A)");
  drawn.roads({"AsB", "BC"})
      .road("BDEFB", {{"oneway", "yes"}})
      .restriction("no_left_turn", "AsB", {"B"}, "BC");
  const Town town = drawn.import();
  EXPECT_THAT(town_routes(town.answer("AsA")), ElementsAre("AsA"));
  EXPECT_THAT(town_routes(town.answer("ABA")), ElementsAre("AsBsA"));
  EXPECT_THAT(town_routes(town.answer("ABC")), ElementsAre("AsBDEFBC"));
  EXPECT_THAT(town_routes(town.answer("ABBC")), ElementsAre("AsBDEFBC"));
}

TEST(Diverse, SaysWhichLimitStoppedIt) {
  const Town town = sketch(R"(
      a-----------------b
    S-A-----------------B-T
      |
      c-----------------d)")
                        .roads({"SA", "AB", "AabB", "AcdB", "BT"})
                        .import();
  const auto ended = [&](Options options) {
    options.metric = Metric::distance;
    options.diverse = true;
    const Answer answer = town.answer("ST", options);
    return std::pair(answer.routes.size(), answer.ended);
  };
  EXPECT_EQ(ended({.k = 3}), std::pair(3UL, Ended::count));
  EXPECT_EQ(ended({.k = 9}), std::pair(3UL, Ended::exhausted));
  EXPECT_EQ(ended({.k = 9, .max_stretch = 1.25}), std::pair(2UL, Ended::stretch));
  EXPECT_EQ(ended({.k = 9, .max_overlap = 0.1}), std::pair(1UL, Ended::none_different));
}

TEST(Diverse, KeepsItsLimitsAndMakesNoPointlessDetour) {
  std::size_t alternatives = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    const Graph graph = build_graph(random_grid_network(seed, 25, 100), {.hierarchy = seed % 4 > 0});
    const Algorithm algorithm = seed % 2 == 0 ? Algorithm::automatic : Algorithm::penalty;
    const auto routes =
        route_between(graph, {27, 599}, {.k = 6, .algorithm = algorithm, .diverse = true}).routes;
    const auto best_cost = [&](NodeId from, NodeId to) {
      return route_between(graph, {graph.labels.node_id[from], graph.labels.node_id[to]}, {.k = 1})
          .routes[0]
          .cost;
    };
    EXPECT_TRUE(std::ranges::is_sorted(routes, {}, &Route::cost));
    for (std::size_t i = 0; i < routes.size(); ++i) {
      const auto& arcs = routes[i].legs[0].arcs;
      EXPECT_LE(routes[i].cost * 10,
                best_cost(graph.tail(arcs.front()), graph.head(arcs.back())) * (i == 0 ? 10 : 14));
      for (std::size_t j = 0; j < i; ++j) EXPECT_LE(shared_share(graph, routes[i], routes[j]), 0.7);
      std::set<NodeId> nodes{graph.tail(arcs[0])};
      for (std::size_t first = 0; first < arcs.size(); ++first) {
        EXPECT_TRUE(nodes.insert(graph.head(arcs[first])).second);
        Cost part = 0;
        std::size_t end = first;
        while (end < arcs.size() && 10 * (part + graph.costs.time[arcs[end]]) < routes[0].cost)
          part += graph.costs.time[arcs[end++]];
        if (end == first || algorithm == Algorithm::penalty) continue;
        EXPECT_EQ(part, best_cost(graph.tail(arcs[first]), graph.head(arcs[end - 1]))) << seed;
      }
      alternatives += i > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(alternatives, 50U);
}

TEST(Diverse, RoutesInTownsAreLegalAndLooplessWithStopsToo) {
  std::size_t alternatives = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    const std::size_t count = town.nodes.size();
    std::string stops{town.nodes[seed % count], town.nodes[(seed + 7) % count]};
    if (seed % 3 == 0) stops.insert(1, 1, town.nodes[(seed + 3) % count]);
    const Answer exact = imported.answer(stops, {.k = 1, .radius_m = 1});
    const Answer answer =
        imported.answer(stops, {.k = 5,
                                .algorithm = seed % 2 == 0 ? Algorithm::automatic : Algorithm::penalty,
                                .max_stretch = 3,
                                .diverse = true,
                                .radius_m = 1});
    ASSERT_EQ(answer.status, exact.status) << seed;
    if (answer.routes.empty()) continue;
    EXPECT_EQ(answer.routes[0].cost, exact.routes[0].cost) << seed;
    for (const std::string& route : town_routes(answer)) {
      EXPECT_TRUE(stops.size() == 3 ? is_legal(town, route, route.find(stops[1]))
                                    : is_legal(town, route) && is_loopless(town, route))
          << seed << route;
    }
    alternatives += answer.routes.size() - 1;
  }
  EXPECT_GT(alternatives, 40U);
}

TEST(Details, PiecesAddUpToTheLegAndSummaryNamesTheLongestStreets) {
  const Town town = sketch(R"(
      p
    A---a-------B-C
                  |
                  b q
                  D)")
                        .road("AaB", {{"name", "Long Lane"}})
                        .road("BC", {{"name", "Short Street"}})
                        .road("CbD", {{"ref", "N1"}})
                        .node('C', {{"highway", "traffic_signals"}})
                        .import();
  const Answer answer = town.answer("pq");
  const Route& route = answer.routes[0];
  std::vector<Piece> parts;
  pieces(answer, route, 0, parts);
  Milliseconds duration{};
  Centimetres length{};
  for (const Piece& piece : parts) {
    duration += piece.duration + piece.turn;
    length += piece.length;
  }
  EXPECT_EQ(parts.size(), 4U);
  EXPECT_EQ(duration, route.duration);
  EXPECT_EQ(length, route.length);
  EXPECT_EQ(summary(town.graph(), route.legs), "Long Lane, N1");
}

}  // namespace
}  // namespace ksp::test
