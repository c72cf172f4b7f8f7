#pragma once

#include <optional>
#include <string_view>

#include "graph/rule_table.hpp"
#include "profiles/rules/old_hours.hpp"
#include "profiles/rules/opening_hours.hpp"
#include "profiles/tags.hpp"

/// The tags that say when a way or a gate is open at all, whoever may use it: `opening_hours`, and the
/// seasons of `seasonal`, `ice_road` and `winter_road`.
namespace ksp::osm {

inline constexpr std::string_view kHoursKey = "opening_hours";
/// Not OSM's. A rule that has a season has this too, as "north" or "south".
inline constexpr std::string_view kHemisphereKey = "ksp:hemisphere";

bool is_open_times_key(std::string_view key);
/// Whether the tag is one of them, and ever shuts the object that has `tags`.
bool shuts_at_times(RuleSubject subject, const Tags& tags, const Tag& tag);
/// When the tag with this key leaves the object open. Nothing if that cannot be read: "wet_season".
std::optional<OpeningHours> open_times(const TagMap& tags, std::string_view key);

}  // namespace ksp::osm
