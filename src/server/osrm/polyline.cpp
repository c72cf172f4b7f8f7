#include "server/osrm/polyline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/line_simplification.hpp"
#include "server/http.hpp"

namespace ksp::server::osrm {
namespace {

// A number is zigzag-coded, then written five bits at a time from the lowest, each group as a letter.
constexpr unsigned kGroupBits = 5, kMoreGroups = 1U << kGroupBits, kFirstLetter = '?';
/// 360 degrees to six decimals fit in six groups.
constexpr unsigned kMostGroups = 7;

void append_polyline_number(std::string& out, std::int64_t number) {
  auto bits = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  do {
    const auto letter =
        static_cast<char>(kFirstLetter + bits % kMoreGroups + (bits >= kMoreGroups ? kMoreGroups : 0));
    if (letter == '\\') out += letter;
    out += letter;
    bits >>= kGroupBits;
  } while (bits > 0);
}

std::int64_t take_polyline_number(std::string_view& text) {
  std::uint64_t bits = 0;
  for (unsigned i = 0; i < kMostGroups && i < text.size(); ++i) {
    const unsigned group = static_cast<unsigned char>(text[i]) - kFirstLetter;
    if (group >= 2 * kMoreGroups) break;
    bits |= std::uint64_t{group % kMoreGroups} << (i * kGroupBits);
    if (group < kMoreGroups) {
      text.remove_prefix(i + 1);
      const auto half = static_cast<std::int64_t>(bits / 2);
      return bits % 2 == 0 ? half : -half - 1;
    }
  }
  throw Refusal(400, "InvalidQuery", "the polyline is damaged or cut short");
}

}  // namespace

void append_polyline(std::string& out, std::span<const FixedPoint> points, int decimals) {
  const std::int64_t unit = decimals == 5 ? 100 : 10;
  const auto in_units = [unit](std::int64_t angle) {
    return (angle + (angle < 0 ? -unit : unit) / 2) / unit;
  };
  FixedPoint last;
  out += '"';
  for (const FixedPoint point : points) {
    append_polyline_number(out, in_units(point.lat) - in_units(last.lat));
    append_polyline_number(out, in_units(point.lon) - in_units(last.lon));
    last = point;
  }
  out += '"';
}

std::vector<LatLon> decode_polyline(std::string_view text, int decimals) {
  const double scale = std::pow(10.0, decimals);
  std::vector<LatLon> points;
  for (std::int64_t lat = 0, lon = 0; !text.empty();) {
    lat += take_polyline_number(text);
    lon += take_polyline_number(text);
    points.push_back({static_cast<double>(lat) / scale, static_cast<double>(lon) / scale});
  }
  return points;
}

std::vector<FixedPoint> overview_of(std::span<const FixedPoint> points) {
  constexpr double kScreenPixels = 1000;
  if (points.empty()) return {};
  const LatLon origin = degrees(points.front());
  const double east_scale = std::max(0.01, std::cos(origin.lat * std::numbers::pi / 180));
  std::vector<PointInPlane> line;
  line.reserve(points.size());
  double reach = 0;
  for (const FixedPoint point : points) {
    const LatLon at = degrees(point);
    line.push_back({wrap_degrees(at.lon - origin.lon) * east_scale, at.lat - origin.lat});
    reach = std::max({reach, std::abs(line.back().x), std::abs(line.back().y)});
  }
  const auto kept = simplified_positions(line, reach / kScreenPixels);
  std::vector<FixedPoint> overview;
  overview.reserve(kept.size());
  for (const std::size_t position : kept) overview.push_back(points[position]);
  return overview;
}

}  // namespace ksp::server::osrm
