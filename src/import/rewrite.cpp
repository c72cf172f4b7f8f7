#include "import/rewrite.hpp"

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "base/error.hpp"
#include "graph/graph_file.hpp"
#include "weights/prepared.hpp"

namespace ksp {

ImportResult reread_graph(const std::filesystem::path& input, const ImportOptions& options) {
  if (options.progress) options.progress("checking the graph", 0);
  GraphFile file = open_graph(input, Check::structure);
  Graph& graph = file.graph;
  const auto refuse = [&](std::string_view cause) {
    throw UsageError(fmt::format("{}: {}; import the file that it was made from", input.string(), cause));
  };
  if (options.profile != Profile::car && options.profile != graph.profile)
    refuse("a graph keeps its profile");
  if (options.coordinates || !options.columns.empty() || !options.units.empty() || options.undirected ||
      options.block_centroids)
    refuse("coordinates, column, unit, undirected and block-centroids are not for a finished graph");

  if (options.settings) refuse("a graph keeps its settings");
  if (options.add_roads) refuse("roads cannot be added to a finished graph");

  if (!options.hierarchy) {
    graph.hierarchies = {};
  } else if (options.only_metric) {
    const Hierarchy kept = graph.hierarchies[index(*options.only_metric)];
    if (kept.empty()) refuse("the graph has no hierarchy for that metric");
    graph.hierarchies = {};
    graph.hierarchies[index(*options.only_metric)] = kept;
  }
  if (graph.hierarchies[index(Metric::time)].empty()) graph.lower_bounds = {};
  if (graph.lacks_ruled_states()) graph = prepared_graph(graph, [](const Weights& same) { return same; });
  ImportSummary summary{.kept = {{graph.node_count(), "nodes"}, {graph.edge_count(), "edges"}}};
  summary.notes.push_back(fmt::format(
      "the graph had format version {}; its roads and costs are kept as they were", file.version));
  return {std::move(graph), std::move(summary)};
}

}  // namespace ksp
