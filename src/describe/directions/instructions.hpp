#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "describe/answer.hpp"

/// Turn-by-turn directions for routes on OSM graphs.
namespace ksp::directions {

/// What to do at one place, and the way from there to the next. Its views last as long as the graph.
struct Instruction {
  /// In English: "Turn left onto Mill Lane".
  std::string text;
  /// As OSRM names them. The modifier may be empty.
  std::string_view type, modifier, mode;
  /// Of the road that it leads onto; either may be empty.
  std::string_view name, ref;
  /// Which exit of a roundabout, from 1; 0 for none.
  std::size_t exit = 0;
  FixedPoint point;
  /// Over a route they add up to the route's.
  Centimetres length{};
  Milliseconds duration{};
};

/// Each leg from departing to arriving. Empty unless the graph is from OSM.
std::vector<Instruction> instructions(const Answer& answer, const Route& route);

}  // namespace ksp::directions
