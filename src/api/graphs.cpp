// Importing, opening and saving graphs.

#include "api/inside.hpp"
#include "base/version.hpp"
#include "graph/graph_file.hpp"
#include "import/import.hpp"

namespace ksp::v1 {

using detail::Access;
using detail::with_public_errors;

Graph Access::graph(const ksp::Graph& inner, std::string import_summary) {
  Graph graph;
  graph.network_ = std::make_shared<Network>(inner);
  graph.network_->import_summary = std::move(import_summary);
  return graph;
}

std::string version() { return std::string(ksp::version()); }

std::string Graph::profile() const {
  const auto profile = network_->engine.graph().profile;
  return profile ? std::string(name_of(*profile)) : "";
}

std::size_t Graph::node_count() const { return network_->engine.graph().node_count(); }
bool Graph::has_coordinates() const { return network_->engine.graph().has_coordinates(); }

std::string Graph::import_summary() const { return network_->import_summary; }

void Graph::save(const std::filesystem::path& path) const {
  with_public_errors([&] {
    check_graph_name(path);
    return save_graph(network_->engine.graph(), path);
  });
}

Graph import_graph(const std::filesystem::path& source, const ImportOptions& options) {
  return with_public_errors([&] {
    ksp::ImportOptions inner{parse_profile(options.profile), options.coordinates, options.hierarchy};
    inner.columns = parse_by_role("columns", options.columns);
    inner.units = parse_by_role("units", options.units);
    inner.undirected = options.undirected;
    inner.block_centroids = options.block_centroids;
    if (options.metric) inner.only_metric = parse_metric(*options.metric);
    inner.add_roads = options.add_roads;
    inner.settings = options.settings;
    const ImportResult result = ksp::import_graph(source, inner);
    return Access::graph(result.graph, describe(result.summary));
  });
}

Graph open(const std::filesystem::path& path) {
  return with_public_errors([&] { return Access::graph(open_graph(path, Check::on_use).graph); });
}

}  // namespace ksp::v1
