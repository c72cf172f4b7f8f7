#include "profiles/rules/opening_hours.hpp"

#include <algorithm>
#include <chrono>

namespace ksp::osm {
namespace {

using HoursRule = OpeningHours::Rule;

/// In a date written YYYYMMDD.
constexpr int kDateYear = 10'000;
constexpr OpeningHours::Dates kWholeYear{101, 1231};

struct CalendarDay {
  int date = 0;
  OpeningHours::Days is;
};

CalendarDay calendar_day(std::chrono::sys_days day, bool holiday) {
  const std::chrono::year_month_day date(day);
  const auto in_year = 100 * static_cast<unsigned>(date.month()) + static_cast<unsigned>(date.day());
  CalendarDay result{kDateYear * static_cast<int>(date.year()) + static_cast<int>(in_year)};
  result.is.set(std::chrono::weekday(day).iso_encoding() - 1);
  result.is.set(OpeningHours::kHoliday, holiday);
  return result;
}

bool covers_date(const OpeningHours::Dates& dates, int date) {
  if (dates.first < kDateYear) date %= kDateYear;
  if (dates.first > dates.last) return date >= dates.first || date <= dates.last;  // over New Year
  return date >= dates.first && date <= dates.last;
}

bool names_day(const HoursRule& rule, const CalendarDay& day) {
  if (rule.days.any() && (rule.days & day.is).none()) return false;
  return rule.dates.empty() ||
         std::ranges::any_of(rule.dates, [&](const auto& dates) { return covers_date(dates, day.date); });
}

bool covers_minute(const HoursRule& rule, int minute) {
  if (rule.spans.empty()) return minute < OpeningHours::kMinutesADay;
  return std::ranges::any_of(rule.spans,
                             [&](const auto& span) { return span.begin <= minute && minute < span.end; });
}

/// By the day's own rules, given whether the night before reaches this far. Only `off` cuts that night short.
bool holds_on_day(const std::vector<HoursRule>& rules, const CalendarDay& day, int minute, bool overnight) {
  bool holds = false;
  for (const HoursRule& rule : rules) {
    if (!names_day(rule, day)) continue;
    if (!rule.off) {
      holds = covers_minute(rule, minute) || (holds && !rule.replaces);
    } else if (rule.spans.empty() || covers_minute(rule, minute)) {
      holds = overnight = false;
    }
  }
  return holds || overnight;
}

bool dates_meet(const OpeningHours::Dates& a, const OpeningHours::Dates& b) {
  const bool only_one_has_years = (a.first < kDateYear) != (b.first < kDateYear);
  return only_one_has_years || covers_date(a, b.first) || covers_date(b, a.first);
}

bool spans_meet(const OpeningHours::Span& a, const OpeningHours::Span& b) {
  constexpr int kDay = OpeningHours::kMinutesADay;
  const auto meet_when_shifted = [&](int shift) {
    return a.begin < b.end + shift && b.begin + shift < a.end;
  };
  return meet_when_shifted(-kDay) || meet_when_shifted(0) || meet_when_shifted(kDay);
}

/// An empty list stands for everything.
template <class Item, class Meet>
bool any_meet(const std::vector<Item>& some, const std::vector<Item>& others, Meet meet) {
  const auto meets_another = [&](const Item& one) {
    return std::ranges::any_of(others, [&](const Item& other) { return meet(one, other); });
  };
  return some.empty() || others.empty() || std::ranges::any_of(some, meets_another);
}

bool rules_meet(const HoursRule& a, const HoursRule& b) {
  const bool share_days = a.days.none() || b.days.none() || (a.days & b.days).any();
  return !a.off && !b.off && share_days && any_meet(a.dates, b.dates, dates_meet) &&
         any_meet(a.spans, b.spans, spans_meet);
}

}  // namespace

bool OpeningHours::exclude(const OpeningHours& others) const {
  return !any_meet(rules, others.rules, rules_meet);
}

bool OpeningHours::name_dates() const {
  return std::ranges::any_of(rules, [](const Rule& rule) { return !rule.dates.empty(); });
}

bool OpeningHours::hold_at(const LocalTime& time, bool holiday) const {
  const std::chrono::sys_days today = std::chrono::year(time.year) / time.month / time.day;
  const CalendarDay yesterday = calendar_day(today - std::chrono::days(1), false);
  const bool overnight = holds_on_day(rules, yesterday, time.minute + kMinutesADay, false);
  return holds_on_day(rules, calendar_day(today, holiday), time.minute, overnight) != inverted;
}

void OpeningHours::add_minutes_of_change(std::set<int>& minutes) const {
  minutes.insert(0);
  for (const Rule& rule : rules) {
    for (const Span& span : rule.spans) minutes.insert({span.begin % kMinutesADay, span.end % kMinutesADay});
  }
}

bool OpeningHours::always_hold() const {
  for (const Rule& rule : rules) {
    if (!rule.dates.empty() && rule.dates != std::vector{kWholeYear}) return false;
    if (rule.days[kSchoolHoliday]) return false;
  }
  std::set<int> minutes;
  add_minutes_of_change(minutes);
  for (int day = 1; day <= 7; ++day) {
    for (const int minute : minutes) {
      const LocalTime in_any_week{2001, 1, day, minute};
      if (!hold_at(in_any_week, false) || !hold_at(in_any_week, true)) return false;
    }
  }
  return true;
}

}  // namespace ksp::osm
