#include "engine/table.hpp"

#include <gmock/gmock.h>

#include <random>

#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct CellCounts {
  std::size_t routed = 0, empty = 0, other_figures = 0;
};

/// Routes of equal cost may differ in their other figures, so those are only counted.
void expect_cells_equal_routes(const Graph& graph, RouteRequest request, const std::vector<Waypoint>& points,
                               CellCounts& counts) {
  request.set("k", "1");
  const Engine engine(graph);
  const Planner planner = engine.planner(request).without_blocked_routes();
  const auto cells = Table(planner, table_between(numbered(points)), {.threads = 2}).cells();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Answer answer = planner.route_without_hints(points[i / points.size()], points[i % points.size()]);
    ASSERT_EQ(cells[i].has_route(), !answer.routes.empty()) << i << ' ' << answer.message;
    ++(answer.routes.empty() ? counts.empty : counts.routed);
    for (const Route& route : answer.routes) {
      ASSERT_EQ(cells[i].cost, route.cost) << i;
      if (cells[i].duration != route.duration || cells[i].length != route.length) ++counts.other_figures;
    }
  }
}

/// Nodes, and points beside the roads, some with a side. Several share a road.
std::vector<Waypoint> points_in(const RandomTown& town, const Town& imported, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Waypoint> points;
  for (std::size_t i = 0; i < town.nodes.size(); i += 3) points.push_back(imported.waypoint(town.nodes[i]));
  for (std::size_t i = 0; i < 10; ++i) {
    const std::string& road = town.roads[(seed + i * 2 / 3) % town.roads.size()];
    const double share = static_cast<double>(5 + random() % 90) / 100;
    const LatLon on = between(imported.point(road[0]), imported.point(road[1]), share);
    points.push_back({.where = LatLon{on.lat + 3e-5, on.lon + 2e-5}, .side = static_cast<RoadSide>(i % 3)});
  }
  return points;
}

TEST(Table, EveryCellEqualsItsRouteUnderRestrictionsVehiclesAndClosures) {
  CellCounts counts;
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    RandomTown town = random_town(seed);
    for (std::size_t i = 0; i < town.roads.size(); ++i) {
      if ((i + seed) % 4 == 0) town.drawing.tag(town.roads[i], "access", "destination");
      if ((i + seed) % 5 == 0) town.drawing.tag(town.roads[i], "toll", "yes");
      if ((i + seed) % 7 == 0) town.drawing.tag(town.roads[i], "maxheight", "3");
      town.drawing.tag(town.roads[i], "maxspeed", std::to_string(17 + 3 * i));
    }
    const Town imported = town.drawing.import({.hierarchy = seed % 7 > 0});
    RouteRequest request;
    if (seed % 2 > 0) request.set("avoid", "toll");
    if (seed % 3 > 0) request.set("height", "3.5");
    if (seed % 4 == 0) request.set("avoid-way", std::to_string(1 + seed % town.roads.size()));
    if (seed % 10 == 0) request.set("metric", "distance");
    expect_cells_equal_routes(imported.graph(), request, points_in(town, imported, seed), counts);
  }
  EXPECT_GT(counts.routed, 3000U);
  EXPECT_GT(counts.empty, 100U);
  EXPECT_LT(counts.other_figures, counts.routed / 50);
}

TEST(Table, EveryCellEqualsItsRouteInPlainGraphs) {
  CellCounts counts;
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Graph graph = build_graph(random_plain_network(seed));
    std::vector<Waypoint> points;
    for (const auto node : ids<NodeId>(graph.node_count())) points.push_back({graph.node_label(node)});
    expect_cells_equal_routes(graph, {}, points, counts);
  }
  EXPECT_GT(counts.routed, 300U);
  EXPECT_EQ(counts.other_figures, 0U);
}

TEST(Table, ABikesDurationsLeaveOutItsPreferences) {
  const Town town = sketch(R"(
    A---B-----C--D
        |     |
        E-----F)")
                        .road("ABCD", {{"highway", "primary"}})
                        .road("BEFC", {{"highway", "tertiary"}})
                        .import(Profile::bike);
  CellCounts counts;
  expect_cells_equal_routes(town.graph(), {}, {town.waypoint('A'), town.waypoint('D'), town.waypoint('E')},
                            counts);
  EXPECT_EQ(counts.routed, 9U);
  EXPECT_EQ(counts.other_figures, 0U);
}

TEST(Table, APointOffTheNetworkOrBlockedEmptiesOnlyItsOwnRowAndColumn) {
  const Town town =
      sketch("A---B---C-----------D---p---E").road("ABC").road("CDpE", {{"maxheight", "3"}}).import();
  RouteRequest request;
  request.set("height", "4");
  const Engine engine(town.graph());
  const Planner planner = engine.planner(request);
  const PointList points{{town.waypoint('A'), {LatLon{5, 5}}, town.waypoint('p'), town.waypoint('B')},
                         {"a", "sea", "low", "b"}};
  const Table table(planner, table_between(points), {});
  std::string filled;
  for (const TableCell& cell : table.cells()) filled += cell.has_route() ? 'x' : '.';
  EXPECT_EQ(filled, "x..x........x..x");
  EXPECT_THAT(table.warnings(), ElementsAre(HasSubstr("point sea has no routes"), HasSubstr("maxheight=3")));
  EXPECT_EQ(table.snapped().status, Status::off_network);
}

TEST(Table, TiesFallAlikeWhateverWasAskedBeforeAndOnAnyThreads) {
  PlainNetwork network = random_grid_network(3, 14, 2);
  for (std::int32_t i = 0; i < 14 * 14; ++i)
    network.points.push_back({i / 14 * 9000 + i * i % 701, i % 14 * 9000});
  const Graph graph = build_graph(network);
  RouteRequest request;
  request.set("avoid-way", "5");
  const Engine engine(graph);
  const Planner planner = engine.planner(request);
  std::vector<Waypoint> all;
  for (const auto node : ids<NodeId>(graph.node_count())) all.push_back({graph.node_label(node)});
  const auto written = [&](std::size_t rows, std::size_t threads) {
    std::string text;
    const std::vector<Waypoint> first(all.data(), all.data() + rows);
    Table(planner, table_between(numbered(first), numbered(all)), {.threads = threads})
        .write({}, [&](std::string_view piece) { text += piece; });
    return text;
  };
  const std::string one_row = written(1, 1);
  EXPECT_EQ(written(50, 1), written(50, 3));
  EXPECT_EQ(written(1, 1), one_row);
}

}  // namespace
}  // namespace ksp::test
