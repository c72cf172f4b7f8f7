#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/units.hpp"

/// Parsers of tag values. Each takes any bytes, and returns nothing for a value that it does not understand.
namespace ksp::osm {

/// Speed limits and durations outside these ranges are taken for mistakes.
inline constexpr double kSlowestLimitKmh = 1, kFastestLimitKmh = 300;
inline constexpr Milliseconds kLongestDuration = 30 * 24 * 3600_s;

/// From the most to the least permissive.
enum class Access : std::uint8_t {
  open,
  /// For anyone who is going to a place there, and not for passing through.
  local,
  /// The same, but only for those with a right to it: its owners, their customers, holders of a permit.
  private_use,
  closed
};

/// Kinds of traffic as tags name them, the most specific first.
using Modes = std::span<const std::string_view>;

enum class Oneway : std::uint8_t { no, forward, backward, reversible };

/// Of a list, the most permissive. A value that names a kind of traffic, such as `foot`, closes the way to
/// all but `modes`.
std::optional<Access> parse_access(std::string_view value, Modes modes = {});
std::optional<Oneway> parse_oneway(std::string_view value);
/// In km/h: "50", "30 mph", "5 knots", "none", "walk", "DE:urban", "DE:zone30". Of a list, the lowest.
std::optional<double> parse_maxspeed(std::string_view value);
/// "mm", "hh:mm", "hh:mm:ss", "1 h 30 min" or ISO 8601, as in "PT1H30M". Of a list or a range, the mean.
/// Never zero.
std::optional<Milliseconds> parse_duration(std::string_view value);
/// In percent, uphill positive: "8%", "-5 %", "10°", or `untold` for "up" and "down".
std::optional<double> parse_incline(std::string_view value, double untold);
/// Whether a list, with semicolons or commas, has the item.
bool list_has(std::string_view list, std::string_view item);

}  // namespace ksp::osm
