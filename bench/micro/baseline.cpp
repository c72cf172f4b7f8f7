#include "baseline.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <limits>
#include <random>

#include "sample.hpp"

namespace ksp::bench {
namespace {

constexpr std::size_t kFewestSearches = 3, kMostSearches = 31;

template <class Weight>
struct WeightedArc {
  Weight cost;
};
template <class Weight>
using BoostGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, WeightedArc<Weight>,
                                       boost::no_property, std::uint32_t, std::uint32_t>;

template <class Weight>
BoostGraph<Weight> boost_graph(const Graph& graph) {
  const auto position = source_positions(graph);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> arcs;
  std::vector<WeightedArc<Weight>> weights;
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    if (!graph.is_open(arc)) continue;
    arcs.emplace_back(position[index(graph.tail(arc))], position[index(graph.head(arc))]);
    weights.push_back({static_cast<Weight>(graph.costs.time[arc])});
  }
  return {boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), weights.begin(),
          static_cast<std::uint32_t>(graph.node_count())};
}

/// Nothing if a distance comes near the largest Weight.
template <class Weight>
std::vector<double> time_with(const Graph& graph, std::uint64_t seed, double cap_ms) {
  constexpr Weight kUnreached = std::numeric_limits<Weight>::max();
  const BoostGraph<Weight> roads = boost_graph<Weight>(graph);
  std::vector<Weight> distances(graph.node_count());
  std::vector<std::uint32_t> parents(graph.node_count());
  const auto position = boost::get(boost::vertex_index, roads);
  std::mt19937_64 random(seed);
  std::vector<std::pair<std::ptrdiff_t, double>> searches;
  for (double spent = 0; searches.size() < (spent < cap_ms ? kMostSearches : kFewestSearches);) {
    const auto source = static_cast<std::uint32_t>(random() % graph.node_count());
    const double ms = milliseconds_of([&] {
      boost::dijkstra_shortest_paths(
          roads, source,
          boost::weight_map(boost::get(&WeightedArc<Weight>::cost, roads))
              .distance_map(boost::make_iterator_property_map(distances.begin(), position))
              .predecessor_map(boost::make_iterator_property_map(parents.begin(), position)));
    });
    if (std::ranges::any_of(distances,
                            [](Weight cost) { return cost > kUnreached / 2 && cost < kUnreached; }))
      return {};
    searches.emplace_back(std::ranges::count_if(distances, [](Weight cost) { return cost < kUnreached; }),
                          ms);
    spent += ms;
  }
  const auto widest = std::ranges::max(searches).first;
  std::vector<double> times;
  for (const auto& [reached, ms] : searches) {
    if (2 * reached >= widest) times.push_back(ms);
  }
  return times;
}

}  // namespace

std::vector<double> time_dijkstra(const Graph& graph, std::uint64_t seed, double cap_ms) {
  // 32-bit costs are the faster, where they are enough.
  Cost largest = 0;
  for (const auto arc : ids<ArcId>(graph.arc_count())) largest = std::max(largest, graph.costs.time[arc]);
  if (largest < std::numeric_limits<std::uint32_t>::max() / 2) {
    if (auto times = time_with<std::uint32_t>(graph, seed, cap_ms); !times.empty()) return times;
  }
  return time_with<Cost>(graph, seed, cap_ms);
}

}  // namespace ksp::bench
