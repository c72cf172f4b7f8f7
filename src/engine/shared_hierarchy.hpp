#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <future>
#include <memory>
#include <mutex>
#include <utility>

#include "routing/router.hpp"

namespace ksp {

/// The preparing of one set of changed costs, which happens once at most, on a thread of its own. Threads may
/// share it. The destructor waits for that thread.
class SharedHierarchy {
 public:
  using Clock = std::chrono::steady_clock;

  explicit SharedHierarchy(std::shared_ptr<const Weights> weights) : unprepared_(std::move(weights)) {}

  const std::shared_ptr<const Weights>& unprepared() const { return unprepared_; }
  void count_lost(std::uint64_t steps) { steps_lost_ += steps; }
  /// Whether queries have lost as many steps as preparing takes.
  bool pays() const;
  bool begun() const { return begun_; }

  /// Begins, unless it has, and waits for the prepared costs. Gives the unprepared ones instead when
  /// `interrupt` returns true, or once `patience` has passed since the beginning.
  std::shared_ptr<const Weights> prepared(const Interrupt& interrupt,
                                          Clock::duration patience = Clock::duration::max());

 private:
  const std::shared_ptr<const Weights> unprepared_;
  std::atomic<std::uint64_t> steps_lost_ = 0;
  std::atomic<bool> begun_ = false;
  std::once_flag beginning_;
  Clock::time_point began_;
  std::shared_future<std::shared_ptr<const Weights>> prepared_;
};

}  // namespace ksp
