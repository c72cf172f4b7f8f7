#include "import/build/assembly.hpp"

#include <fmt/core.h>

#include <future>
#include <optional>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "graph/compaction.hpp"
#include "graph/spatial_index.hpp"
#include "search/far_reach.hpp"
#include "weights/contraction.hpp"
#include "weights/ruled.hpp"

namespace ksp {
namespace {

/// A larger graph is compacted as soon as it can be, to leave room for weighing its hierarchies.
constexpr std::size_t kLeastStatesCompactedEarly = 500'000;

/// glibc keeps freed blocks of up to 32 MB, which the far larger ones that follow cannot use.
void return_freed_memory() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

template <class Key, class KeyOf>
Column<std::size_t, NodeId> nodes_sorted_by(std::size_t count, KeyOf key_of) {
  std::vector<std::pair<Key, NodeId>> keyed;
  keyed.reserve(count);
  for (const auto node : ids<NodeId>(count)) keyed.emplace_back(key_of(node), node);
  std::ranges::sort(keyed);
  return {count, [&](std::size_t i) { return keyed[i].second; }};
}

}  // namespace

void report_stage(const BuildOptions& options, std::string_view stage) {
  if (options.progress) options.progress(stage, 0);
}

void check_graph_size(std::size_t nodes, std::size_t edges) {
  if (nodes > limits::kNodes || edges > limits::kEdges) {
    throw InputError(fmt::format("{} nodes and {} edges pass the limit of {} and {}", nodes, edges,
                                 limits::kNodes, limits::kEdges));
  }
}

void set_heads(Graph& graph, std::size_t nodes, const std::vector<NodeId>& heads) {
  const Buckets<ArcId> leaving(nodes, [&](auto put) {
    for (const auto arc : ids<ArcId>(heads.size())) put(index(heads[index(opposite(arc))]), arc);
  });
  graph.topology.first_out = Column<NodeId, std::size_t>(leaving.first);
  graph.topology.out_arc = Column<std::size_t, ArcId>(leaving.values);
  graph.topology.head = Column<ArcId, NodeId>(heads);
}

void sort_node_labels(Graph& graph) {
  Labels& labels = graph.labels;
  labels.sorted_nodes =
      labels.node_id.empty()
          ? nodes_sorted_by<std::string_view>(graph.node_count(),
                                              [&](NodeId node) { return labels.node_name[index(node)]; })
          : nodes_sorted_by<std::int64_t>(graph.node_count(),
                                          [&](NodeId node) { return labels.node_id[node]; });
}

void add_indexes(Graph& graph, const BuildOptions& options) {
  report_stage(options, "building the indexes");
  const bool large = graph.state_count() >= kLeastStatesCompactedEarly;
  auto with_tree = std::async(kOnAnotherThread, [&, copy = graph]() mutable {
    if (copy.has_coordinates()) {
      copy.tree = build_edge_tree(copy);
      copy.states.reach = reach_flags(copy);
    }
    return large ? compacted(std::move(copy)) : std::move(copy);
  });
  std::optional<Contraction> contraction;
  if (options.hierarchy) contraction.emplace(graph);
  graph = with_tree.get();
  if (!contraction) return;

  // One metric at a time: each uses all cores, and their weights are most of an import's memory.
  for (const Metric metric : {Metric::time, Metric::distance}) {
    if (metric == Metric::distance && !graph.has_two_metrics()) continue;
    if (metric != options.only_metric.value_or(metric)) continue;
    if (large) return_freed_memory();
    graph.hierarchies[index(metric)] = contraction->customise(Weights(graph, metric), {.packed = true});
    if (large) graph = compacted(std::move(graph));
  }
  if (wants_bounds(graph))
    graph.lower_bounds = contraction->customise(loosest_weights(graph), {.packed = true});
}

}  // namespace ksp
