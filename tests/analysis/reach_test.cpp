#include "analysis/reach/reach.hpp"

#include <gmock/gmock.h>

#include <map>

#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

bool holds(const MultiPolygon& area, LatLon point) {
  bool inside = false;
  for (const FixedPolygon& polygon : area) {
    for (const auto& ring : polygon) {
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const LatLon a = degrees(ring[i - 1]), b = degrees(ring[i]);
        const bool spans = (a.lat > point.lat) != (b.lat > point.lat);
        if (spans && point.lon < a.lon + (point.lat - a.lat) * (b.lon - a.lon) / (b.lat - a.lat))
          inside = !inside;
      }
    }
  }
  return inside;
}

/// The letters that the area round the point holds.
std::string held(const Town& town, char from, std::string_view letters, const ReachSettings& settings,
                 const RouteRequest& request = {}) {
  const Engine engine(town.graph());
  const Planner planner = engine.planner(for_reach(request));
  const MultiPolygon area = Reach(planner, town.waypoint(from), settings).areas().at(0);
  std::string found;
  std::ranges::copy_if(letters, std::back_inserter(found),
                       [&](char at) { return holds(area, town.point(at)); });
  return found;
}

/// Returns the number of junctions within reach.
std::size_t expect_junctions_equal_routes(const Graph& graph, RouteRequest request, const Waypoint& point,
                                          const ReachSettings& settings) {
  request.set("k", "1");
  const Engine engine(graph);
  const Planner planner = engine.planner(for_reach(request)).without_blocked_routes();
  std::map<std::string, Cost> found, expected;
  for (const auto [node, cost] : Reach(planner, point, settings).junctions())
    found[graph.node_label(node)] = cost;
  const Cost limit = costs_within(*planner.weights(), settings.minutes).back();
  for (const auto node : ids<NodeId>(graph.node_count())) {
    const Waypoint junction{graph.node_label(node)};
    const Answer answer = settings.inbound ? planner.route_without_hints(junction, point)
                                           : planner.route_without_hints(point, junction);
    if (!answer.routes.empty() && answer.routes[0].cost <= limit)
      expected[graph.node_label(node)] = answer.routes[0].cost;
  }
  EXPECT_EQ(found, expected) << (settings.inbound ? "inbound" : "outbound");
  return found.size();
}

TEST(Reach, EveryJunctionHasTheCostOfItsRoute) {
  std::size_t reached = 0, junctions = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    RandomTown town = random_town(seed);
    for (std::size_t i = 0; i < town.roads.size(); ++i) {
      if ((i + seed) % 4 == 0) town.drawing.tag(town.roads[i], "access", "destination");
      if ((i + seed) % 7 == 0) town.drawing.tag(town.roads[i], "maxheight", "3");
    }
    const Town imported = town.drawing.import({.hierarchy = seed % 5 > 0});
    RouteRequest request;
    if (seed % 3 == 0) request.set("height", "3.5");
    if (seed % 4 == 0) request.set("avoid-way", std::to_string(1 + seed % town.roads.size()));
    const std::string& road = town.roads[seed % town.roads.size()];
    const Waypoint inside{between(imported.point(road[0]), imported.point(road[1]), 0.3)};
    for (const Waypoint& point : {imported.waypoint(road[0]), inside}) {
      for (const bool inbound : {false, true}) {
        reached += expect_junctions_equal_routes(imported.graph(), request, point, {{0.8}, inbound});
        junctions += imported.graph().node_count();
      }
    }
  }
  EXPECT_GT(reached, junctions / 8);
  EXPECT_LT(reached, junctions * 7 / 8);
}

TEST(Reach, InAPlainGraphGoesByItsOneCost) {
  std::size_t reached = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Graph graph = build_graph(random_plain_network(seed));
    reached += expect_junctions_equal_routes(graph, {}, {"1"}, {{4}, seed % 2 == 0});
  }
  EXPECT_GT(reached, 100U);
}

TEST(Reach, ABikeGoesByTrueTime) {
  const Town town =
      sketch("A-------B-------C").roads({"AB", "BC"}, {{"highway", "primary"}}).import(Profile::bike);
  const Route route = town.answer("AC").routes.at(0);
  ASSERT_GT(route.cost, route.duration.count());
  const Engine engine(town.graph());
  const Planner planner = engine.planner(for_reach({}));
  const auto junctions = Reach(planner, town.waypoint('A'), {{seconds(route.duration) / 60}}).junctions();
  EXPECT_EQ(junctions.back().cost, route.duration.count());
  EXPECT_EQ(engine.planner({}).route(town.waypoint('A'), town.waypoint('C')).routes.at(0).cost, route.cost);
}

TEST(Reach, AnAreaEndsPartWayAlongALinkInTheRightDirection) {
  const Town town =
      sketch("A---a-------b-------p-------c-------d---B").road("AabpcdB", {{"oneway", "yes"}}).import();
  const double minutes = seconds(town.answer("pd").routes.at(0).duration) / 60 * 0.7;
  EXPECT_EQ(held(town, 'p', "abpcd", {{minutes}}), "pc");
  EXPECT_EQ(held(town, 'p', "abpcd", {{minutes}, true}), "bp");
}

// The banks are 50 m apart, and the reached one bends round the other.
TEST(Reach, AnAreaLeavesOutAFarBankUntilItsBridgeIsReached) {
  const Town town = sketch(R"(
    A---------B
      E-x---F-------------------------------G
    D---------C-----------------------------H)")
                        .roads({"BADC", "CH", "HG", "GFxE"})
                        .import();
  const double to_b = seconds(town.answer("DB").routes.at(0).duration) / 60;
  EXPECT_EQ(held(town, 'D', "ABCExF", {{1.5 * to_b}}), "ABC");
  EXPECT_EQ(held(town, 'D', "ABCExF", {{60}}), "ABCExF");
}

TEST(BitGrid, OutlinesGiveEachHoleToTheShapeAroundIt) {
  const std::vector<std::string> rows{"#######.#", "#.....#..", "#.###.#..", "#.#.#.#..",
                                      "#.###.#..", "#.....#..", "######..."};
  BitGrid grid(80, 9);
  for (std::size_t y = 0; y < rows.size(); ++y) {
    for (std::size_t x = 0; x < rows[y].size(); ++x) {
      const PointInPlane cell{static_cast<double>(x + 60), static_cast<double>(y + 1)};
      if (rows[y][x] == '#') grid.draw(cell, cell);
    }
  }
  std::vector<std::vector<double>> areas;
  for (const auto& shape : grid.outlines())
    std::ranges::transform(shape, std::back_inserter(areas.emplace_back()), signed_area);
  EXPECT_EQ(areas, (std::vector<std::vector<double>>{{47.5, -24.5}, {0.5}, {8.5, -0.5}}));
}

}  // namespace
}  // namespace ksp::test
