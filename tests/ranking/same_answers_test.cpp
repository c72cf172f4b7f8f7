// The engine customises a hierarchy for edited weights at no fixed moment, so no answer may depend on it.

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

std::pair<Ended, std::vector<std::vector<ArcId>>> outcome_of(const Answer& answer) {
  std::vector<std::vector<ArcId>> legs;
  for (const Route& route : answer.routes) {
    for (const Leg& leg : route.legs) legs.push_back(leg.arcs);
  }
  return {answer.ended, legs};
}

/// One set of edits, asked with a borrowed hierarchy, with its own, and with none.
class ThreeHierarchies {
 public:
  ThreeHierarchies(const Graph& graph, const Options& options)
      : router_(graph),
        borrowed_(weights_for(graph, options)),
        own_(customised(*borrowed_)),
        none_(without_hierarchy()) {
    EXPECT_TRUE(own_->hierarchy_exact());
  }

  /// Every kind of list, whole and under work limits.
  void expect_same(const std::vector<Waypoint>& points, unsigned seed) {
    const std::vector<Options> kinds{
        {.k = 5 + 7 * (seed % 12)},
        {.k = 6, .algorithm = Algorithm::reoptimize},
        {.k = 2 + seed % 4, .max_stretch = 2, .diverse = true},
        {.k = 3, .algorithm = Algorithm::penalty, .diverse = true},
        {.k = 3, .algorithm = Algorithm::exact, .diverse = true, .work_limit = 20'000},
        {.k = 2 + seed % 5, .choice_set = true}};
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      Options options = kinds[kind];
      for (const std::uint64_t limit : {0U, 30 + seed, 300 + 37 * seed}) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", kind " << kind << ", limit " << limit);
        if (limit > 0) options.work_limit = limit;
        const Answer answer = router_.route(points, options, own_);
        EXPECT_EQ(outcome_of(router_.route(points, options, borrowed_)), outcome_of(answer));
        EXPECT_EQ(outcome_of(router_.route(points, options, none_)), outcome_of(answer));
        routes += answer.routes.size();
        cut_lists += answer.ended == Ended::work_limit && !answer.routes.empty() ? 1 : 0;
      }
    }
  }

  std::size_t routes = 0, cut_lists = 0;

 private:
  std::shared_ptr<const Weights> without_hierarchy() const {
    const auto weights = std::make_shared<Weights>(*borrowed_);
    weights->adopt({});
    return weights;
  }

  Router router_;
  std::shared_ptr<const Weights> borrowed_, own_, none_;
};

TEST(SameAnswers, OnGridsWithTiesAndClosures) {
  constexpr std::size_t kSide = 36;
  std::size_t routes = 0, cut_lists = 0;
  for (unsigned seed = 0; seed < 32 && !HasFailure(); ++seed) {
    PlainNetwork network = random_grid_network(seed, kSide, std::array<Cost, 4>{2, 5, 12, 300}[seed % 4]);
    // Half the grids have no arcs that cost nothing.
    for (auto& edge : network.edges) {
      for (Cost* cost : {&edge.cost, &edge.reverse_cost}) *cost += *cost < kInfinite ? seed / 4 % 2 : 0;
    }
    const Graph graph = build_graph(network);
    Options options;
    for (std::size_t edge = 1 + seed; edge <= network.edges.size(); edge += 17)
      options.edits.avoid_ways.push_back(std::to_string(edge));
    ThreeHierarchies three(graph, options);
    std::vector<Waypoint> points(seed % 3 == 0 ? 3 : 2);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i].where = std::to_string(1 + (seed * std::size_t{131} + i * 523) % (kSide * kSide));
    three.expect_same(points, seed);
    routes += three.routes;
    cut_lists += three.cut_lists;
  }
  EXPECT_GT(routes, 1500U);
  EXPECT_GT(cut_lists, 100U);
}

TEST(SameAnswers, InTownsWithRestrictionsAndClosures) {
  std::size_t routes = 0;
  for (unsigned seed = 0; seed < 60 && !HasFailure(); ++seed) {
    const RandomTown town = random_town(seed);
    const Town imported = town.drawing.import();
    Options options{.metric = seed % 2 == 0 ? Metric::time : Metric::distance};
    options.edits.avoid_ways = {std::to_string(imported.way_id(town.roads[seed % town.roads.size()]))};
    ThreeHierarchies three(imported.graph(), options);
    std::vector<Waypoint> points(seed % 3 == 0 ? 3 : 2);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i].where = imported.point(town.nodes[(seed + 7 * i) % town.nodes.size()]);
    three.expect_same(points, seed);
    routes += three.routes;
  }
  EXPECT_GT(routes, 500U);
}

}  // namespace
}  // namespace ksp::test
