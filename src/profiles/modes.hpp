#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "profiles/profile.hpp"

/// The parts in which the profiles differ, and what they are built from.
namespace ksp::osm {

inline constexpr std::array<std::string_view, 3> kCarModes{"motorcar", "motor_vehicle", "vehicle"};
inline constexpr std::array<std::string_view, 3> kTruckModes{"hgv", "motor_vehicle", "vehicle"};
inline constexpr std::array<std::string_view, 2> kBikeModes{"bicycle", "vehicle"};
inline constexpr std::array<std::string_view, 1> kFootModes{"foot"};

Modes modes_of(Profile profile);
/// For a truck, vans and cars; else none. What binds them binds a truck that has no tag of its own, but what
/// lets them in or lets them off does not.
Modes lighter_modes(Profile profile);

/// The way's `highway`; without one, "pier" or "platform" if it is that, and else empty.
std::string_view way_kind(const Tags& tags);

/// By the most specific of the modes' keys that has a known value. Under Tags::towards(), a key for the
/// direction comes just before its plain key.
std::optional<Access> mode_access(const Tags& tags, Modes modes);
/// The same, or else by `access`.
std::optional<Access> tagged_access(const Tags& tags, Modes modes);
/// The most that the keys of the lighter_modes() leave the profile.
Access access_by_lighter_modes(Profile profile, const Tags& tags);
/// For vehicles: by `oneway:MODE`, or `oneway`, or what motorways and roundabouts imply.
Oneway vehicle_oneway(const Tags& tags, Modes modes);
/// By `maxspeed:MODE` in one direction, in km/h.
std::optional<double> mode_speed_limit(const Tags& tags, std::size_t direction, std::string_view mode);
/// The limit in one direction for the most specific of the modes, or for all; or a lower advisory speed.
std::optional<double> speed_limit(const Tags& tags, std::size_t direction, Modes modes);
/// Whether the whole road is kept for car pools.
bool for_car_pools_only(const Tags& tags);
/// The way's kind, or for a slip road that of its road.
std::string_view kind_of_road(const Tags& tags);

// For riders and walkers.
/// What their penalty is multiplied by: more than 1 in the tunnel of a main road.
double tunnel_penalty(const ActiveSettings& settings, const Tags& tags);
/// What their speed is multiplied by in one direction, for the way's `incline`.
double slope_factor(const ActiveSettings& settings, const Tags& tags, std::size_t direction);
/// From 1 for hiking to 6; 0 without a `sac_scale`.
int sac_scale_of(const Tags& tags);

/// How a profile travels on a `highway`, before one-ways are applied.
using HighwayVerdict = std::variant<std::array<Travel, 2>, Unused>;

HighwayVerdict car_travel(const Settings& settings, const Tags& tags, Modes modes = kCarModes);
HighwayVerdict truck_travel(const Settings& settings, const Tags& tags);
HighwayVerdict bike_travel(const Settings& settings, const Tags& tags);
HighwayVerdict foot_travel(const Settings& settings, const Tags& tags);
/// Wherever one may walk, and no sign bans bicycles outright.
HighwayVerdict pushed_bike(const Settings& settings, const Tags& tags);

Oneway bike_oneway(const Tags& tags);
Oneway foot_oneway(const Tags& tags);

/// Whether a barrier with no access tags lets the profile through. A truck passes what a car does.
bool car_passes(std::string_view barrier, const Tags& tags);
bool bike_passes(std::string_view barrier);
bool foot_passes(std::string_view barrier);

}  // namespace ksp::osm
