#pragma once

#include <memory>
#include <vector>

#include "analysis/reach/bit_grid.hpp"
#include "base/geo.hpp"

namespace ksp {

/// The outer ring, counter-clockwise, and then the holes, clockwise. Each ends with its first point.
using FixedPolygon = std::vector<std::vector<FixedPoint>>;
using MultiPolygon = std::vector<FixedPolygon>;

/// Where the cells of a grid lie, in ten-millionths of a degree. Longitudes may run on past 180°.
struct GridOnEarth {
  /// The middle of the cell (0, 0).
  PointInPlane origin;
  /// A cell's width and height.
  PointInPlane cell;
};

/// Makes valid areas, each of which holds the one before, by the library GEOS. For one thread.
class NestedAreas {
 public:
  NestedAreas();
  ~NestedAreas();
  NestedAreas(const NestedAreas&) = delete;
  NestedAreas& operator=(const NestedAreas&) = delete;

  /// A grid's outlines without their steps, widened where the last area sticks out, and cut at 180°.
  MultiPolygon next(const std::vector<BitGrid::Shape>& shapes, const GridOnEarth& grid);

 private:
  class Geos;
  std::unique_ptr<Geos> geos_;
};

}  // namespace ksp
