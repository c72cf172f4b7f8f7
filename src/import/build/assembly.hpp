#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/buckets.hpp"
#include "graph/packing.hpp"
#include "import/network.hpp"

/// The steps that building an OSM graph and a plain one have in common.
namespace ksp {

void report_stage(const BuildOptions& options, std::string_view stage);

/// Throws InputError past the limits on nodes and edges.
void check_graph_size(std::size_t nodes, std::size_t edges);

/// Fills in the topology but for `open`, from each arc's head.
void set_heads(Graph& graph, std::size_t nodes, const std::vector<NodeId>& heads);

/// Fills in the order that Graph::find_node searches.
void sort_node_labels(Graph& graph);

/// Adds what is derived from the rest: the spatial index and, if wanted, a hierarchy for each metric.
void add_indexes(Graph& graph, const BuildOptions& options);

}  // namespace ksp
