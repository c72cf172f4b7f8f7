#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ksp/v1.hpp"

#pragma GCC visibility push(default)

namespace ksp::v1 {

/// As the flags of ksp-reach.
struct ReachOptions {
  /// In a graph with one cost they are in that cost.
  std::vector<double> minutes;
  /// Whether routes lead to the point, and not from it.
  bool inbound = false;
  /// The vehicle, the time and the closures; also `threads` and `interrupt`.
  Options routes = {};
};

struct JunctionInReach {
  std::string node;
  /// That of its best route: seconds, or a plain graph's own cost.
  double cost = 0;
};

struct AreaInReach {
  double minutes = 0;
  /// Each polygon's outer ring, and then its holes. A ring ends with its first point.
  std::vector<std::vector<std::vector<LatLon>>> polygons;
};

/// Unless the status is ok, nothing is within reach.
struct Reach : Outcome {
  /// Those within the largest limit, the nearest first.
  std::vector<JunctionInReach> junctions = {};
  /// One for each limit, the least first; none without coordinates.
  std::vector<AreaInReach> areas = {};
};

struct ZoneSums {
  std::string id;
  /// For each limit, the least first. Empty for a zone that is off the network or blocked.
  std::vector<double> sums;
};

struct Accessibility {
  std::vector<ZoneSums> zones;
  std::vector<std::string> warnings;
};

/// Both throw Error.
Reach reach(const Graph& graph, const Point& point, const ReachOptions& options);
/// For each zone of the file, the sum of a column over the zones that it reaches, itself included.
Accessibility accessibility(const Graph& graph, const std::filesystem::path& zones_file,
                            const std::string& column, const ReachOptions& options);

}  // namespace ksp::v1

#pragma GCC visibility pop
