#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/limits.hpp"
#include "describe/details.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;

/// What the route drives of each arc: centimetres in a town, or cost in a plain graph.
std::vector<std::pair<ArcId, Cost>> weighed_arcs(const Graph& graph, const Route& route) {
  std::vector<std::pair<ArcId, Cost>> arcs;
  for (const Leg& leg : route.legs) {
    for (const ArcId arc : leg.arcs) {
      arcs.emplace_back(arc, graph.has_shapes() ? graph.length(arc).count() : graph.costs.time[arc]);
    }
  }
  return arcs;
}

/// The routes must run between junctions.
bool takes_within(const Graph& graph, const Route& route, const Route& earlier, Cost percent) {
  std::set<ArcId> theirs;
  Cost total = 0;
  for (const auto& [arc, weight] : weighed_arcs(graph, earlier)) {
    theirs.insert(arc);
    total += weight;
  }
  Cost taken = 0;
  for (const auto& [arc, weight] : weighed_arcs(graph, route)) taken += theirs.contains(arc) ? weight : 0;
  return 100 * taken <= percent * total;
}

/// Holds each of the answer's routes to the definition, given those before it, so that ties may fall any way.
/// `all` has every loopless route; the tests of enumeration vouch for it.
void expect_limited_overlap(const Graph& graph, const Answer& answer, const Answer& all, Cost percent,
                            std::size_t k) {
  std::vector<Route> left = all.routes;
  for (const Route& route : answer.routes) {
    const auto same = [&](const Route& other) {
      return weighed_arcs(graph, other) == weighed_arcs(graph, route);
    };
    ASSERT_TRUE(std::ranges::any_of(left, same));
    EXPECT_EQ(route.cost, left.front().cost);
    std::erase_if(
        left, [&](const Route& other) { return same(other) || !takes_within(graph, other, route, percent); });
  }
  EXPECT_TRUE(answer.routes.size() == k || left.empty());
}

Options proved_options(Cost percent, std::size_t k) {
  return {.k = k,
          .algorithm = Algorithm::exact,
          .max_stretch = 1e9,
          .diverse = true,
          .max_overlap = static_cast<double>(percent) / 100,
          .radius_m = 1};
}

TEST(LimitedOverlap, PlainGraphsMatchEnumeration) {
  std::size_t later_routes = 0;
  for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const PlainNetwork network = random_plain_network(seed);
    const Graph graph = build_graph(network, {.hierarchy = seed % 3 > 0});
    const Cost percent = 25 * (seed % 5);
    for (const std::int64_t to : network.node_ids) {
      const std::vector<std::int64_t> stops =
          seed % 7 == 0 ? std::vector<std::int64_t>{1, 2, to} : std::vector<std::int64_t>{1, to};
      const Answer all = route_between(graph, stops, {.k = limits::kRoutes, .max_stretch = 1e9});
      const Answer answer = route_between(graph, stops, proved_options(percent, 6));
      expect_limited_overlap(graph, answer, all, percent, 6);
      later_routes += answer.routes.empty() ? 0 : answer.routes.size() - 1;
    }
  }
  EXPECT_GT(later_routes, 1000U);
}

TEST(LimitedOverlap, TownsMatchEnumeration) {
  std::size_t later_routes = 0;
  for (unsigned seed = 0; seed < 150 && !HasFailure(); ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import({.hierarchy = seed % 4 > 0});
    const Cost percent = 30 + 20 * (seed % 4);
    for (std::size_t pair = 0; pair < 8; ++pair) {
      const std::string ends{town.nodes[(seed + 5 * pair) % town.nodes.size()],
                             town.nodes[(seed / 3 + pair * pair) % town.nodes.size()]};
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << ends);
      const Answer all = imported.answer(ends, {.k = limits::kRoutes, .radius_m = 1});
      if (!std::ranges::all_of(all.places, &Place::at_junction)) continue;
      const Answer answer = imported.answer(ends, proved_options(percent, 5));
      expect_limited_overlap(imported.graph(), answer, all, percent, 5);
      later_routes += answer.routes.empty() ? 0 : answer.routes.size() - 1;
    }
  }
  EXPECT_GT(later_routes, 200U);
}

TEST(LimitedOverlap, CountsOnlyWhatIsDrivenOfTheFirstAndLastRoads) {
  // The best route is 400 m long, and the other shares 100 m of it at each end.
  const Town town = sketch(R"(
    A-------s---B-------C---t-------D
                |       |
                E-------F)")
                        .roads({"AsB", "BC", "CtD", "BEFC"})
                        .import();
  EXPECT_THAT(town_routes(town.answer("st", proved_options(51, 3))), ElementsAre("sBCt", "sBEFCt"));
  EXPECT_THAT(town_routes(town.answer("st", proved_options(49, 3))), ElementsAre("sBCt"));
}

TEST(LimitedOverlap, AtTheWorkLimitItGivesWhatItProved) {
  const Graph graph = build_graph(random_grid_network(3, 25, 100));
  Options options = proved_options(50, 4);
  const Answer whole = route_between(graph, {27, 599}, options);
  ASSERT_EQ(whole.ended, Ended::count);
  options.work_limit = 1500;
  const Answer cut = route_between(graph, {27, 599}, options);
  EXPECT_EQ(cut.ended, Ended::work_limit);
  auto paths = plain_paths(whole);
  ASSERT_THAT(cut.routes.size(), testing::AllOf(testing::Gt(0U), testing::Lt(4U)));
  paths.resize(cut.routes.size());
  EXPECT_EQ(plain_paths(cut), paths);
}

TEST(Different, ADetourDoesNotBringTheOverlapUnderTheLimit) {
  // The long way takes 8 of the best route's 10, which is only 8 of its own 13.
  PlainNetwork network{.node_ids = {1, 2, 3}};
  network.edges = {{NodeId{0}, NodeId{1}, 8}, {NodeId{1}, NodeId{2}, 2}, {NodeId{1}, NodeId{2}, 5}};
  const Graph graph = build_graph(network);
  EXPECT_EQ(route_between(graph, {1, 3}, {.diverse = true}).routes.size(), 1U);
  EXPECT_EQ(route_between(graph, {1, 3}, {.diverse = true, .max_overlap = 0.8}).routes.size(), 2U);
}

TEST(Different, NoRouteRunsOutAndBack) {
  const Town town = sketch(R"(
        a-----------------------------------b
    S---A-B---T
          c---------------------------------d
    .
    .
    e---------f)")
                        .roads({"SA", "AB", "BT", "AabdcB", "SefT"})
                        .import();
  const Options options{
      .k = 5, .metric = Metric::distance, .max_stretch = 20, .diverse = true, .max_overlap = 1};
  EXPECT_THAT(town_routes(town.answer("ST", options)), ElementsAre("SABT", "SefT"));
}

TEST(Different, RoutesAreNamedByWhatSetsThemApart) {
  Sketch drawn = sketch(R"(
                    a-----b
    S---------------A-----B---------------T
                    .
                    c-----d)");
  const std::map<std::string, std::string> names{
      {"SA", "West"}, {"AB", "Middle"}, {"BT", "East"}, {"AabB", "North"}, {"AcdB", "South"}};
  for (const auto& [road, name] : names) drawn.road(road, {{"name", name}});
  const Town town = drawn.import();
  const Answer answer = town.answer("ST", {.diverse = true, .max_overlap = 0.9});
  std::vector<std::string> summaries;
  summaries.reserve(answer.routes.size());
  for (const Route& route : answer.routes) summaries.push_back(summary(town.graph(), route));
  using testing::HasSubstr;
  EXPECT_THAT(summaries, ElementsAre(HasSubstr("Middle"), HasSubstr("North"), HasSubstr("South")));
}

TEST(Different, ASearchThatWidensFindsEveryPlateauThatTheHierarchyDoes) {
  std::size_t routes = 0;
  for (unsigned seed = 0; seed < 8; ++seed) {
    // Costs so uneven that none tie, and limits that leave every plateau in.
    const PlainNetwork network = random_grid_network(seed, 20, 1'000'000);
    const auto costs = [&](bool hierarchy) {
      const Graph graph = build_graph(network, {.hierarchy = hierarchy});
      const Answer answer = route_between(graph, {23, 377}, {.k = 1000, .diverse = true, .max_overlap = 1});
      std::vector<Cost> found;
      found.reserve(answer.routes.size());
      for (const Route& route : answer.routes) found.push_back(route.cost);
      return found;
    };
    const std::vector<Cost> expected = costs(true);
    EXPECT_EQ(costs(false), expected) << "seed " << seed;
    routes += expected.size();
  }
  EXPECT_GT(routes, 100U);
}

TEST(Different, AGreaterPenaltyFactorStraysFurther) {
  const Graph graph = build_graph(random_grid_network(1, 25, 100));
  const auto last_cost = [&](double factor) {
    Options options{
        .k = 5, .algorithm = Algorithm::penalty, .max_stretch = 3, .diverse = true, .max_overlap = 1};
    options.penalty_factor = factor;
    return route_between(graph, {27, 599}, options).routes.at(4).cost;
  };
  EXPECT_LT(last_cost(1.02), last_cost(3));
}

TEST(ChoiceSet, HoldsDistinctLooplessRoutesInOrderWithTheBestFirst) {
  std::size_t later_routes = 0;
  for (unsigned seed = 0; seed < 120 && !HasFailure(); ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import({.hierarchy = seed % 4 > 0});
    const std::size_t count = town.nodes.size();
    std::string stops{town.nodes[seed % count], town.nodes[(seed + 7) % count]};
    if (seed % 3 == 0) stops.insert(1, 1, town.nodes[(seed + 3) % count]);
    SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << stops);
    Options options{.k = limits::kRoutes, .max_stretch = 4, .radius_m = 1};
    if (seed % 5 == 0) options.edits.avoid_ways = {std::to_string(imported.way_id(town.roads.front()))};
    const Answer all = imported.answer(stops, options);
    options.k = 2 + seed % 7;
    options.choice_set = true;
    const Answer answer = imported.answer(stops, options);
    ASSERT_EQ(answer.routes.size(), std::min(options.k, all.routes.size()));
    if (answer.routes.empty()) continue;
    EXPECT_EQ(answer.routes[0].cost, all.routes[0].cost);
    EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
    EXPECT_THAT(town_routes(answer), testing::IsSubsetOf(town_routes(all)));
    later_routes += answer.routes.size() - 1;
  }
  EXPECT_GT(later_routes, 100U);
}

TEST(ChoiceSet, ReachesFarMoreOfAGridThanTheShortestDo) {
  const Graph graph = build_graph(random_grid_network(5, 25, 100));
  const auto arcs_used = [&](const Answer& answer) {
    std::set<ArcId> arcs;
    for (const Route& route : answer.routes)
      arcs.insert(route.legs[0].arcs.begin(), route.legs[0].arcs.end());
    return arcs.size();
  };
  const Options options{.k = 20, .choice_set = true};
  const Answer answer = route_between(graph, {27, 599}, options);
  const auto paths = plain_paths(answer);
  EXPECT_EQ(std::set(paths.begin(), paths.end()).size(), 20U);
  EXPECT_EQ(paths, plain_paths(route_between(graph, {27, 599}, options)));
  EXPECT_GT(arcs_used(answer), 2 * arcs_used(route_between(graph, {27, 599}, {.k = 20})));
}

}  // namespace
}  // namespace ksp::test
