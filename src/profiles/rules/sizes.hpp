#pragma once

#include <optional>
#include <string_view>

#include "base/situation.hpp"
#include "graph/road.hpp"

namespace ksp::osm {

/// What any vehicle passes.
inline constexpr Size kNoLimit{1'000'000'000};

/// A limit as people write it: "2,75 m", "12'6\"", "3500 kg", "10 st"; kNoLimit for "none" or "default". Of a
/// list, the lowest. Takes any bytes, and returns nothing for what it does not understand or no sign would
/// say.
std::optional<Size> parse_limit(Dimension dimension, std::string_view value);

/// Whether limits on size and load bind the profile.
constexpr bool is_motorised(Profile profile) { return profile == Profile::car || profile == Profile::truck; }

/// The size given, or else the profile's default. Zero on foot and by bike.
Size size_of(Profile profile, const Vehicle& vehicle, Dimension dimension);

}  // namespace ksp::osm
