#include "import/plain/placing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>

namespace ksp {
namespace {

LatLon as_lat_lon(PlanePoint point) { return {point.y, point.x}; }
double plane_distance(PlanePoint a, PlanePoint b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// Whether the line is drawn from `to` towards `from`. Longitudes are compared the short way round.
bool is_reversed(std::span<const PlanePoint> line, PlanePoint from, PlanePoint to) {
  const auto gap = [](PlanePoint a, PlanePoint b) {
    const bool in_range = on_earth(as_lat_lon(a)) && on_earth(as_lat_lon(b));
    return in_range ? std::hypot(wrap_degrees(a.x - b.x), a.y - b.y) : plane_distance(a, b);
  };
  return gap(from, line.back()) + gap(to, line.front()) < gap(from, line.front()) + gap(to, line.back());
}

/// Without a node file, the nodes are where the lines end. A line may be drawn in either direction, so it is
/// turned round if its ends then agree better with the other lines'.
void place_nodes_by_lines(PlainImport& result) {
  Survey& survey = result.survey;
  const auto& edges = result.network.edges;
  std::map<std::pair<NodeId, PlanePoint>, std::size_t> votes;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (survey.lines[i].empty()) continue;
    for (const NodeId node : {edges[i].from, edges[i].to}) {
      ++votes[{node, survey.lines[i].front()}];
      ++votes[{node, survey.lines[i].back()}];
    }
  }
  std::vector<PlanePoint> nodes(result.network.node_count());
  std::vector<bool> placed(nodes.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (survey.lines[i].empty()) continue;
    const NodeId from = edges[i].from;
    const NodeId to = edges[i].to;
    PlanePoint start = survey.lines[i].front();
    PlanePoint end = survey.lines[i].back();
    if (votes[{from, end}] + votes[{to, start}] > votes[{from, start}] + votes[{to, end}])
      std::swap(start, end);
    for (const auto& [node, point] : {std::pair{from, start}, std::pair{to, end}}) {
      if (!placed[index(node)]) nodes[index(node)] = point;
      placed[index(node)] = true;
    }
  }
  const auto unplaced = std::count(placed.begin(), placed.end(), false);
  if (unplaced == 0) {
    survey.nodes = std::move(nodes);
    return;
  }
  result.notes.push_back(fmt::format(
      "shapes were left out, as {} nodes lie on no line; give a node file with --coordinates", unplaced));
}

/// An edge's whole line, from its first node to its second.
void trace_edge(const PlainImport& result, std::size_t i, PlaneLine& line) {
  const Survey& survey = result.survey;
  const PlanePoint from = survey.nodes[index(result.network.edges[i].from)];
  const PlanePoint to = survey.nodes[index(result.network.edges[i].to)];
  line.assign(1, from);
  if (survey.lines.size() > 0 && !survey.lines[i].empty()) {
    const auto drawn = survey.lines[i];
    line.insert(line.end(), drawn.begin(), drawn.end());
    if (is_reversed(drawn, from, to)) std::reverse(line.begin() + 1, line.end());
    line.erase(std::unique(line.begin(), line.end()), line.end());
  }
  if (line.size() == 1 || line.back() != to) line.push_back(to);
}

template <class Distance>
std::vector<double> line_lengths(const PlainImport& result, Distance distance) {
  std::vector<double> lengths(result.network.edges.size());
  PlaneLine line;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    trace_edge(result, i, line);
    for (std::size_t at = 1; at < line.size(); ++at) lengths[i] += distance(line[at - 1], line[at]);
  }
  return lengths;
}

/// The metres on the ground for one unit of the file's lengths, on the typical edge.
std::optional<double> metres_per_unit(const std::vector<double>& metres, const std::vector<double>& lengths) {
  std::vector<double> ratios(lengths.size());
  for (std::size_t i = 0; i < lengths.size(); ++i) ratios[i] = lengths[i] > 0 ? metres[i] / lengths[i] : 0;
  return median_of_positive(std::move(ratios));
}

/// A road may be several times as long as its drawing, but hardly shorter.
bool unit_fits(Unit unit, double ratio) { return ratio > unit.size / 5 && ratio < unit.size * 3; }

/// Most links are nearly as short as their drawings.
bool unit_fits_closely(Unit unit, double ratio) {
  return ratio > 0.75 * unit.size && ratio < 1.1 * unit.size;
}

std::optional<Unit> best_fitting_unit(double ratio) {
  constexpr double kUsualStraightness = 0.9;
  const auto misfit = [&](Unit unit) { return std::abs(std::log(ratio / kUsualStraightness / unit.size)); };
  std::optional<Unit> best;
  for (const auto* name : {"ft", "m", "km", "mi"}) {
    const Unit unit = parse_unit(Quantity::length, name).value();
    if (unit_fits(unit, ratio) && (!best || misfit(unit) < misfit(*best))) best = unit;
  }
  return best;
}

/// The stated unit stands if it fits at all, unless it fits badly and another closely, as feet called metres
/// do.
std::optional<Unit> unit_on_earth(double ratio, std::optional<Unit> stated) {
  const auto best = best_fitting_unit(ratio);
  if (!stated || !unit_fits(*stated, ratio)) return best;
  const bool badly = ratio < 0.5 * stated->size || ratio > 1.25 * stated->size;
  return badly && best && unit_fits_closely(*best, ratio) ? best : stated;
}

/// A projection is in metres or in feet. Which is told by the lengths, or else by the file's other units.
std::optional<Unit> unit_on_plane(const Survey& survey, const std::vector<double>& plane_lengths) {
  // Smaller coordinates may be kilometres, miles or a sketch.
  constexpr double kProjectedFrom = 20'000;
  const auto is_large = [](PlanePoint node) { return std::hypot(node.x, node.y) > kProjectedFrom; };
  const auto ratio = metres_per_unit(plane_lengths, survey.lengths);
  if (!ratio || std::ranges::none_of(survey.nodes, is_large)) return std::nullopt;

  const StatedUnits& units = survey.units;
  const double foot = parse_unit(Quantity::length, "ft").value().size;
  std::vector<double> ratios{*ratio};
  if (!units.plane_in_metres)
    ratios.insert(units.are_imperial() ? ratios.begin() : ratios.end(), *ratio * foot);
  for (const double metres : ratios) {
    if (units.length && unit_fits(*units.length, metres)) return units.length;
  }
  for (const double metres : ratios) {
    if (const auto best = best_fitting_unit(metres); best && unit_fits_closely(*best, metres)) return best;
  }
  return std::nullopt;
}

void keep_degrees(PlainImport& result) {
  PlainNetwork& network = result.network;
  for (const PlanePoint node : result.survey.nodes) network.points.push_back(fixed(as_lat_lon(node)));
  PlaneLine line;
  for (std::size_t i = 0; i < result.survey.lines.size(); ++i) {
    trace_edge(result, i, line);
    for (std::size_t at = 1; at + 1 < line.size(); ++at)
      network.inner.values.push_back(fixed(as_lat_lon(line[at])));
    network.inner.close_bucket();
  }
}

/// Scales the points to a square of whole numbers.
void keep_for_drawing(PlainImport& result) {
  constexpr long double kSide = 1 << 20U;
  const auto& nodes = result.survey.nodes;
  const auto [left, right] = std::ranges::minmax(nodes, {}, &PlanePoint::x);
  const auto [bottom, top] = std::ranges::minmax(nodes, {}, &PlanePoint::y);
  const long double west = left.x;
  const long double south = bottom.y;
  const long double extent = std::max(right.x - west, top.y - south);
  const long double scale = extent > 0 ? kSide / extent : 0;
  for (const PlanePoint node : nodes) {
    result.network.drawing.push_back({.lat = static_cast<std::int32_t>((node.y - south) * scale),
                                      .lon = static_cast<std::int32_t>((node.x - west) * scale)});
  }
}

}  // namespace

std::optional<double> median_of_positive(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value) || value <= 0; });
  if (values.empty()) return std::nullopt;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

Placing place_network(PlainImport& result) {
  const Survey& survey = result.survey;
  if (survey.nodes.empty() && survey.lines.size() > 0) place_nodes_by_lines(result);
  if (survey.nodes.empty()) return {};

  const auto in_range = [](PlanePoint point) { return on_earth(as_lat_lon(point)); };
  const Coordinates stated = survey.units.coordinates;
  std::string why_not;
  if (stated == Coordinates::plane) {
    why_not = "they are said to be projected";
  } else if (!std::ranges::all_of(survey.nodes, in_range) ||
             !std::ranges::all_of(survey.lines.values, in_range)) {
    why_not = "some are out of range";
  } else {
    Placing placing;
    // Straight edges with costs of their own need no measuring here.
    if (survey.basis != CostBasis::given || !survey.lengths.empty() || survey.lines.size() > 0) {
      placing.metres =
          line_lengths(result, [](auto a, auto b) { return distance_m(as_lat_lon(a), as_lat_lon(b)); });
    }
    const auto ratio = metres_per_unit(placing.metres, survey.lengths);
    if (ratio) placing.fitting_unit = unit_on_earth(*ratio, survey.units.length);
    placing.metres_per_unit = ratio;
    if (!ratio || placing.fitting_unit || stated == Coordinates::degrees) {
      keep_degrees(result);
      return placing;
    }
    why_not = fmt::format(
        "as degrees they would make one unit of the links' lengths {:.4g} m long "
        "(if that is right, say --unit coordinates=degrees)",
        *ratio);
  }
  result.notes.push_back(
      fmt::format("the coordinates are not degrees, so they serve only for drawing: {}", why_not));
  keep_for_drawing(result);
  Placing placing{.plane_lengths = line_lengths(result, plane_distance)};
  placing.fitting_unit = unit_on_plane(survey, placing.plane_lengths);
  return placing;
}

}  // namespace ksp
