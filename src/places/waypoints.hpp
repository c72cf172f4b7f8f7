#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "places/gazetteer.hpp"
#include "routing/router.hpp"

/// From what people type for a point to what a Router takes.
namespace ksp {

/// Coordinates, a link to a map, or a name that has yet to be looked up. Throws UsageError for text that is
/// none of these, with `what` (a flag or a parameter) in front.
Waypoint typed_waypoint(std::string_view what, std::string_view text);

/// The waypoint as a coordinate if it is a name, and else as it is. Throws UsageError, as Gazetteer::find()
/// does.
Waypoint looked_up(Waypoint point, const Gazetteer& gazetteer);

/// The side that "curb", "opposite", "unrestricted" or nothing stands for.
std::optional<RoadSide> side_of_approach(std::string_view approach);
// These throw UsageError, which calls the value or the list `what`.
RoadSide parse_approach(std::string_view approach, std::string_view what);
/// Gives each point its side, or all the only one.
void set_sides(std::span<Waypoint> points, std::span<const RoadSide> sides, std::string_view what);
void set_approaches(std::span<Waypoint> points, std::span<const std::string> approaches,
                    std::string_view what);

}  // namespace ksp
