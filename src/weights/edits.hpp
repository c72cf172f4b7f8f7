#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/geo.hpp"
#include "base/units.hpp"
#include "graph/road.hpp"

namespace ksp {

/// One row of a speeds file: the OSM segment from one node to the next.
struct SegmentSpeed {
  std::int64_t from = 0, to = 0;
  /// 0 closes.
  double kmh = 0;
};

/// A turn at the OSM junction `via`. The other two nodes are the next on their roads, or the next junctions.
struct NodeTurn {
  std::int64_t from = 0, via = 0, to = 0;
};

/// One file of new costs for a plain graph's arcs.
struct NewCosts {
  /// Empty when the rows stand for the ids from 1 on.
  std::vector<std::string> ids;
  /// One for each row, or with `both_ways` two, times ten to the power `decimals`. kInfinite closes.
  std::vector<Cost> costs;
  bool both_ways = false;
  int decimals = 0;
};

/// Closures and traffic.
struct Changes {
  /// Ways with any of these bits of way_flag.
  WayFlags avoid = 0;
  /// OSM way ids, or a plain graph's arc ids.
  std::vector<std::string> avoid_ways;
  std::vector<Polygon> avoid_areas;
  std::vector<SegmentSpeed> speeds;
  std::vector<NodeTurn> avoid_turns;
  std::vector<NewCosts> costs;

  bool empty() const {
    return avoid == 0 && avoid_ways.empty() && avoid_areas.empty() && speeds.empty() && avoid_turns.empty() &&
           costs.empty();
  }
};

}  // namespace ksp
