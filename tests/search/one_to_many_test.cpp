#include "search/one_to_many.hpp"

#include <gtest/gtest.h>

#include "describe/measure.hpp"
#include "support/random_maps.hpp"

namespace ksp::test {
namespace {

Cost searched_cost(const Weights& weights, const End& start, const End& destination) {
  SearchedDistances distances(weights.graph().state_count());
  distances.start(weights, Side::from_start, seeds_of(start), nullptr);
  Budget budget(kInfinite);
  distances.grow_to(kInfinite, budget);
  Cost best = kInfinite;
  for (const Terminal& terminal : destination)
    best = std::min(best, distances.at(terminal.state) + terminal.cost);
  return best;
}

/// The arcs must lead from one junction to the other, and have that cost and that extent.
void expect_walk(const Weights& weights, const std::array<Place, 2>& ends, const std::vector<ArcId>& arcs,
                 Cost cost, Extent extent) {
  NodeId at = ends[0].node;
  Cost sum = 0;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    ASSERT_EQ(weights.graph().tail(arcs[i]), at);
    at = weights.graph().head(arcs[i]);
    sum += weights.arc(arcs[i]) + (i > 0 ? weights.turn_cost(arcs[i - 1], arcs[i]) : 0);
  }
  EXPECT_EQ(at, ends[1].node);
  EXPECT_EQ(sum, cost);
  const Route route = measure_route(weights, ends, {cost, {Path{.cost = cost, .arcs = arcs}}});
  EXPECT_EQ(extent.length, route.length);
  EXPECT_EQ(extent.duration, route.duration);
}

/// Between every `stride`th junction, from both sides. Returns the number of walks.
std::size_t expect_best_walks(const Weights& weights, std::size_t stride) {
  std::vector<Place> places;
  std::vector<End> starts, destinations;
  for (std::size_t node = 0; node < weights.graph().node_count(); node += stride) {
    places.push_back({.node = static_cast<NodeId>(node)});
    starts.push_back(end_at(weights, places.back(), Side::from_start));
    destinations.push_back(end_at(weights, places.back(), Side::to_destination));
  }
  std::size_t walks = 0;
  std::vector<ArcId> arcs;
  for (const Side side : {Side::from_start, Side::to_destination}) {
    const bool forward = side == Side::from_start;
    const std::span<const End> sources(forward ? starts : destinations);
    const Targets targets(weights, side, forward ? destinations : starts);
    const auto search = make_one_to_many(targets);
    for (std::size_t source = 0; source < places.size(); ++source) {
      const std::size_t lane = source % targets.block_size();
      if (lane == 0)
        search->run(sources.subspan(source, std::min(targets.block_size(), places.size() - source)));
      for (std::size_t target = source % 3; target < places.size(); target += 3) {
        const std::size_t from = forward ? source : target, to = forward ? target : source;
        const Cost cost = search->cost(lane, target);
        EXPECT_EQ(cost, searched_cost(weights, starts[from], destinations[to]));
        if (cost == kInfinite) continue;
        search->arcs(lane, target, arcs);
        expect_walk(weights, {places[from], places[to]}, arcs, cost, search->extent(lane, target));
        ++walks;
      }
    }
  }
  return walks;
}

Weights without_hierarchy(Weights weights) {
  weights.adopt({});
  return weights;
}

// With the third, each shortcut fits a narrow lane but a long walk does not. With the last, few shortcuts do.
TEST(OneToMany, FindsTheBestWalksInGridsWithCostsOfAnySize) {
  unsigned seed = 0;
  for (const Cost largest : {Cost{2}, Cost{1000}, Cost{100'000'000}, Cost{4'000'000'000}}) {
    const Graph graph = build_graph(random_grid_network(++seed, 12, largest));
    const Weights weights(graph, Metric::time);
    ASSERT_TRUE(weights.hierarchy_exact());
    EXPECT_GT(expect_best_walks(weights, 7), 100U);
    EXPECT_GT(expect_best_walks(without_hierarchy(weights), 13), 30U);
  }
}

TEST(OneToMany, IsNotMisledByCyclesWithoutCostParallelArcsOrIslands) {
  std::size_t walks = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Graph graph = build_graph(random_plain_network(seed));
    const Weights weights(graph, Metric::time);
    walks += expect_best_walks(weights, 1) + expect_best_walks(without_hierarchy(weights), 1);
  }
  EXPECT_GT(walks, 1000U);
}

TEST(OneToMany, MeasuresWalksInTownsWithRestrictions) {
  std::size_t walks = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Town town = random_town(seed).drawing.import();
    const Weights weights(town.graph(), seed % 2 == 0 ? Metric::time : Metric::distance);
    walks += expect_best_walks(weights, 1) + expect_best_walks(without_hierarchy(weights), 1);
  }
  EXPECT_GT(walks, 500U);
}

TEST(OneToMany, GivesTheDistanceOfEveryState) {
  const Graph graph = build_graph(random_grid_network(5, 12, 1000));
  const Weights weights(graph, Metric::time);
  const Targets targets(weights, Side::from_start, every_state(graph));
  const auto search = make_one_to_many(targets);
  const std::array sources{End{{StateId{3}, 10}}, End{{StateId{40}}, {StateId{90}, 5}}};
  search->run(sources);
  for (std::size_t source = 0; source < sources.size(); ++source) {
    for (std::size_t state = 0; state < graph.state_count(); ++state)
      ASSERT_EQ(search->cost(source, state), searched_cost(weights, sources[source], targets.ends()[state]));
  }
}

}  // namespace
}  // namespace ksp::test
