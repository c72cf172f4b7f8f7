#include "weights/prepared.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "base/limits.hpp"
#include "graph/graph_file.hpp"
#include "support/enumeration.hpp"
#include "support/scratch.hpp"

namespace ksp::test {
namespace {

Graph prepared_with(const Graph& graph, const Edits& changes) {
  EditReport report;
  return prepared_graph(graph, [&](const Weights& weights) { return with_edits(weights, changes, report); });
}

Graph through_a_file(const Graph& graph) {
  const Scratch folder;
  save_graph(graph, folder.path("prepared.ksp"));
  return open_graph(folder.path("prepared.ksp"), Check::structure).graph;
}

std::vector<Cost> costs_in(const Answer& answer) {
  std::vector<Cost> costs;
  costs.reserve(answer.routes.size());
  for (const Route& route : answer.routes) costs.push_back(route.cost);
  return costs;
}

/// Gives some of the network's edges new costs in hundredths, or closes them, and returns that as a change.
Edits reprice(PlainNetwork& network, std::mt19937& dice) {
  ListedCosts file{.both_ways = true, .decimals = 2};
  for (std::size_t i = 0; i < network.edges.size(); ++i) {
    const bool listed = dice() % 2 == 0;
    if (listed) file.ids.push_back(std::to_string(i + 1));
    for (Cost* cost : {&network.edges[i].cost, &network.edges[i].reverse_cost}) {
      const Cost fresh = dice() % 10 == 0 ? kInfinite : dice() % 20 * 35;
      if (listed) file.costs.push_back(fresh);
      if (*cost < kInfinite) *cost = listed ? fresh : 100 * *cost;
    }
  }
  file.ids.emplace_back("1000");
  file.costs.insert(file.costs.end(), {1, 1});
  return {.costs = {file}};
}

TEST(Prepared, NewCostsEqualEnumerationPreparedOrNot) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 dice(seed);
    PlainNetwork network = random_plain_network(seed);
    const Graph graph = build_graph(network);
    const Edits changes = reprice(network, dice);
    const auto expected = all_simple_paths(network, NodeId{0}, NodeId{1});
    const Graph prepared = prepared_with(graph, changes);
    EXPECT_EQ(prepared.cost_decimals, 2);
    EXPECT_TRUE(Weights(prepared, Metric::time).hierarchy_exact());

    const auto unprepared =
        plain_paths(route_between(graph, {1, 2}, {.k = limits::kRoutes, .edits = changes}));
    auto found = plain_paths(route_between(prepared, {1, 2}, {.k = limits::kRoutes}));
    EXPECT_EQ(found, unprepared);
    EXPECT_TRUE(std::ranges::is_sorted(found, {}, &PlainPath::first));
    std::ranges::sort(found);
    EXPECT_EQ(found, expected);
    total += found.size();
  }
  EXPECT_GT(total, 500U);
}

/// Closes segments and turns at random and changes speeds, in the town's own rules as well. A turn is closed
/// only where the two neighbours name it beyond doubt.
Edits disturb(RandomTown& town, const Graph& graph, std::mt19937& dice) {
  Edits changes;
  for (const auto& [from, nexts] : town.onward) {
    for (const char to : nexts) {
      if (dice() % 25 == 0) {
        changes.speeds.push_back({from, to, 0});
        town.forbidden.push_back({from, to});
      } else if (dice() % 3 == 0) {
        changes.speeds.push_back({from, to, 5.0 + static_cast<double>(dice() % 150)});
      }
    }
  }
  for (const auto& [via, around] : town.neighbours) {
    if (!graph.find_node(std::to_string(via)) || around.size() < 3) continue;
    for (const char from : around) {
      for (const char to : around) {
        if (from == to || dice() % 10 != 0) continue;
        changes.avoid_turns.push_back({from, via, to});
        town.forbidden.push_back({from, via, to});
      }
    }
  }
  return changes;
}

TEST(Prepared, SpeedsAndClosedTurnsEqualEnumerationPreparedOrNot) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 120 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 dice(seed);
    RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    const Graph& graph = imported.graph();
    const Edits changes = disturb(town, graph, dice);
    std::string junctions = town.nodes;
    std::erase_if(junctions, [&](char node) {
      return !graph.find_node(std::to_string(node)) || town.barriers.contains(node);
    });
    const char from = junctions[dice() % junctions.size()];
    const char to = junctions[dice() % junctions.size()];
    if (from == to) continue;
    const auto expected = all_loopless_routes(town, from, to);

    // In one step, and with the turns on top of a prepared graph, at first unprepared.
    const Graph whole =
        seed % 4 == 0 ? through_a_file(prepared_with(graph, changes)) : prepared_with(graph, changes);
    const Graph half = prepared_with(graph, {.speeds = changes.speeds});
    const Graph twice = prepared_with(half, {.avoid_turns = changes.avoid_turns});
    for (const Metric metric : {Metric::time, Metric::distance}) {
      const auto ask = [&](const Graph& of, const Edits& more) {
        return route_between(of, {from, to}, {.k = limits::kRoutes, .metric = metric, .edits = more});
      };
      const Answer unprepared = ask(graph, changes);
      EXPECT_THAT(town_routes(unprepared), testing::UnorderedElementsAreArray(expected));
      EXPECT_TRUE(std::ranges::is_sorted(costs_in(unprepared)));
      for (const Answer& answer :
           {ask(whole, {}), ask(half, {.avoid_turns = changes.avoid_turns}), ask(twice, {})}) {
        EXPECT_EQ(town_routes(answer), town_routes(unprepared));
        EXPECT_EQ(costs_in(answer), costs_in(unprepared));
        EXPECT_TRUE(
            std::ranges::equal(answer.routes, unprepared.routes, {}, &Route::duration, &Route::duration));
      }
    }
    total += expected.size();
  }
  EXPECT_GT(total, 150U);
}

Town block_with_tails() {
  return sketch(R"(
    A---B---C---D
        |   |
        E---F)")
      .roads({"AB", "BC", "CD", "BEFC"})
      .import();
}

TEST(Prepared, AClosedTurnHoldsAtAStopAndFromInsideARoad) {
  const Town town = sketch(R"(
    A-a-B---C---D
        |   |
        E---F)")
                        .roads({"AaB", "BC", "CD", "BEFC"})
                        .import();
  const Options options{.k = 9, .edits = {.avoid_turns = {{'a', 'B', 'C'}}}};
  EXPECT_THAT(town_routes(town.answer("aD", options)), testing::ElementsAre("aBEFCD"));
  EXPECT_THAT(town_routes(town.answer("ABD", options)), testing::ElementsAre("AaBEFCD"));
  EXPECT_THAT(report_on(town.graph(), {.avoid_turns = {{'a', 'B', 'D'}}}).warnings,
              testing::ElementsAre(testing::HasSubstr("no turn 97:66:68")));
}

TEST(Prepared, AreasComeUnderTheWorkLimitAndTheInterrupt) {
  const Town town = block_with_tails();
  // Every side of this comb spans the whole town from south to north.
  std::vector<LatLon> comb;
  comb.reserve(4000);
  for (int i = 0; i < 4000; ++i) comb.push_back({i % 2 == 0 ? 0.0 : 0.02, 9.99 + i * 1e-5});
  Options options{.edits = {.avoid_areas = {{comb}}}};
  const auto status_of = [&](const std::function<bool()>& interrupt) {
    try {
      weights_for(town.graph(), options, interrupt);
    } catch (const Error& error) {
      return error.status();
    }
    return Status::ok;
  };
  EXPECT_EQ(status_of([] { return true; }), Status::gave_up);
  options.work_limit = 1000;
  EXPECT_EQ(status_of({}), Status::gave_up);
  options.work_limit.reset();
  EXPECT_EQ(status_of({}), Status::ok);
}

TEST(Prepared, SnappingHeedsTheInterrupt) {
  const Town town = block_with_tails();
  const std::array points{Waypoint{town.point('E')}, Waypoint{town.point('F')}};
  const Answer answer =
      Router(town.graph()).route(points, {}, weights_for(town.graph(), {}), [] { return true; });
  EXPECT_EQ(answer.status, Status::gave_up);
  EXPECT_THAT(answer.message, testing::HasSubstr("before a road was found for the start"));
}

}  // namespace
}  // namespace ksp::test
