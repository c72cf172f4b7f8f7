#include "import/osm/edges.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <tuple>

#include "base/error.hpp"
#include "base/limits.hpp"

namespace ksp::osm {
namespace {

using NodeRun = std::span<const std::uint32_t>;

/// Calls `visit` for each longest stretch of two or more nodes that are all in the file.
template <class Visit>
void for_each_run(const Extract& extract, const Extract::Way& way, Visit visit) {
  const auto nodes = extract.nodes_of(way);
  for (std::size_t first = 0, last = 0; first < nodes.size(); first = ++last) {
    while (last < nodes.size() && extract.nodes[nodes[last]].present()) ++last;
    if (last - first >= 2) visit(nodes.subspan(first, last - first));
  }
}

enum class NodeRole : std::uint8_t { unused, inner, junction };

/// Open before closed, public before local before private, sure before ruled, ridden before pushed, then the
/// cheaper.
bool better_direction(const RoadNetwork::Direction& a, const RoadNetwork::Direction& b) {
  const auto key = [](const RoadNetwork::Direction& d) {
    return std::tuple(!d.open, d.local, d.private_use, d.rule != kNo<RuleId>, d.pushed, d.cost, d.way);
  };
  return key(a) < key(b);
}

class WaySplitter {
 public:
  WaySplitter(const Extract& extract, SkipCounts& skipped) : extract_(extract), skipped_(skipped) {}

  SplitWays split() && {
    network().settings = extract_.settings;
    for (const auto& [node, newest] : extract_.exit_numbers) network().exit_numbers[node] = newest.second;
    network().rules = extract_.rule_book.rules();
    find_junctions();
    for (const auto& way : extract_.ways) add_way(way);
    split_.first_arc.push_back(network().edges.size());
    merge_repeated_edges();
    return std::move(split_);
  }

 private:
  RoadNetwork& network() { return split_.network; }
  /// What a node makes of the roads that touch it. One that is closed is a barrier, and leaves them open.
  Access gate_access(std::uint32_t node) const {
    const Access access = extract_.nodes[node].rules.access;
    return access == Access::closed ? Access::open : access;
  }
  /// Or may be one, by its rule.
  bool is_local_gate(std::uint32_t node) const {
    return gate_access(node) != Access::open || extract_.nodes[node].rules.rule != kNo<RuleId>;
  }

  void find_junctions() {
    std::vector<NodeRole> roles(extract_.nodes.size(), NodeRole::unused);
    std::size_t segments = 0;
    for (const auto& way : extract_.ways) {
      for_each_run(extract_, way, [&](NodeRun run) {
        segments += run.size() - 1;
        for (std::size_t i = 0; i < run.size(); ++i) {
          const bool end = i == 0 || i + 1 == run.size();
          const bool plain = roles[run[i]] == NodeRole::unused && extract_.nodes[run[i]].rules == NodeRules{};
          // Roads that touch a private gate are local, so those are kept to one segment.
          // The tip of a way that doubles back is a dead end.
          const bool cut =
              end || is_local_gate(run[i - 1]) || is_local_gate(run[i + 1]) || run[i - 1] == run[i + 1];
          roles[run[i]] = plain && !cut ? NodeRole::inner : NodeRole::junction;
        }
      });
    }
    const auto junctions =
        static_cast<std::size_t>(std::count(roles.begin(), roles.end(), NodeRole::junction));
    const auto inner = static_cast<std::size_t>(std::count(roles.begin(), roles.end(), NodeRole::inner));
    if (junctions > limits::kNodes || segments - inner > limits::kEdges) {
      throw InputError(
          fmt::format("there are more than {} junctions or {} roads between them; cut a smaller extract",
                      limits::kNodes, limits::kEdges));
    }
    network().junctions.reserve(junctions);
    network().inner_nodes.reserve(inner);
    network().edges.reserve(segments - inner);
    network().ways.reserve(extract_.ways.size());

    junction_of_.assign(roles.size(), kNo<NodeId>);
    for (std::size_t i = 0; i < roles.size(); ++i) {
      if (roles[i] != NodeRole::junction) continue;
      const auto& node = extract_.nodes[i];
      junction_of_[i] = static_cast<NodeId>(network().junctions.size());
      network().junctions.push_back({extract_.node_ids[i], node.point, node.rules.access == Access::closed,
                                     node.rules.signal, node.rules.turning_place, node.rules.rule,
                                     node.rules.mini_roundabout});
    }
  }

  void add_way(const Extract::Way& way) {
    auto& edges = network().edges;
    const auto first_edge = edges.size();
    split_.first_arc.push_back(first_edge);
    for_each_run(extract_, way, [&](NodeRun run) {
      for (std::size_t start = 0, end = 1; end < run.size(); ++end) {
        if (junction_of_[run[end]] == kNo<NodeId>) continue;
        add_edge(way, run.subspan(start, end - start + 1));
        start = end;
      }
    });
    const auto nodes = extract_.nodes_of(way);
    const auto absent =
        std::count_if(nodes.begin(), nodes.end(), [&](auto node) { return !extract_.nodes[node].present(); });
    skipped_.add(Skip::absent_node, static_cast<std::uint64_t>(absent));
    if (edges.size() == first_edge) return skipped_.add(Skip::way_without_segments);

    // A clipped ferry's duration is for a length that we do not know.
    set_times(way.rules, absent == 0 ? way.rules.duration : 0_s, std::span(edges).subspan(first_edge));
    network().ways.push_back({way.id, way.name, way.ref, way.rules.road_class, way.rules.flags, way.signs});
  }

  void add_edge(const Extract::Way& way, NodeRun run) {
    const WayRules& rules = way.rules;
    const auto& nodes = extract_.nodes;
    RoadNetwork::Edge edge{junction_of_[run.front()], junction_of_[run.back()], network().inner_nodes.size(),
                           run.size() - 2};
    for (std::size_t i = 1; i < run.size(); ++i) {
      edge.length += segment_length(nodes[run[i - 1]].point, nodes[run[i]].point);
      if (i + 1 < run.size())
        network().inner_nodes.push_back({nodes[run[i]].point, extract_.node_ids[run[i]]});
    }
    const Access by_gates = std::max(gate_access(run.front()), gate_access(run.back()));
    for (const std::size_t direction : {0, 1}) {
      const Travel& travel = rules.travel[direction];
      const Access access = std::max(travel.access, by_gates);
      const bool open = access != Access::closed;
      edge.directions[direction] = {.open = open,
                                    .local = open && access != Access::open,
                                    .private_use = access == Access::private_use,
                                    .pushed = open && travel.pushed,
                                    .ferry = rules.road_class == RoadClass::ferry,
                                    .for_cars_only = rules.for_cars_only[direction],
                                    .against_way = direction == 1,
                                    .half_lanes = way.half_lanes[direction],
                                    .rule = open ? rules.rule : kNo<RuleId>,
                                    .way = static_cast<WayId>(network().ways.size())};
    }
    network().edges.push_back(edge);
  }

  /// A `whole` time that is not 0 is shared among the edges by length.
  static void set_times(const WayRules& rules, Milliseconds whole, std::span<RoadNetwork::Edge> edges) {
    double total = 0;
    for (const auto& edge : edges) total += edge.length.as_double();
    for (auto& edge : edges) {
      const auto length = edge.length.as_double();
      for (const std::size_t i : {0, 1}) {
        auto& direction = edge.directions[i];
        if (!direction.open) continue;
        direction.fixed_time = whole > 0_s && total > 0;
        const double time = direction.fixed_time ? whole.as_double() * length / total
                                                 : rules.travel[i].milliseconds_for(edge.length);
        direction.duration = Milliseconds::rounded(time);
        direction.cost = static_cast<Cost>(std::llround(time * rules.travel[i].penalty));
      }
    }
  }

  /// Every node that two ways share is a junction, so only edges of one segment can repeat.
  void merge_repeated_edges() {
    auto& edges = network().edges;
    std::vector<std::pair<std::uint64_t, std::size_t>> segments;  // both ends, edge
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const auto [low, high] = std::minmax(edges[i].from, edges[i].to);
      if (edges[i].inner_count == 0) segments.emplace_back(index(low) << 32U | index(high), i);
    }
    std::sort(segments.begin(), segments.end());
    std::vector<std::size_t> original(edges.size());
    std::iota(original.begin(), original.end(), 0);
    for (std::size_t i = 1; i < segments.size(); ++i) {
      if (segments[i].first == segments[i - 1].first)
        original[segments[i].second] = original[segments[i - 1].second];
    }

    std::size_t kept = 0;
    split_.arcs.resize(edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (original[i] == i) {
        split_.arcs[i] = forward_arc(static_cast<EdgeId>(kept));
        edges[kept++] = edges[i];
        continue;
      }
      const auto arc = split_.arcs[original[i]];
      auto& merged = edges[index(edge_of(arc))];
      const std::size_t flipped = merged.from == edges[i].from ? 0 : 1;
      split_.arcs[i] = flipped == 0 ? arc : opposite(arc);
      for (const std::size_t direction : {0, 1}) {
        auto& held = merged.directions[direction ^ flipped];
        held = std::min(held, edges[i].directions[direction], better_direction);
      }
    }
    skipped_.add(Skip::repeated_segment, edges.size() - kept);
    edges.resize(kept);
  }

  const Extract& extract_;
  SkipCounts& skipped_;
  SplitWays split_;
  std::vector<NodeId> junction_of_;
};

}  // namespace

SplitWays split_ways(const Extract& extract, SkipCounts& skipped) {
  return WaySplitter(extract, skipped).split();
}

}  // namespace ksp::osm
