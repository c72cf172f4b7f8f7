#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "base/progress.hpp"
#include "graph/graph.hpp"
#include "import/summary.hpp"
#include "text/columns.hpp"

namespace ksp {

struct ImportOptions {
  /// For OSM data, and links that list their allowed uses. Other graphs refuse any profile but the default.
  Profile profile = Profile::car;
  /// For a plain graph: the file with its nodes' coordinates.
  std::optional<std::filesystem::path> coordinates;
  /// Without one the graph is ready far sooner, and each query is slower.
  bool hierarchy = true;
  Progress progress;
  /// For a plain graph: the names of its table's columns, and the units of its figures.
  ByRole columns, units;
  /// For a plain graph: whether every edge runs both ways.
  bool undirected = false;
  /// The one metric that gets a hierarchy. Queries by the other stay exact, but are slower.
  std::optional<Metric> only_metric;
  /// For a plain graph: whether routes may only start or end at a centroid.
  bool block_centroids = false;
  /// GeoJSON lines to join to the network at their ends, with OSM tags or a plain graph's columns.
  std::optional<std::filesystem::path> add_roads;
  /// For OSM data: a TOML file of changes to the default settings.
  std::optional<std::filesystem::path> settings;
};

/// Takes "time" or "distance". Throws UsageError.
Metric parse_metric(std::string_view name);

struct ImportResult {
  Graph graph;
  ImportSummary summary;
};

/// Reads OSM data, a plain graph or a .ksp file, telling which by the file's name and first bytes. Throws
/// InputError, naming the file, or UsageError for an option that does not suit its kind.
ImportResult import_graph(const std::filesystem::path& input, const ImportOptions& options = {});

/// "maps/region.osm.pbf" gives "region.ksp". A .ksp file is rewritten where it is.
std::filesystem::path default_graph_name(const std::filesystem::path& input);

/// Finds out before a long import whether its graph could be saved under this name. Throws InputError if not,
/// and UsageError if that would replace a file named like an input, such as a map or a coordinates file.
void check_graph_name(const std::filesystem::path& output);

}  // namespace ksp
