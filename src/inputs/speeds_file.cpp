#include <fmt/core.h>

#include "inputs/change_files.hpp"
#include "inputs/link_rows.hpp"
#include "inputs/speed_columns.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// Also with more round it, as in "osm_start_node_id".
std::vector<Synonyms> speed_end_names(const Synonyms& end, const Synonyms& patterns) {
  auto names = end_id_names(end);
  names.insert(names.begin() + 1, patterns);
  return names;
}

/// The rows that have no speed, as a feed has for the segments that nobody drove.
struct BlankSpeeds {
  std::size_t count = 0, first_line = 0;

  void add(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
  void warn(const LineReader& lines, std::vector<std::string>& warnings) const {
    if (count == 0) return;
    warnings.push_back(fmt::format("{}: the row has no speed, and was left out{}", lines.where(first_line),
                                   count == 1 ? "" : fmt::format("; so were {} more", count - 1)));
  }
};

/// In km/h, of which the cell's unit is `unit`.
double speed_in(const CsvReader& row, double unit) {
  const auto speed = parse_real(row[kSpeedValue]);
  if (!speed || *speed < 0 || *speed * unit > limits::kSpeedKmh)
    row.fail(kSpeedValue, fmt::format("is not a speed from 0 to {} km/h", limits::kSpeedKmh));
  return *speed * unit;
}

}  // namespace

const CsvLayout& speeds_layout() {
  static const CsvLayout layout{
      .columns = {{"link", {{"link"}}},
                  {"way", {{"way", "wayid", "osmwayid"}, {"osmid"}}},
                  {"from_node",
                   speed_end_names(start_words(), {"*startnode*", "*fromnode*", "*sourcenode*"})},
                  {"to_node", speed_end_names(end_words(), {"*endnode*", "*tonode*", "*targetnode*"})},
                  {"speed",
                   {{"speed", "kmh", "kph", "speedkmh", "speedkph", "speedinkmh", "edgespeedinkmh"},
                    {"speedmph", "mph", "speedms", "speedmps", "mps", "currentspeed", "av*speed*",
                     "mean*speed*", "speed*avg", "speed*average", "speed*mean"},
                    {"median*speed*", "speed*median", "speed*p50"},
                    {"*speed", "*speed*kmh", "*speed*kph", "*speed*mph", "*speed*mps"}}}},
      .needs = {{kKeyFromNode, kKeyToNode, kSpeedValue}, {kKeyLink, kSpeedValue}, {kKeyRoad, kSpeedValue}},
      .headerless = {kKeyFromNode, kKeyToNode, kSpeedValue},
      .headerless_extras = true,
      .remarks_end_rows = true};
  return layout;
}

double kmh_in_unit_of(std::string_view heading) {
  constexpr double kKmInMile = 1.609344, kKmhInMetresASecond = 3.6, kKmhInKnot = 1.852;
  const std::string words = lower_case(heading);
  const auto says = [&](std::string_view unit) { return words.find(unit) != std::string::npos; };
  if (says("km")) return 1;
  if (says("mph") || says("mi/h") || says("mile")) return kKmInMile;
  if (says("knot") || says("kts") || says("(kn)")) return kKmhInKnot;
  const bool per_second = says("m/s") || says("mps") || says("m_s") || says("_ms_") || words.ends_with("ms");
  return per_second ? kKmhInMetresASecond : 1;
}

bool names_link(const CsvReader& row) {
  if (!row.has(kKeyLink) && !row.has(kKeyRoad)) return false;
  if (!row[kKeyFromNode].empty() || !row[kKeyToNode].empty()) {
    const bool has_nodes = parse_whole(row[kKeyFromNode]) && parse_whole(row[kKeyToNode]);
    return has_nodes && (parse_whole(row[kKeyLink]) || parse_whole(row[kKeyRoad]));
  }
  if (says_nothing(row[kKeyLink]) && !parse_whole(row[kKeyRoad])) {
    if (says_nothing(row[kKeyRoad])) row.fail_row("the row names no link, way or nodes");
    row.fail(kKeyRoad, why_not_whole(row[kKeyRoad]));
  }
  return true;
}

SpeedRows parse_speeds(std::string_view text, const std::string& name, std::vector<std::string>* warnings) {
  LineReader lines(memory_bytes(text, name));
  CsvReader row(lines, speeds_layout());
  const double unit = kmh_in_unit_of(row.name_of(kSpeedValue));
  SpeedRows speeds;
  BlankSpeeds blanks;
  while (row.next()) {
    row.check_row();
    if (speeds.segments.size() + speeds.links.size() == limits::kSpeedRows)
      row.fail_row(fmt::format("more rows than the limit of {}", limits::kSpeedRows));
    if (says_nothing(row[kSpeedValue])) {
      blanks.add(row.line());
    } else if (names_link(row)) {
      speeds.links.push_back({link_key_in(row), speed_in(row, unit), speeds.segments.size()});
    } else {
      speeds.segments.push_back({row.whole(kKeyFromNode), row.whole(kKeyToNode), speed_in(row, unit)});
    }
  }
  if (warnings != nullptr) {
    row.warn_of_unused({.harmless = {"*id", "*name", "*comment*", "remark*", "note*", "*stddev", "geometry"}},
                       *warnings);
    blanks.warn(lines, *warnings);
  }
  return speeds;
}

}  // namespace ksp
