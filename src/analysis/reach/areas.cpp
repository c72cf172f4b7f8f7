// An area is drawn on a grid. The roads that are reached get a margin, and the gaps between them are closed.
// Of that, only the ground stays that is nearer to a reached road than to any other, so a river's far bank is
// left out unless its own roads are reached.

#include "analysis/reach/areas.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "graph/spatial_index.hpp"
#include "graph/way_flags.hpp"

namespace ksp {
namespace {

/// A grid has about this many cells along each side, unless they would be smaller than kLeastCellM.
constexpr double kCellsAcross = 500, kLeastCellM = 15;
/// In cells: the margin beside a road, and half the widest gap that is closed.
constexpr int kMarginCells = 2, kClosingCells = 8;
constexpr int kBorderCells = kClosingCells + 3;
/// In square cells. A smaller hole is filled; it has no room for an island.
constexpr double kLeastHole = 7;
constexpr double kWholeTurnUnits = 3.6e9;
constexpr double kUnitsAMetre = 1e7 * 180 / (std::numbers::pi * kEarthRadiusM);

/// Roads as lines on a plane of ten-millionths of a degree, which has no seam near its centre.
class RoadLines {
 public:
  RoadLines(const Graph& graph, FixedPoint centre) : graph_(graph), centre_lon_(centre.lon) {}

  PointInPlane on_plane(FixedPoint point) const {
    const double east = point.lon - centre_lon_;
    const double turns =
        static_cast<int>(east < -kWholeTurnUnits / 2) - static_cast<int>(east > kWholeTurnUnits / 2);
    return {point.lon + turns * kWholeTurnUnits, static_cast<double>(point.lat)};
  }

  /// Calls `visit(PointInPlane)` for each point of the edge's forward arc.
  template <class Visit>
  void for_each_point(EdgeId edge, Visit visit) const {
    const Shapes& shapes = graph_.shapes;
    visit(on_plane(shapes.node[graph_.tail(forward_arc(edge))]));
    if (graph_.has_shapes()) {
      for (const auto inner : range_of(shapes.first_inner, edge)) visit(on_plane(shapes.inner[inner]));
    }
    visit(on_plane(shapes.node[graph_.head(forward_arc(edge))]));
  }

  /// The points of the edge between two offsets along its forward arc.
  std::vector<PointInPlane> part(EdgeId edge, Centimetres from, Centimetres to, double east_scale) const {
    std::vector<PointInPlane> whole;
    std::vector<double> along;
    for_each_point(edge, [&](PointInPlane point) {
      const PointInPlane last = whole.empty() ? point : whole.back();
      along.push_back((along.empty() ? 0 : along.back()) +
                      std::hypot((point.x - last.x) * east_scale, point.y - last.y));
      whole.push_back(point);
    });
    const double scale = along.back() / std::max(1.0, graph_.length(forward_arc(edge)).as_double());
    const double first = from.as_double() * scale, last = to.as_double() * scale;
    std::vector<PointInPlane> points;
    for (std::size_t i = 1; i < whole.size(); ++i) {
      if (along[i] < first || along[i - 1] > last) continue;
      for (const double at : {first, last}) {
        const double share =
            std::clamp((at - along[i - 1]) / std::max(1.0, along[i] - along[i - 1]), 0.0, 1.0);
        points.push_back(
            {std::lerp(whole[i - 1].x, whole[i].x, share), std::lerp(whole[i - 1].y, whole[i].y, share)});
      }
    }
    return points;
  }

  /// A ferry passes no ground.
  bool is_ferry(EdgeId edge) const {
    return graph_.has_ways() &&
           (graph_.labels.way_flags[graph_.way(forward_arc(edge))] & way_flag::kFerry) != 0;
  }

 private:
  const Graph& graph_;
  double centre_lon_;
};

/// The area within one limit.
class AreaDrawing {
 public:
  AreaDrawing(const Spread& spread, LatLon point, Cost limit)
      : spread_(spread),
        graph_(spread.weights().graph()),
        lines_(graph_, fixed(point)),
        east_scale_(std::max(0.01, std::cos(point.lat * std::numbers::pi / 180))),
        is_whole_(graph_.edge_count()),
        low_(lines_.on_plane(fixed(point))),
        high_(low_) {
    add_dot(low_);
    for (const EnteredArc& entered : spread.arcs()) {
      if (entered.near_cost <= limit) add_road(entered, limit);
    }
    lay_grid();
  }

  const GridOnEarth& grid() const { return grid_; }

  std::vector<BitGrid::Shape> outlines() const {
    const BitGrid reached = reached_cells();
    BitGrid ground = with_gaps_closed(reached);
    ground.keep(nearer_to(reached, other_cells()));
    std::vector<BitGrid::Shape> shapes = ground.outlines();
    const auto is_small_hole = [](const BitGrid::Ring& ring) {
      const double area = signed_area(ring);
      return area < 0 && -area < kLeastHole;
    };
    for (BitGrid::Shape& shape : shapes) std::erase_if(shape, is_small_hole);
    return shapes;
  }

 private:
  void widen_to(PointInPlane point) {
    low_ = {std::min(low_.x, point.x), std::min(low_.y, point.y)};
    high_ = {std::max(high_.x, point.x), std::max(high_.y, point.y)};
  }

  void add_part(std::vector<PointInPlane> line) {
    for (const PointInPlane point : line) widen_to(point);
    parts_.push_back(std::move(line));
  }
  void add_dot(PointInPlane point) { add_part({point, point}); }

  void add_road(const EnteredArc& entered, Cost limit) {
    const EdgeId edge = edge_of(entered.arc);
    if (is_whole_[index(edge)]) return;
    const ArcId away = spread_.side() == Side::from_start ? entered.arc : opposite(entered.arc);
    if (lines_.is_ferry(edge)) {
      if (entered.far_cost <= limit) add_dot(lines_.on_plane(graph_.shapes.node[graph_.head(away)]));
    } else if (entered.far_cost <= limit && entered.offset == 0_m) {
      is_whole_[index(edge)] = true;
      whole_.push_back(edge);
      lines_.for_each_point(edge, [&](PointInPlane point) { widen_to(point); });
    } else {
      const Centimetres from = entered.offset, to = spread_.furthest_on(entered, limit),
                        length = graph_.length(away);
      add_part(is_backward(away) ? lines_.part(edge, length - to, length - from, east_scale_)
                                 : lines_.part(edge, from, to, east_scale_));
    }
  }

  void lay_grid() {
    const double wide = (high_.x - low_.x) * east_scale_, tall = high_.y - low_.y;
    const double side = std::max((wide + tall) / 2 / kCellsAcross, kLeastCellM * kUnitsAMetre);
    // Rings pass halfway between cells, and there too the coordinates must be whole.
    grid_.cell = {2 * std::ceil(side / east_scale_ / 2), 2 * std::ceil(side / 2)};
    grid_.origin = {std::round(low_.x) - kBorderCells * grid_.cell.x,
                    std::round(low_.y) - kBorderCells * grid_.cell.y};
    cells_a_unit_ = {1 / grid_.cell.x, 1 / grid_.cell.y};
    width_ = static_cast<int>(on_grid(high_).x) + kBorderCells + 1;
    height_ = static_cast<int>(on_grid(high_).y) + kBorderCells + 1;
  }

  PointInPlane on_grid(PointInPlane point) const {
    return {(point.x - grid_.origin.x) * cells_a_unit_.x, (point.y - grid_.origin.y) * cells_a_unit_.y};
  }

  void draw_edge(BitGrid& cells, EdgeId edge) const {
    std::optional<PointInPlane> last;
    lines_.for_each_point(edge, [&](PointInPlane point) {
      const PointInPlane next = on_grid(point);
      // A road on the far side of the globe may cross the plane's seam.
      if (last && std::abs(next.x - last->x) * grid_.cell.x < kWholeTurnUnits / 2) cells.draw(*last, next);
      last = next;
    });
  }

  BitGrid reached_cells() const {
    BitGrid cells(width_, height_);
    for (const EdgeId edge : whole_) draw_edge(cells, edge);
    for (const auto& line : parts_) {
      for (std::size_t i = 1; i < line.size(); ++i) cells.draw(on_grid(line[i - 1]), on_grid(line[i]));
    }
    return cells;
  }

  /// Those of the roads that are not reached, or only in part.
  BitGrid other_cells() const {
    BitGrid cells(width_, height_);
    const auto within = [](double units, double most) {
      return static_cast<std::int32_t>(std::clamp(units, -most, most));
    };
    const PointInPlane far_corner{grid_.origin.x + width_ * grid_.cell.x,
                                  grid_.origin.y + height_ * grid_.cell.y};
    for (const double shift : {-kWholeTurnUnits, 0.0, kWholeTurnUnits}) {
      const auto corner = [&](PointInPlane point) {
        return FixedPoint{within(point.y, kWholeTurnUnits / 4), within(point.x + shift, kWholeTurnUnits / 2)};
      };
      const Box box{corner(grid_.origin), corner(far_corner)};
      if (box.south_west.lon == box.north_east.lon) continue;
      for_each_edge_near(graph_, box, [&](EdgeId edge) {
        if (!is_whole_[index(edge)] && !lines_.is_ferry(edge)) draw_edge(cells, edge);
      });
    }
    return cells;
  }

  /// Growing across and diagonally by turns makes an octagon, which is near enough to a circle.
  static BitGrid with_gaps_closed(BitGrid cells) {
    for (int step = 0; step < kClosingCells; ++step) cells.grow(step % 2 == 0);
    cells.invert();
    for (int step = kMarginCells; step < kClosingCells; ++step) cells.grow(step % 2 == 0);
    cells.invert();
    return cells;
  }

  /// The two grow, each until it meets the other. A tie goes to the first.
  static BitGrid nearer_to(BitGrid reached, BitGrid other) {
    for (int step = 0; step < kClosingCells; ++step) {
      other.remove(reached);
      reached.grow(step % 2 == 0);
      reached.remove(other);
      other.grow(step % 2 == 0);
    }
    return reached;
  }

  const Spread& spread_;
  const Graph& graph_;
  RoadLines lines_;
  double east_scale_;
  /// The edges that are reached from end to end.
  std::vector<bool> is_whole_;
  std::vector<EdgeId> whole_;
  std::vector<std::vector<PointInPlane>> parts_;
  /// The corners of the box round all that is reached.
  PointInPlane low_, high_;
  GridOnEarth grid_;
  PointInPlane cells_a_unit_;
  int width_ = 0, height_ = 0;
};

}  // namespace

std::vector<MultiPolygon> areas_within(const Spread& spread, LatLon point, std::span<const Cost> limits,
                                       const std::function<void()>& between_areas) {
  NestedAreas nested;
  std::vector<MultiPolygon> areas;
  areas.reserve(limits.size());
  for (const Cost limit : limits) {
    between_areas();
    const AreaDrawing drawing(spread, point, limit);
    areas.push_back(nested.next(drawing.outlines(), drawing.grid()));
  }
  return areas;
}

}  // namespace ksp
