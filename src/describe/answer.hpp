#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/situation.hpp"
#include "describe/named_place.hpp"
#include "ranking/algorithm.hpp"
#include "search/trip.hpp"
#include "weights/weights.hpp"

namespace ksp {

struct Explanation;

/// Why a list of routes stops.
enum class Ended : std::uint8_t { count, exhausted, stretch, none_different, work_limit };

std::string_view name_of(Ended ended);

/// "the start", "stop 2" or "the destination".
std::string waypoint_role(std::size_t i, std::size_t count);

/// A point that had to move this far to reach a road is worth telling the user of.
inline constexpr double kFarSnapM = 100;

/// The part of a route from one waypoint to the next.
struct Leg {
  /// Empty when the two waypoints are one place.
  std::vector<ArcId> arcs;
  /// What is not driven of the first arc, at its start, and of the last arc, at its end.
  Centimetres skipped_before{}, skipped_after{};
  Cost cost = 0;
  /// With the turns. 0 in a plain graph.
  Milliseconds duration{};
  /// 0 without coordinates.
  Centimetres length{};
  /// As Path::timed. Where it is not empty, the answer's weights do not have the leg's costs and times.
  std::vector<TimedArc> timed;
  /// Absent unless the query has a time.
  std::optional<Moment> departs;

  std::optional<Moment> arrives() const {
    return departs ? std::optional(*departs + span_of(duration)) : std::nullopt;
  }
};

struct Route {
  std::vector<Leg> legs;
  /// The sums over the legs.
  Cost cost = 0;
  Milliseconds duration{};
  Centimetres length{};
  /// The largest share of its length (in a plain graph, of its cost) that lies on one earlier route.
  double overlap = 0;
  /// The mean, over its length, of one over the number of the answer's routes that use each part.
  double path_size = 1;
  /// The streets that set it apart from the answer's other different routes; else empty. See summary().
  std::string name;
  /// The query's.
  Situation situation;

  std::optional<Moment> departs() const { return legs.empty() ? std::nullopt : legs.front().departs; }
  std::optional<Moment> arrives() const { return legs.empty() ? std::nullopt : legs.back().arrives(); }
};

struct Answer {
  Status status = Status::ok;
  /// Why, unless the status is ok.
  std::string message;
  /// The waypoint that is off the network, when one is.
  std::optional<std::size_t> failed_point;
  Ended ended = Ended::exhausted;
  Metric metric = Metric::time;
  /// The one that ran.
  Algorithm algorithm = Algorithm::automatic;
  bool diverse = false;
  /// A cheaper route may have been left out by a heuristic.
  bool approximate = false;
  /// From snapped points to complete arc sequences.
  double search_ms = 0;
  /// States that the searches settled or measured.
  std::uint64_t settled = 0;
  /// Start, stops and destination as snapped; empty when one could not be.
  std::vector<Place> places;
  std::vector<Route> routes;
  /// The costs that the routes were found under.
  std::shared_ptr<const Weights> weights;
  /// With Options::explain, one for each leg; see ranking/explanation.hpp.
  std::vector<std::shared_ptr<const Explanation>> explanations;
  /// A later start that gives a much cheaper trip, and from Router::add_hints(), roads about as near as those
  /// snapped to that do.
  std::vector<std::string> hints;
  /// For each waypoint, what its name was taken to be, or null. Empty when none was given by name.
  std::vector<std::shared_ptr<const NameMatch>> names;

  const NameMatch* name_at(std::size_t waypoint) const {
    return names.empty() ? nullptr : names[waypoint].get();
  }
  /// The routes have no overlap and path size until Router::add_overlaps().
  bool lacks_overlaps = false;
};

}  // namespace ksp
