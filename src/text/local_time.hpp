#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <string_view>

#include "base/situation.hpp"

namespace ksp {

/// "2026-12-21T08:00". A space may stand for the T, and seconds may follow, which are dropped. Nothing for a
/// date that does not exist, or a time with a zone.
std::optional<LocalTime> parse_local_time(std::string_view text);
/// By this machine's clock and zone.
LocalTime local_time_now();

/// "2026-12-21T08:00"
std::string minute_text(Moment moment);
/// "2026-12-21T08:00:00", to the nearest second. Empty for none.
std::string second_text(std::optional<Moment> moment);
/// "2026-12-21T08:00:00Z"
std::string utc_text(std::time_t seconds_since_1970);

}  // namespace ksp
