// Reads the text of opening hours.

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <utility>

#include "profiles/rules/opening_hours.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

constexpr std::array<std::string_view, 9> kDayNames{"monday",   "tuesday", "wednesday", "thursday", "friday",
                                                    "saturday", "sunday",  "ph",        "sh"};
constexpr std::array<std::string_view, 12> kMonthNames{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};

/// Each `take_` function either removes what it names from the front of the text, or leaves the text alone.
class HoursParser {
 public:
  /// The text is in lower case.
  explicit HoursParser(std::string_view text) : rest_(trimmed(text)) {}

  std::optional<OpeningHours> parse() {
    OpeningHours hours;
    bool replaces = false;
    while (auto rule = take_rule()) {
      rule->replaces = replaces;
      if (!hours.rules.empty()) read_as_meant(*rule, hours.rules.back());
      hours.rules.push_back(*std::move(rule));
      replaces = take(";");
      if (rest_.empty()) return with_something_to_take_from(std::move(hours));
      if (!replaces && !take(",")) break;
    }
    return std::nullopt;
  }

 private:
  using Rule = OpeningHours::Rule;
  /// 0 for what is not given.
  struct Date {
    int year = 0, month = 0, day = 0;
  };

  /// To the letter, the second rule of "Mo 07:00-09:00; 16:00-18:00" would undo the first. Mappers mean both.
  static void read_as_meant(Rule& rule, const Rule& before) {
    if (rule.off || before.off || before.spans.empty()) return;
    if (rule.dates.empty() && rule.days.none()) {
      rule.dates = before.dates;
      rule.days = before.days;
    }
    if (rule.dates == before.dates && rule.days == before.days) rule.replaces = false;
  }

  /// "Su off" alone means at all other times.
  static OpeningHours with_something_to_take_from(OpeningHours hours) {
    if (std::ranges::all_of(hours.rules, &Rule::off)) hours.rules.insert(hours.rules.begin(), Rule{});
    return hours;
  }

  void skip(std::size_t bytes) { rest_ = trimmed(rest_.substr(bytes)); }

  bool take(std::string_view mark) {
    if (!rest_.starts_with(mark)) return false;
    skip(mark.size());
    return true;
  }

  bool take_dash() { return take("-") || take("–") || take("—"); }

  /// Runs `read`, and puts the text back if it returns nothing.
  template <class Read>
  auto attempt(Read read) {
    const std::string_view before = rest_;
    auto result = read();
    if (!result) rest_ = before;
    return result;
  }

  /// The position of the name that the next word is, or is the first letters of.
  std::optional<int> take_name(std::span<const std::string_view> names, std::size_t fewest_letters) {
    const auto word = rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    const auto name = std::ranges::find_if(names, [&](std::string_view n) { return n.starts_with(word); });
    if (word.size() < fewest_letters || name == names.end()) return std::nullopt;
    skip(word.size());
    return static_cast<int>(name - names.begin());
  }

  std::optional<int> take_integer(int least, int most) {
    const auto digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    if (digits.empty() || digits.size() > 4) return std::nullopt;
    int number = 0;
    for (const char digit : digits) number = 10 * number + (digit - '0');
    if (number < least || number > most) return std::nullopt;
    skip(digits.size());
    return number;
  }

  std::optional<int> take_clock() {
    return attempt([&]() -> std::optional<int> {
      const auto hour = take_integer(0, 48);
      if (!hour || !(take(":") || take("."))) return std::nullopt;
      const auto minute = take_integer(0, 59);
      if (!minute || (take(":") && !take_integer(0, 59))) return std::nullopt;
      return 60 * *hour + *minute;
    });
  }

  std::optional<OpeningHours::Span> take_span() {
    constexpr int kDay = OpeningHours::kMinutesADay;
    return attempt([&]() -> std::optional<OpeningHours::Span> {
      auto begin = take_clock();
      auto end = begin && take_dash() ? take_clock() : std::nullopt;
      if (!begin || !end || *begin > kDay) return std::nullopt;
      if (*begin == kDay) begin = 0;
      if (*end == kDay - 1) end = kDay;  // as people write the end of the day
      return OpeningHours::Span{*begin, *end > *begin ? *end : *end + kDay};
    });
  }

  std::optional<OpeningHours::Days> take_days() {
    return attempt([&]() -> std::optional<OpeningHours::Days> {
      const auto first = take_name(kDayNames, 2);
      const auto last = take_dash() ? take_name(kDayNames, 2) : first;
      if (!first || !last) return std::nullopt;
      OpeningHours::Days days;
      days.set(*last);
      if (*first == *last) return days;
      if (std::max(*first, *last) >= static_cast<int>(OpeningHours::kHoliday)) return std::nullopt;
      for (int day = *first; day != *last; day = (day + 1) % 7) days.set(day);
      return days;
    });
  }

  /// Not at "15: 08:00-18:00", though that could be read as beginning at 15:08:00. It is a day and its hours.
  bool at_span() const {
    HoursParser ahead(*this);
    if (!ahead.take_span()) return false;
    const auto span = rest_.substr(0, rest_.size() - ahead.rest_.size());
    return std::ranges::count(span, ':') != 3;
  }

  /// "2026", "Dec", "2026 Dec 24", "2026-12-24", or a day alone.
  Date take_date() {
    Date date{take_integer(1900, 2999).value_or(0)};
    const auto numbered = attempt([&]() -> std::optional<Date> {
      const auto month = date.year > 0 && take("-") ? take_integer(1, 12) : std::nullopt;
      const auto day = month && take("-") ? take_integer(1, 31) : std::nullopt;
      if (!month || !day) return std::nullopt;
      return Date{date.year, *month, *day};
    });
    if (numbered) return *numbered;
    date.month = take_name(kMonthNames, 3).value_or(-1) + 1;
    if (!at_span() && !rest_.starts_with("24/7") && (date.month > 0 || date.year == 0))
      date.day = take_integer(1, 31).value_or(0);
    return date;
  }

  std::optional<OpeningHours::Dates> take_dates() {
    return attempt([&]() -> std::optional<OpeningHours::Dates> {
      Date first = take_date();
      Date last = take_dash() ? take_date() : first;
      if (last.month == 0 && last.day > 0) last.month = first.month;
      if (first.year + first.month == 0 || last.year + last.month == 0) return std::nullopt;

      const int begin = 100 * std::max(first.month, 1) + std::max(first.day, 1);
      const int end = 100 * (last.month > 0 ? last.month : 12) + (last.day > 0 ? last.day : 31);
      const int new_years = end < begin ? 1 : 0;
      if (first.year > 0 && last.year == 0) last.year = first.year + new_years;
      if (first.year == 0 && last.year > 0) first.year = last.year - new_years;
      if (first.year > 0 && first.year + new_years > last.year) return std::nullopt;
      return OpeningHours::Dates{10'000 * first.year + begin, 10'000 * last.year + end};
    });
  }

  /// Items with commas between. A comma before anything else is left, as it may begin the next rule.
  template <class Item>
  std::vector<Item> take_list(std::optional<Item> (HoursParser::*take_item)()) {
    const auto take_next = [&] { return take(",") ? (this->*take_item)() : std::nullopt; };
    std::vector<Item> items;
    for (auto item = (this->*take_item)(); item; item = attempt(take_next)) items.push_back(*item);
    return items;
  }

  OpeningHours::Days take_list_of_days() {
    OpeningHours::Days all;
    for (const auto days : take_list(&HoursParser::take_days)) all |= days;
    return all;
  }

  std::optional<Rule> take_rule() {
    Rule rule;
    rule.dates = take_list(&HoursParser::take_dates);
    if (!rule.dates.empty()) take(":");
    rule.days = take_list_of_days();
    // "SH Mo-Fr" is only those days of the school holidays.
    if (rule.days.count() == 1 && rule.days[OpeningHours::kSchoolHoliday]) take_list_of_days();
    if (rule.days.any()) take(":");
    const bool all_day = take("24/7");
    if (!all_day) rule.spans = take_list(&HoursParser::take_span);
    rule.off = take("off") || take("closed");
    const bool open = !rule.off && take("open");
    if (rule == Rule{} && !all_day && !open) return std::nullopt;
    return rule;
  }

  std::string_view rest_;
};

}  // namespace

std::optional<OpeningHours> parse_opening_hours(std::string_view text) {
  const std::string folded = lower_case(text);
  return HoursParser(folded).parse();
}

}  // namespace ksp::osm
