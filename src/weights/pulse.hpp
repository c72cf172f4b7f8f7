#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "base/error.hpp"

namespace ksp {

/// Lets long work that has no use for half a result be interrupted.
class Pulse {
 public:
  /// `interrupt` may be empty.
  explicit Pulse(std::function<bool()> interrupt) : interrupt_(std::move(interrupt)) {}

  /// Call this with the steps done since the last call. Throws an Error with Status::gave_up when
  /// interrupted.
  void beat(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ < kStepsBetweenLooks) return;
    steps_ = 0;
    if (interrupt_ && interrupt_()) throw Error(Status::gave_up, "interrupted while applying the changes");
  }

 private:
  static constexpr std::uint64_t kStepsBetweenLooks = 4096;

  std::function<bool()> interrupt_;
  std::uint64_t steps_ = 0;
};

}  // namespace ksp
