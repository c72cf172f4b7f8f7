#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/geo.hpp"
#include "base/situation.hpp"
#include "base/units.hpp"
#include "graph/road.hpp"
#include "ranking/algorithm.hpp"
#include "weights/edits.hpp"

namespace ksp {

class WeightsTimeline;

/// A side of the road. The curb is the one that traffic keeps to.
enum class RoadSide : std::uint8_t { either, opposite, curb };

/// Everything about a query but its points. Users set these by name; see engine/option_table.cpp.
struct Options {
  std::size_t k = 3;
  Metric metric = Metric::time;
  Algorithm algorithm = Algorithm::automatic;
  std::optional<double> max_stretch;
  bool diverse = false;
  std::optional<double> max_overlap;
  double radius_m = 1000;
  /// In search steps; absent for the algorithm's default.
  std::optional<std::uint64_t> work_limit;
  bool explain = false;
  /// These three, and the metric, decide the weights. A Router is given those, and reads none of the four.
  Edits edits;
  Situation situation;
  bool prefers_quiet_roads = true;
  /// No turning round at a stop, other than at a dead end.
  bool continue_straight = false;
  /// The side on which to pass every point, or each, or each stop. A Planner puts them on the points.
  std::vector<RoadSide> approaches;
  /// The direction of travel at the start, in degrees clockwise from north.
  std::optional<double> heading;
  /// Whether routes are written with their turn-by-turn directions.
  bool directions = false;
  bool choice_set = false;
  /// Whether `k` was asked for, so that no other option's default replaces it.
  bool k_given = false;
  std::optional<double> penalty_factor;
  /// Whether to report what each route is made of, and its links one by one; see describe/attributes.hpp.
  bool attributes = false, links = false;
  /// Lets Router::route() leave overlaps and path sizes out, for a caller that may never read them.
  bool overlaps_on_demand = false;
  /// Whether a blocked point has no route, rather than one from the nearest usable road.
  bool blocked_has_no_route = false;
  /// Which of the two gave the situation its time.
  bool departs = false, arrives = false;
  /// Whether the map stands for the whole trip as it does at that time.
  bool frozen = false;
  /// The time spent at every stop, or at each in turn.
  std::vector<Milliseconds> stays;
  /// The weights at other moments, which a Planner supplies. Null where they never change, or are frozen.
  std::shared_ptr<const WeightsTimeline> timeline;

  /// Whether the routes are chosen to differ, rather than the very shortest.
  bool wants_different() const { return diverse || choice_set; }
  /// The limits in force, with their defaults for different routes.
  std::optional<double> stretch_limit() const {
    return wants_different() ? max_stretch.value_or(choice_set ? 2 : 1.4) : max_stretch;
  }
  /// The work limit on applying areas, and on snapping. Each has its own steps, and never very few.
  std::uint64_t limit_beside_search() const;
  double overlap_limit() const { return max_overlap.value_or(choice_set ? 0.9 : 0.7); }
};

/// Throws UsageError when options contradict each other.
void validate(const Options& options);

}  // namespace ksp
