#pragma once

#include <optional>
#include <string_view>

namespace ksp {

struct Timestamp {
  /// Since 1970 for a date, since midnight for a time of day alone, and as written for a number.
  /// A date such as 01/02/2024 has two readings, and 13/02/2024 only the first.
  std::optional<double> day_first_s, month_first_s;
  bool time_of_day_only = false;
  /// For a number that could be HHMMSS: the seconds since midnight that it would then be.
  std::optional<double> clock_s;
  /// Whether it is written as that is more often than a count of seconds.
  bool looks_like_clock = false;
};

/// A time as receivers, databases and spreadsheets write it: seconds (or their thousandths, millionths or
/// billionths) since 1970, ISO 8601, `21.12.2026 08:00`, `12/21/2026 8:00:00 AM`, `21 Dec 2026 08:00`,
/// `20261221080015` or `08:00:15`. Nothing for other text, or a date without a time.
std::optional<Timestamp> parse_timestamp(std::string_view text);

}  // namespace ksp
