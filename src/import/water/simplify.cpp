#include "import/water/simplify.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <unordered_set>

#include "base/line_simplification.hpp"

namespace ksp::water {
namespace {

/// The coarsest leaves no line on Earth. The least that fits is found to within the step.
constexpr double kFinestToleranceM = 1, kCoarsestToleranceM = 1e7, kToleranceStep = 1.2;
/// A line goes when it is less than this many tolerances across.
constexpr double kSmallestLine = 6;
/// Where there is no road, the tolerance is this many times as large.
constexpr double kRemoteCoarseness = 10;
/// Longer lines are simplified in parts, since the time may grow with the square of the points.
constexpr std::size_t kLongestSimplified = 2'048;
constexpr double kMetresADegree = kEarthRadiusM * std::numbers::pi / 180;

/// The squares of about a kilometre that have a junction in them or beside them.
class RoadCells {
 public:
  explicit RoadCells(std::span<const FixedPoint> junctions) {
    std::unordered_set<std::int64_t> own;
    for (const FixedPoint junction : junctions) own.insert(cell_of(junction));
    for (const std::int64_t cell : own) {
      for (const std::int64_t row : {cell - kRow, cell, cell + kRow}) cells_.insert({row - 1, row, row + 1});
    }
  }

  bool are_near(FixedPoint point) const { return cells_.contains(cell_of(point)); }

 private:
  static constexpr std::int64_t kSide = 100'000, kRow = 100'000;
  static std::int64_t cell_of(FixedPoint point) { return point.lat / kSide * kRow + point.lon / kSide; }

  std::unordered_set<std::int64_t> cells_;
};

/// A line that can be had at any tolerance.
class Shore {
 public:
  Shore(const WaterLine& line, const RoadCells& roads) {
    constexpr double kMetresAUnit = kMetresADegree / 1e7;
    const double east_scale = std::cos(degrees(line.front()).lat * std::numbers::pi / 180);
    const auto in_metres = [&](FixedPoint point) {
      return PointInPlane{point.lon * east_scale * kMetresAUnit, point.lat * kMetresAUnit};
    };
    points_.reserve(line.size());
    for (const FixedPoint point : line) points_.push_back({point, in_metres(point), roads.are_near(point)});
    const Box box = box_round(line);
    const PointInPlane least = in_metres(box.south_west), most = in_metres(box.north_east);
    size_m_ = std::hypot(most.x - least.x, most.y - least.y);
    if (std::ranges::none_of(points_, &Point::near_roads)) size_m_ /= kRemoteCoarseness;
  }

  /// Empty if too little is left.
  WaterLine within(double tolerance_m, bool is_ring) const {
    if (size_m_ < kSmallestLine * tolerance_m) return {};
    const Points coarse = thinned(points_, kRemoteCoarseness * tolerance_m, Thin::remote);
    const Points kept = thinned(coarse, tolerance_m, Thin::all);
    WaterLine line;
    line.reserve(kept.size());
    for (std::size_t i = is_ring ? 1 : 0; i < kept.size(); ++i) line.push_back(kept[i].fixed);
    if (is_ring && line.size() < 3) line.clear();
    return line;
  }

 private:
  struct Point {
    FixedPoint fixed;
    PointInPlane metres;
    bool near_roads;
  };
  using Points = std::vector<Point>;
  enum class Thin : std::uint8_t { remote, all };

  /// Simplifies each stretch between two points that must stay.
  static Points thinned(const Points& points, double tolerance_m, Thin which) {
    Points kept{points.front()};
    std::vector<PointInPlane> stretch{points.front().metres};
    for (std::size_t i = 1; i < points.size(); ++i) {
      stretch.push_back(points[i].metres);
      const bool spared = which == Thin::remote && points[i].near_roads;
      if (!spared && i + 1 < points.size() && stretch.size() < kLongestSimplified) continue;
      const std::size_t first = i + 1 - stretch.size();
      for (const std::size_t position : simplified_positions(stretch, tolerance_m)) {
        if (position > 0) kept.push_back(points[first + position]);
      }
      stretch.assign(1, points[i].metres);
    }
    return kept;
  }

  Points points_;
  double size_m_ = 0;
};

struct ShapeOfShores {
  WaterKind kind = WaterKind::area;
  std::vector<Shore> lines;
};

/// Nothing if that takes too many bytes.
std::optional<Water> packed_within(const std::vector<ShapeOfShores>& shapes, double tolerance_m,
                                   std::size_t most_bytes) {
  WaterPacker packer;
  for (const auto& [kind, lines] : shapes) {
    WaterShape simple{.kind = kind};
    for (const Shore& line : lines) {
      WaterLine kept = line.within(tolerance_m, kind != WaterKind::river);
      if (!kept.empty()) simple.lines.push_back(std::move(kept));
    }
    if (!simple.lines.empty()) packer.add(simple);
    if (packer.bytes() > most_bytes) return std::nullopt;
  }
  return packer.finish();
}

}  // namespace

Water simplified(const std::vector<WaterShape>& shapes, std::span<const FixedPoint> junctions,
                 std::size_t most_bytes) {
  if (shapes.empty()) return {};
  const RoadCells roads(junctions);
  std::vector<ShapeOfShores> shores;
  shores.reserve(shapes.size());
  for (const auto& [kind, lines] : shapes) {
    ShapeOfShores& shape = shores.emplace_back(ShapeOfShores{.kind = kind});
    for (const WaterLine& line : lines) shape.lines.emplace_back(line, roads);
  }
  if (auto water = packed_within(shores, kFinestToleranceM, most_bytes)) return std::move(*water);
  Water best;
  double too_fine_m = kFinestToleranceM, fits_m = kCoarsestToleranceM;
  while (fits_m > kToleranceStep * too_fine_m) {
    const double tolerance_m = std::sqrt(too_fine_m * fits_m);
    auto water = packed_within(shores, tolerance_m, most_bytes);
    (water ? fits_m : too_fine_m) = tolerance_m;
    if (water) best = std::move(*water);
  }
  return best;
}

}  // namespace ksp::water
