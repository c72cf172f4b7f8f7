#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "routing/router.hpp"
#include "search/budget.hpp"

namespace ksp {

/// Moves the points that the map itself has in a one-way trap, such as a carriageway that leaves the extract.
/// So each is one place, as a start and as a destination. A trap that only limits or closures make moves no
/// point here.
void leave_traps(const Weights& weights, std::span<const Waypoint> points, const Options& options,
                 std::vector<Place>& places, Budget& budget);

/// One point of a table, as every route would have it.
struct LocatedPoint {
  /// Not ok without a place: the point is off the network, or it is blocked and has no_route.
  Status status = Status::ok;
  std::string message;
  /// Where a route first tries it.
  std::optional<Place> place;
  /// Where it moves when it is on a fragment and there is no route. Absent if that would block it.
  std::optional<Place> refuge;
  /// Set for a blocked point, and for one that is blocked wherever it has to move.
  std::shared_ptr<const Blockage> blocked_by;
  /// For needs_router(): the small pieces that it is on as it moves, with kNo for a trap. Empty on a network.
  std::vector<NodeId> pieces;
};

/// The messages call each "the point". Throws an Error with Status::gave_up when interrupted.
std::vector<LocatedPoint> locate_each(const Weights& weights, std::span<const Waypoint> points,
                                      const Options& options, const Interrupt& interrupt = {});

/// Whether a route between the two may use other places than both `place`s, or both
/// `refuge.value_or(place)`s. Ask a Router then, with Options::blocked_has_no_route.
bool needs_router(const LocatedPoint& a, const LocatedPoint& b);

}  // namespace ksp
