#include "server/time_allowance.hpp"

#include <algorithm>
#include <ctime>

namespace ksp::server {
namespace {

/// Between the checks that need a system call.
constexpr std::chrono::milliseconds kLookInterval{5};

Clock::duration thread_processor_time() {
  timespec time{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

TimeAllowance::TimeAllowance(Clock::time_point deadline, std::optional<Clock::duration> slice,
                             std::function<bool()> abandoned)
    : deadline_(deadline),
      next_look_(std::min(deadline, Clock::now() + kLookInterval)),
      slice_(slice),
      processor_time_at_start_(thread_processor_time()),
      abandoned_(std::move(abandoned)) {}

Interrupt TimeAllowance::interrupt() {
  return [this] { return spent(); };
}

Interrupt TimeAllowance::throwing_interrupt() {
  return [this] {
    check();
    return false;
  };
}

void TimeAllowance::check() {
  if (spent()) throw Overrun{*overrun_};
}

void TimeAllowance::expect_long_work() const {
  if (slice_ && *slice_ < kLongSlice) throw Overrun::slice;
}

bool TimeAllowance::spent() {
  if (overrun_) return true;
  const auto now = Clock::now();
  if (now < next_look_) return false;
  next_look_ = std::min(deadline_, now + kLookInterval);
  if (now >= deadline_ || (abandoned_ && abandoned_())) {
    overrun_ = Overrun::deadline;
  } else if (slice_ && thread_processor_time() - processor_time_at_start_ > *slice_) {
    overrun_ = Overrun::slice;
  }
  return overrun_.has_value();
}

}  // namespace ksp::server
