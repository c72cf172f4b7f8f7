#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/buckets.hpp"
#include "base/ids.hpp"
#include "text/columns.hpp"
#include "text/wkt.hpp"

namespace ksp {

struct Unit {
  std::string_view name;
  /// In metres, seconds, or metres a second.
  double size = 1;
};

enum class Quantity : std::uint8_t { length, time, speed };

/// From any usual spelling.
std::optional<Unit> parse_unit(Quantity quantity, std::string_view text);
/// The unit that a column's heading names: "length_km", "Time (min)", "miles".
std::optional<Unit> unit_in_heading(Quantity quantity, std::string_view heading);

enum class Coordinates : std::uint8_t { unstated, degrees, plane };

/// From the name of a coordinate system: "EPSG:4326", "32619", "urn:ogc:def:crs:OGC:1.3:CRS84", "+proj=utm".
Coordinates coordinates_of_crs(std::string_view crs);
/// Whether the name is that of a zone of UTM, whose unit is the metre.
bool is_utm(std::string_view crs);

/// The units that a file or the user has stated.
struct StatedUnits {
  std::optional<Unit> length, time, speed;
  Coordinates coordinates = Coordinates::unstated;
  /// Otherwise a projection may be in feet.
  bool plane_in_metres = false;

  bool are_imperial() const {
    return length ? length->name == "miles" || length->name == "feet" : speed && speed->name == "mph";
  }
  /// From the values of --unit. Throws UsageError.
  static StatedUnits parse(const ByRole& given);
};

/// In which directions an edge may be taken.
enum class Passage : std::uint8_t { forward, backward, both, closed };

/// What an edge's cost is.
enum class CostBasis : std::uint8_t {
  /// The edges have their costs, which measure nothing that we know of.
  given,
  /// They have their costs, which are `lengths`, but for the blanks among those.
  length,
  /// They have their costs, which are `times`.
  time,
  /// Length over speed.
  speed,
  /// The length of the edge's line.
  line
};

/// What the files say of a network, in their own units. Lengths and coordinates explain each other, so
/// neither means anything until both are read; see settle(). Each list is empty, or has an entry for each
/// node or edge. NaN is a blank.
struct Survey {
  StatedUnits units;
  CostBasis basis = CostBasis::given;
  std::vector<PlanePoint> nodes;
  /// The nodes that are marked as centroids.
  std::vector<NodeId> centroids;
  /// In either direction. An edge without points is straight.
  Buckets<PlanePoint> lines;
  std::vector<double> lengths, times, speeds;
  std::vector<Passage> passages;
  /// Each edge's line in its file, where a blank may have to be refused.
  std::vector<std::size_t> rows;
  /// Whether times alone make two metrics, with the lengths of the lines.
  bool measures_lines = false;
  /// Whether the column `capacity` is for one lane; nothing while that is not known.
  std::optional<bool> capacity_per_lane;
};

}  // namespace ksp
