#include "weights/contraction.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "search/distances.hpp"
#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

TEST(Contraction, GivesDijkstrasDistancesWithAnyThreadsAndVectors) {
  // The largest costs need 64 bits.
  for (const Cost largest : {Cost{3}, Cost{1000}, Cost{1} << 33U}) {
    const Graph graph = build_graph(random_grid_network(static_cast<unsigned>(largest % 97), 14, largest));
    const Weights weights(graph, Metric::time);
    const Contraction contraction(graph);
    HierarchyDistances lazy(graph.state_count());
    SearchedDistances plain(graph.state_count());
    for (const CustomiseSettings& settings :
         std::vector<CustomiseSettings>{{1, 16}, {2, 32}, {3, 64}, {7, 16}}) {
      const Hierarchy hierarchy = contraction.customise(weights, settings);
      ASSERT_FALSE(hierarchy.empty());
      for (std::size_t end = 0; end < graph.state_count(); end += 23) {
        const std::vector<Seed> seeds{{static_cast<StateId>(end), 0}};
        const Side side = end % 2 == 0 ? Side::from_start : Side::to_destination;
        lazy.start(hierarchy, side, seeds);
        plain.start(weights, side, seeds, nullptr);
        Budget budget(kInfinite);
        plain.grow_to(kInfinite, budget);
        for (const auto state : ids<StateId>(graph.state_count())) {
          ASSERT_EQ(lazy.at(state), plain.at(state)) << settings.threads << " threads";
        }
      }
    }
  }
}

}  // namespace
}  // namespace ksp::test
