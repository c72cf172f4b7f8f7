#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

namespace ksp {

/// The work that a query may still do, in steps of about one settled state. Counting steps rather than time
/// makes a query give up at the same point on every run.
class Budget {
 public:
  /// `interrupt` may be empty; returning true from it spends the budget.
  explicit Budget(std::uint64_t limit, std::function<bool()> interrupt = {})
      : limit_(limit), end_(limit), interrupt_(std::move(interrupt)) {}

  /// Whether the work may go on.
  bool spend(std::uint64_t steps) {
    used_ += steps;
    if (used_ >= next_look_) {
      spent_ = spent_ || used_ > end_ || (interrupt_ && interrupt_());
      next_look_ = std::min(used_ + kStepsBetweenLooks, end_ + 1);
    }
    return !spent_;
  }
  /// One step that also counts in the answer's statistics.
  bool settle() {
    ++settled_;
    return spend(1);
  }
  /// The same for a step towards distances, which only the interrupt can stop. The graph's size bounds their
  /// number, and a hierarchy would spare them, so they must not decide where a list ends.
  bool settle_for_distances() {
    if (++settled_ % kStepsBetweenLooks == 0) spent_ = spent_ || (interrupt_ && interrupt_());
    return !spent_;
  }
  /// For work that cannot stop halfway.
  void count_settled(std::uint64_t states) { settled_ += states; }
  /// Takes back steps that are about to be made again.
  void refund(std::uint64_t steps) {
    used_ -= steps;
    next_look_ = used_;
  }
  /// Grants the whole limit again, unless it has run out.
  void renew() { end_ = used_ + limit_; }

  bool spent() const { return spent_; }
  std::uint64_t used() const { return used_; }
  std::uint64_t settled() const { return settled_; }

 private:
  static constexpr std::uint64_t kStepsBetweenLooks = 4096;

  std::uint64_t limit_, end_, used_ = 0, next_look_ = 0, settled_ = 0;
  bool spent_ = false;
  std::function<bool()> interrupt_;
};

}  // namespace ksp
