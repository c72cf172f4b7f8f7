#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "text/csv.hpp"
#include "weights/link_key.hpp"

/// The columns by which a file names links, as ksp's own files do.
namespace ksp {

/// They come first in a layout, and its own columns count on from kLinkKeyColumns.
enum LinkKeyColumn : std::uint8_t { kKeyLink, kKeyRoad, kKeyFromNode, kKeyToNode, kLinkKeyColumns };

/// `link`, `way` or `arc`, `from_node` and `to_node`, followed by the table's own columns.
std::vector<ColumnSpec> link_key_columns(const std::vector<ColumnSpec>& own);

/// Empty if the row names nothing. Throws InputError for one node alone, or a link that is needed and is no
/// number.
LinkKey link_key_in(const CsvReader& row);

}  // namespace ksp
