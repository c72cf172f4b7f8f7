#pragma once

#include <optional>
#include <vector>

#include "import/plain/plain.hpp"

namespace ksp {

/// What a network's coordinates have proved to be.
struct Placing {
  /// The metres along each edge's line; empty unless the coordinates are degrees.
  std::vector<double> metres;
  /// The same in the coordinates' own unit, for those that are not.
  std::vector<double> plane_lengths;
  /// The unit in which the file's lengths agree with the lines, if there is one.
  std::optional<Unit> fitting_unit;
  /// With degrees and lengths: the metres on the map for one unit of length, on the typical edge.
  std::optional<double> metres_per_unit;
};

/// Tests the survey's coordinates against its lengths and its stated system, and gives the network its points
/// and shapes, with notes.
Placing place_network(PlainImport& result);

/// Of the values that are finite and above 0; nothing if there are none.
std::optional<double> median_of_positive(std::vector<double> values);

}  // namespace ksp
