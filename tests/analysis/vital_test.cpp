// Vital roads, held to closing each road in turn.

#include "analysis/vital.hpp"

#include <gmock/gmock.h>

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "describe/route_ids.hpp"
#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using Ends = std::vector<std::pair<Waypoint, Waypoint>>;
/// The extra cost and the demand cut off, by road.
using Losses = std::map<std::string, std::pair<double, double>>;

Vital vital_on(const Engine& engine, Together together = {}, RouteRequest request = {}) {
  ask_for_best_route(request);
  return {engine.planner(request), together};
}

/// The nth pair has a demand of n.
RoadReport vital_report(const Vital& vital, const Ends& ends, std::size_t threads = 1) {
  std::size_t taken = 0;
  const DemandSource source = [&]() -> std::optional<DemandEntry> {
    if (taken == ends.size()) return std::nullopt;
    const auto& [from, to] = ends[taken++];
    return DemandEntry{{.from = from, .to = to, .demand = static_cast<double>(taken)}};
  };
  return vital.report(vital.run(source, {.threads = threads}).sums);
}

/// By a query for each pair under each closure. The ends are nodes, so they stay where they are.
Losses losses_by_queries(const Engine& engine, const Ends& ends, const RouteRequest& base = {}) {
  const Graph& graph = engine.graph();
  const auto best_costs = [&](RouteRequest request) {
    request.set("k", "1");
    const Planner planner = engine.planner(request);
    std::vector<Cost> costs;
    for (const auto& [from, to] : ends) {
      const Answer answer = planner.route(from, to);
      costs.push_back(answer.routes.empty() ? kInfinite : answer.routes.front().cost);
    }
    return costs;
  };
  const std::vector<Cost> before = best_costs(base);
  std::set<std::string> roads;
  for (const auto arc : ids<ArcId>(graph.arc_count())) roads.insert(road_label(graph, arc));

  Losses losses;
  for (const std::string& road : roads) {
    RouteRequest request = base;
    request.add_item("avoid-way", road);
    const std::vector<Cost> after = best_costs(request);
    Cost extra = 0, cut_off = 0;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (before[i] == kInfinite) continue;
      if (after[i] == kInfinite) {
        cut_off += i + 1;
      } else {
        extra += (i + 1) * (after[i] - std::min(after[i], before[i]));
      }
    }
    if (extra + cut_off > 0) losses[road] = {Weights(graph, Metric::time).in_units(extra), cut_off};
  }
  return losses;
}

void expect_losses(const RoadReport& report, Losses expected) {
  for (const RoadRow& row : report.rows) {
    const std::string road = road_label(report.graph(), row.arcs.front());
    EXPECT_DOUBLE_EQ(row.figures[0], expected[road].first) << road;
    EXPECT_EQ(row.figures[1], expected[road].second) << road;
    expected.erase(road);
  }
  EXPECT_THAT(expected, testing::IsEmpty());
}

/// Every `step`th of all pairs of nodes, those from one start together.
Ends node_pairs(const Graph& graph, std::size_t step) {
  Ends ends;
  const std::size_t nodes = graph.node_count();
  for (std::size_t i = 1; i < nodes * nodes; i += step) {
    if (i / nodes == i % nodes) continue;
    ends.push_back({{graph.node_label(NodeId(i / nodes))}, {graph.node_label(NodeId(i % nodes))}});
  }
  return ends;
}

TEST(VitalRoads, EqualClosingEachWayInTownsWithRestrictions) {
  std::size_t losses = 0;
  for (unsigned seed = 1; seed <= 12; ++seed) {
    SCOPED_TRACE(seed);
    RandomTown town = random_town(seed);
    if (seed % 2 == 0) {
      for (const std::size_t road : {1, 4, 5}) town.drawing.tag(town.roads.at(road), "access", "destination");
    }
    const Engine engine(town.drawing.import().graph());
    const Ends ends = node_pairs(engine.graph(), 5);
    const Losses expected = losses_by_queries(engine, ends);
    expect_losses(vital_report(vital_on(engine), ends, 1 + seed % 3), expected);
    losses += expected.size();
  }
  EXPECT_GT(losses, 50U);
}

TEST(VitalRoads, EqualClosingEachArcWithTiesAndZeroCosts) {
  for (unsigned seed = 1; seed <= 30; ++seed) {
    SCOPED_TRACE(seed);
    const Engine engine(build_graph(random_plain_network(seed), {.hierarchy = seed % 3 != 0}));
    const Ends ends = node_pairs(engine.graph(), 2);
    expect_losses(vital_report(vital_on(engine), ends), losses_by_queries(engine, ends));
  }
}

TEST(VitalRoads, EqualClosingEachArcOfAGridThatHasAClosureAlready) {
  const Engine engine(build_graph(random_grid_network(3, 7, 9)));
  RouteRequest changed;
  changed.set("avoid-way", "20,21,22");
  const Ends ends = node_pairs(engine.graph(), 97);
  expect_losses(vital_report(vital_on(engine, {}, changed), ends), losses_by_queries(engine, ends, changed));
}

TEST(VitalRoads, ADetourKeepsOffItsRoadAndCostsWhatTheBestSuchRouteDoes) {
  std::size_t detours = 0;
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const RandomTown drawn = random_town(seed);
    const Town town = drawn.drawing.import();
    const Engine engine(town.graph());
    const Vital vital = vital_on(engine);
    for (std::size_t i = 0; i + 1 < drawn.nodes.size(); i += 2) {
      // Some of these lie inside roads.
      const std::string stops{drawn.nodes[i], drawn.nodes[drawn.nodes.size() - 1 - i / 2]};
      SCOPED_TRACE(std::to_string(seed) + stops);
      const RoadReport report = vital.detours(town.waypoint(stops[0]), town.waypoint(stops[1]));
      const Answer all = town.answer(stops, {.k = 2000});
      for (const RoadRow& row : report.rows) {
        const std::int64_t way = road_number(town.graph(), row.arcs.front());
        const auto keeps_off = [&](const Route& route) {
          return std::ranges::count(road_numbers(all, route), way) == 0;
        };
        const auto best = std::ranges::find_if(all.routes, keeps_off);
        ASSERT_EQ(row.detour != nullptr, best != all.routes.end()) << way;
        if (!row.detour) continue;
        ++detours;
        EXPECT_EQ(row.detour->cost, best->cost);
        EXPECT_TRUE(keeps_off(*row.detour));
        const auto is_detour = [&](const Route& route) {
          return route.cost == best->cost && route.legs[0].arcs == row.detour->legs[0].arcs;
        };
        EXPECT_TRUE(std::ranges::any_of(all.routes, is_detour)) << way;
      }
    }
  }
  EXPECT_GT(detours, 20U);
}

TEST(VitalRoads, ADeadEndFarFromTheDestinationCutsOff) {
  // The search from the destination is long enough here for the walk from the start to end it.

  const Engine engine(build_graph(random_grid_network(1, 12, 9)));
  const Graph& graph = engine.graph();
  const NodeId start = *graph.find_node("1");
  std::vector<std::string> ways_out;
  graph.for_each_arc(start, [&](ArcId arc) {
    if (graph.is_open(arc)) ways_out.push_back(road_label(graph, arc));
  });
  RouteRequest one_way_out;
  for (std::size_t i = 1; i < ways_out.size(); ++i) one_way_out.add_item("avoid-way", ways_out[i]);
  const RoadReport report = vital_on(engine, {}, one_way_out).detours({"1"}, {"144"});
  ASSERT_GT(report.rows.size(), 20U);
  EXPECT_EQ(road_label(graph, report.rows.front().arcs.front()), ways_out.front());
  EXPECT_FALSE(report.rows.front().detour);
}

TEST(VitalRoads, TheWaysOfOneBridgeOrStreetCloseTogether) {
  const OsmTags bridge{{"bridge", "yes"}, {"name", "High Bridge"}};
  const Town town = sketch(R"(
      A---B---C---D---E
      F---G-------H---I
      |               |
      |               |
      J---K-------L---M)")
                        .roads({"BC", "CD", "GH"}, bridge)
                        .road("KL", {{"bridge", "yes"}, {"name", "Low Bridge"}})
                        .roads({"AB", "DE", "FG", "HI", "AF", "EI", "FJK", "LMI"})
                        .import();
  const Engine engine(town.graph());
  const RoadReport alone = vital_report(vital_on(engine), {{town.waypoint('B'), town.waypoint('D')}});
  for (const Together together : {Together{.bridges = true}, Together{.streets = true}}) {
    const RoadReport report =
        vital_report(vital_on(engine, together), {{town.waypoint('B'), town.waypoint('D')}});
    ASSERT_EQ(report.rows.size(), 1U);
    EXPECT_THAT(ways_of(town.graph(), report.rows[0]), ElementsAre(1, 2, 3));
    EXPECT_EQ(name_of(town.graph(), report.rows[0]), "High Bridge");
    EXPECT_EQ(lines_of(town.graph(), report.rows[0]).size(), 2U);
    EXPECT_GT(report.rows[0].figures[0], alone.rows.at(0).figures[0]);
  }
}

}  // namespace
}  // namespace ksp::test
