#pragma once

#include <vector>

#include "describe/answer.hpp"
#include "describe/directions/passages.hpp"

namespace ksp::directions {

/// What is told from one departure to one arrival: a leg, or several in a row when the stops between them are
/// silent.
struct Drive {
  /// An arc of a leg, as far as it is driven.
  struct Stretch {
    ArcId arc;
    Centimetres offset, length;
    /// With the turn at its end.
    Milliseconds duration;
    /// From the stretch before; null for the first, and after a stop inside a road.
    const Passage* passage;
    /// The waypoint at which its leg begins.
    std::size_t waypoint;
  };

  /// The route's legs from waypoint `first` to waypoint `last`. The answer and the passages must outlive it.
  Drive(const Answer& answer, const Route& route, std::size_t first, std::size_t last, Passages& passages);

  const std::vector<Place>& places;
  const Place &start, &end;
  /// Their figures add up to the legs'.
  std::vector<Stretch> stretches;
};

/// The direction of travel where a stretch begins, and where it ends.
double bearing_at_start(const Graph& graph, const Drive::Stretch& stretch);
double bearing_at_end(const Graph& graph, const Drive::Stretch& stretch);

}  // namespace ksp::directions
