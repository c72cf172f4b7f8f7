#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "matching/fix.hpp"
#include "routing/router.hpp"

namespace ksp {

struct BatchRow {
  std::string id;
  /// Start, stops and destination.
  std::vector<Waypoint> points;
  /// Why the row cannot be routed, if so. Its answer is then `invalid`, with this message.
  std::string fault;
  /// From 0; run_batch() sets it.
  std::size_t number = 0;
  /// Cells of the input that the output repeats; see OutputSettings::carried.
  std::vector<std::string> carried;
  /// For each route, the cells of OutputSettings::route_columns.
  std::vector<std::vector<std::string>> route_cells;
  /// A row with a trace in place of points is not routed, and is left to its handler.
  std::vector<Fix> fixes;
};

}  // namespace ksp
