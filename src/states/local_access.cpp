#include "states/local_access.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <limits>
#include <map>

#include "base/buckets.hpp"

namespace ksp {
namespace {

/// The one vertex that stands for all junctions of the core.
constexpr std::uint32_t kCoreVertex = 0;
constexpr std::uint32_t kUnreachedDepth = std::numeric_limits<std::uint32_t>::max();

/// An open arc between two vertices: junctions, except that each road at a barrier ends at one of its own.
struct AccessArc {
  std::uint32_t tail, head;
  ArcId arc;
  bool local, private_use;
  Centimetres length;
};

/// A depth is two counts. The upper half is odd on private roads and even on others. The lower half starts
/// again whenever that changes, and is odd on destination-only roads.
std::uint32_t depth_on(const AccessArc& arc, std::uint32_t beside) {
  constexpr std::uint32_t kHalf = 1U << 16U;
  const auto raised_until_odd_is = [](bool odd, std::uint32_t count) {
    return (count % 2 == 1) == odd ? count : std::min(count + 1, kHalf - 2);
  };
  const std::uint32_t upper = raised_until_odd_is(arc.private_use, beside / kHalf);
  const std::uint32_t lower = upper == beside / kHalf ? beside % kHalf : 0;
  return upper * kHalf + raised_until_odd_is(arc.local && !arc.private_use, lower);
}

/// In each connected piece of the network, the vertices that public roads join both ways and that have the
/// greatest length of public road at them.
std::vector<std::uint32_t> main_public_vertices(const std::vector<AccessArc>& arcs, std::size_t count) {
  VertexPairs public_arcs, both_ways;
  for (const AccessArc& arc : arcs) {
    if (!arc.local) public_arcs.emplace_back(arc.tail, arc.head);
    both_ways.insert(both_ways.end(), {{arc.tail, arc.head}, {arc.head, arc.tail}});
  }
  const auto component = strong_components_of(public_arcs, count),
             piece = strong_components_of(both_ways, count);
  std::vector<std::size_t> size(count), largest(count, count);
  for (const AccessArc& arc : arcs) {
    for (const auto end : {arc.tail, arc.head}) size[component[end]] += arc.local ? 0 : arc.length.count();
  }
  size[component[kCoreVertex]] = std::numeric_limits<std::size_t>::max();
  for (std::size_t v = 0; v < count; ++v) {
    std::size_t& best = largest[piece[v]];
    if (best == count || size[component[v]] > size[best]) best = component[v];
  }
  std::vector<std::uint32_t> vertices;
  for (std::uint32_t v = 0; v < count; ++v) {
    if (component[v] == largest[piece[v]]) vertices.push_back(v);
  }
  return vertices;
}

/// Each vertex's depth, following arcs from their `near` end to their `far` one. What cannot be reached
/// counts as 0.
std::vector<std::uint32_t> vertex_depths(const std::vector<AccessArc>& arcs, std::size_t count,
                                         const std::vector<std::uint32_t>& main,
                                         std::uint32_t AccessArc::* near, std::uint32_t AccessArc::* far) {
  const Buckets<std::uint32_t> onward(count, [&](auto put) {
    for (std::uint32_t i = 0; i < arcs.size(); ++i) put(arcs[i].*near, i);
  });
  std::vector<std::uint32_t> depth(count, kUnreachedDepth);
  for (const auto v : main) depth[v] = 0;
  std::map<std::uint32_t, std::vector<std::uint32_t>> open_by_depth{{0, main}};
  for (auto& [level, open] : open_by_depth) {
    while (!open.empty()) {
      const auto v = open.back();
      open.pop_back();
      for (const auto i : onward[v]) {
        const auto reached = depth_on(arcs[i], depth[v]);
        if (reached >= depth[arcs[i].*far]) continue;
        depth[arcs[i].*far] = reached;
        open_by_depth[reached].push_back(arcs[i].*far);
      }
    }
  }
  std::ranges::replace(depth, kUnreachedDepth, 0U);
  return depth;
}

}  // namespace

std::vector<std::size_t> strong_components_of(const VertexPairs& arcs, std::size_t count) {
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, arcs.begin(),
                                                   arcs.end(), count);
  std::vector<std::size_t> component(count);
  boost::strong_components(
      graph, boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph)));
  return component;
}

Depths local_depths(const Graph& graph, const RuledRoads& roads, std::span<const EdgeId> edges) {
  std::uint32_t count = kCoreVertex + 1;
  ZeroedArray<NodeId, std::uint32_t> vertex_of(graph.node_count());
  for (const EdgeId edge : edges) {
    for (const NodeId end : {graph.tail(forward_arc(edge)), graph.head(forward_arc(edge))}) {
      if (vertex_of[end] == kCoreVertex && !roads.has(end, node_fact::kCore)) vertex_of[end] = count++;
    }
  }
  const auto vertex = [&](NodeId node) {
    return roads.has(node, node_fact::kBlocked) ? count++ : vertex_of[node];
  };
  std::vector<AccessArc> arcs;
  const auto add_if_open = [&](std::uint32_t tail, std::uint32_t head, ArcId arc) {
    if (!roads.open[arc]) return;
    arcs.push_back({tail, head, arc, roads.has(arc, arc_fact::kLocal), roads.has(arc, arc_fact::kPrivate),
                    graph.length(arc)});
  };
  for (const EdgeId edge : edges) {
    const auto from = vertex(graph.tail(forward_arc(edge)));
    const auto to = vertex(graph.head(forward_arc(edge)));
    add_if_open(from, to, forward_arc(edge));
    add_if_open(to, from, backward_arc(edge));
  }
  Depths depths(graph.arc_count());
  if (std::ranges::none_of(arcs, &AccessArc::local)) return depths;

  const auto main = main_public_vertices(arcs, count);
  const auto inward = vertex_depths(arcs, count, main, &AccessArc::tail, &AccessArc::head);
  const auto outward = vertex_depths(arcs, count, main, &AccessArc::head, &AccessArc::tail);
  for (const AccessArc& arc : arcs) {
    const auto out = depth_on(arc, outward[arc.head]), in = depth_on(arc, inward[arc.tail]);
    depths[arc.arc] = {out, in, out > outward[arc.tail], in > inward[arc.head]};
  }
  return depths;
}

}  // namespace ksp
