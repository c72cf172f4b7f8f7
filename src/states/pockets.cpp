#include "states/pockets.hpp"

#include <array>
#include <numeric>

#include "states/local_access.hpp"

namespace ksp {
namespace {

class PocketFinder {
 public:
  explicit PocketFinder(const Graph& graph)
      : graph_(graph), rules_(graph.rules), has_rule_(graph.edge_count()), stops_all_(graph.node_count()) {
    for (const auto node : ids<NodeId>(graph.node_count()))
      stops_all_[index(node)] = (rules_.node_facts[node] & node_fact::kBlocked) != 0;
    for (std::size_t i = 0; i < rules_.arcs.arc.size(); ++i)
      has_rule_[index(edge_of(rules_.arcs.arc[i]))] = true;
    for (std::size_t i = 0; i < rules_.nodes.node.size(); ++i) {
      stops_all_[index(rules_.nodes.node[i])] = false;
      graph.for_each_arc(rules_.nodes.node[i], [&](ArcId arc) { has_rule_[index(edge_of(arc))] = true; });
    }
  }

  RuledPockets find() const {
    const std::vector<bool> core = find_core();
    const std::vector<std::size_t> pocket = join_edges([&](std::size_t node) { return !core[node]; });
    const std::size_t edges = graph_.edge_count();
    const std::size_t nodes = graph_.node_count();
    RuledPockets found{.unsettled = std::vector<bool>(edges),
                       .ruled_junction = std::vector<bool>(nodes),
                       .way_out = std::vector<bool>(nodes)};

    std::vector<bool> pocket_has_rule(edges), pocket_has_local(edges);
    for (const auto edge : ids<EdgeId>(edges)) {
      if (has_rule_[index(edge)]) pocket_has_rule[pocket[index(edge)]] = true;
      if (is_local(forward_arc(edge)) || is_local(backward_arc(edge)))
        pocket_has_local[pocket[index(edge)]] = true;
    }
    for (const auto edge : ids<EdgeId>(edges)) {
      if (!pocket_has_rule[pocket[index(edge)]]) continue;
      found.unsettled[index(edge)] = true;
      for (const std::size_t end : ends(edge)) found.ruled_junction[end] = true;
    }
    for (std::size_t ban = 0; ban < rules_.bans.rule.size(); ++ban) {
      if (rules_.bans.rule[ban] == 0) continue;
      for (const auto i : range_of(rules_.bans.first_arc, ban))
        found.ruled_junction[index(graph_.head(rules_.bans.arcs[i]))] = true;
    }

    // The turns at a ruled junction also depend on the depths in its other pockets.
    std::vector<bool> needed = pocket_has_rule;
    for (const auto edge : ids<EdgeId>(edges)) {
      const auto [from, to] = ends(edge);
      const bool touches = found.ruled_junction[from] || found.ruled_junction[to];
      if (touches && pocket_has_local[pocket[index(edge)]]) needed[pocket[index(edge)]] = true;
    }
    for (const auto edge : ids<EdgeId>(edges)) {
      if (!needed[pocket[index(edge)]]) continue;
      found.edges.push_back(edge);
      for (const std::size_t end : ends(edge)) found.way_out[end] = core[end];
    }
    return found;
  }

 private:
  std::array<std::size_t, 2> ends(EdgeId edge) const {
    return {index(graph_.tail(forward_arc(edge))), index(graph_.head(forward_arc(edge)))};
  }
  bool is_local(ArcId arc) const { return (rules_.arc_facts[arc] & arc_fact::kLocal) != 0; }

  /// For each edge, one that stands for all those that it meets at the junctions that `joins` accepts, and so
  /// on.
  template <class Joins>
  std::vector<std::size_t> join_edges(Joins joins) const {
    // A forest, whose roots stand for the groups. It takes far less memory than a graph to search.
    std::vector<std::size_t> group(graph_.edge_count());
    std::iota(group.begin(), group.end(), 0);
    const auto root_of = [&](std::size_t edge) {
      while (group[edge] != edge) {
        group[edge] = group[group[edge]];
        edge = group[edge];
      }
      return edge;
    };
    for (const auto node : ids<NodeId>(graph_.node_count())) {
      if (stops_all_[index(node)] || !joins(index(node))) continue;
      const std::size_t root =
          root_of(index(edge_of(graph_.topology.out_arc[graph_.topology.first_out[node]])));
      graph_.for_each_arc(node, [&](ArcId arc) { group[root_of(index(edge_of(arc)))] = root; });
    }
    for (std::size_t edge = 0; edge < group.size(); ++edge) group[edge] = root_of(edge);
    return group;
  }

  /// By node. Only what holds most of its piece of the map is sure to outweigh all else under every ruling.
  std::vector<bool> find_core() const {
    const std::vector<std::size_t> piece = join_edges([](std::size_t) { return true; });
    std::vector<Centimetres> piece_length(piece.size());
    std::vector<ArcId> sure;
    VertexPairs sure_ends;
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      const std::size_t edge = index(edge_of(arc));
      if (is_local(arc) || !(has_rule_[edge] || graph_.is_open(arc))) continue;
      piece_length[piece[edge]] += graph_.length(arc);
      const std::size_t tail = index(graph_.tail(arc));
      const std::size_t head = index(graph_.head(arc));
      if (has_rule_[edge] || stops_all_[tail] || stops_all_[head]) continue;
      sure.push_back(arc);
      sure_ends.emplace_back(tail, head);
    }

    const std::vector<std::size_t> component = strong_components_of(sure_ends, graph_.node_count());
    std::vector<Centimetres> length(component.size());
    std::vector<bool> is_core(component.size());
    for (std::size_t i = 0; i < sure.size(); ++i) {
      const std::size_t own = component[sure_ends[i].first];
      if (own != component[sure_ends[i].second]) continue;
      length[own] += graph_.length(sure[i]);
      is_core[own] = 2 * length[own] > piece_length[piece[index(edge_of(sure[i]))]];
    }
    std::vector<bool> core(component.size());
    for (std::size_t node = 0; node < core.size(); ++node) core[node] = is_core[component[node]];
    return core;
  }

  const Graph& graph_;
  const RuleTable& rules_;
  /// By edge: it or one of its ends has a rule.
  std::vector<bool> has_rule_;
  /// By node: a barrier without a rule.
  std::vector<bool> stops_all_;
};

}  // namespace

RuledPockets find_ruled_pockets(const Graph& graph) {
  if (!graph.rules.empty()) return PocketFinder(graph).find();
  return {.unsettled = std::vector<bool>(graph.edge_count()),
          .ruled_junction = std::vector<bool>(graph.node_count())};
}

}  // namespace ksp
