#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "describe/directions/drive.hpp"
#include "describe/directions/signs.hpp"

namespace ksp::directions {

/// A manoeuvre, and the stretches from there to the next one.
struct Step {
  Move move = Move::depart;
  std::optional<Direction> direction;
  Street street;
  /// Which exit of a roundabout, from 1; 0 for none.
  std::size_t exit = 0;
  std::string_view rotary_name;
  FixedPoint point;
  double bearing_before = 0, bearing_after = 0;
  std::size_t first_stretch = 0, last_stretch = 0;
  Centimetres length{};
  /// The manoeuvre's own; null if it is not at a junction.
  const Passage* passage = nullptr;
  /// As in Sign.
  std::string_view destinations, exits;
  /// The turns that follow within a few paces, and are told with it.
  std::vector<Direction> then;
};

/// From depart to arrive.
std::vector<Step> make_steps(const Weights& weights, const Drive& drive);

/// The street that a place was snapped to; of a node given by its id, one that meets there.
Street street_at(const Weights& weights, const Place& place);

}  // namespace ksp::directions
