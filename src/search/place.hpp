#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/geo.hpp"
#include "base/ids.hpp"

namespace ksp {

/// What keeps a route away from a point's home, which is where the point snaps without limits, timed rules
/// and closures.
struct Blockage {
  /// "way", "node", "relation", or a plain graph's "arc"; and its id.
  std::string_view subject;
  std::string id;
  /// One of the two is empty: OSM tags as "key=value", or the name of an option.
  std::string tag;
  std::string_view option;
  /// The name of the road, if it has one.
  std::string street;
  /// From the home to the place that is used instead.
  double moved_m = 0;
};

/// A point on the network: a junction, or a point inside an edge of an OSM graph.
struct Place {
  /// kNo inside an edge.
  NodeId node = kNo<NodeId>;
  /// The edge that a coordinate was snapped to; kNo for a place given as a node.
  EdgeId edge = kNo<EdgeId>;
  /// Along the edge's forward arc.
  Centimetres offset{};
  /// The one direction in which the edge may be driven here, when a bearing says so. A place with one
  /// is never a junction, though its offset may be an end of the edge.
  ArcId only_arc = kNo<ArcId>;
  /// Absent without coordinates.
  std::optional<LatLon> point;
  /// From the coordinate that was asked for.
  double snap_m = 0;
  /// At a stop: the route turns round only where it could without the stop.
  bool straight_on = false;
  /// At a junction: roads for local traffic may lead from and to it, even though a public road does.
  bool by_local_roads = false;
  /// The coordinate that was asked for, if it was one.
  std::optional<LatLon> asked;
  /// Set when this place stands in for a home that is far off.
  std::shared_ptr<const Blockage> blocked_by;

  bool at_junction() const { return node != kNo<NodeId>; }
  bool same_spot(const Place& other) const {
    return node == other.node && (at_junction() || (edge == other.edge && offset == other.offset));
  }
};

}  // namespace ksp
