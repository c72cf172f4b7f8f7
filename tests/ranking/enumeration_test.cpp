#include "support/enumeration.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/limits.hpp"

namespace ksp::test {
namespace {

template <class Item>
std::vector<Item> sorted(std::vector<Item> items) {
  std::ranges::sort(items);
  return items;
}

void expect_complete_and_ordered(const Answer& answer) {
  EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
  EXPECT_EQ(answer.status, answer.routes.empty() ? Status::no_route : Status::ok);
  EXPECT_EQ(answer.ended, Ended::exhausted);
}

class Enumeration : public testing::TestWithParam<Algorithm> {
 protected:
  /// The radius keeps a point from moving to another road when its own has no route.
  static Options every_route() { return {.k = limits::kRoutes, .algorithm = GetParam(), .radius_m = 1}; }
};

TEST_P(Enumeration, PlainGraphs) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    PlainNetwork network = random_plain_network(seed);
    const Graph graph = build_graph(network, {.hierarchy = seed % 3 > 0});
    Options options = every_route();
    if (seed % 5 == 0) {
      options.edits.avoid_ways = {"2"};
      network.edges[1].cost = network.edges[1].reverse_cost = kInfinite;
    }
    for (const auto to : ids<NodeId>(network.node_ids.size())) {
      const Answer answer = route_between(graph, {1, network.node_ids[index(to)]}, options);
      EXPECT_EQ(sorted(plain_paths(answer)), all_simple_paths(network, NodeId{0}, to));
      expect_complete_and_ordered(answer);
      total += answer.routes.size();
    }
  }
  EXPECT_GT(total, 10'000U);
}

TEST_P(Enumeration, Towns) {
  std::size_t total = 0, with_loops = 0;
  for (unsigned seed = 0; seed < 150 && !HasFailure(); ++seed) {
    RandomTown town = random_town(seed);
    const Town imported = town.drawing.import({.hierarchy = seed % 4 > 0});
    Options options = every_route();
    if (seed % 3 == 0) {
      const std::string& closed = town.roads[seed % town.roads.size()];
      options.edits.avoid_ways = {std::to_string(imported.way_id(closed))};
      for (std::size_t i = 1; i < closed.size(); ++i) {
        town.onward[closed[i - 1]].erase(closed[i]);
        town.onward[closed[i]].erase(closed[i - 1]);
      }
    }
    for (std::size_t pair = 0; pair < 8; ++pair) {
      const char from = town.nodes[(seed + 5 * pair) % town.nodes.size()],
                 to = town.nodes[(seed / 3 + pair * pair) % town.nodes.size()];
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << from << " to " << to);
      options.metric = pair % 2 == 0 ? Metric::time : Metric::distance;
      const Answer answer = imported.answer(std::string{from, to}, options);
      if (answer.status == Status::off_network && seed % 3 == 0) continue;
      const auto routes = town_routes(answer);
      EXPECT_EQ(sorted(routes), all_loopless_routes(town, from, to));
      expect_complete_and_ordered(answer);
      for (std::size_t i = 0; i < routes.size(); ++i) {
        double length = 0;
        for (std::size_t j = 1; j < routes[i].size(); ++j)
          length += distance_m(imported.point(routes[i][j - 1]), imported.point(routes[i][j]));
        const Route& route = answer.routes[i];
        EXPECT_NEAR(metres(route.length), length, 0.2);
        EXPECT_EQ(route.cost, options.metric == Metric::time ? route.duration.count() : route.length.count());
        with_loops += std::set(routes[i].begin(), routes[i].end()).size() < routes[i].size() ? 1 : 0;
      }
      total += routes.size();
    }
  }
  EXPECT_GT(total, 2000U);
  EXPECT_GT(with_loops, 200U);
}

INSTANTIATE_TEST_SUITE_P(Exact, Enumeration,
                         testing::Values(Algorithm::automatic, Algorithm::yen, Algorithm::martins_pascoal,
                                         Algorithm::reoptimize),
                         [](const auto& instance) {
                           std::string name(name_of(instance.param));
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(StopEnumeration, PlainTripsAreTheCheapestCombinationsOfLegs) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const PlainNetwork network = random_plain_network(seed);
    const std::size_t count = network.node_ids.size();
    const std::vector<std::int64_t> stops{1, 2, network.node_ids[seed % count], network.node_ids.back()};
    std::vector<Cost> costs{0};
    for (std::size_t i = 1; i < stops.size(); ++i) {
      std::vector<Cost> longer;
      for (const auto& leg : all_simple_paths(network, static_cast<NodeId>(stops[i - 1] - 1),
                                              static_cast<NodeId>(stops[i] - 1))) {
        for (const Cost cost : costs) longer.push_back(cost + leg.first);
      }
      costs = sorted(longer);
      costs.resize(std::min<std::size_t>(costs.size(), 200));
    }
    const Graph graph = build_graph(network);
    const Answer answer = route_between(graph, stops, {.k = 200});
    const auto paths = plain_paths(answer);
    EXPECT_TRUE(std::ranges::equal(paths, costs, {}, &PlainPath::first)) << seed;
    EXPECT_EQ(std::set(paths.begin(), paths.end()).size(), paths.size()) << seed;
    total += paths.size();
  }
  EXPECT_GT(total, 5000U);
}

TEST(StopEnumeration, TownTripsOpenNoForbiddenTurn) {
  std::size_t total = 0, refused = 0;
  for (unsigned seed = 0; seed < 200 && !HasFailure(); ++seed) {
    // A restriction by way of ways can make a loop needful across a stop, which legs on their own cannot
    // show.
    const bool via_ways = seed % 2 == 0;
    const RandomTown town = random_town(seed, via_ways);
    const std::size_t count = town.nodes.size();
    const std::string stops{town.nodes[seed % count], town.nodes[(seed + 3) % count],
                            town.nodes[(seed + 7) % count]};
    SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << stops);
    std::vector<std::string> legal;
    const auto onwards = all_loopless_routes(town, stops[1], stops[2]);
    for (const std::string& first : all_loopless_routes(town, stops[0], stops[1])) {
      for (const std::string& second : onwards) {
        const std::string trip = first + second.substr(1);
        if (is_legal(town, trip, first.size() - 1))
          legal.push_back(trip);
        else
          ++refused;
      }
    }
    const Town imported = town.drawing.import();
    const Answer answer = imported.answer(stops, {.k = limits::kRoutes, .radius_m = 1});
    const auto routes = sorted(town_routes(answer));
    for (const std::string& route : routes) EXPECT_TRUE(is_legal(town, route, route.find(stops[1]))) << route;
    if (!via_ways && !legal.empty()) {
      EXPECT_EQ(routes, sorted(legal));
    }
    EXPECT_TRUE(legal.empty() || !routes.empty());
    expect_complete_and_ordered(answer);
    total += routes.size();
  }
  EXPECT_GT(total, 1000U);
  EXPECT_GT(refused, 100U);
}

}  // namespace
}  // namespace ksp::test
