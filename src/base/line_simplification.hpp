#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace ksp {

struct PointInPlane {
  double x = 0, y = 0;
};

/// The positions of the points that Douglas and Peucker's method keeps, in order. The ends always stay.
/// The time may grow with the square of the points.
std::vector<std::size_t> simplified_positions(std::span<const PointInPlane> line, double tolerance);

}  // namespace ksp
