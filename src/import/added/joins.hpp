#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "base/geo.hpp"
#include "base/ids.hpp"
#include "text/geojson_rows.hpp"

/// What adding roads is for every kind of network: reading lines, and joining their ends.
namespace ksp {

namespace limits {
inline constexpr std::size_t kAddedRoads = 1000;
}  // namespace limits

/// A file of GeoJSON lines in degrees. Throws InputError for anything else.
struct AddedFile {
  explicit AddedFile(const std::filesystem::path& path);
  AddedFile(const AddedFile&) = delete;
  AddedFile& operator=(const AddedFile&) = delete;

  LineReader lines;
  FeatureRows features;
};

struct LinePoint {
  FixedPoint point;
  /// kNo for a point that only gives its line a shape.
  NodeId node = kNo<NodeId>;
  /// False for a node that is not in the file, whose segments are no roads.
  bool placed = true;
};

struct RoadLine {
  std::vector<LinePoint> points;
  /// For notes: "way 12 (High Street)".
  std::string words;
  /// Of an added road: its place in its file.
  std::string where;
};

/// Tells quickly whether an added road could join a segment.
class LooseEnds {
 public:
  explicit LooseEnds(std::span<const RoadLine> added);
  bool may_reach(FixedPoint a, FixedPoint b) const;

 private:
  /// From south to north.
  std::vector<FixedPoint> ends_;
};

/// Moves both ends of each added line onto the nearest road, or failing that onto another added line, and
/// gives each end and what it meets one node. Every line over that segment gets the node too. `nodes` counts
/// the network's, and each new one takes the next id. Throws InputError for a loose end.
void join_ends(std::span<RoadLine> added, std::span<RoadLine> roads, std::size_t& nodes,
               std::vector<std::string>& notes);

}  // namespace ksp
