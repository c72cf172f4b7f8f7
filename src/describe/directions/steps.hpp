#pragma once

#include <optional>
#include <vector>

#include "describe/details.hpp"
#include "describe/directions/turn.hpp"

namespace ksp::directions {

/// What is told from one departure to one arrival: a leg, or several in a row when the stops between them are
/// silent.
struct Drive {
  struct Stretch {
    ArcId arc;
    /// Its first piece.
    std::size_t piece;
    /// Whether it follows the stretch before at a junction, rather than at a stop inside a road.
    bool from_junction;
  };

  /// The route's legs from waypoint `first` to waypoint `last`.
  Drive(const Answer& answer, const Route& route, std::size_t first, std::size_t last);

  /// Their figures add up to the legs'.
  std::vector<Piece> pieces;
  std::vector<Stretch> stretches;
  Place start, end;
};

/// A manoeuvre, and the pieces from there to the next one.
struct Step {
  Move move = Move::depart;
  std::optional<Direction> direction;
  Street street;
  /// Which exit of a roundabout, from 1; 0 for none.
  std::size_t exit = 0;
  std::string_view rotary_name;
  FixedPoint point;
  double bearing_before = 0, bearing_after = 0;
  std::size_t first_piece = 0, last_piece = 0;
  Centimetres length{};
  /// The manoeuvre's own, unless it is not at a junction, and then those that are passed.
  std::vector<Junction> junctions;
  bool at_junction = false;
};

/// From depart to arrive.
std::vector<Step> make_steps(const Weights& weights, const Drive& drive);

/// The street that a place was snapped to; of a node given by its id, one that meets there.
Street street_at(const Weights& weights, const Place& place);

}  // namespace ksp::directions
