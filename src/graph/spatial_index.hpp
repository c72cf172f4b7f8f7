#pragma once

#include <functional>
#include <optional>
#include <queue>
#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// Where each level of the tree starts among its boxes, lowest level first, and then the number of boxes.
/// A box of the lowest level holds eight edges, and every other box eight boxes.
std::vector<std::size_t> edge_tree_levels(std::size_t edges);

/// Builds the tree over a graph's edges from its topology and shapes.
EdgeTree build_edge_tree(const Graph& graph);

/// Calls `visit` once for each edge whose own box meets `box`.
void for_each_edge_in(const Graph& graph, const Box& box, const std::function<void(EdgeId)>& visit);

/// The same, more quickly, but it also visits some edges beside those.
void for_each_edge_near(const Graph& graph, const Box& box, const std::function<void(EdgeId)>& visit);

/// The point of one segment that lies closest to a given point.
struct SegmentPoint {
  EdgeId edge{};
  /// The segment from this shape node of the forward arc to the next, and how far along it, from 0 to 1.
  std::size_t segment = 0;
  double share = 0;
  LatLon point;
};

/// Hands out the segments of a graph with coordinates, the nearest to a point first.
/// In a plain graph, whose arcs have no shape, it hands out the ends of each edge.
class NearestSegments {
 public:
  NearestSegments(const Graph& graph, LatLon point);
  std::optional<SegmentPoint> next();

 private:
  struct Entry {
    double squared_degrees;
    /// 0 for a segment; a box of the tree's lowest level has 1.
    std::uint32_t level;
    /// The edge, or the box within its level.
    std::uint32_t item;
    std::uint32_t segment;
    double share;
    auto operator<=>(const Entry&) const = default;
  };
  void push_box(std::size_t level, std::size_t box);
  void push_segments(EdgeId edge);

  const Graph& graph_;
  LatLon point_;
  double east_scale_;
  std::vector<std::size_t> first_box_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace ksp
