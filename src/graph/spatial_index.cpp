#include "graph/spatial_index.hpp"

#include <cmath>
#include <numbers>

namespace ksp {
namespace {

constexpr std::size_t kTreeFanOut = 8;
constexpr std::int32_t kHalfTurnFixed = 1'800'000'000;

Box joined(const Box& a, const Box& b) {
  return {{std::min(a.south_west.lat, b.south_west.lat), std::min(a.south_west.lon, b.south_west.lon)},
          {std::max(a.north_east.lat, b.north_east.lat), std::max(a.north_east.lon, b.north_east.lon)}};
}

bool boxes_meet(const Box& a, const Box& b) {
  return a.south_west.lat <= b.north_east.lat && b.south_west.lat <= a.north_east.lat &&
         a.south_west.lon <= b.north_east.lon && b.south_west.lon <= a.north_east.lon;
}

/// An edge that crosses 180° gets every longitude.
Box box_of_edge(const Graph& graph, EdgeId edge) {
  const ArcId arc = forward_arc(edge);
  const FixedPoint start = graph.shape_node(arc, 0).point;
  Box box{start, start};
  for (std::size_t i = 1, size = graph.shape_size(arc); i < size; ++i) {
    const FixedPoint point = graph.shape_node(arc, i).point;
    box = joined(box, {point, point});
  }
  if (std::int64_t{box.north_east.lon} - box.south_west.lon > kHalfTurnFixed) {
    box.south_west.lon = -kHalfTurnFixed;
    box.north_east.lon = kHalfTurnFixed;
  }
  return box;
}

/// The position of a box's centre along a Hilbert curve over the globe.
std::uint64_t hilbert_position(const Box& box) {
  const auto centre = [](std::int64_t low, std::int64_t high) {
    return static_cast<std::uint32_t>((low + high) / 2 + kHalfTurnFixed);
  };
  std::uint32_t x = centre(box.south_west.lon, box.north_east.lon),
                y = centre(box.south_west.lat, box.north_east.lat);
  std::uint64_t position = 0;
  for (unsigned bit = 31; bit >= 8; --bit) {
    const std::uint32_t east = (x >> bit) & 1U, north = (y >> bit) & 1U;
    position = position << 2U | ((3 * east) ^ north);
    // In the southern quadrants the curve is transposed, and in the south-east also reversed.
    const std::uint32_t transpose = (x ^ y) & (north - 1), reverse = (north - 1) & (0 - east);
    x ^= transpose ^ reverse;
    y ^= transpose ^ reverse;
  }
  return position;
}

/// The edges (for level 0) or boxes that a box holds, numbered within their level.
IdRange<std::size_t> children_of_box(const Graph& graph, const std::vector<std::size_t>& first_box,
                                     std::size_t level, std::size_t box) {
  const std::size_t below = level == 0 ? graph.tree.edges.size() : first_box[level] - first_box[level - 1];
  return {box * kTreeFanOut, std::min(below, (box + 1) * kTreeFanOut)};
}

}  // namespace

std::vector<std::size_t> edge_tree_levels(std::size_t edges) {
  std::vector<std::size_t> first{0};
  for (std::size_t count = edges; count > 1 || (count == 1 && first.size() == 1);) {
    count = (count + kTreeFanOut - 1) / kTreeFanOut;
    first.push_back(first.back() + count);
  }
  return first;
}

EdgeTree build_edge_tree(const Graph& graph) {
  std::vector<Box> edge_boxes;
  std::vector<std::pair<std::uint64_t, EdgeId>> order;
  for (const auto edge : ids<EdgeId>(graph.edge_count())) {
    edge_boxes.push_back(box_of_edge(graph, edge));
    order.emplace_back(hilbert_position(edge_boxes.back()), edge);
  }
  std::ranges::sort(order);

  const auto first = edge_tree_levels(order.size());
  std::vector<Box> boxes(first.back());
  const auto put = [&](std::size_t level, std::size_t child, const Box& box) {
    Box& parent = boxes[first[level] + child / kTreeFanOut];
    parent = child % kTreeFanOut == 0 ? box : joined(parent, box);
  };
  for (std::size_t i = 0; i < order.size(); ++i) put(0, i, edge_boxes[index(order[i].second)]);
  for (std::size_t level = 1; level + 1 < first.size(); ++level) {
    for (std::size_t i = first[level - 1]; i < first[level]; ++i) put(level, i - first[level - 1], boxes[i]);
  }
  return {{order.size(), [&](std::size_t i) { return order[i].second; }},
          pack_points<std::size_t>(boxes.size(), [&](std::size_t i) { return boxes[i].south_west; }),
          pack_points<std::size_t>(boxes.size(), [&](std::size_t i) { return boxes[i].north_east; })};
}

void for_each_edge_in(const Graph& graph, const Box& box, const std::function<void(EdgeId)>& visit) {
  for_each_edge_near(graph, box, [&](EdgeId edge) {
    if (boxes_meet(box, box_of_edge(graph, edge))) visit(edge);
  });
}

void for_each_edge_near(const Graph& graph, const Box& box, const std::function<void(EdgeId)>& visit) {
  const EdgeTree& tree = graph.tree;
  if (tree.edges.empty()) return;
  const auto first = edge_tree_levels(tree.edges.size());
  std::vector<std::pair<std::size_t, std::size_t>> open{{first.size() - 2, 0}};
  while (!open.empty()) {
    const auto [level, item] = open.back();
    open.pop_back();
    if (!boxes_meet(box, {tree.south_west[first[level] + item], tree.north_east[first[level] + item]}))
      continue;
    for (const auto child : children_of_box(graph, first, level, item)) {
      if (level > 0) {
        open.emplace_back(level - 1, child);
      } else {
        visit(tree.edges[child]);
      }
    }
  }
}

// Distances here are taken in the plane that touches the globe at the point. That orders nearby roads as
// great circles do, and far ones well enough to say how far the map is.
NearestSegments::NearestSegments(const Graph& graph, LatLon point)
    : graph_(graph),
      point_(point),
      east_scale_(std::cos(point.lat * std::numbers::pi / 180)),
      first_box_(edge_tree_levels(graph.tree.edges.size())) {
  if (!graph.tree.edges.empty()) push_box(first_box_.size() - 2, 0);
}

void NearestSegments::push_box(std::size_t level, std::size_t box) {
  const LatLon low = degrees(graph_.tree.south_west[first_box_[level] + box]);
  const LatLon high = degrees(graph_.tree.north_east[first_box_[level] + box]);
  const double north = std::max({low.lat - point_.lat, point_.lat - high.lat, 0.0});
  double east = 0;
  if (point_.lon < low.lon || point_.lon > high.lon) {
    east = east_scale_ * std::min(std::abs(wrap_degrees(low.lon - point_.lon)),
                                  std::abs(wrap_degrees(high.lon - point_.lon)));
  }
  queue_.push({north * north + east * east, static_cast<std::uint32_t>(level + 1),
               static_cast<std::uint32_t>(box), 0, 0});
}

void NearestSegments::push_segments(EdgeId edge) {
  const ArcId arc = forward_arc(edge);
  LatLon from = degrees(graph_.shape_node(arc, 0).point);
  for (std::size_t i = 1, size = graph_.shape_size(arc); i < size; ++i) {
    const LatLon to = degrees(graph_.shape_node(arc, i).point);
    const double x = east_scale_ * wrap_degrees(from.lon - point_.lon), y = from.lat - point_.lat;
    const double dx = east_scale_ * wrap_degrees(to.lon - from.lon), dy = to.lat - from.lat;
    const auto push = [&](double share) {
      const double east = x + share * dx, north = y + share * dy;
      queue_.push({east * east + north * north, 0, static_cast<std::uint32_t>(edge),
                   static_cast<std::uint32_t>(i - 1), share});
    };
    if (graph_.has_shapes()) {
      const double squared = dx * dx + dy * dy;
      push(squared > 0 ? std::clamp(-(x * dx + y * dy) / squared, 0.0, 1.0) : 0);
    } else {
      push(0);
      push(1);
    }
    from = to;
  }
}

std::optional<SegmentPoint> NearestSegments::next() {
  while (!queue_.empty()) {
    const Entry entry = queue_.top();
    queue_.pop();
    if (entry.level == 0) {
      const auto edge = static_cast<EdgeId>(entry.item);
      const auto end = [&](std::size_t i) { return degrees(graph_.shape_node(forward_arc(edge), i).point); };
      return SegmentPoint{edge, entry.segment, entry.share,
                          between(end(entry.segment), end(entry.segment + 1), entry.share)};
    }
    for (const auto child : children_of_box(graph_, first_box_, entry.level - 1, entry.item)) {
      if (entry.level > 1)
        push_box(entry.level - 2, child);
      else
        push_segments(graph_.tree.edges[child]);
    }
  }
  return std::nullopt;
}

}  // namespace ksp
