#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "text/rows.hpp"

namespace ksp {

namespace limits {
/// GeoJSON or GraphML with a network in it, unpacked. Its table is kept in memory.
inline constexpr std::size_t kNetworkDocumentBytes = std::size_t{1} << 30U;
}  // namespace limits

enum class FeatureKind : std::uint8_t { points, lines, points_or_areas };

struct FeatureRows {
  /// The properties, the shape as "geometry", and a feature's own "id" unless a property has that name.
  StoredRows rows;
  /// The name that the file gives its coordinate system, if any.
  std::string crs;
  /// How many features had a shape of another kind.
  std::size_t left_out = 0;
};

/// The first character of a text that is not blank, whatever its encoding; 0 if there is none near the start.
char first_mark(ByteSource& unpacked_source);

/// Reads a FeatureCollection, a Feature, or a sequence of them. `lines` must allow long lines, and outlive
/// the result. Throws InputError.
FeatureRows read_geojson_rows(LineReader& lines, FeatureKind kind);

}  // namespace ksp
