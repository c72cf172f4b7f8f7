#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "routing/options.hpp"

/// The files that describe traffic and closures. All throw InputError, naming the file and the place in it;
/// `name` stands for the file.
namespace ksp {

namespace limits {
inline constexpr std::size_t kSpeedRows = 100'000'000;
inline constexpr double kSpeedKmh = 1000;
}  // namespace limits

struct SpeedRows {
  std::vector<SegmentSpeed> segments;
  std::vector<LinkSpeed> links;
};

/// Nothing unless the file has speeds by time of day: rows of two nodes and 24, 168, 672 or 2,016 speeds, or
/// the columns of parse_speeds() with `hour` and perhaps `weekday`.
std::optional<SpeedsByTime> parse_speeds_by_time(std::string_view text, const std::string& name);

/// OSRM's segment-speed CSV: from node, to node, km/h. A header is optional, and may give another order and
/// unit. Rows without a speed are left out, and further columns ignored, with lines added to `warnings`.
/// With a header, rows may name a `link` or a `way` instead.
SpeedRows parse_speeds(std::string_view text, const std::string& name,
                       std::vector<std::string>* warnings = nullptr);

/// A plain graph's arc id and new cost, and perhaps `reverse_cost`. A header is optional. `inf` closes. With
/// a column `position` in place of the ids, the rows are an array that stands for the ids from 1 on.
/// Rows may also name links, as ksp's own files do.
ListedCosts parse_costs(std::string_view text, const std::string& name, std::vector<std::string>& warnings);

/// Every polygon in a GeoJSON document. What has no area is left out, with a line added to `warnings`; a
/// document with only points and lines is refused. Longitudes stay as written, and may run once past 180°.
std::vector<Polygon> parse_areas(std::string_view text, const std::string& name,
                                 std::vector<std::string>* warnings = nullptr);

}  // namespace ksp
