#include "weights/link_finder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <tuple>
#include <unordered_set>

namespace ksp {
namespace {

/// A road's id in the form that the graph stores.
class SoughtRoad {
 public:
  SoughtRoad(const Graph& graph, std::string_view id) : graph_(graph), name_(id), id_(parse_id(id)) {}

  static bool are_named(const Graph& graph) { return graph.labels.edge_name.size() > 0; }
  /// The same for all arcs of a road, and seldom for two roads.
  static std::int64_t number_of(const Graph& graph, ArcId arc) {
    if (are_named(graph)) return hash_of(name_at(graph, arc));
    return graph.from_osm() ? graph.labels.way_id[graph.way(arc)] : graph.labels.edge_id[graph.label_of(arc)];
  }

  std::int64_t number() const { return are_named(graph_) ? hash_of(name_) : id_.value_or(0); }
  bool has(ArcId arc) const {
    if (!graph_.may_be_open(arc)) return false;
    return are_named(graph_) ? name_at(graph_, arc) == name_ : id_ == number_of(graph_, arc);
  }

 private:
  static std::string_view name_at(const Graph& graph, ArcId arc) {
    return graph.labels.edge_name[index(graph.label_of(arc))];
  }
  static std::int64_t hash_of(std::string_view name) {
    return static_cast<std::int64_t>(std::hash<std::string_view>{}(name));
  }

  const Graph& graph_;
  std::string_view name_;
  std::optional<std::int64_t> id_;
};

/// The fewest arcs of the road that lead on from `first` to a node, without turning back; none if none do.
std::vector<ArcId> along_road(const Graph& graph, const SoughtRoad& road, ArcId first, NodeId to) {
  if (graph.head(first) == to) return {first};
  struct Step {
    ArcId arc;
    std::size_t before;
  };
  std::vector<Step> steps{{first, 0}};
  std::unordered_set<NodeId> passed{graph.tail(first)};
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const ArcId arc = steps[at].arc;
    if (graph.head(arc) == to) {
      std::vector<ArcId> arcs{arc};
      for (std::size_t i = at; i > 0; i = steps[i].before) arcs.push_back(steps[steps[i].before].arc);
      std::ranges::reverse(arcs);
      return arcs;
    }
    if (!passed.insert(graph.head(arc)).second) continue;
    graph.for_each_arc(graph.head(arc), [&](ArcId next) {
      if (next != opposite(arc) && road.has(next)) steps.push_back({next, at});
    });
  }
  return {};
}

/// How many of the junctions inside these arcs no added road has made. Added ways have negative ids.
std::size_t old_junctions_inside(const Graph& graph, const std::vector<ArcId>& arcs) {
  std::size_t count = 0;
  for (std::size_t i = 1; i < arcs.size(); ++i) {
    bool added = false;
    graph.for_each_arc(graph.tail(arcs[i]), [&](ArcId arc) {
      added = added || (graph.from_osm() && graph.labels.way_id[graph.way(arc)] < 0);
    });
    if (!added) ++count;
  }
  return count;
}

std::vector<ArcId> link_on_road(const Graph& graph, const LinkKey& key, NodeId from, NodeId to) {
  const SoughtRoad road(graph, key.road);
  // A link's id is odd against the order of its road's nodes, in every import.
  const auto doubt = [&](const std::vector<ArcId>& arcs) {
    const bool other_direction = key.link && (*key.link % 2 != 0) != is_backward(arcs.front());
    const bool other_id = std::cmp_not_equal(key.link.value_or(-1), index(arcs.front()));
    return std::tuple(old_junctions_inside(graph, arcs), other_direction, other_id,
                      graph.shape_size(arcs.front()));
  };
  std::vector<ArcId> best;
  graph.for_each_arc(from, [&](ArcId first) {
    if (!road.has(first)) return;
    std::vector<ArcId> arcs = along_road(graph, road, first, to);
    if (!arcs.empty() && (best.empty() || doubt(arcs) < doubt(best))) best = std::move(arcs);
  });
  return best;
}

std::vector<ArcId> links_between(const Graph& graph, const LinkKey& key, NodeId from, NodeId to) {
  std::vector<ArcId> arcs;
  graph.for_each_arc(from, [&](ArcId arc) {
    if (graph.head(arc) == to && graph.may_be_open(arc)) arcs.push_back(arc);
  });
  for (const ArcId arc : arcs) {
    if (std::cmp_equal(key.link.value_or(-1), index(arc))) return {arc};
  }
  return arcs;
}

}  // namespace

std::vector<ArcId> LinkFinder::find(const LinkKey& key) {
  std::vector<ArcId> arcs = arcs_for(key);
  ++asked_;
  if (arcs.empty() && unmatched_++ == 0) first_unmatched_ = key;
  return arcs;
}

std::vector<ArcId> LinkFinder::arcs_for(const LinkKey& key) {
  if (key.has_nodes()) {
    const auto from = graph_.find_node(key.from_node);
    const auto to = graph_.find_node(key.to_node);
    if (!from || !to) return {};
    return key.road.empty() ? links_between(graph_, key, *from, *to) : link_on_road(graph_, key, *from, *to);
  }
  if (!key.link) return whole_road(key.road);
  if (*key.link < 0 || std::cmp_greater_equal(*key.link, graph_.arc_count())) return {};
  const auto arc = static_cast<ArcId>(*key.link);
  const bool fits = key.road.empty() ? graph_.may_be_open(arc) : SoughtRoad(graph_, key.road).has(arc);
  return fits ? std::vector{arc} : std::vector<ArcId>{};
}

std::vector<ArcId> LinkFinder::whole_road(const std::string& road) {
  if (by_road_.empty()) {
    by_road_.reserve(graph_.arc_count());
    for (const auto arc : ids<ArcId>(graph_.arc_count()))
      by_road_.emplace_back(SoughtRoad::number_of(graph_, arc), arc);
    std::ranges::sort(by_road_);
  }
  const SoughtRoad sought(graph_, road);
  std::vector<ArcId> arcs;
  for (const auto& entry :
       std::ranges::equal_range(by_road_, sought.number(), {}, &std::pair<std::int64_t, ArcId>::first)) {
    if (sought.has(entry.second)) arcs.push_back(entry.second);
  }
  return arcs;
}

void LinkFinder::warn_of_unmatched(std::string_view kind, std::vector<std::string>& warnings) const {
  if (unmatched_ == 0) return;
  warnings.push_back(fmt::format("{} of {} {} rows matched no link, the first being that of {}", unmatched_,
                                 asked_, kind, link_words(graph_, first_unmatched_)));
}

LinkKey key_of_link(const Graph& graph, ArcId arc) {
  return {.link = static_cast<std::int64_t>(index(arc)),
          .road = graph.from_osm() ? std::to_string(graph.labels.way_id[graph.way(arc)])
                                   : graph.edge_label(graph.label_of(arc)),
          .from_node = graph.node_label(graph.tail(arc)),
          .to_node = graph.node_label(graph.head(arc))};
}

std::string link_words(const Graph& graph, const LinkKey& key) {
  const std::string road =
      key.road.empty() ? "the link" : fmt::format("{} {:.80}", graph.from_osm() ? "way" : "arc", key.road);
  if (key.has_nodes())
    return fmt::format("{} from node {:.80} to node {:.80}", road, key.from_node, key.to_node);
  return key.link ? fmt::format("link {}", *key.link) : road;
}

}  // namespace ksp
