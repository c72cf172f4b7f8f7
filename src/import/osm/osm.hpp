#pragma once

#include <filesystem>
#include <optional>

#include "import/network.hpp"
#include "import/osm/objects.hpp"
#include "import/summary.hpp"

namespace ksp {

struct OsmImport {
  RoadNetwork network;
  ImportSummary summary;
};

/// Reads one profile's roads from a regular file. Throws InputError, also when there are no such roads; the
/// caller adds the file's name.
OsmImport read_osm(const std::filesystem::path& path, osm::Format format,
                   const std::shared_ptr<const Settings>& settings, const Progress& progress = {},
                   const std::optional<std::filesystem::path>& added_roads = {});

}  // namespace ksp
