#include "ranking/different/overlap_bounds.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "ranking/exact/default_ranking.hpp"
#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

// Searches on small maps end before they need these bounds, so the bounds are held to the paths directly.
TEST(OverlapBounds, NeverExceedWhatAPathWithinTheAllowancesHasLeft) {
  std::size_t better_than_none = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Graph graph = build_graph(random_grid_network(seed, 6, 100));
    const Weights weights(graph, Metric::time);
    const Place from{.node = graph.find_node("1").value()};
    const Place to{.node = graph.find_node("36").value()};
    const Trip trip = make_trip(weights, from, to);
    Budget budget(kInfinite);
    Workspace workspace(graph);
    const Task task{weights, trip, budget, workspace};
    std::vector<Path> paths;
    for (const auto ranking = rank_by_postponed_deviations(task); paths.size() < 300;) {
      auto path = ranking->next();
      if (!path) break;
      paths.push_back(*std::move(path));
    }
    if (paths.size() < 10) continue;

    SharedRoad shared(task, from, to, 0.5);
    shared.add(paths[0]);
    shared.add(paths[9]);
    OverlapBounds bounds(task, shared, 1);
    for (int i = 0; i < 8; ++i) bounds.tighten();
    for (const Path& path : paths) {
      std::vector<Cost> shares(2);
      Cost driven = 0;
      Cost highest = 0;
      const auto within = [&] {
        return std::ranges::equal(shares, shared.allowances(), std::less_equal<>());
      };
      for (const ArcId arc : path.arcs) {
        driven += weights.arc(arc);
        for (const auto earlier : shared.of_transition(arc).paths) shares[earlier] += weights.arc(arc);
        if (!within()) break;
        const Cost bound = driven + bounds.at(static_cast<StateId>(graph.head(arc)), shares);
        if (arc == path.arcs.front() && bound > paths[0].cost) ++better_than_none;
        highest = std::max(highest, bound);
      }
      if (within()) {
        EXPECT_LE(highest, path.cost) << seed;
      }
    }
  }
  EXPECT_GT(better_than_none, 100U);
}

}  // namespace
}  // namespace ksp::test
