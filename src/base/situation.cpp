#include "base/situation.hpp"

#include <chrono>

namespace ksp {

Moment moment_of(const LocalTime& time) {
  const std::chrono::sys_days day = std::chrono::year(time.year) / time.month / time.day;
  return day.time_since_epoch().count() * kDayMs + time.minute * kMinuteMs;
}

LocalTime local_time_at(Moment moment) {
  const Moment midnight = rounded_down(moment, kDayMs);
  const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{midnight / kDayMs}}};
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          static_cast<int>((moment - midnight) / kMinuteMs)};
}

Situation Situation::at(Moment moment) const {
  const bool same_day = depart && rounded_down(moment_of(*depart), kDayMs) == rounded_down(moment, kDayMs);
  return {vehicle, local_time_at(moment), holiday && same_day};
}

}  // namespace ksp
