#include "text/times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

std::string_view take_run(std::string_view& text, bool (*belongs)(char)) {
  const auto run = text.substr(0, std::ranges::find_if_not(text, belongs) - text.begin());
  text.remove_prefix(run.size());
  return run;
}

std::optional<int> take_small_number(std::string_view& text, int most) {
  const auto value = from_all_chars<int>(take_run(text, is_digit));
  return value && *value <= most ? value : std::nullopt;
}

/// The seconds by which a zone is ahead of UTC. Its name, as in "CET", is passed over.
std::optional<double> zone_offset_s(std::string_view text) {
  take_run(text, is_letter);
  text = trimmed(text);
  if (text.empty()) return 0;
  const double sign = consume(text, "-") ? -1 : consume(text, "+") ? 1 : 0;
  auto hours = take_small_number(text, 2359);
  if (sign == 0 || !hours) return std::nullopt;
  std::optional<int> minutes = consume(text, ":") ? take_small_number(text, 59) : 0;
  if (*hours > 23) {
    minutes = *hours % 100;
    hours = *hours / 100;
  }
  text = trimmed(text);
  take_run(text, is_letter);
  if (!minutes || !text.empty()) return std::nullopt;
  return sign * (*hours * 3600 + *minutes * 60);
}

/// From lower-case text that begins with the hour.
std::optional<double> time_of_day_s(std::string_view text) {
  auto hour = take_small_number(text, 24);
  const auto minute = consume(text, ":") ? take_small_number(text, 59) : std::nullopt;
  if (!hour || !minute) return std::nullopt;
  std::optional<double> second = 0;
  if (consume(text, ":"))
    second = parse_real(take_run(text, [](char c) { return is_digit(c) || c == '.' || c == ','; }));
  if (!second || *second >= 61) return std::nullopt;
  text = trimmed(text);
  if (consume(text, "am") || consume(text, "a.m.")) {
    *hour %= 12;
  } else if (consume(text, "pm") || consume(text, "p.m.")) {
    *hour = *hour % 12 + 12;
  }
  const auto offset = zone_offset_s(trimmed(text));
  if (!offset) return std::nullopt;
  return *hour * 3600 + *minute * 60 + *second - *offset;
}

std::optional<double> date_seconds(int year, int month, int day) {
  if (month > 12 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date{std::chrono::year(year < 100 ? year + 2000 : year),
                                         std::chrono::month(month), std::chrono::day(day)};
  if (!date.ok()) return std::nullopt;
  return 86'400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// The midnight that a date in lower case begins with.
Timestamp parse_date(std::string_view text) {
  if (const auto packed = from_all_chars<int>(trimmed(text));
      packed && *packed > 19'000'000 && *packed < 21'000'000) {
    const auto seconds = date_seconds(*packed / 10'000, *packed / 100 % 100, *packed % 100);
    return {seconds, seconds};
  }
  constexpr std::array<std::string_view, 12> kMonths{"jan", "feb", "mar", "apr", "may", "jun",
                                                     "jul", "aug", "sep", "oct", "nov", "dec"};
  const bool dotted = text.find('.') != std::string_view::npos;
  std::vector<int> numbers;
  int month = 0;
  while (!text.empty()) {
    if (is_digit(text.front())) {
      const auto number = take_small_number(text, 9999);
      if (!number) return {};
      numbers.push_back(*number);
    } else if (is_letter(text.front())) {
      const auto* const named = std::ranges::find(kMonths, take_run(text, is_letter).substr(0, 3));
      if (named != kMonths.end()) month = static_cast<int>(named - kMonths.begin()) + 1;
    } else {
      text.remove_prefix(1);
    }
  }
  const auto certain = [](std::optional<double> seconds) { return Timestamp{seconds, seconds}; };
  if (numbers.size() != (month > 0 ? 2U : 3U)) return {};
  const bool year_first = numbers[0] > 31;
  if (month > 0) {
    return certain(year_first ? date_seconds(numbers[0], month, numbers[1])
                              : date_seconds(numbers[1], month, numbers[0]));
  }
  if (year_first) return certain(date_seconds(numbers[0], numbers[1], numbers[2]));
  const auto day_first = date_seconds(numbers[2], numbers[1], numbers[0]);
  return {day_first, dotted ? day_first : date_seconds(numbers[2], numbers[0], numbers[1])};
}

/// "20261221080015" or "20261221T080015Z", with a blank and colons put in; empty for other text.
std::string unpacked_timestamp(std::string_view text) {
  if (!text.starts_with("19") && !text.starts_with("20")) return {};
  std::string digits(take_run(text, is_digit));
  if (digits.size() == 8 && (consume(text, "T") || consume(text, " "))) digits += take_run(text, is_digit);
  if (digits.size() != 14) return {};
  return fmt::format("{} {}:{}:{}{}", digits.substr(0, 8), digits.substr(8, 2), digits.substr(10, 2),
                     digits.substr(12), text);
}

/// `digits` is how many the number has before its point.
Timestamp number_as_time(double number, std::size_t digits) {
  // As seconds, this would be past the year 5000.
  constexpr double kTooLate = 1e11;
  while (number > kTooLate) number /= 1000;
  Timestamp stamp{number, number};
  const double hours = std::floor(number / 10'000), minutes = std::fmod(std::floor(number / 100), 100);
  const double seconds = std::fmod(number, 100);
  if (number < 0 || hours >= 24 || minutes >= 60 || seconds >= 60) return stamp;
  stamp.clock_s = 3600 * hours + 60 * minutes + seconds;
  // A spreadsheet drops the zero of 080015.
  stamp.looks_like_clock = digits == 6 || (digits == 5 && seconds > 0);
  return stamp;
}

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  text = trimmed(text);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) {
    if (const std::string unpacked = unpacked_timestamp(text); !unpacked.empty())
      return parse_timestamp(unpacked);
    const auto number = parse_real(text);
    if (!number) return std::nullopt;
    return number_as_time(*number, take_run(text, is_digit).size());
  }

  const std::string lower = lower_case(text);
  std::size_t hour = colon;
  while (hour > 0 && is_digit(lower[hour - 1])) --hour;
  const auto clock = time_of_day_s(std::string_view(lower).substr(hour));
  if (!clock) return std::nullopt;
  if (hour == 0) return Timestamp{clock, clock, true};
  Timestamp stamp = parse_date(std::string_view(lower).substr(0, hour));
  if (!stamp.day_first_s && !stamp.month_first_s) return std::nullopt;
  if (stamp.day_first_s) *stamp.day_first_s += *clock;
  if (stamp.month_first_s) *stamp.month_first_s += *clock;
  return stamp;
}

}  // namespace ksp
