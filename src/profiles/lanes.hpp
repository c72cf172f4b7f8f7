#pragma once

#include <array>
#include <cstdint>

#include "profiles/profile.hpp"

namespace ksp::osm {

/// Twice the lanes that general traffic has on a way, forward and then backward; 0 where the tags do not say.
/// The two directions share what is not given to either, so a road of one lane has half a lane each way.
std::array<std::uint8_t, 2> half_lanes(const Tags& tags, const WayRules& rules);

}  // namespace ksp::osm
