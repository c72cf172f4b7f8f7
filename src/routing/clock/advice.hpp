#pragma once

#include <optional>
#include <string>

#include "routing/clock/bounds.hpp"

namespace ksp {

/// Names a road that is shut when the trip gets to it and opens later, if the way along it costs much less
/// than `best`, or there is no route without it.
std::optional<std::string> advice_on_opening(TimedTrip& trip, const Bounds& bounds,
                                             const std::optional<Itinerary>& best, Budget& budget);

}  // namespace ksp
