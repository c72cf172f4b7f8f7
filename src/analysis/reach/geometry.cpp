// The only file that uses GEOS. Its coordinates are whole ten-millionths of a degree, so that no rounding can
// spoil what it has found to be valid.

#include "analysis/reach/geometry.hpp"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace ksp {
namespace {

constexpr double kHalfTurnUnits = 1.8e9, kPoleUnits = 0.9e9;
/// In cells. It takes the steps out of a slanting side, and leaves the middle of each cell where it was.
constexpr double kOutlineTolerance = 0.48;
/// About a metre, which keeps an area clear of the one inside it.
constexpr double kNestingMargin = 100;

}  // namespace

class NestedAreas::Geos {
 public:
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

  Geos() : context_(GEOS_init_r()) {
    const auto keep = [](const char* message, void* into) { *static_cast<std::string*>(into) = message; };
    GEOSContext_setErrorMessageHandler_r(context_, keep, &error_);
  }
  ~Geos() {
    last_.reset();
    GEOS_finish_r(context_);
  }
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;

  MultiPolygon next(const std::vector<BitGrid::Shape>& shapes, const GridOnEarth& grid) {
    Geometry area = from_shapes(shapes, grid, kOutlineTolerance);
    // Rings that are simplified one by one may cross. They cannot if they lose only their straight corners.
    if (GEOSisValid_r(context_, area.get()) != 1) area = from_shapes(shapes, grid, 0);
    if (last_) {
      const Geometry inner = own(GEOSBufferWithStyle_r(context_, last_.get(), kNestingMargin, 1,
                                                       GEOSBUF_CAP_SQUARE, GEOSBUF_JOIN_BEVEL, 1));
      area = own(GEOSUnionPrec_r(context_, area.get(), inner.get(), 1));
    }
    last_ = std::move(area);
    return on_earth(*last_);
  }

 private:
  Geometry own(GEOSGeometry* made) const {
    if (made == nullptr) throw std::runtime_error("the geometry library failed: " + error_);
    return Geometry(made, Destroy{context_});
  }

  static std::vector<GEOSGeometry*> given_up(std::vector<Geometry>& parts) {
    std::vector<GEOSGeometry*> pointers;
    pointers.reserve(parts.size());
    for (Geometry& part : parts) pointers.push_back(part.release());
    return pointers;
  }

  Geometry from_ring(BitGrid::Ring ring, const GridOnEarth& grid, double tolerance) const {
    ring.push_back(ring.front());
    const auto kept = simplified_positions(ring, tolerance);
    std::vector<double> coordinates;
    const auto add = [&](PointInPlane point) {
      coordinates.push_back(std::round(grid.origin.x + point.x * grid.cell.x));
      coordinates.push_back(std::round(grid.origin.y + point.y * grid.cell.y));
    };
    constexpr std::size_t kLeastRingPoints = 4;
    if (kept.size() < kLeastRingPoints) {
      std::ranges::for_each(ring, add);
    } else {
      for (const std::size_t position : kept) add(ring[position]);
    }
    const auto size = static_cast<unsigned>(coordinates.size() / 2);
    GEOSCoordSequence* points = GEOSCoordSeq_copyFromBuffer_r(context_, coordinates.data(), size, 0, 0);
    return own(points != nullptr ? GEOSGeom_createLinearRing_r(context_, points) : nullptr);
  }

  Geometry from_shapes(const std::vector<BitGrid::Shape>& shapes, const GridOnEarth& grid,
                       double tolerance) const {
    std::vector<Geometry> polygons;
    polygons.reserve(shapes.size());
    for (const BitGrid::Shape& shape : shapes) {
      std::vector<Geometry> rings;
      rings.reserve(shape.size());
      for (const BitGrid::Ring& ring : shape) rings.push_back(from_ring(ring, grid, tolerance));
      auto taken = given_up(rings);
      const auto holes = static_cast<unsigned>(taken.size() - 1);
      polygons.push_back(own(GEOSGeom_createPolygon_r(context_, taken.front(), taken.data() + 1, holes)));
    }
    auto taken = given_up(polygons);
    return own(GEOSGeom_createCollection_r(context_, GEOS_MULTIPOLYGON, taken.data(),
                                           static_cast<unsigned>(taken.size())));
  }

  MultiPolygon on_earth(const GEOSGeometry& area) const {
    MultiPolygon found;
    double west = 0, south = 0, east = 0, north = 0;
    GEOSGeom_getExtent_r(context_, &area, &west, &south, &east, &north);
    if (std::max(-west, east) <= kHalfTurnUnits && std::max(-south, north) <= kPoleUnits) {
      add_polygons(area, 0, found);
      return found;
    }
    for (const double shift : {-2 * kHalfTurnUnits, 0.0, 2 * kHalfTurnUnits}) {
      const Geometry world = own(GEOSGeom_createRectangle_r(context_, shift - kHalfTurnUnits, -kPoleUnits,
                                                            shift + kHalfTurnUnits, kPoleUnits));
      add_polygons(*own(GEOSIntersectionPrec_r(context_, &area, world.get(), 1)), shift, found);
    }
    return found;
  }

  /// Leaves out the lines and points that cutting may leave.
  void add_polygons(const GEOSGeometry& parts, double shift, MultiPolygon& found) const {
    for (int i = 0; i < GEOSGetNumGeometries_r(context_, &parts); ++i) {
      const GEOSGeometry* part = GEOSGetGeometryN_r(context_, &parts, i);
      if (GEOSGeomTypeId_r(context_, part) != GEOS_POLYGON || GEOSisEmpty_r(context_, part) != 0) continue;
      FixedPolygon& polygon = found.emplace_back();
      polygon.push_back(to_ring(GEOSGetExteriorRing_r(context_, part), shift, true));
      for (int hole = 0; hole < GEOSGetNumInteriorRings_r(context_, part); ++hole)
        polygon.push_back(to_ring(GEOSGetInteriorRingN_r(context_, part, hole), shift, false));
    }
  }

  std::vector<FixedPoint> to_ring(const GEOSGeometry* ring, double shift, bool counter_clockwise) const {
    const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context_, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(context_, sequence, &size);
    std::vector<FixedPoint> points(size);
    for (unsigned i = 0; i < size; ++i) {
      double x = 0, y = 0;
      GEOSCoordSeq_getXY_r(context_, sequence, i, &x, &y);
      points[i] = {static_cast<std::int32_t>(y), static_cast<std::int32_t>(x - shift)};
    }
    char is_counter_clockwise = 0;
    GEOSCoordSeq_isCCW_r(context_, sequence, &is_counter_clockwise);
    if ((is_counter_clockwise != 0) != counter_clockwise) std::ranges::reverse(points);
    return points;
  }

  GEOSContextHandle_t context_;
  std::string error_;
  Geometry last_{nullptr, Destroy{nullptr}};
};

NestedAreas::NestedAreas() : geos_(std::make_unique<Geos>()) {}
NestedAreas::~NestedAreas() = default;

MultiPolygon NestedAreas::next(const std::vector<BitGrid::Shape>& shapes, const GridOnEarth& grid) {
  return geos_->next(shapes, grid);
}

}  // namespace ksp
