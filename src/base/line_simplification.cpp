// The only file that includes Boost.Geometry, which is slow to compile.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include "base/line_simplification.hpp"

#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace {

struct NumberedPoint {
  double x = 0, y = 0;
  std::size_t position = 0;
};

}  // namespace

BOOST_GEOMETRY_REGISTER_POINT_2D(NumberedPoint, double, boost::geometry::cs::cartesian, x, y)

namespace ksp {

std::vector<std::size_t> simplified_positions(std::span<const PointInPlane> line, double tolerance) {
  boost::geometry::model::linestring<NumberedPoint> whole, kept;
  whole.reserve(line.size());
  for (const PointInPlane& point : line) whole.push_back({point.x, point.y, whole.size()});
  boost::geometry::simplify(whole, kept, tolerance);

  std::vector<std::size_t> positions;
  positions.reserve(kept.size() + 1);
  for (const NumberedPoint& point : kept) positions.push_back(point.position);
  // Boost leaves one point of a line that ends where it began.
  if (positions.size() == 1 && line.size() > 1) positions.push_back(line.size() - 1);
  return positions;
}

}  // namespace ksp
