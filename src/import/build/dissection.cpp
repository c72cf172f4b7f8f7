#include "import/build/dissection.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "import/metis/call.hpp"

namespace ksp {
namespace {

constexpr std::uint32_t kNoVertex = std::numeric_limits<std::uint32_t>::max();
constexpr std::size_t kMostPeeledDegree = 3;
constexpr std::size_t kMostMeanDegree = 32;
/// The graph is halved this many times, and the parts are dissected side by side. That does not depend on the
/// number of cores, since the order would too.
constexpr unsigned kHalvings = 2;
constexpr std::size_t kLeastHalvedPart = 20'000;
/// Any order serves a smaller graph, and sooner than a process would start.
constexpr std::size_t kLeastDissectedPart = 40;
/// Reordering smaller parts only adds shortcuts.
constexpr std::uint32_t kLeastSortedPart = 8;
/// METIS leaves at most about 0.6 of a part on one side of a separator.
constexpr double kChainShare = 0.8;

/// What is left of a graph, with each vertex's number in the whole.
struct Remainder {
  Adjacency graph;
  std::vector<std::uint32_t> original;
};

/// Contracts the marked vertices, no two of which are neighbours, and drops repeats and self-loops.
Remainder without_vertices(const Adjacency& graph, const std::vector<std::uint32_t>& original,
                           const std::vector<bool>& gone) {
  Remainder rest;
  std::vector<std::uint32_t> renumbered(graph.size()), seen_by(graph.size(), kNoVertex);
  for (std::uint32_t v = 0; v < graph.size(); ++v) {
    renumbered[v] = static_cast<std::uint32_t>(rest.original.size());
    if (!gone[v]) rest.original.push_back(original[v]);
  }
  rest.graph.values.reserve(graph.values.size());
  for (std::uint32_t v = 0; v < graph.size(); ++v) {
    if (gone[v]) continue;
    seen_by[v] = v;
    const auto add = [&](std::uint32_t other) {
      if (std::exchange(seen_by[other], v) != v) rest.graph.values.push_back(renumbered[other]);
    };
    for (const auto neighbour : graph[v]) {
      if (gone[neighbour])
        std::ranges::for_each(graph[neighbour], add);
      else
        add(neighbour);
    }
    rest.graph.close_bucket();
  }
  return rest;
}

/// Moves vertices of small degree to `order`, an independent set at a time so that chains stay shallow.
/// Most of a road network goes this way, which spares the far slower partitioner.
/// Of two neighbours the slower goes first.
Remainder peel(const Adjacency& graph, const std::vector<std::uint8_t>& speeds,
               std::vector<std::uint32_t>& order) {
  std::vector<std::uint32_t> all(graph.size());
  std::iota(all.begin(), all.end(), 0);
  Remainder rest = without_vertices(graph, all, std::vector<bool>(graph.size()));
  for (std::size_t degree = 2; degree <= kMostPeeledDegree;) {
    const std::size_t size = rest.graph.size(), before = order.size();
    std::vector<bool> gone(size), stays(size);
    const Buckets<std::uint32_t> by_speed(std::numeric_limits<std::uint8_t>::max() + 1, [&](auto put) {
      for (std::uint32_t v = 0; v < size; ++v) {
        if (rest.graph[v].size() <= degree) put(speeds.empty() ? 0 : speeds[rest.original[v]], v);
      }
    });
    for (const auto v : by_speed.values) {
      if (stays[v]) continue;
      gone[v] = true;
      order.push_back(rest.original[v]);
      for (const auto neighbour : rest.graph[v]) stays[neighbour] = true;
    }
    rest = without_vertices(rest.graph, rest.original, gone);
    if (order.size() - before <= size / 30) ++degree;
  }
  return rest;
}

bool suits_metis(const Adjacency& graph, std::size_t least_vertices) {
  return graph.size() >= least_vertices && !graph.values.empty() &&
         graph.values.size() <= kMostMeanDegree * graph.size() &&
         graph.values.size() <= static_cast<std::size_t>(std::numeric_limits<idx_t>::max());
}

/// For each part, METIS's number for each vertex; none for a part that does not suit it.
std::vector<std::vector<idx_t>> ask_metis(const std::vector<Remainder>& parts, std::size_t least_vertices,
                                          const std::vector<std::uint8_t>& weights, metis::Task task) {
  std::vector<std::optional<metis::Call>> calls(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!suits_metis(parts[i].graph, least_vertices)) continue;
    std::vector<idx_t> part_weights;
    part_weights.reserve(parts[i].original.size());
    for (const auto v : parts[i].original) part_weights.push_back(weights[v]);
    calls[i].emplace(task, parts[i].graph, part_weights);
  }
  std::vector<std::vector<idx_t>> results(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (calls[i]) results[i] = calls[i]->reply();
  }
  return results;
}

Remainder one_side(const Remainder& whole, const std::vector<idx_t>& sides, idx_t side) {
  Remainder part;
  std::vector<std::uint32_t> renumbered(sides.size());
  for (std::uint32_t v = 0; v < sides.size(); ++v) {
    renumbered[v] = static_cast<std::uint32_t>(part.original.size());
    if (sides[v] == side) part.original.push_back(whole.original[v]);
  }
  for (std::uint32_t v = 0; v < sides.size(); ++v) {
    if (sides[v] != side) continue;
    for (const auto neighbour : whole.graph[v]) {
      if (sides[neighbour] == side) part.graph.values.push_back(renumbered[neighbour]);
    }
    part.graph.close_bucket();
  }
  return part;
}

/// Puts in the place of each large part its two sides and then their separator, which has no edges.
std::vector<Remainder> halved(std::vector<Remainder> parts, const std::vector<std::uint8_t>& weights) {
  const auto sides = ask_metis(parts, kLeastHalvedPart, weights, metis::Task::sides);
  std::vector<Remainder> smaller;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (sides[i].empty()) {
      smaller.push_back(std::move(parts[i]));
      continue;
    }
    smaller.push_back(one_side(parts[i], sides[i], 0));
    smaller.push_back(one_side(parts[i], sides[i], 1));
    smaller.push_back({.original = one_side(parts[i], sides[i], metis::kInSeparator).original});
  }
  return smaller;
}

std::vector<std::uint32_t> dissect(Remainder whole, const std::vector<std::uint8_t>& weights) {
  std::vector<Remainder> parts;
  parts.push_back(std::move(whole));
  for (unsigned i = 0; i < kHalvings; ++i) parts = halved(std::move(parts), weights);
  const auto orders = ask_metis(parts, kLeastDissectedPart, weights, metis::Task::order);
  std::vector<std::uint32_t> order;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::vector<std::uint32_t>& vertices = parts[i].original;
    if (orders[i].empty()) order.insert(order.end(), vertices.begin(), vertices.end());
    for (const auto v : orders[i]) order.push_back(vertices[v]);
  }
  return order;
}

/// By position in an order of contraction: the first later neighbour once it is contracted, and its subtree's
/// size.
struct EliminationTree {
  std::vector<std::uint32_t> parent, size;
};

EliminationTree elimination_tree(const Adjacency& graph, const std::vector<std::uint32_t>& order) {
  const std::size_t count = order.size();
  std::vector<std::uint32_t> rank(count), parent(count, kNoVertex), top(count, kNoVertex), size(count, 1);
  for (std::uint32_t i = 0; i < count; ++i) rank[order[i]] = i;
  for (std::uint32_t i = 0; i < count; ++i) {
    for (const auto neighbour : graph[order[i]]) {
      for (auto below = rank[neighbour]; below < i;) {
        const auto above = std::exchange(top[below], i);
        if (above == kNoVertex) {
          parent[below] = i;
          size[i] += size[below];
        }
        below = above;
      }
    }
  }
  return {std::move(parent), std::move(size)};
}

/// Puts the faster vertices of each separator last. A separator becomes a clique in any order, but best paths
/// cross it at fast roads, so fewer of the shortcuts to its slow ones are then worth keeping.
void sort_separators(const Adjacency& graph, const std::vector<std::uint8_t>& speeds,
                     std::vector<std::uint32_t>& order) {
  const auto [parent, size] = elimination_tree(graph, order);
  // A separator is a chain in the tree, and ends where the tree forks into parts of like size.
  std::vector<std::uint32_t> below(order.size(), kNoVertex), chain, vertices;
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    if (parent[i] != kNoVertex && size[i] >= kLeastSortedPart && size[i] > kChainShare * size[parent[i]])
      below[parent[i]] = i;
  }
  for (auto top = static_cast<std::uint32_t>(order.size()); top-- > 0;) {
    if (below[top] == kNoVertex) continue;
    chain.clear();
    vertices.clear();
    for (auto i = top; i != kNoVertex; i = std::exchange(below[i], kNoVertex)) {
      chain.push_back(i);
      vertices.push_back(order[i]);
    }
    std::ranges::stable_sort(vertices, std::greater{}, [&](std::uint32_t v) { return speeds[v]; });
    for (std::size_t i = 0; i < chain.size(); ++i) order[chain[i]] = vertices[i];
  }
}

/// The same contraction with each subtree of its elimination tree in one stretch, for the caches' sake.
std::vector<std::uint32_t> in_postorder(const Adjacency& graph, const std::vector<std::uint32_t>& order) {
  const std::size_t count = order.size();
  const auto [parent, size] = elimination_tree(graph, order);
  // From the roots down, each subtree takes the last free stretch of its parent's.
  std::vector<std::uint32_t> result(count), free_end(count);
  auto roots_end = static_cast<std::uint32_t>(count);
  for (std::size_t i = count; i-- > 0;) {
    std::uint32_t& end = parent[i] == kNoVertex ? roots_end : free_end[parent[i]];
    free_end[i] = end - 1;
    result[end - 1] = order[i];
    end -= size[i];
  }
  return result;
}

}  // namespace

std::vector<std::uint32_t> dissection_order(const Adjacency& graph, const std::vector<std::uint8_t>& weights,
                                            const std::vector<std::uint8_t>& speeds) {
  std::vector<std::uint32_t> order;
  const auto dissected = dissect(peel(graph, speeds, order), weights);
  order.insert(order.end(), dissected.begin(), dissected.end());
  if (!speeds.empty()) sort_separators(graph, speeds, order);
  return in_postorder(graph, order);
}

}  // namespace ksp
