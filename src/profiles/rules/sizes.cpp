#include "profiles/rules/sizes.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <ranges>
#include <string>
#include <utility>

#include "base/ids.hpp"
#include "profiles/tags.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

/// By Dimension, in metres and tonnes. The truck is a laden two-axle lorry.
constexpr std::array kDefaultCar{1.6, 1.8, 4.5, 1.5, 1.0};
constexpr std::array kDefaultTruck{4.0, 2.55, 10.0, 18.0, 10.0};
/// A larger limit is a mistake, such as centimetres or kilograms without their unit.
constexpr std::array kLargestLimits{100.0, 100.0, 500.0, 500.0, 100.0};

constexpr double kFootM = 0.3048, kInchM = 0.0254;
constexpr double kPoundT = 0.00045359237, kShortTonT = 2000 * kPoundT, kLongTonT = 2240 * kPoundT;

struct SizeUnitName {
  std::string_view name;
  /// In metres or tonnes.
  double worth;
};

constexpr SizeUnitName kLengthUnits[] = {{"", 1},        {"m", 1},       {"meter", 1},      {"meters", 1},
                                         {"metre", 1},   {"metres", 1},  {"cm", 0.01},      {"mm", 0.001},
                                         {"\"", kInchM}, {"in", kInchM}, {"inches", kInchM}};

/// A bare "ton" is taken for the lightest that it can mean.
constexpr SizeUnitName kWeightUnits[] = {
    {"", 1},           {"t", 1},           {"tonne", 1},        {"tonnes", 1},
    {"kg", 0.001},     {"st", kShortTonT}, {"ton", kShortTonT}, {"tons", kShortTonT},
    {"lt", kLongTonT}, {"lb", kPoundT},    {"lbs", kPoundT}};

/// In lower case, without spaces, and with plain marks for feet and inches.
std::string folded_limit(std::string_view value) {
  constexpr std::pair<std::string_view, char> kMarks[] = {{"’", '\''}, {"′", '\''}, {"´", '\''},
                                                          {"”", '"'},  {"″", '"'},  {"''", '"'}};
  std::string folded;
  while (!value.empty()) {
    const auto* mark =
        std::ranges::find_if(kMarks, [&](const auto& m) { return value.starts_with(m.first); });
    if (mark != std::end(kMarks)) {
      folded += mark->second;
      value.remove_prefix(mark->first.size());
    } else if (const std::size_t blank = blank_length(value); blank > 0) {
      value.remove_prefix(blank);
    } else {
      folded += value.front();
      value.remove_prefix(1);
    }
  }
  return lower_case(folded);
}

/// Removes a number from the front. A comma is a decimal point, but in "3,500kg" either mark parts thousands.
std::optional<double> take_size_number(std::string_view& text) {
  std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
  text.remove_prefix(digits.size());
  std::ranges::replace(digits, ',', '.');
  const bool small_unit = among(text, {"kg", "lb", "lbs", "mm"});
  if (small_unit && digits.size() > 4 && digits[digits.size() - 4] == '.') std::erase(digits, '.');
  double number = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, number, std::chars_format::fixed);
  if (error != std::errc{} || end != last) return std::nullopt;
  return number;
}

std::optional<double> limit_metres(std::string_view text) {
  const auto number = take_size_number(text);
  if (!number) return std::nullopt;
  if (const auto* unit = row_named(kLengthUnits, text)) return *number * unit->worth;
  if (!consume(text, "'") && !consume(text, "ft") && !consume(text, "feet")) return std::nullopt;
  if (text.empty()) return *number * kFootM;
  consume(text, "-");
  const auto inches = take_size_number(text);
  if (!inches || *inches > 12 || !among(text, {"", "\"", "in", "inches"})) return std::nullopt;
  return *number * kFootM + *inches * kInchM;
}

std::optional<double> limit_tonnes(std::string_view text) {
  const auto number = take_size_number(text);
  const auto* unit = row_named(kWeightUnits, text);
  if (!number || unit == nullptr) return std::nullopt;
  return *number * unit->worth;
}

std::optional<Size> single_size_limit(Dimension dimension, std::string_view text) {
  if (among(text, {"none", "default", "no", "unsigned", "no_sign", "no_indications"})) return kNoLimit;
  const auto units = dimension < Dimension::weight ? limit_metres(text) : limit_tonnes(text);
  if (!units || *units < 0.01 || *units > kLargestLimits[index(dimension)]) return std::nullopt;
  return size_from(*units);
}

/// For "3.5|4", the limit of the roomiest lane. A blank lane has none.
std::optional<Size> limit_of_lanes(Dimension dimension, std::string_view lanes) {
  Size highest{};
  for (const auto lane : std::views::split(lanes, '|')) {
    const std::string text(lane.begin(), lane.end());
    const auto limit = trimmed(text).empty() ? kNoLimit : single_size_limit(dimension, folded_limit(text));
    if (!limit) return std::nullopt;
    highest = std::max(highest, *limit);
  }
  return highest;
}

}  // namespace

std::optional<Size> parse_limit(Dimension dimension, std::string_view value) {
  if (value.find('|') != std::string_view::npos) return limit_of_lanes(dimension, value);
  const std::string folded = folded_limit(value);
  std::optional<Size> lowest;
  for (std::string_view list = folded; !list.empty();) {
    const auto item = list.substr(0, list.find(';'));
    list.remove_prefix(std::min(list.size(), item.size() + 1));
    const auto limit = single_size_limit(dimension, item);
    if (limit && (!lowest || *limit < *lowest)) lowest = limit;
  }
  return lowest;
}

Size size_of(Profile profile, const Vehicle& vehicle, Dimension dimension) {
  if (!is_motorised(profile)) return {};
  if (const auto given = vehicle[dimension]) return *given;
  const Size usual = size_from((profile == Profile::car ? kDefaultCar : kDefaultTruck)[index(dimension)]);
  if (dimension != Dimension::axle_load) return usual;
  // No axle bears more than the whole vehicle weighs.
  return std::min(usual, vehicle[Dimension::weight].value_or(usual));
}

}  // namespace ksp::osm
