#include "profiles/values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string>

#include "profiles/tags.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

constexpr double kMileKm = 1.609344, kNauticalMileKm = 1.852;
constexpr double kUnlimitedKmh = 140, kWalkingPaceKmh = 7;

/// What a zone code means where its country has no row below.
constexpr NamedSpeed kZoneLimits[] = {{"urban", 50},
                                      {"rural", 90},
                                      {"trunk", 100},
                                      {"motorroad", 100},
                                      {"expressway", 110},
                                      {"motorway", 130},
                                      {"living_street", 15},
                                      {"pedestrian_zone", 15},
                                      {"bicycle_road", 30},
                                      {"cyclestreet", 30},
                                      {"walk", kWalkingPaceKmh},
                                      {"nsl_single", 60 * kMileKm},
                                      {"nsl_dual", 70 * kMileKm},
                                      {"nsl_restricted", 30 * kMileKm}};

constexpr NamedSpeed kNationalLimits[] = {{"at:rural", 100},
                                          {"be-bru:urban", 30},
                                          {"be-vlg:rural", 70},
                                          {"be:motorway", 120},
                                          {"by:urban", 60},
                                          {"ch:motorway", 120},
                                          {"ch:rural", 80},
                                          {"de:living_street", kWalkingPaceKmh},
                                          {"de:motorway", kUnlimitedKmh},
                                          {"de:rural", 100},
                                          {"dk:rural", 80},
                                          {"es:motorway", 120},
                                          {"fi:motorway", 120},
                                          {"fi:rural", 80},
                                          {"fr:rural", 80},
                                          {"gb:motorway", 70 * kMileKm},
                                          {"gb:rural", 60 * kMileKm},
                                          {"gb:urban", 30 * kMileKm},
                                          {"nl:rural", 80},
                                          {"no:motorway", 110},
                                          {"no:rural", 80},
                                          {"pl:motorway", 140},
                                          {"pt:motorway", 120},
                                          {"ru:motorway", 110},
                                          {"ru:urban", 60},
                                          {"se:motorway", 110},
                                          {"se:rural", 70},
                                          {"uk:motorway", 70 * kMileKm},
                                          {"za:motorway", 120},
                                          {"za:rural", 100},
                                          {"za:urban", 60}};

/// In km/h.
constexpr NamedSpeed kSpeedUnits[] = {{"", 1},    {"km/h", 1},      {"kmh", 1},
                                      {"kph", 1}, {"mph", kMileKm}, {"knots", kNauticalMileKm}};

/// Removes the first item of a list, and returns it.
std::string_view take_item(std::string_view& list) {
  const auto end = list.find_first_of(";,");
  const auto item = list.substr(0, end);
  list.remove_prefix(end == std::string_view::npos ? list.size() : end + 1);
  return trimmed(item);
}

/// Removes a number without sign or exponent from the front.
std::optional<double> take_number(std::string_view& text) {
  if (text.empty() || !is_digit(text[0])) return std::nullopt;
  double number = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
  if (error != std::errc{}) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return number;
}

/// In lower case, with a point for a decimal comma, as in "7,5". The commas of "30,50" and "30, 50" stay.
std::string folded_value(std::string_view value) {
  auto folded = lower_case(trimmed(value));
  const auto digit_at = [&](std::size_t i) { return i < folded.size() && is_digit(folded[i]); };
  for (std::size_t i = 1; i < folded.size(); ++i) {
    if (folded[i] == ',' && digit_at(i - 1) && digit_at(i + 1) && !digit_at(i + 2)) folded[i] = '.';
  }
  return folded;
}

bool names_traffic(std::string_view value) {
  return among(value, {"foot",
                       "bicycle",
                       "horse",
                       "ski",
                       "wheelchair",
                       "vehicle",
                       "motor_vehicle",
                       "motorcar",
                       "motorcycle",
                       "moped",
                       "mofa",
                       "atv",
                       "snowmobile",
                       "golf_cart",
                       "goods",
                       "hgv",
                       "hov",
                       "psv",
                       "bus",
                       "minibus",
                       "coach",
                       "school_bus",
                       "tourist_bus",
                       "taxi",
                       "share_taxi",
                       "tram",
                       "disabled",
                       "emergency",
                       "emergency_vehicle",
                       "police",
                       "military",
                       "agricultural",
                       "forestry"});
}

std::optional<Access> single_access(std::string_view value, Modes modes) {
  if (among(value, {"yes", "designated", "permissive", "official", "public", "discouraged", "dismount",
                    "optional_sidepath"})) {
    return Access::open;
  }
  if (among(value, {"destination", "residents", "visitors"})) return Access::local;
  if (among(value,
            {"private", "customers", "customer", "delivery", "permit", "employees", "staff", "members"})) {
    return Access::private_use;
  }
  if (among(value, {"no", "restricted", "use_sidepath"})) return Access::closed;
  if (names_traffic(value)) return std::ranges::count(modes, value) > 0 ? Access::open : Access::closed;
  return std::nullopt;
}

std::optional<double> zone_limit(std::string_view code) {
  if (const auto* national = row_named(kNationalLimits, code)) return national->kmh;
  auto zone = code.substr(code.find(':') + 1);
  if (const auto* usual = row_named(kZoneLimits, zone)) return usual->kmh;
  if (consume(zone, "zone")) consume(zone, ":");
  const auto number = take_number(zone);
  if (!number || !zone.empty()) return std::nullopt;
  return *number * (among(code.substr(0, 2), {"gb", "uk", "us"}) ? kMileKm : 1);
}

std::optional<double> single_limit(std::string_view value) {
  if (value == "none") return kUnlimitedKmh;
  if (value == "walk") return kWalkingPaceKmh;
  if (const auto number = take_number(value)) {
    const auto* unit = row_named(kSpeedUnits, trimmed(value));
    return unit != nullptr ? std::optional(*number * unit->kmh) : std::nullopt;
  }
  return value.find(':') != std::string_view::npos ? zone_limit(value) : std::nullopt;
}

std::optional<double> clock_seconds(std::string_view text) {
  const auto first = take_number(text);
  if (!first) return std::nullopt;
  if (text.empty()) return *first * 60;
  double total = *first * 3600;
  for (const double unit : {60, 1}) {
    const auto part = consume(text, ":") ? take_number(text) : std::nullopt;
    if (!part) return std::nullopt;
    total += *part * unit;
    if (text.empty()) return total;
  }
  return std::nullopt;
}

/// What follows the "p". Years and months have no fixed length, so they must be zero.
std::optional<double> iso_seconds(std::string_view text) {
  double total = 0;
  const auto take_part = [&](std::string_view letter, double unit) {
    auto rest = text;
    const auto number = take_number(rest);
    if (!number || !consume(rest, letter) || (unit == 0 && *number != 0)) return;
    total += *number * unit;
    text = rest;
  };
  take_part("y", 0);
  take_part("m", 0);
  take_part("w", 7 * 86400);
  take_part("d", 86400);
  if (consume(text, "t")) {
    take_part("h", 3600);
    take_part("m", 60);
    take_part("s", 1);
  }
  return text.empty() ? std::optional(total) : std::nullopt;
}

/// The seconds in a unit as people write it; 0 for any other word.
double seconds_in_unit(std::string_view word) {
  if (among(word, {"d", "day", "days"})) return 86400;
  if (among(word, {"h", "hr", "hrs", "hour", "hours"})) return 3600;
  if (among(word, {"m", "mn", "min", "mins", "minute", "minutes"})) return 60;
  return among(word, {"s", "sec", "secs", "second", "seconds"}) ? 1 : 0;
}

std::string_view take_word(std::string_view& text) {
  text = trimmed(text);
  const auto word = text.substr(0, std::ranges::find_if_not(text, is_letter) - text.begin());
  text.remove_prefix(word.size());
  consume(text, ".");
  text = trimmed(text);
  return word;
}

/// "40 min", "1.5 hours", "1 h 30 min" or "1h30".
std::optional<double> worded_seconds(std::string_view text) {
  double total = 0;
  double last_unit = 0;
  while (!text.empty()) {
    const auto number = take_number(text);
    if (!number) return std::nullopt;
    const auto word = take_word(text);
    const bool minutes_after_hours = word.empty() && last_unit == 3600;
    const double unit = minutes_after_hours ? 60 : seconds_in_unit(word);
    if (unit == 0 || (last_unit != 0 && unit >= last_unit)) return std::nullopt;
    total += *number * unit;
    last_unit = unit;
  }
  return total;
}

std::optional<double> single_seconds(std::string_view text) {
  if (consume(text, "p")) return iso_seconds(text);
  const auto by_clock = clock_seconds(text);
  return by_clock ? by_clock : worded_seconds(text);
}

/// One time, or the middle of a range such as "00:30-00:45" or "2-3 h".
std::optional<double> ranged_seconds(std::string_view text) {
  const auto dash = text.find('-');
  if (dash == std::string_view::npos) return single_seconds(text);
  std::string low(trimmed(text.substr(0, dash)));
  const auto high = trimmed(text.substr(dash + 1));
  if (std::ranges::none_of(low, is_letter)) low.append(std::ranges::find_if(high, is_letter), high.end());
  const auto least = single_seconds(low);
  const auto most = single_seconds(high);
  if (!least || !most || *least == 0 || *least > *most) return std::nullopt;
  return (*least + *most) / 2;
}

}  // namespace

std::optional<Access> parse_access(std::string_view value, Modes modes) {
  std::optional<Access> best;
  while (!value.empty()) {
    const auto access = single_access(take_item(value), modes);
    if (access && (!best || *access < *best)) best = access;
  }
  return best;
}

std::optional<Oneway> parse_oneway(std::string_view value) {
  const auto folded = folded_value(value);
  if (among(folded, {"yes", "true", "1"})) return Oneway::forward;
  if (among(folded, {"-1", "reverse"})) return Oneway::backward;
  if (among(folded, {"no", "false", "0", "alternating"})) return Oneway::no;
  if (folded == "reversible") return Oneway::reversible;
  return std::nullopt;
}

std::optional<double> parse_maxspeed(std::string_view value) {
  const auto folded = folded_value(value);
  std::optional<double> lowest;
  for (std::string_view list = folded; !list.empty();) {
    const auto kmh = single_limit(take_item(list));
    if (!kmh || *kmh < kSlowestLimitKmh || *kmh > kFastestLimitKmh) continue;
    if (!lowest || *kmh < *lowest) lowest = kmh;
  }
  return lowest;
}

std::optional<Milliseconds> parse_duration(std::string_view value) {
  auto folded = lower_case(trimmed(value));
  std::ranges::replace(folded, ',', '.');  // "1,25 h"
  double total = 0;
  int count = 0;
  for (std::string_view list = folded; !list.empty();) {
    const auto time = ranged_seconds(take_item(list));
    if (!time || *time < 1 || *time > seconds(kLongestDuration)) continue;
    total += *time;
    ++count;
  }
  if (count == 0) return std::nullopt;
  return Milliseconds::rounded(1000 * total / count);
}

std::optional<double> parse_incline(std::string_view value, double untold) {
  const std::string folded = folded_value(value);
  if (among(folded, {"up", "down"})) return folded == "up" ? untold : -untold;
  std::string_view text = folded;
  const double sign = consume(text, "-") ? -1 : 1;
  consume(text, "+");
  const auto number = take_number(text);
  if (!number) return std::nullopt;
  if (trimmed(text) == "°" && *number <= 45) return sign * 100 * std::tan(*number * std::numbers::pi / 180);
  return among(trimmed(text), {"", "%"}) && *number <= 100 ? std::optional(sign * *number) : std::nullopt;
}

bool list_has(std::string_view list, std::string_view item) {
  while (!list.empty()) {
    if (take_item(list) == item) return true;
  }
  return false;
}

}  // namespace ksp::osm
