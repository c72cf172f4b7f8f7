#include "analysis/equilibrium/equilibrium.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "describe/driven_links.hpp"
#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

struct Solved {
  RoadReport report;
  std::vector<PairResult> pairs;
  bool finished = false;
};

Solved solve(const Planner& planner, const std::vector<Pair>& pairs, const FlowSettings& settings,
             RunSettings running = {.threads = 1}) {
  std::size_t given = 0;
  const DemandSource demand = [&]() -> std::optional<DemandEntry> {
    if (given == pairs.size()) return std::nullopt;
    return DemandEntry{pairs[given++]};
  };
  Solved solved;
  running.on_pair = [&](const PairResult& result, double) { solved.pairs.push_back(result); };
  const auto flows = make_flows(planner, settings);
  const Analysed done = flows->run(demand, running);
  solved.finished = done.finished;
  solved.report = flows->report_of(done);
  return solved;
}

RouteRequest routes_for_each_pair(const std::string& count) {
  RouteRequest request;
  request.set("k", count);
  return request;
}

FlowSettings to_a_gap_of(double gap) { return {.equilibrium = EquilibriumSettings{.gap = gap}}; }

/// Between junctions, and between points inside links.
std::vector<Pair> random_pairs(const RandomTown& drawn, const Town& town, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Pair> pairs;
  for (int i = 0; i < 25; ++i) {
    const char from = drawn.nodes[random() % drawn.nodes.size()],
               to = drawn.nodes[random() % drawn.nodes.size()];
    if (from != to)
      pairs.push_back({.from = town.waypoint(from),
                       .to = town.waypoint(to),
                       .demand = 50.0 + static_cast<double>(random() % 400)});
  }
  return pairs;
}

/// The costs that the report's flows cause, from the BPR function alone.
class CostsByHand {
 public:
  explicit CostsByHand(const RoadReport& report) : weights_(*report.weights) {
    for (const RoadRow& row : report.rows)
      rise_[row.arcs.front()] =
          1 + 0.15 * std::pow(row.figures[kFlow] /
                                  figure_of(report.graph(), row.arcs.front(), LinkFigure::capacity),
                              4);
  }

  double of(const Route& route) const {
    const std::vector<DrivenLink> links = driven_links(weights_, route);
    double cost = 0;
    for (std::size_t i = 0; i < links.size(); ++i) {
      const ArcId arc = links[i].arc;
      const double share = links[i].length.as_double() / weights_.graph().length(arc).as_double();
      cost += share * weights_.in_units(weights_.arc(arc)) * rise_.at(arc);
      if (i > 0) cost += weights_.in_units(weights_.turn_cost(links[i - 1].arc, arc));
    }
    return cost;
  }

 private:
  const Weights& weights_;
  std::map<ArcId, double> rise_;
};

void expect_flows_of_routes(const Solved& solved) {
  std::map<ArcId, double> flows;
  for (const PairResult& pair : solved.pairs) {
    for (std::size_t i = 0; i < pair.answer.routes.size(); ++i) {
      const Leg& leg = pair.answer.routes[i].legs.front();
      const bool wraps = leg.arcs.size() > 1 && leg.arcs.front() == leg.arcs.back() &&
                         leg.skipped_before > 0_m && leg.skipped_after > 0_m;
      for (const ArcId arc : std::span(leg.arcs).subspan(wraps ? 1 : 0))
        flows[arc] += trips_in(pair.choice.flows[i]);
    }
  }
  for (const RoadRow& row : solved.report.rows)
    EXPECT_NEAR(row.figures[kFlow], flows[row.arcs.front()], 1e-6);
}

TEST(Equilibrium, LeavesNoCheaperLegalRouteUnderRestrictionsAndClosures) {
  std::size_t split_pairs = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    SCOPED_TRACE(seed);
    const RandomTown drawn = random_town(seed);
    const Town town = drawn.drawing.import();
    const Engine engine(town.graph());
    RouteRequest best = routes_for_each_pair("1"), all = routes_for_each_pair("100000");
    for (RouteRequest* request : {&best, &all}) {
      if (seed % 2 == 0) request->set("avoid-way", std::to_string(1 + seed % drawn.roads.size()));
    }
    const Solved solved = solve(engine.planner(best), random_pairs(drawn, town, seed), to_a_gap_of(1e-11));
    expect_flows_of_routes(solved);

    const Planner every_route = engine.planner(all).without_blocked_routes();
    const CostsByHand costs(solved.report);
    double paid = 0, least = 0;
    for (const PairResult& pair : solved.pairs) {
      const Answer legal = every_route.route_without_hints(pair.pair.from, pair.pair.to);
      ASSERT_EQ(pair.answer.status, legal.status);
      if (!pair.routed()) continue;
      double cheapest = HUGE_VAL;
      for (const Route& route : legal.routes) cheapest = std::min(cheapest, costs.of(route));
      EXPECT_NEAR(pair.choice.best_cost, cheapest, 1e-6);
      least += pair.pair.demand * cheapest;
      for (std::size_t i = 0; i < pair.answer.routes.size(); ++i) {
        const Route& used = pair.answer.routes[i];
        const auto is_it = [&](const Route& route) {
          return route.legs.front().arcs == used.legs.front().arcs;
        };
        EXPECT_TRUE(std::ranges::any_of(legal.routes, is_it));
        paid += pair.pair.demand * pair.choice.probabilities[i] * costs.of(used);
      }
      split_pairs += pair.answer.routes.size() > 1 ? 1 : 0;
    }
    EXPECT_NEAR(paid, least, 1e-10 * least);
    EXPECT_NEAR(solved.report.total("cost").value(), paid, 1e-10 * paid);
    EXPECT_NEAR(solved.report.total("vehicle_hours").value(), paid / 3600, 1e-10 * paid);
  }
  EXPECT_GT(split_pairs, 20U);
}

TEST(Equilibrium, TheStochasticOneIsTheLogitOfItsOwnCosts) {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    SCOPED_TRACE(seed);
    const RandomTown drawn = random_town(seed);
    const Town town = drawn.drawing.import();
    const Engine engine(town.graph());
    FlowSettings settings = to_a_gap_of(1e-10);
    settings.theta = seed % 3 == 0 ? 2 : 0.05;
    settings.equilibrium->max_iterations = 5000;
    const Solved solved =
        solve(engine.planner(routes_for_each_pair("4")), random_pairs(drawn, town, seed), settings);
    EXPECT_EQ(solved.report.total("converged"), 1);
    expect_flows_of_routes(solved);
    const CostsByHand costs(solved.report);
    for (const PairResult& pair : solved.pairs) {
      for (std::size_t i = 0; i < pair.answer.routes.size(); ++i) {
        const Route& route = pair.answer.routes[i];
        const double utility = std::log(route.path_size) - *settings.theta * costs.of(route);
        EXPECT_NEAR(pair.choice.probabilities[i], std::exp(utility - pair.choice.logsum), 1e-7);
      }
    }
  }
}

/// Every node of a grid of 12 by 12 sends trips to a few others.
std::vector<Pair> grid_pairs() {
  std::vector<Pair> pairs;
  constexpr int kPairs = 144 * 5;
  pairs.reserve(kPairs);
  for (int i = 0; i < kPairs; ++i)
    pairs.push_back({.from = {std::to_string(1 + i % 144)},
                     .to = {std::to_string(1 + (i * i / 7 + 50) % 144)},
                     .demand = 1.5 + i % 7});
  return pairs;
}

FlowSettings grid_settings(const Graph& graph) {
  std::string capacities = "link,capacity\n";
  for (const auto arc : ids<ArcId>(graph.arc_count())) capacities += std::to_string(index(arc)) + ",60\n";
  FlowSettings settings = to_a_gap_of(1e-9);
  settings.equilibrium->capacities = OptionFile{.contents = capacities};
  return settings;
}

std::string as_csv(const RoadReport& report) {
  std::string text;
  write_report(report, Format::csv, [&](std::string_view piece) { text += piece; });
  return text;
}

TEST(Equilibrium, IsTheSameOnAnyThreads) {
  const Engine engine(build_graph(random_grid_network(3, 12, 9)));
  for (const char* routes : {"1", "2"}) {
    const Planner planner = engine.planner(routes_for_each_pair(routes));
    const Solved alone = solve(planner, grid_pairs(), grid_settings(engine.graph()));
    EXPECT_GT(alone.report.total("iterations"), 3);
    EXPECT_EQ(as_csv(solve(planner, grid_pairs(), grid_settings(engine.graph()), {.threads = 3}).report),
              as_csv(alone.report));
  }
}

TEST(Equilibrium, NeedsNoHierarchy) {
  const Engine with(build_graph(random_grid_network(3, 12, 9)));
  PlainNetwork dense = random_grid_network(3, 12, 9);
  // So many links that the graph is not contracted, and so dear that no trip takes them.
  for (std::uint32_t i = 0; i < 144 * 40; ++i)
    dense.edges.push_back({.from = NodeId{i % 144},
                           .to = NodeId{(i + 1 + i / 144) % 144},
                           .cost = 1'000'000,
                           .reverse_cost = kInfinite});
  const Engine without(build_graph(dense));
  ASSERT_TRUE(Contraction(without.graph()).walk().empty());
  std::vector<Pair> routed;
  for (const PairResult& result :
       solve(with.planner(routes_for_each_pair("1")), grid_pairs(), grid_settings(with.graph())).pairs) {
    if (result.routed() && routed.size() < 140) routed.push_back(result.pair);
  }
  for (Pair& pair : routed) pair.demand *= 5;
  const auto objective = [&](const Engine& engine) {
    return solve(engine.planner(routes_for_each_pair("1")), routed, grid_settings(engine.graph()))
        .report.total("objective")
        .value();
  };
  EXPECT_NEAR(objective(without) / objective(with), 1, 1e-8);
}

TEST(Equilibrium, AnInterruptEndsItAtAnyPoint) {
  const Engine engine(build_graph(random_grid_network(3, 12, 9)));
  for (const int calls : {0, 3, 12, 25, 40}) {
    int left = calls;
    const RunSettings running{.threads = 1, .interrupt = [&] { return left-- == 0; }};
    EXPECT_FALSE(
        solve(engine.planner(routes_for_each_pair("1")), grid_pairs(), grid_settings(engine.graph()), running)
            .finished);
  }
}

}  // namespace
}  // namespace ksp::test
