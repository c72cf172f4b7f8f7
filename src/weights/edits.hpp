#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/geo.hpp"
#include "base/units.hpp"
#include "graph/road.hpp"
#include "weights/link_key.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// One row of a speeds file: the OSM segment from one node to the next.
struct SegmentSpeed {
  std::int64_t from = 0, to = 0;
  /// 0 closes.
  double kmh = 0;
};

/// One row of a speeds file that names a link or a whole way.
struct LinkSpeed {
  LinkKey link;
  /// 0 closes.
  double kmh = 0;
  /// How many rows for segments come before it. Of two speeds for a segment, the later counts.
  std::size_t segment_rows_before = 0;
};

/// A turn at the OSM junction `via`. The other two nodes are the next on their roads, or the next junctions.
struct NodeTurn {
  std::int64_t from = 0, via = 0, to = 0;
};

/// One file of new costs for a plain graph's arcs, or for links.
struct ListedCosts {
  /// Empty when the rows stand for the ids from 1 on.
  std::vector<std::string> ids;
  /// One for each row, or with `both_ways` two, times ten to the power `decimals`. kInfinite closes.
  std::vector<Cost> costs;
  bool both_ways = false;
  int decimals = 0;
  /// Empty, or the link of each row.
  std::vector<LinkKey> links;
};

/// One file of speeds by time of day.
struct SpeedsByTime {
  /// In place of a speed, each row has the position of its profile.
  std::vector<SegmentSpeed> segments;
  std::vector<LinkSpeed> links;
  /// As in TimedSpeeds.
  std::vector<std::size_t> first_slot{0};
  std::vector<std::uint16_t> speeds;
};

/// Closures, traffic and costs, as a user names them.
struct Edits {
  /// Ways with any of these bits of way_flag.
  WayFlags avoid = 0;
  /// OSM way ids, or a plain graph's arc ids.
  std::vector<std::string> avoid_ways;
  std::vector<Polygon> avoid_areas;
  std::vector<SegmentSpeed> speeds;
  std::vector<NodeTurn> avoid_turns;
  std::vector<ListedCosts> costs;
  std::vector<LinkSpeed> link_speeds;
  /// The vehicle's top speed.
  std::optional<double> top_kmh;
  std::vector<SpeedsByTime> speeds_by_time;

  bool empty() const {
    return speeds_by_time.empty() && !top_kmh && avoid == 0 && avoid_ways.empty() && avoid_areas.empty() &&
           speeds.empty() && avoid_turns.empty() && costs.empty() && link_speeds.empty();
  }
};

/// What came of applying edits.
struct EditReport {
  /// Rows of speeds that name nothing in the graph; absent without any speeds.
  std::optional<std::size_t> unmatched_speeds;
  /// For the user: ways, areas and speeds that matched nothing.
  std::vector<std::string> warnings;
  /// The steps that testing roads against areas took. All else is bounded by the sizes of graph and files.
  std::uint64_t area_steps = 0;
};

struct EditLimits {
  std::uint64_t area_steps = kInfinite;
  /// May be empty.
  std::function<bool()> interrupt;
};

/// Takes no time without edits, and a few passes over the arcs with them. Throws UsageError for an edit that
/// this kind of graph cannot take, and an Error with Status::gave_up at either of the limits.
Weights with_edits(const Weights& weights, const Edits& edits, EditReport& report,
                   const EditLimits& limits = {});
/// Throws as with_edits() would have under this limit.
void check_area_steps(const EditReport& report, std::uint64_t limit);

}  // namespace ksp
