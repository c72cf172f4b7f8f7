#include "import/plain/survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

#include "base/error.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

struct UnitSpellings {
  Quantity quantity;
  Unit unit;
  /// With a blank on each side of each.
  std::string_view words;
};

constexpr double kMileM = 1609.344;
constexpr std::array<UnitSpellings, 10> kUnitSpellings{{
    {Quantity::length, {"metres", 1}, " m meter meters metre metres "},
    {Quantity::length, {"kilometres", 1000}, " km kilometer kilometers kilometre kilometres "},
    {Quantity::length, {"feet", 0.3048}, " ft foot feet "},
    {Quantity::length, {"miles", kMileM}, " mi mile miles "},
    {Quantity::time, {"seconds", 1}, " s sec secs second seconds "},
    {Quantity::time, {"minutes", 60}, " min mins minute minutes "},
    {Quantity::time, {"hours", 3600}, " h hr hrs hour hours "},
    {Quantity::speed, {"km/h", 1 / 3.6}, " km/h kmh kph kmph km/hr "},
    {Quantity::speed, {"mph", kMileM / 3600}, " mph mi/h "},
    {Quantity::speed, {"m/s", 1}, " m/s mps "},
}};

}  // namespace

std::optional<Unit> parse_unit(Quantity quantity, std::string_view text) {
  const std::string word = ' ' + lower_case(trimmed(text)) + ' ';
  for (const auto& [kind, unit, words] : kUnitSpellings) {
    if (kind == quantity && words.find(word) != std::string_view::npos) return unit;
  }
  return std::nullopt;
}

std::optional<Unit> unit_in_heading(Quantity quantity, std::string_view heading) {
  heading = heading.substr(0, heading.find_last_not_of(")] ") + 1);
  std::string_view word = heading.substr(heading.find_last_of("([_ .\n") + 1);
  if (const auto unit = parse_unit(quantity, word)) return unit;
  // "SpeedMPH" and "LENGTHFT" have no mark before the unit.
  const std::string joined = lower_case(word);
  word = joined;
  for (const std::string_view part : {"free", "flow", "travel", "speed", "length", "distance", "time"})
    consume(word, part);
  return parse_unit(quantity, word);
}

Coordinates coordinates_of_crs(std::string_view crs) {
  const std::string name = lower_case(trimmed(crs));
  const auto mentions = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  if (mentions("projcs") || mentions("projcrs") || mentions("utm")) return Coordinates::plane;
  if (mentions("crs84") || mentions("longlat") || name.starts_with("geogc") ||
      bare_column_name(name) == "wgs84") {
    return Coordinates::degrees;
  }
  if (mentions("+proj=")) return Coordinates::plane;
  const auto code = parse_whole(name.substr(name.find_last_of(":/ ") + 1));
  if (!code) return Coordinates::unstated;
  // EPSG numbers its geographic systems from 4000, but for recent ones of America, Japan and Australia.
  const bool geographic = (*code >= 4000 && *code < 5000) || *code == 6318 || *code == 6668 || *code == 7844;
  return geographic ? Coordinates::degrees : Coordinates::plane;
}

bool is_utm(std::string_view crs) {
  const std::string name = lower_case(trimmed(crs));
  const auto code = parse_whole(name.substr(name.find_last_of(":/ ") + 1)).value_or(0);
  // EPSG's zones on WGS 84, north and south, and on NAD 83.
  return name.find("utm") != std::string::npos || (code > 32'600 && code <= 32'760) ||
         (code > 26'900 && code <= 26'923);
}

StatedUnits StatedUnits::parse(const ByRole& given) {
  StatedUnits units;
  for (const auto& [role, name] : given) {
    const auto unit_of = [&text = name](Quantity quantity, std::string_view choices) {
      const auto unit = parse_unit(quantity, text);
      if (!unit) throw UsageError(fmt::format("unit: {} is not {}", excerpt(text), choices));
      return unit;
    };
    if (role == "length") {
      units.length = unit_of(Quantity::length, "m, km, ft or mi");
    } else if (role == "time") {
      units.time = unit_of(Quantity::time, "s, min or h");
    } else if (role == "speed") {
      units.speed = unit_of(Quantity::speed, "km/h, mph or m/s");
    } else if (role != "coordinates") {
      throw UsageError(fmt::format("unit: {} is not length, time, speed or coordinates", excerpt(role)));
    } else if (name == "degrees" || name == "plane") {
      units.coordinates = name == "degrees" ? Coordinates::degrees : Coordinates::plane;
    } else {
      throw UsageError(fmt::format("unit: {} is not degrees or plane", excerpt(name)));
    }
  }
  return units;
}

}  // namespace ksp
