#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "import/osm/extract.hpp"
#include "import/plain/plain.hpp"

/// Roads that are not in the input, from a file of GeoJSON lines. Only their ends are joined to the network,
/// with a note for each join. Both throw InputError, naming the file and the line, as for a loose end.
namespace ksp {

/// The lines' properties are OSM tags. New ways and nodes get ids from -1 down.
void add_osm_roads(const std::filesystem::path& file, osm::Extract& extract, std::vector<std::string>& notes);

/// The lines' properties are a table's columns, in the units of the network, which must be settled. New nodes
/// get the ids after the last, and the pieces of a link that is split keep its id.
void add_plain_roads(const std::filesystem::path& file, const PlainOptions& options, PlainImport& base);

}  // namespace ksp
