#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>

#include "routing/router.hpp"

namespace ksp::server {

using Clock = std::chrono::steady_clock;

/// Thrown to give up an attempt at a request.
enum class Overrun : std::uint8_t {
  /// It needs a lane with longer slices.
  slice,
  /// It is past the time limit, or its client has gone.
  deadline,
};

/// The time that one attempt at a request may take. For the thread that made it.
class TimeAllowance {
 public:
  /// The shortest slice in which work that cannot be interrupted may begin.
  static constexpr std::chrono::milliseconds kLongSlice{100};

  /// Without limits.
  TimeAllowance() = default;
  /// The slice is of processor time, so that a busy machine does not make light requests look heavy.
  /// `abandoned` tells whether the client has gone, and may be empty.
  TimeAllowance(Clock::time_point deadline, std::optional<Clock::duration> slice,
                std::function<bool()> abandoned);

  /// For the router. Call check() after each search that was given it.
  Interrupt interrupt();
  /// One that throws as check() does.
  Interrupt throwing_interrupt();
  /// Throws Overrun once the time is spent.
  void check();
  /// Throws Overrun in the quick lane. Call this before work that is known to be long.
  void expect_long_work() const;

 private:
  bool spent();

  Clock::time_point deadline_ = Clock::time_point::max(), next_look_ = Clock::time_point::max();
  std::optional<Clock::duration> slice_;
  Clock::duration processor_time_at_start_{};
  std::function<bool()> abandoned_;
  std::optional<Overrun> overrun_;
};

}  // namespace ksp::server
