#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "routing/router.hpp"

namespace ksp {

struct BatchRow {
  std::string id;
  /// Start, stops and destination.
  std::vector<Waypoint> points;
  /// Why the row cannot be routed, if so. Its answer is then `invalid`, with this message.
  std::string fault;
  /// From 0; Planner::batch() sets it.
  std::size_t number = 0;
  /// Cells of the input that the output repeats; see OutputSettings::carried.
  std::vector<std::string> carried;
  /// For each route, the cells of OutputSettings::route_columns.
  std::vector<std::vector<std::string>> route_cells;
};

/// The next row, or nothing at the end.
using RowSource = std::function<std::optional<BatchRow>()>;

}  // namespace ksp
