#include "graph/graph.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/choices.hpp"
#include "text/numerals.hpp"

namespace ksp {
namespace {

constexpr std::array<std::string_view, 4> kProfileNames{"car", "bike", "foot", "truck"};

template <class Key, class KeyOf>
std::optional<NodeId> find_sorted_node(const Labels& labels, const Key& key, KeyOf key_of) {
  const auto& nodes = labels.sorted_nodes;
  const auto i = partition_point(nodes.size(), [&](std::size_t at) { return key_of(nodes[at]) < key; });
  if (i == nodes.size() || key_of(nodes[i]) != key) return std::nullopt;
  return nodes[i];
}

}  // namespace

ShapeNode Graph::shape_node(ArcId arc, std::size_t i) const {
  const std::size_t last = shape_size(arc) - 1;
  if (i == 0 || i == last) {
    const NodeId node = i == 0 ? tail(arc) : head(arc);
    return {shapes.node[node], from_osm() ? labels.node_id[node] : 0};
  }
  const std::size_t inner = shapes.first_inner[edge_of(arc)] + (is_backward(arc) ? last - i : i) - 1;
  return {shapes.inner[inner], shapes.inner_id[inner]};
}

Centimetres Graph::drawn_length(EdgeId edge) const {
  if (from_osm() || !has_shapes()) return costs.length[edge];
  const ArcId arc = forward_arc(edge);
  Centimetres sum{};
  for (std::size_t i = 1; i < shape_size(arc); ++i)
    sum += segment_length(shape_node(arc, i - 1).point, shape_node(arc, i).point);
  return sum;
}

Centimetres Graph::offset_of_drawn(EdgeId edge, Centimetres along, Centimetres drawn) const {
  const Centimetres length = costs.length[edge];
  if (along >= drawn) return length;
  if (drawn == length) return along;
  return std::min(length, Centimetres::rounded(along.as_double() / drawn.as_double() * length.as_double()));
}

std::string Graph::node_label(NodeId node) const {
  return labels.node_id.empty() ? std::string(labels.node_name[index(node)])
                                : std::to_string(labels.node_id[node]);
}

std::string Graph::edge_label(EdgeId edge) const {
  return labels.edge_id.empty() ? std::string(labels.edge_name[index(edge)])
                                : std::to_string(labels.edge_id[edge]);
}

std::optional<NodeId> Graph::find_node(std::string_view label) const {
  if (labels.node_id.empty()) {
    return find_sorted_node(labels, label, [&](NodeId node) { return labels.node_name[index(node)]; });
  }
  const auto id = parse_id(label);
  if (!id) return std::nullopt;
  return find_sorted_node(labels, *id, [&](NodeId node) { return labels.node_id[node]; });
}

Box Graph::bounds() const {
  const std::size_t root = tree.south_west.lat.size() - 1;
  return {tree.south_west[root], tree.north_east[root]};
}

std::optional<std::int64_t> parse_id(std::string_view text) { return parse_whole(text); }

std::string_view name_of(Metric metric) { return metric == Metric::time ? "time" : "distance"; }

std::string_view name_of(Profile profile) { return kProfileNames[index(profile)]; }

Profile parse_profile(std::string_view name) {
  return static_cast<Profile>(choose("profile", name, kProfileNames));
}

}  // namespace ksp
