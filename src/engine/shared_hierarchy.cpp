#include "engine/shared_hierarchy.hpp"

#include "base/parallel.hpp"
#include "routing/preparation.hpp"

namespace ksp {

bool SharedHierarchy::pays() const { return steps_lost_ >= steps_to_prepare(unprepared_->graph()); }

std::shared_ptr<const Weights> SharedHierarchy::prepared(const Interrupt& interrupt,
                                                         Clock::duration patience) {
  std::call_once(beginning_, [&] {
    began_ = Clock::now();
    prepared_ = std::async(kOnAnotherThread,
                           [weights = unprepared_] { return with_own_hierarchy({weights}).weights; });
    begun_ = true;
  });
  const auto result = prepared_;
  constexpr std::chrono::milliseconds kBetweenLooks(10);
  for (Clock::duration pause{}; result.wait_for(pause) == std::future_status::timeout;
       pause = kBetweenLooks) {
    if (Clock::now() - began_ > patience || (interrupt && interrupt())) return unprepared_;
  }
  return result.get();
}

}  // namespace ksp
