#include "text/local_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <ctime>

#include "text/strings.hpp"

namespace ksp {
namespace {

/// Removes one of the separators, if any are given, and then exactly so many digits.
std::optional<int> take_time_field(std::string_view& text, std::string_view separators, std::size_t digits) {
  if (!separators.empty()) {
    if (text.empty() || separators.find(text.front()) == std::string_view::npos) return std::nullopt;
    text.remove_prefix(1);
  }
  const auto field = text.substr(0, digits);
  if (field.size() != digits || !std::ranges::all_of(field, is_digit)) return std::nullopt;
  text.remove_prefix(digits);
  int number = 0;
  for (const char digit : field) number = 10 * number + (digit - '0');
  return number;
}

bool is_seconds_or_nothing(std::string_view text) {
  if (text.empty()) return true;
  const auto second = take_time_field(text, ":", 2);
  if (!second || *second > 59) return false;
  return text.empty() || (consume(text, ".") && std::ranges::all_of(text, is_digit));
}

}  // namespace

std::optional<LocalTime> parse_local_time(std::string_view text) {
  text = trimmed(text);
  const auto year = take_time_field(text, "", 4);
  const auto month = take_time_field(text, "-", 2);
  const auto day = take_time_field(text, "-", 2);
  const auto hour = take_time_field(text, "Tt ", 2);
  const auto minute = take_time_field(text, ":", 2);
  if (!year || !month || !day || !hour || !minute || !is_seconds_or_nothing(text)) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(*year) / *month / *day;
  if (!date.ok() || *hour > 23 || *minute > 59) return std::nullopt;
  return LocalTime{*year, *month, *day, 60 * *hour + *minute};
}

LocalTime local_time_now() {
  const std::time_t now = std::time(nullptr);
  std::tm fields{};
  localtime_r(&now, &fields);
  return {1900 + fields.tm_year, 1 + fields.tm_mon, fields.tm_mday, 60 * fields.tm_hour + fields.tm_min};
}

std::string minute_text(Moment moment) {
  const auto [year, month, day, minute] = local_time_at(moment);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}", year, month, day, minute / 60, minute % 60);
}

std::string utc_text(std::time_t seconds_since_1970) {
  std::tm fields{};
  std::array<char, 32> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&seconds_since_1970, &fields))};
}

std::string second_text(std::optional<Moment> moment) {
  if (!moment) return {};
  const Moment nearest = *moment + 500;
  return fmt::format("{}:{:02}", minute_text(nearest), (nearest - rounded_down(nearest, kMinuteMs)) / 1000);
}

}  // namespace ksp
