#pragma once

#include <map>
#include <string>

#include "graph/road.hpp"

namespace ksp::osm {

using TagMap = std::map<std::string, std::string, std::less<>>;

/// Rewrites the older ways of tagging times as `:conditional` tags:
///
///     restriction=no_left_turn, day_on=Monday, day_off=Friday, hour_on=07:00, hour_off=09:00
///     restriction:conditional=no_left_turn @ (Monday-Friday 07:00-09:00)
///
/// On a way or a node the hours qualify the access tags that restrict. If they cannot be read, or there are
/// no such tags, everything stays in force and the hours are left under the one key `hour_on`.
void modernise_hours(Profile profile, TagMap& tags);

}  // namespace ksp::osm
