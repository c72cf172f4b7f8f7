#include "matching/nearby_roads.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/spatial_index.hpp"

namespace ksp {
namespace {

/// A cell is 280 m high.
constexpr std::int64_t kCellsPerDegree = 400, kCellsRoundEarth = 360 * kCellsPerDegree;
/// About 30 MB of either.
constexpr std::size_t kVerticesKept = 500'000, kCellsKept = 200'000;
/// Two close approaches of one edge are one, unless they are this far apart along it.
constexpr Centimetres kDistinctApproach = 25_m;
constexpr Centimetres kAtVertex = 15_cm;

std::int64_t cell_number(double angle) {
  return static_cast<std::int64_t>(std::floor(angle * kCellsPerDegree));
}

/// The share of the way from `from` to `to` at which their segment is closest to the plane's origin.
struct Approach {
  double share, squared_m;

  Approach(const LocalPlane& plane, LatLon from, LatLon to) {
    const double x = plane.east(from);
    const double y = plane.north(from);
    const double dx = plane.east(to) - x;
    const double dy = plane.north(to) - y;
    const double length = dx * dx + dy * dy;
    share = length > 0 ? std::clamp(-(x * dx + y * dy) / length, 0.0, 1.0) : 1;
    squared_m = (x + share * dx) * (x + share * dx) + (y + share * dy) * (y + share * dy);
  }
};

}  // namespace

std::uint32_t NearbyRoads::line_of(EdgeId edge) {
  const auto [entry, is_new] = line_by_edge_.try_emplace(edge, static_cast<std::uint32_t>(lines_.size()));
  if (!is_new) return entry->second;

  const ArcId arc = forward_arc(edge);
  const std::size_t count = graph_.shape_size(arc);
  const Centimetres length = graph_.length(arc);
  const auto first = static_cast<std::uint32_t>(vertices_.size());
  FixedPoint last = graph_.shape_node(arc, 0).point;
  const LatLon start = degrees(last);
  vertices_.push_back({start, 0_m});
  LatLon low, high;  // from the start, so that an edge over 180° has a small box
  for (std::size_t i = 1; i < count; ++i) {
    const FixedPoint next = graph_.shape_node(arc, i).point;
    // As Weights::segments() measures them.
    const Centimetres offset =
        i + 1 == count ? length : std::min(vertices_.back().offset + segment_length(last, next), length);
    const LatLon point = degrees(next);
    vertices_.push_back({point, offset});
    const LatLon moved{point.lat - start.lat, wrap_degrees(point.lon - start.lon)};
    low = {std::min(low.lat, moved.lat), std::min(low.lon, moved.lon)};
    high = {std::max(high.lat, moved.lat), std::max(high.lon, moved.lon)};
    last = next;
  }
  const LatLon centre{start.lat + (low.lat + high.lat) / 2,
                      wrap_degrees(start.lon + (low.lon + high.lon) / 2)};
  const LatLon reach{(high.lat - low.lat) / 2, (high.lon - low.lon) / 2};
  lines_.push_back({edge, first, static_cast<std::uint32_t>(count), centre, reach});
  return entry->second;
}

const std::vector<std::uint32_t>& NearbyRoads::lines_in_cell(std::int64_t row, std::int64_t column) {
  if (column < -kCellsRoundEarth / 2) column += kCellsRoundEarth;
  if (column >= kCellsRoundEarth / 2) column -= kCellsRoundEarth;
  const auto [entry, is_new] = cells_.try_emplace(row * kCellsRoundEarth + column);
  std::vector<std::uint32_t>& lines = entry->second;
  if (!is_new) return lines;
  const auto corner = [&](std::int64_t step) {
    return fixed({static_cast<double>(row + step) / kCellsPerDegree,
                  static_cast<double>(column + step) / kCellsPerDegree});
  };
  for_each_edge_in(graph_, {corner(0), corner(1)}, [&](EdgeId edge) { lines.push_back(line_of(edge)); });
  return lines;
}

void NearbyRoads::forget_if_full() {
  if (vertices_.size() < kVerticesKept && cells_.size() < kCellsKept) return;
  vertices_.clear();
  lines_.clear();
  line_by_edge_.clear();
  cells_.clear();
}

RoadPoint NearbyRoads::point_on(EdgeId edge, const Vertex* start, double share, const LocalPlane& plane) {
  const Vertex& from = start[0];
  const Vertex& to = start[1];
  const Centimetres along(static_cast<std::uint64_t>(share * (to.offset - from.offset).as_double()));
  Vertex at{between(from.point, to.point, share), from.offset + along};
  if (share <= 0.5 && along <= kAtVertex) at = from;
  if (share > 0.5 && to.offset - at.offset <= kAtVertex) at = to;
  return {edge, at.offset, at.point, plane.distance_m(at.point)};
}

void NearbyRoads::add_closest_points(const Line& line, const LocalPlane& plane, double radius_m,
                                     std::vector<RoadPoint>& found) const {
  const auto vertices = vertices_of(line);
  bool closing_in = true;
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    const Approach approach(plane, vertices[i].point, vertices[i + 1].point);
    const bool goes_on_closing = approach.share == 1 && i + 2 < vertices.size();
    const bool is_closest = !goes_on_closing && (approach.share > 0 || closing_in);
    closing_in = goes_on_closing;
    if (!is_closest || approach.squared_m > radius_m * radius_m) continue;
    const RoadPoint point = point_on(line.edge, &vertices[i], approach.share, plane);
    if (found.empty() || found.back().edge != line.edge ||
        point.offset - found.back().offset > kDistinctApproach) {
      found.push_back(point);
    } else if (point.distance_m < found.back().distance_m) {
      found.back() = point;
    }
  }
}

void NearbyRoads::find(LatLon point, double radius_m, std::vector<RoadPoint>& found) {
  // At a pole, any radius would take in every longitude.
  constexpr double kWidestDegrees = 0.1;
  forget_if_full();
  found.clear();
  ++searches_;
  const LocalPlane plane(point);
  const LatLon reach{radius_m / LocalPlane::kMetresPerDegree,
                     std::min(radius_m / plane.metres_per_degree_east(), kWidestDegrees)};
  for (auto row = cell_number(point.lat - reach.lat); row <= cell_number(point.lat + reach.lat); ++row) {
    for (auto column = cell_number(point.lon - reach.lon); column <= cell_number(point.lon + reach.lon);
         ++column) {
      for (const std::uint32_t number : lines_in_cell(row, column)) {
        Line& line = lines_[number];
        if (std::abs(line.centre.lat - point.lat) > line.reach.lat + reach.lat) continue;
        if (std::abs(wrap_degrees(line.centre.lon - point.lon)) > line.reach.lon + reach.lon) continue;
        if (line.seen == searches_) continue;
        line.seen = searches_;
        add_closest_points(line, plane, radius_m, found);
      }
    }
  }
}

RoadPoint NearbyRoads::nearest_on(const Stretch& stretch, LatLon point) {
  forget_if_full();
  const EdgeId edge = edge_of(stretch.arc);
  const auto vertices = vertices_of(lines_[line_of(edge)]);
  const Centimetres length = vertices.back().offset;
  const Centimetres low = is_backward(stretch.arc) ? length - stretch.to : stretch.from;
  const Centimetres high = is_backward(stretch.arc) ? length - stretch.from : stretch.to;
  const LocalPlane plane(point);
  RoadPoint best{.distance_m = std::numeric_limits<double>::infinity()};
  for (std::size_t i = 0; i + 1 < vertices.size() && vertices[i].offset <= high; ++i) {
    const Vertex& from = vertices[i];
    const Vertex& to = vertices[i + 1];
    if (to.offset < low) continue;
    const auto share_at = [&](Centimetres offset) {
      const Centimetres along = std::clamp(offset, from.offset, to.offset) - from.offset;
      return along.as_double() / std::max((to.offset - from.offset).as_double(), 1.0);
    };
    const double share =
        std::clamp(Approach(plane, from.point, to.point).share, share_at(low), share_at(high));
    const RoadPoint near = point_on(edge, &from, share, plane);
    if (near.distance_m < best.distance_m) best = near;
  }
  best.offset = std::clamp(best.offset, low, high);
  return best;
}

}  // namespace ksp
