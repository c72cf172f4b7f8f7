// What the columns of a table of links are called, and what some of them hold.

#include <algorithm>
#include <array>
#include <utility>

#include "import/plain/link_table.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

std::vector<Synonyms> link_end_names(const char* usual, const Synonyms& end, const char* osmnx,
                                     const Synonyms& letters) {
  auto names = end_id_names(end);
  // osmnx writes "from" and "to" as well.
  names.insert(names.end() - 1, {osmnx});
  names.insert(names.begin(), {usual});
  names.push_back(letters);
  return names;
}

/// Each word alone, and with each unit after it.
Synonyms with_units(Synonyms words, const Synonyms& units) {
  const Synonyms joined = joined_names(words, units);
  words.insert(words.end(), joined.begin(), joined.end());
  return words;
}

}  // namespace

CsvLayout link_table_layout(const ByRole& names) {
  CsvLayout layout{
      .columns = {{"source", link_end_names("source", start_words(), "u", {"a", "i", "inode"})},
                  {"target", link_end_names("target", end_words(), "v", {"b", "j", "jnode"})},
                  {"cost", {{"cost"}}},
                  {"reverse_cost",
                   {{"reversecost"}, {"rcost", "revcost", "costreverse", "reverseweight", "backwardcost"}}},
                  {"id", {{"id"}, {"edgeid", "arcid", "linkid"}, {"gid"}, {"fid"}}},
                  {"length",
                   {{"length", "lengthm", "lengthkm", "distance", "distancem", "distancekm", "dist"},
                    with_units({"length", "distance", "dist", "len"}, {"m", "km", "ft", "mi", "miles"}),
                    {"km", "miles", "meters", "metres"}}},
                  {"time",
                   {{"time", "traveltime", "duration", "durations", "minutes", "seconds", "freeflowtime"},
                    with_units({"time", "traveltime", "duration", "freeflowtime", "fftt"},
                               {"s", "sec", "min", "h"})}},
                  {"speed",
                   {with_units({"freespeed", "freeflowspeed"}, {"kph", "kmh", "mph"}),
                    with_units({"speed"}, {"kph", "kmh", "mph"})}},
                  {"directed", {{"directed"}}},
                  {"oneway", {{"oneway"}}},
                  {"name", {{"name"}, {"streetname", "roadname", "street"}}},
                  {"geometry", {{"geometry"}, {"wkt", "geom", "thegeom"}}},
                  {"allowed_uses", {{"alloweduses"}, {"modes"}}},
                  {"direction", {{"direction", "dir"}}},
                  {"capacity", {{"capacity"}, {"capacityab", "abcapacity", "cap"}}},
                  {"reverse_capacity", {{"reversecapacity", "capacityba", "bacapacity"}}},
                  {"lane_capacity", {{"lanecapacity", "capacityperlane"}}},
                  {"lanes", {{"lanes"}, {"lanesab", "ablanes", "numlanes", "numberoflanes"}}},
                  {"reverse_lanes", {{"reverselanes", "lanesba", "balanes"}}},
                  {"b", {{"alpha", "bpralpha", "vdfalpha", "vdfalpha1"}, {"b"}}},
                  {"power", {{"power"}, {"beta", "bprbeta", "vdfbeta", "vdfbeta1"}}},
                  {"toll", {{"toll"}}},
                  {"weight", {{"weight", "edgecost", "edgeweight", "w"}, {"impedance"}}},
                  {"geometry_id", {{"geometryid"}}},
                  {"from", {{"from"}}},
                  {"to", {{"to"}}}},
      .headerless = {kLinkSource, kLinkTarget, kLinkCost}};
  name_columns(layout.columns, kLinkWeight, names);
  for (const std::size_t measure : {kLinkCost, kLinkWeight, kLinkLength, kLinkTime, kLinkGeometry}) {
    layout.needs.push_back({kLinkSource, kLinkTarget, measure});
  }
  return layout;
}

Uses::Uses(Profile profile) : profile_(profile), words_{"all"} {
  if (profile == Profile::car) words_.insert(words_.end(), {"auto", "car", "sov", "drive", "a", "c"});
  if (profile == Profile::truck) words_.insert(words_.end(), {"auto", "truck", "hgv", "drive", "a"});
  if (profile == Profile::bike) words_.insert(words_.end(), {"bike", "bicycle", "b"});
  if (profile == Profile::foot) words_.insert(words_.end(), {"walk", "foot", "ped", "pedestrian", "w"});
}

void Uses::define(const std::map<std::string, std::string>& groups) {
  // A truck goes where autos do only for want of a definition.
  if (profile_ == Profile::truck && groups.contains("auto")) std::erase(words_, "auto");
  // A group may list groups, to this depth.
  constexpr int kNesting = 4;
  for (int pass = 0; pass < kNesting; ++pass) {
    for (const auto& [group, list] : groups) {
      if (!list.empty() && admit(list) && !admit(group)) words_.push_back(group);
    }
  }
}

bool Uses::admit_modes(std::string_view list) const {
  constexpr std::array<std::string_view, 14> kWords{"auto", "bicycle", "bike",  "bus",    "cab",
                                                    "car",  "coach",   "cycle", "subway", "truck",
                                                    "tram", "transit", "walk",  "railway"};
  const bool letters =
      std::ranges::all_of(list, is_letter) && std::ranges::find(kWords, lower_case(list)) == kWords.end();
  if (admit(list)) return true;
  const char own = profile_ == Profile::foot ? 'w' : profile_ == Profile::bike ? 'b' : 'c';
  return letters && list.find(own) != std::string_view::npos;
}

std::optional<Passage> parse_direction(std::string_view text) {
  const auto number = parse_real(text);
  if (number == 0) return Passage::both;
  if (number == 1) return Passage::forward;
  return number == -1 ? std::optional(Passage::backward) : std::nullopt;
}

bool Uses::admit(std::string_view list) const {
  if (list.empty()) return true;
  const std::string text = lower_case(list);
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find_first_of(",;| []'\"", begin), text.size());
    if (std::ranges::find(words_, text.substr(begin, end - begin)) != words_.end()) return true;
    begin = end + 1;
  }
  return false;
}

PlaneLine line_in(const Rows& row, std::size_t column) {
  if (row.value(column).empty()) return {};
  auto parts = parse_wkt_lines(row.value(column));
  if (!parts) row.fail(column, "is not a LINESTRING of two points or more");
  if (parts->size() > 1) row.fail(column, "has parts that do not meet; make each a link of its own");
  return parts->empty() ? PlaneLine() : std::move(parts->front());
}

}  // namespace ksp
