#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "describe/answer.hpp"
#include "routing/options.hpp"

namespace ksp {

/// Degrees clockwise from north, and how far to either side of that a road may run.
struct Bearing {
  double degrees = 0, tolerance = 180;
};

/// What a waypoint's text stands for. A Router takes only nodes; see places/waypoints.hpp for the rest.
enum class PointText : std::uint8_t { node, name, node_or_name };

/// A start, stop or destination, as asked for.
struct Waypoint {
  /// A coordinate, or text.
  std::variant<LatLon, std::string> where;
  /// In place of Options::radius_m; may be infinite.
  std::optional<double> radius_m;
  std::optional<Bearing> bearing;
  /// Where the coordinate must lie as the route passes it. It binds only on a two-way road.
  RoadSide side = RoadSide::either;
  PointText text_is = PointText::node;
  /// For a coordinate that was looked up.
  std::shared_ptr<const NameMatch> name;
  /// A zone's centroid stands for an area, so it keeps off motorways, slip roads, bridges and tunnels.
  bool is_zone = false;
  /// Where an earlier answer put it. It then stays there, even on a closed road.
  std::shared_ptr<const Place> pinned;
};

/// Asked every few thousand steps. Returning true ends the search as the work limit does.
using Interrupt = std::function<bool()>;

/// Answers queries on one graph, which must outlive it. It owns the search memory, so use one for each
/// thread, and keep it: queries after the first do no work in proportion to the graph.
class Router {
 public:
  explicit Router(const Graph& graph);
  ~Router();
  Router(Router&&) noexcept;
  Router& operator=(Router&&) noexcept;

  /// Routes from the first point to the last, by way of the others. The weights stand for the options'
  /// metric, vehicle, time and edits. "No route" and "off the network" are answers; bad options throw
  /// UsageError.
  Answer route(std::span<const Waypoint> points, const Options& options,
               const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt = {});

  /// Fills in Answer::hints, for an answer that route() gave to the same points and options.
  void add_hints(std::span<const Waypoint> points, const Options& options, Answer& answer,
                 const Interrupt& interrupt = {});

  /// For an answer that lacks them.
  void add_overlaps(Answer& answer);

  /// Begins a query whose routes are taken one at a time with next(); Options::k is ignored, except as the
  /// number of routes to aim for under Options::diverse. The answer has no routes. Any other call ends the
  /// query.
  Answer start(std::span<const Waypoint> points, const Options& options,
               const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt = {});
  /// The next route, with its overlap but no path size. The work limit applies to each call.
  std::optional<Route> next();
  /// Why next() returned nothing.
  Ended ended() const;

  /// Up to `count` places within the radius, nearest first, each on a different segment.
  std::vector<Place> nearest(const Waypoint& point, std::size_t count, const Options& options,
                             const std::shared_ptr<const Weights>& weights);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ksp
