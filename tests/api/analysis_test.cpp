#include <gmock/gmock.h>

#include <algorithm>
#include <ksp/ksp.hpp>
#include <vector>

namespace {

const ksp::Graph& thesis_graph() {
  static const ksp::Graph graph = ksp::import_graph(KSP_SOURCE_DIR "/data/thesis.txt");
  return graph;
}

const ksp::Point kFirstNode = ksp::Point::node(1), kLastNode = ksp::Point::node(10);

TEST(ApiAnalysis, FlowsLeaveTheOriginWhole) {
  const std::vector<ksp::OdDemand> demand{
      {kFirstNode, kLastNode, 12}, {kFirstNode, kFirstNode, 5}, {kFirstNode, ksp::Point::node(99), 2}};
  ksp::FlowOptions options{.routes = {.k = 4}};
  std::vector<std::size_t> routes;
  options.on_pair = [&](const ksp::PairFlows& pair) { routes.push_back(pair.probabilities.size()); };
  const ksp::RoadReport report = ksp::flows(thesis_graph(), demand, options);

  double leaving = 0;
  for (const ksp::RoadFigures& road : report.roads) leaving += road.from_node == "1" ? road.flow : 0;
  EXPECT_NEAR(leaving, 12, 1e-9);
  EXPECT_THAT(routes, testing::ElementsAre(4, 0));
  EXPECT_EQ(report.totals.at("unrouted_demand"), 2);
  EXPECT_EQ(report.totals.at("left_out_demand"), 5);
  EXPECT_THAT(report.format(), testing::StartsWith("arc,from_node,to_node,flow,cost,link,vehicle_time\n"));
  EXPECT_THROW(ksp::flows(thesis_graph(), std::vector<ksp::OdDemand>{{kFirstNode, kLastNode, -1}}),
               ksp::UsageError);
}

TEST(ApiAnalysis, AnEquilibriumIsFoundAndCompared) {
  const ksp::Graph town = ksp::import_graph(KSP_SOURCE_DIR "/data/town.osm");
  const ksp::DemandFile demand{KSP_SOURCE_DIR "/data/town-demand.csv"};
  std::vector<double> gaps;
  ksp::FlowOptions options;
  options.equilibrium = ksp::EquilibriumOptions{.gap = 1e-8, .capacity_factor = 0.25};
  options.equilibrium->on_iteration = [&](std::size_t, double gap) { gaps.push_back(gap); };
  double cost = 0;
  options.on_pair = [&](const ksp::PairFlows& pair) { cost += pair.demand * pair.answer.routes.at(0).cost; };
  const ksp::RoadReport open = ksp::flows(town, demand, options);
  EXPECT_EQ(open.totals.at("iterations"), static_cast<double>(gaps.size()));
  EXPECT_LE(gaps.back(), 1e-8);
  EXPECT_NEAR(cost, open.totals.at("cost"), 1);
  const ksp::RoadFigures& busiest = open.roads.front();
  EXPECT_DOUBLE_EQ(busiest.vc, busiest.flow / busiest.capacity);
  EXPECT_GT(busiest.cost, busiest.free_cost);

  options.routes.avoid_ways = {"1005"};
  options.compare = true;
  const ksp::RoadReport closed = ksp::flows(town, demand, options);
  EXPECT_DOUBLE_EQ(closed.totals.at("unchanged_vehicle_hours"), open.totals.at("vehicle_hours"));
  EXPECT_EQ(closed.roads.at(closed.losing_roads.at(0)).name, "Old Bridge");
  EXPECT_GT(closed.zones.at(0).extra_cost, 0);

  options.equilibrium->stochastic = true;
  options.routes.k = 3;
  options.utility = {{"minutes", -1.2}, {"ln_path_size", 1}};
  options.on_pair = [](const ksp::PairFlows& pair) { EXPECT_LT(pair.logsum, 0); };
  EXPECT_EQ(ksp::flows(town, demand, options).totals.at("converged"), 1);
}

TEST(ApiAnalysis, VitalRoadsAreTheDetoursTimesTheDemand) {
  const ksp::RoadReport trip = ksp::detours(thesis_graph(), kFirstNode, kLastNode);
  const ksp::RoadReport table =
      ksp::vital(thesis_graph(), std::vector<ksp::OdDemand>{{kFirstNode, kLastNode, 3}});
  ASSERT_EQ(trip.roads.size(), table.roads.size());
  ASSERT_FALSE(trip.roads.empty());
  for (const ksp::RoadFigures& road : trip.roads) {
    const auto closed = thesis_graph().routes(kFirstNode, kLastNode, {.avoid_ways = {road.road}});
    EXPECT_EQ(road.detour_cost, closed.routes.at(0).cost);
    const auto summed = std::ranges::find(table.roads, road.road, &ksp::RoadFigures::road);
    EXPECT_EQ(summed->extra_cost, 3 * road.extra_cost);
  }
}

TEST(ApiAnalysis, AFileIsReadAndAnInterruptLeavesNoHalfSums) {
  const ksp::Graph town = ksp::import_graph(KSP_SOURCE_DIR "/data/town.osm");
  const ksp::DemandFile demand{KSP_SOURCE_DIR "/data/town-demand.csv"};
  EXPECT_FALSE(ksp::flows(town, demand).roads.empty());
  const ksp::RoadReport stopped = ksp::vital(town, demand, {.routes = {.interrupt = [] { return true; }}});
  EXPECT_EQ(stopped.status, ksp::Status::gave_up);
  EXPECT_TRUE(stopped.roads.empty());
}

}  // namespace
