#pragma once

#include <optional>
#include <span>
#include <vector>

#include "graph/spatial_index.hpp"
#include "routing/router.hpp"
#include "search/budget.hpp"

namespace ksp {

/// Hands out the places on open roads within a radius of a coordinate, nearest first. Of a ferry it
/// gives only a landing that no road serves. Given a budget, it spends a step on each segment that it looks
/// at, and stops when that is spent.
class NearbyPlaces {
 public:
  NearbyPlaces(const Weights& weights, LatLon point, double radius_m, std::optional<Bearing> heading,
               Budget* budget = nullptr);
  /// Around a waypoint that is a coordinate.
  NearbyPlaces(const Weights& weights, const Waypoint& point, const Options& options,
               Budget* budget = nullptr);
  /// Also gives places on roads that limits, timed rules or closures have shut, but not on avoided kinds.
  void include_homes() { homes_ = true; }
  std::optional<Place> next();

 private:
  bool usable(ArcId arc, std::size_t segment) const;
  std::optional<Place> place_on(const SegmentPoint& nearest) const;

  const Weights& weights_;
  LatLon point_;
  double radius_m_;
  std::optional<Bearing> heading_;
  RoadSide side_ = RoadSide::either;
  NearestSegments segments_;
  Budget* budget_;
  bool homes_ = false;
};

bool in_tunnel(const Graph& graph, const Place& place);
/// Whether it is on no motorway, slip road, bridge or tunnel.
bool suits_a_zone(const Graph& graph, const Place& place);
/// Whether some vehicle may take the arc at some time, and it is of no kind that is avoided.
bool may_be_home(const Weights& weights, ArcId arc);

/// The start as a coordinate with a bearing, unless it has a bearing already or is no node of the graph.
Waypoint with_heading(const Graph& graph, Waypoint start, double heading);

/// Gives the answer each point's place, which is the nearest but for tunnels and zones, or else its status,
/// message and failed point.
void snap_all(const Weights& weights, std::span<const Waypoint> points, const Options& options,
              Answer& answer, const Interrupt& interrupt = {});

}  // namespace ksp
