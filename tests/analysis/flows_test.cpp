#include "analysis/flows.hpp"

#include <gmock/gmock.h>

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

RouteRequest asking_for(const std::string& routes) {
  RouteRequest request;
  request.set("k", routes);
  return request;
}

Sums flow_sums(const Flows& flows, const std::string& table, std::size_t threads = 1) {
  const std::string text = "from_node,to_node,demand\n" + table;
  PairReader demand(text, "demand");
  return flows.run(demand, {.threads = threads}).sums;
}

/// Uneven demand between many of the 49 nodes of a grid.
std::string grid_demand(int first, int last) {
  std::string table;
  for (int i = first; i < last; ++i)
    table += std::to_string(1 + i % 49) + "," + std::to_string(1 + (i * i + 7) % 49) + "," +
             std::to_string(i) + ".37\n";
  return table;
}

TEST(Flows, AreTheSameOnAnyThreadsAndInAnyParts) {
  const Engine engine(build_graph(random_grid_network(2, 7, 9)));
  const Flows flows(engine.planner(asking_for("6")), {});
  const Sums whole = flow_sums(flows, grid_demand(0, 90));
  EXPECT_GT(whole.entries.size(), 50U);
  EXPECT_EQ(flow_sums(flows, grid_demand(0, 90), 4).to_bytes(), whole.to_bytes());
  Sums parts = Sums::from_bytes(flow_sums(flows, grid_demand(31, 90)).to_bytes());
  parts.add(flow_sums(flows, grid_demand(0, 31)));
  EXPECT_EQ(parts.to_bytes(), whole.to_bytes());
}

TEST(Flows, AreConservedExactlyAtEveryJunction) {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const Engine engine(random_town(seed).drawing.import().graph());
    const Graph& graph = engine.graph();
    std::string table = "from_node,to_node,demand\n";
    for (const auto node : ids<NodeId>(graph.node_count() - 1))
      table += graph.node_label(node) + "," + graph.node_label(NodeId(graph.node_count() - 1)) + ",3.3333\n";

    std::map<NodeId, Volume> in, out;
    const auto count_ends = [&](const PairResult& result, double) {
      if (!result.routed()) return;
      in[result.answer.places.front().node] += volume_of(result.pair.demand);
      out[result.answer.places.back().node] += volume_of(result.pair.demand);
    };
    PairReader demand(table, "demand");
    const Flows flows(engine.planner(asking_for("7")), {});
    const Sums sums = flows.run(demand, {.on_pair = count_ends}).sums;
    for (const auto& [key, figures] : sums.entries) {
      out[graph.tail(ArcId(key))] += figures[0];
      in[graph.head(ArcId(key))] += figures[0];
    }
    EXPECT_TRUE(in == out) << seed;
  }
}

TEST(Flows, ATripRoundABlockLoadsItsOwnRoadOnce) {
  const Town town = sketch(R"(
      X---A-t---s-B---Y
          |       |
          D-------C)")
                        .roads({"AB", "BCDA"}, {{"oneway", "yes"}})
                        .roads({"XA", "BY"})
                        .import();
  const Engine engine(town.graph());
  const Flows flows(engine.planner(asking_for("1")), {});
  bool given = false;
  const DemandSource one_pair = [&]() -> std::optional<DemandEntry> {
    if (std::exchange(given, true)) return std::nullopt;
    return DemandEntry{{.from = {town.point('s')}, .to = {town.point('t')}, .demand = 5}};
  };
  const RoadReport report = flows.report(flows.run(one_pair, {}).sums);
  ASSERT_EQ(report.rows.size(), 2U);
  for (const RoadRow& row : report.rows) EXPECT_EQ(row.figures[0], 5);
}

TEST(Flows, ASteepThetaIsAllOrNothing) {
  const Engine engine(build_graph(random_grid_network(5, 7, 100'000)));
  const Flows steep(engine.planner(asking_for("5")), {.theta = limits::kTheta});
  const Flows best_only(engine.planner(asking_for("1")), {});
  EXPECT_EQ(flow_sums(steep, grid_demand(0, 20)).to_bytes(),
            flow_sums(best_only, grid_demand(0, 20)).to_bytes());
}

TEST(Figures, ArePrintedWithoutNoise) {
  for (const auto& [figure, text] : std::map<double, std::string>{{0.1 + 0.2, "0.3"},
                                                                  {-1e-12, "0"},
                                                                  {-2.5, "-2.5"},
                                                                  {100, "100"},
                                                                  {123456789.1, "123456789.1"},
                                                                  {1e20, "100000000000000000000"}}) {
    std::string out;
    append_figure(out, figure);
    EXPECT_EQ(out, text);
  }
}

}  // namespace
}  // namespace ksp::test
