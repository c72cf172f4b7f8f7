#include "text/wkt.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "base/geo.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

class WktScanner {
 public:
  explicit WktScanner(std::string_view text) : rest_(text) {}

  /// The kind of shape in lower case, past PostGIS's "SRID=4326;" and without any Z or M.
  std::string kind() {
    std::string name = word();
    if (name == "srid") {
      rest_.remove_prefix(rest_.find(';') + 1);
      name = word();
    }
    while (name.ends_with('z') || name.ends_with('m')) name.pop_back();
    std::string after = word();
    if (after == "z" || after == "m" || after == "zm") after = word();
    empty_ = after == "empty";
    return after.empty() || empty_ ? name : "";
  }

  bool empty_shape() const { return empty_; }
  bool at_end() const { return trimmed(rest_).empty(); }

  bool take(std::string_view mark) {
    skip_blanks();
    return consume(rest_, mark);
  }

  std::optional<double> number() {
    take("+");
    double value = 0;
    const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (fault != std::errc{} || !std::isfinite(value)) return std::nullopt;
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  std::optional<PlanePoint> point() {
    const auto x = number();
    const auto y = number();
    if (!x || !y) return std::nullopt;
    if (number()) number();
    return PlanePoint{*x, *y};
  }

  std::optional<PlaneLine> line() {
    if (!take("(")) return std::nullopt;
    PlaneLine points;
    do {
      const auto next = point();
      if (!next) return std::nullopt;
      points.push_back(*next);
    } while (take(","));
    if (!take(")") || points.size() < 2) return std::nullopt;
    return points;
  }

  std::optional<std::vector<PlaneLine>> lines() {
    if (!take("(")) return std::nullopt;
    std::vector<PlaneLine> all;
    do {
      auto next = line();
      if (!next) return std::nullopt;
      all.push_back(std::move(*next));
    } while (take(","));
    if (!take(")")) return std::nullopt;
    return all;
  }

 private:
  void skip_blanks() {
    while (const auto blank = blank_length(rest_)) rest_.remove_prefix(blank);
  }

  std::string word() {
    skip_blanks();
    std::size_t length = 0;
    while (length < rest_.size() && is_letter(rest_[length])) ++length;
    return lower_case(std::exchange(rest_, rest_.substr(length)).substr(0, length));
  }

  std::string_view rest_;
  bool empty_ = false;
};

/// A level line inside a polygon.
struct Chord {
  PlanePoint middle;
  double width = 0;
};

/// About halfway up the polygon, but between its corners.
double height_of_chords(const std::vector<PlaneLine>& rings) {
  const auto [lowest, highest] = std::ranges::minmax(rings.front(), {}, &PlanePoint::y);
  const double middle = (lowest.y + highest.y) / 2;
  double below = lowest.y, above = highest.y;
  for (const PlaneLine& ring : rings) {
    for (const PlanePoint corner : ring) {
      if (corner.y <= middle) below = std::max(below, corner.y);
      if (corner.y > middle) above = std::min(above, corner.y);
    }
  }
  return (below + above) / 2;
}

Chord widest_chord(const std::vector<PlaneLine>& rings) {
  const double y = height_of_chords(rings);
  // Measured from one corner, longitudes run on across 180°.
  const double origin = rings.front().front().x;
  std::vector<double> crossings;
  for (const PlaneLine& ring : rings) {
    PlanePoint from = ring.back();
    for (const PlanePoint to : ring) {
      if ((from.y > y) != (to.y > y)) {
        const double share = (y - from.y) / (to.y - from.y);
        crossings.push_back(std::lerp(wrap_degrees(from.x - origin), wrap_degrees(to.x - origin), share));
      }
      from = to;
    }
  }
  std::erase_if(crossings, [](double x) { return !std::isfinite(x); });
  std::ranges::sort(crossings);
  Chord widest;
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    const double width = crossings[i + 1] - crossings[i];
    if (width > widest.width) widest = {{wrap_degrees(origin + crossings[i] + width / 2), y}, width};
  }
  return widest;
}

}  // namespace

bool begins_like_wkt_point(std::string_view text) {
  WktScanner scanner(text);
  return scanner.kind() == "point" && (scanner.empty_shape() || scanner.take("("));
}

std::optional<PlanePoint> parse_wkt_point(std::string_view text) {
  WktScanner scanner(text);
  if (scanner.kind() != "point" || !scanner.take("(")) return std::nullopt;
  const auto point = scanner.point();
  return scanner.take(")") && scanner.at_end() ? point : std::nullopt;
}

std::optional<std::vector<PlaneLine>> parse_wkt_lines(std::string_view text) {
  WktScanner scanner(text);
  const std::string kind = scanner.kind();
  const bool multiple = kind == "multilinestring";
  if (!multiple && kind != "linestring") return std::nullopt;
  std::vector<PlaneLine> parts;
  if (scanner.empty_shape()) return parts;
  if (multiple && !scanner.take("(")) return std::nullopt;
  do {
    auto part = scanner.line();
    if (!part) return std::nullopt;
    const PlanePoint start = part->front();
    if (!parts.empty() && parts.back().back() == start) {
      parts.back().insert(parts.back().end(), part->begin() + 1, part->end());
    } else if (!parts.empty() && std::abs(start.x) == 180 &&
               parts.back().back() == PlanePoint{-start.x, start.y}) {
      parts.back().insert(parts.back().end(), part->begin(), part->end());
    } else {
      parts.push_back(std::move(*part));
    }
  } while (multiple && scanner.take(","));
  if ((multiple && !scanner.take(")")) || !scanner.at_end()) return std::nullopt;
  return parts;
}

std::optional<PlanePoint> parse_wkt_place(std::string_view text) {
  WktScanner scanner(text);
  const std::string kind = scanner.kind();
  const bool multiple = kind == "multipolygon";
  if (!multiple && kind != "polygon") return parse_wkt_point(text);
  if (multiple && !scanner.take("(")) return std::nullopt;
  Chord widest;
  do {
    const auto rings = scanner.lines();
    if (!rings) return std::nullopt;
    widest = std::ranges::max(widest, widest_chord(*rings), {}, &Chord::width);
  } while (multiple && scanner.take(","));
  if ((multiple && !scanner.take(")")) || !scanner.at_end() || widest.width == 0) return std::nullopt;
  return widest.middle;
}

}  // namespace ksp
