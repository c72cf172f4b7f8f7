#pragma once

#include <optional>
#include <string_view>
#include <vector>

/// Points, lines and areas in well-known text. Heights and measures are ignored.
namespace ksp {

/// As a file has it: a longitude and a latitude, or anything else.
struct PlanePoint {
  double x = 0, y = 0;
  auto operator<=>(const PlanePoint&) const = default;
};

using PlaneLine = std::vector<PlanePoint>;

/// Whether the text begins as a point does, whatever follows.
bool begins_like_wkt_point(std::string_view text);
/// Nothing for any other text.
std::optional<PlanePoint> parse_wkt_point(std::string_view text);
/// The parts of a LINESTRING or a MULTILINESTRING, each of two points or more; none if it is EMPTY. A part
/// that begins where the one before ends, or across 180° from there, is joined to it. Nothing for any other
/// text.
std::optional<std::vector<PlaneLine>> parse_wkt_lines(std::string_view text);
/// A POINT, or a point inside a POLYGON or a MULTIPOLYGON in degrees: the middle of the widest stretch that
/// lies halfway up a polygon, as with GEOS. Nothing for any other text, or a shape without area.
std::optional<PlanePoint> parse_wkt_place(std::string_view text);

}  // namespace ksp
