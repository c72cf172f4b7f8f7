// What the columns of a table with a row for each pair are called.

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "inputs/pair_forms.hpp"

namespace ksp {
namespace {

/// A column that may hold a node, a name or a whole point.
std::vector<Synonyms> loose_end_names(const Synonyms& end) {
  auto names = end_id_names(end);
  names.insert(names.begin(),
               joined_names(end, {"point", "coords", "coordinates", "location", "latlon", "latlng"}));
  names.push_back(joined_names(end, {"geometry", "geom", "wkt"}));
  return names;
}

CsvLayout usual_pairs_layout() {
  const auto axis = [](const Synonyms& end, const Synonyms& names, const char* letter) {
    return std::vector{joined_names(end, names), joined_names(end, {letter})};
  };
  const Synonyms lat{"lat", "latitude"}, lon{"lon", "lng", "long", "longitude"};
  const Synonyms zone{"zone", "zoneid", "zoneno", "taz", "tazid"};
  return {
      .columns = {{"from_lat", axis(start_words(), lat, "y")},
                  {"to_lat", axis(end_words(), lat, "y")},
                  {"from_lon", axis(start_words(), lon, "x")},
                  {"to_lon", axis(end_words(), lon, "x")},
                  {"from_node", {end_id_names(start_words()).front()}},
                  {"to_node", {end_id_names(end_words()).front()}},
                  {"from", loose_end_names(start_words())},
                  {"to", loose_end_names(end_words())},
                  {"from_zone", {joined_names(start_words(), zone)}},
                  {"to_zone", {joined_names(end_words(), zone)}},
                  {"id",
                   {{"id"}, {"pairid", "tripid", "odid", "routeid", "queryid", "rowid", "rideid"}, {"fid"}}},
                  {"demand", {{"demand"}, {"volume", "trips", "flow", "vol", "odflow", "oddemand"}}},
                  {"O", {{"o"}}},
                  {"D", {{"d"}}}},
      .needs = {{kFromLat, kFromLon, kToLat, kToLon},
                {kFromNode, kToNode},
                {kFromAny, kToAny},
                {kFromZone, kToZone},
                {kFromLetter, kToLetter}}};
}

}  // namespace

CsvLayout long_table_layout(const ByRole& names) {
  CsvLayout layout = usual_pairs_layout();
  name_columns(layout.columns, kPairDemand + 1, names);
  const auto is_unnamed = [&](const std::vector<std::size_t>& need) {
    return std::ranges::none_of(need,
                                [&](auto column) { return names.contains(layout.columns[column].name); });
  };
  if (!std::ranges::all_of(layout.needs, is_unnamed)) std::erase_if(layout.needs, is_unnamed);
  return layout;
}

HeaderMatch match_long_table_header(std::string_view line, const CsvLayout& layout) {
  if (!CsvReader::is_header(line, layout)) return HeaderMatch::none;
  CsvLayout by_words = layout;
  std::erase_if(by_words.needs, [](const auto& need) { return need.front() == kFromLetter; });
  return CsvReader::is_header(line, by_words) ? HeaderMatch::sure : HeaderMatch::by_letters;
}

PairColumns find_pair_columns(const std::vector<std::string_view>& header) {
  static const CsvLayout layout = usual_pairs_layout();
  const auto matches = match_columns(header, layout.columns);
  const auto present = [&](std::size_t column) { return matches[column].field != kNoField; };
  const auto field = [&](std::size_t column) {
    const auto [found, rival] = matches[column];
    if (rival == kNoField) return found;
    throw UsageError(fmt::format("the columns '{:.80}' and '{:.80}' could both be {}", header[found],
                                 header[rival], layout.columns[column].name));
  };
  for (const auto& need : layout.needs) {
    if (!std::ranges::all_of(need, present)) continue;
    PairColumns columns;
    if (need.front() != kFromAny)
      columns.ends = need.front() < kFromAny ? PairEnds::nodes_or_degrees : PairEnds::zones;
    if (present(kPairDemand)) columns.demand = matches[kPairDemand].field;
    for (std::size_t i = 0; i < need.size(); ++i)
      (2 * i < need.size() ? columns.from : columns.to).push_back(field(need[i]));
    if (present(kPairId)) columns.id = field(kPairId);
    return columns;
  }
  throw UsageError(
      "the pairs need the columns from_lat, from_lon, to_lat and to_lon, or from_node and to_node");
}

}  // namespace ksp
