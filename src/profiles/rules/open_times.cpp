#include "profiles/rules/open_times.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "text/strings.hpp"

namespace ksp::osm {
namespace {

struct Season {
  std::string_view name, north, south;
};

/// As roads have them, and so longer than the calendar's.
constexpr Season kSeasons[] = {{"winter", "Dec-Mar", "Jun-Sep"},
                               {"spring", "Mar-May", "Sep-Nov"},
                               {"summer", "May-Oct", "Nov-Apr"},
                               {"autumn", "Sep-Nov", "Mar-May"}};

/// The hours of a market square are the market's, and the season of a ford is the water's.
bool is_also_something_else(const Tags& tags) {
  const std::array keys{"amenity", "shop", "ford", "waterway", "piste:type"};
  return std::ranges::any_of(keys, [&](const char* key) { return !among(tags[key], {"", "no"}); });
}

std::optional<OpeningHours> months_of(std::string seasons, bool south) {
  std::ranges::replace(seasons, ',', ';');
  std::string months;
  for (const auto name : split_at(seasons, ';')) {
    const Season* season = row_named(kSeasons, trimmed(name));
    if (season == nullptr) return std::nullopt;
    if (!months.empty()) months += ',';
    months += south ? season->south : season->north;
  }
  return parse_opening_hours(months);
}

}  // namespace

bool is_open_times_key(std::string_view key) {
  return among(key, {kHoursKey, "seasonal", "ice_road", "winter_road"});
}

bool shuts_at_times(RuleSubject subject, const Tags& tags, const Tag& tag) {
  if (!is_open_times_key(tag.key) || among(tag.value, {"", "no", "24/7"})) return false;
  if (subject == RuleSubject::node) return tag.key == kHoursKey && !among(tags["barrier"], {"", "no"});
  return subject == RuleSubject::way && (tag.key.ends_with("_road") || !is_also_something_else(tags));
}

std::optional<OpeningHours> open_times(const TagMap& tags, std::string_view key) {
  const std::string& value = tags.find(key)->second;
  if (key == kHoursKey) return parse_opening_hours(value);
  const auto hemisphere = tags.find(kHemisphereKey);
  if (hemisphere == tags.end()) return std::nullopt;
  return months_of(key == "seasonal" ? value : "winter", hemisphere->second == "south");
}

}  // namespace ksp::osm
