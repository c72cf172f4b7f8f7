#pragma once

#include <bitset>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "base/situation.hpp"

namespace ksp::osm {

/// The times at which something holds, in the part of OSM's `opening_hours` syntax that road signs need:
///
///     2026 Dec 01-2027 Jan 15   Mo-Fr,PH   07:00-09:00,22:00-04:00 ;  Su off
///     └─────── dates ───────┘   └ days ┘   └─────── spans ───────┘    └ another rule
///
/// A rule may leave out any of its parts. After a semicolon, it replaces earlier rules on the days that it
/// names; after a comma, it adds to them.
struct OpeningHours {
  static constexpr int kMinutesADay = 24 * 60;

  /// Both ends belong to it. A date is the decimal number YYYYMMDD, or MMDD for a range in every year.
  struct Dates {
    int first = 0, last = 0;
    bool operator==(const Dates&) const = default;
  };
  /// Minutes since the day's midnight, without the end. That may lie in the next day.
  struct Span {
    int begin = 0, end = 0;
    bool operator==(const Span&) const = default;
  };
  /// Monday to Sunday, and then public and school holidays. No day is known to be the latter.
  using Days = std::bitset<9>;
  static constexpr std::size_t kHoliday = 7, kSchoolHoliday = 8;

  struct Rule {
    /// Each is empty to mean all.
    std::vector<Dates> dates;
    Days days;
    std::vector<Span> spans;
    /// It takes its times away.
    bool off = false;
    bool replaces = false;
    bool operator==(const Rule&) const = default;
  };

  std::vector<Rule> rules;
  /// Whether they hold at all other times instead.
  bool inverted = false;

  /// `holiday` is for the day of `time`. The day before it is taken for none.
  bool hold_at(const LocalTime& time, bool holiday) const;
  /// Adds the minutes of the day at which they may begin or cease to hold.
  void add_minutes_of_change(std::set<int>& minutes) const;
  /// Whether no clock is needed to tell that they hold.
  bool always_hold() const;
  bool name_dates() const;
  /// Whether their dates, their days or their times of day keep them from ever holding with the others.
  bool exclude(const OpeningHours& others) const;
  bool operator==(const OpeningHours&) const = default;
};

/// Takes any bytes. Nothing unless all of them are understood; "sunset" and "Su[1]" are not.
std::optional<OpeningHours> parse_opening_hours(std::string_view text);

}  // namespace ksp::osm
