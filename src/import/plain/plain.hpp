#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "import/network.hpp"
#include "import/plain/survey.hpp"
#include "text/decimal_costs.hpp"

namespace ksp {

struct PlainOptions {
  /// The file with the nodes' coordinates. Without it, the one that customarily lies beside the graph.
  std::optional<std::filesystem::path> coordinates;
  /// The names of a table's columns, where they are not the usual ones.
  ByRole columns;
  StatedUnits units;
  bool undirected = false;
  /// Whether routes may only start or end at a centroid.
  bool block_centroids = false;
  /// For links that list their allowed uses.
  Profile profile = Profile::car;
};

struct PlainImport {
  PlainNetwork network;
  /// Lines for the import's summary.
  std::vector<std::string> notes;
  /// Once the network is complete, it has only its basis and the units that were settled on.
  Survey survey;
};

/// Ends a file's costs, and gives them to its edges: one each, or with `both_ways` two. Throws InputError.
void assign_costs(DecimalCosts costs, bool both_ways, const LineReader& lines, PlainImport& result);

/// Reads a GMNS folder, or any file but OSM data, telling its format by the contents. Throws InputError,
/// naming the file and the line, and UsageError for an option that does not suit the format.
PlainImport read_plain(const std::filesystem::path& path, const PlainOptions& options = {});

}  // namespace ksp
