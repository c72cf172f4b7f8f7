#pragma once

#include <cmath>
#include <cstdint>
#include <string_view>
#include <vector>

#include "weights/weights.hpp"

/// Junctions of an OSM graph as a traveller sees them.
namespace ksp::directions {

/// What the signs say of a road.
struct Street {
  std::string_view name, ref;
  RoadClass road_class = RoadClass::residential;
  WayFlags flags = 0;
  /// In this direction the bike is pushed or carried.
  bool pushed = false;

  Street() = default;
  Street(const Weights& weights, ArcId arc);

  bool is_labelled() const { return !name.empty() || !ref.empty(); }
  bool is_link() const { return (flags & way_flag::kLink) != 0; }
  bool is_roundabout() const { return (flags & way_flag::kRoundabout) != 0; }
  bool is_ferry() const { return (flags & way_flag::kFerry) != 0; }
  /// A motorway or a trunk road, or a slip road of one.
  bool is_fast() const { return road_class <= RoadClass::trunk; }
  /// The main carriageway of a fast road.
  bool is_highway() const { return is_fast() && !is_link(); }
  /// Whether one travels on both alike: not by ferry on just one, nor pushing a bike.
  bool same_mode(const Street& other) const {
    return is_ferry() == other.is_ferry() && pushed == other.pushed;
  }
  /// Whether both are labelled, and people would call them one road.
  bool same_as(const Street& other) const;
  bool shares_a_number(const Street& other) const;
};

/// As OSRM has it: "driving", "cycling", "pushing bike", "walking" or "ferry".
std::string_view mode_name(const Graph& graph, const Street& street);

/// A road that meets a junction.
struct Branch {
  /// Leaves the junction.
  ArcId arc;
  /// In the direction in which the route takes it, or would.
  Street street;
  /// Away from the junction.
  double bearing = 0;
  /// The turn into it: 0 is straight on, and right is positive.
  double angle = 0;
  /// Whether that turn is legal.
  bool enterable = false;
  /// Whether it looks so to the traveller, who also sees the roads that a limit, an hour or a ban on trucks
  /// shuts.
  bool inviting = false;
};

struct Junction {
  FixedPoint point;
  /// In order of bearing.
  std::vector<Branch> branches;
  /// The branches by which the route comes and goes; the same one when it turns round.
  std::size_t in = 0, out = 0;
  bool is_mini_roundabout = false;

  /// Between two arcs that follow each other.
  Junction(const Weights& weights, ArcId arriving, ArcId leaving);

  const Branch& from() const { return branches[in]; }
  const Branch& onto() const { return branches[out]; }
  /// Of the branches that the route does not use, the one for which `wanted` holds and whose angle is closest
  /// to the given one; null if there is none.
  template <class Wanted>
  const Branch* closest(double angle, Wanted wanted) const {
    const Branch* best = nullptr;
    for (const Branch& branch : branches) {
      if (&branch == &from() || &branch == &onto() || !wanted(branch)) continue;
      if (best == nullptr || std::abs(branch.angle - angle) < std::abs(best->angle - angle)) best = &branch;
    }
    return best;
  }
};

}  // namespace ksp::directions
