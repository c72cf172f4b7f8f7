#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "profiles/profile.hpp"

/// The parts in which the profiles differ, and what they are built from.
namespace ksp::osm {

inline constexpr std::array<std::string_view, 3> kCarModes{"motorcar", "motor_vehicle", "vehicle"};
/// Many mappers write `motorcar` for all that has two tracks.
inline constexpr std::array<std::string_view, 5> kTruckModes{"hgv", "goods", "motorcar", "motor_vehicle",
                                                             "vehicle"};
inline constexpr std::array<std::string_view, 2> kBikeModes{"bicycle", "vehicle"};
inline constexpr std::array<std::string_view, 1> kFootModes{"foot"};

Modes modes_of(Profile profile);
/// Whether an exception that is made for one of the profile's modes is made for the profile.
constexpr bool exempts(Profile profile, std::string_view mode) {
  return profile != Profile::truck || mode != "motorcar";
}

/// The way's `highway`; without one, "pier" or "platform" if it is that, and else empty.
std::string_view way_kind(const Tags& tags);

/// By the most specific of the modes' keys that has a known value. Under Tags::towards(), a key for the
/// direction comes just before its plain key.
std::optional<Access> mode_access(const Tags& tags, Modes modes);
/// The same, or else by `access`.
std::optional<Access> tagged_access(const Tags& tags, Modes modes);
/// For vehicles: by `oneway:MODE`, or `oneway`, or what motorways and roundabouts imply.
Oneway vehicle_oneway(const Tags& tags, Modes modes);
/// The limit in one direction, or a lower advisory speed, in km/h.
std::optional<double> speed_limit(const Tags& tags, std::size_t direction);
/// Whether the whole road is kept for car pools.
bool for_car_pools_only(const Tags& tags);
/// What a rider's or walker's penalty is multiplied by: more than 1 in the tunnel of a main road.
double tunnel_penalty(const Tags& tags);
/// `kmh`, lowered to the table's speed for the value if it has one.
double capped(double kmh, std::span<const NamedSpeed> table, std::string_view value);

/// How a profile travels on a `highway`, before one-ways are applied.
using HighwayVerdict = std::variant<std::array<Travel, 2>, Unused>;

HighwayVerdict car_travel(const Tags& tags, Modes modes = kCarModes);
HighwayVerdict truck_travel(const Tags& tags);
HighwayVerdict bike_travel(const Tags& tags);
HighwayVerdict foot_travel(const Tags& tags);
/// Wherever one may walk, and no sign bans bicycles outright.
HighwayVerdict pushed_bike(const Tags& tags);

Oneway bike_oneway(const Tags& tags);
Oneway foot_oneway(const Tags& tags);

/// Whether a barrier with no access tags lets the profile through.
bool car_passes(std::string_view barrier, const Tags& tags);
bool truck_passes(std::string_view barrier, const Tags& tags);
bool bike_passes(std::string_view barrier);
bool foot_passes(std::string_view barrier);

}  // namespace ksp::osm
