#include "weights/shared_weights.hpp"

#include <chrono>
#include <thread>
#include <utility>

#include "base/parallel.hpp"

namespace ksp {

const Contraction& LazyContraction::get() {
  std::call_once(making_, [&] { contraction_.emplace(graph_); });
  return *contraction_;
}

SharedWeights::SharedWeights(Weights weights, LazyContraction* contraction, Customising customising)
    : given_(std::make_shared<const Weights>(std::move(weights))),
      contraction_(given_->hierarchy_exact() ? nullptr : contraction),
      customising_(customising) {}

bool SharedWeights::pays(std::uint64_t more_steps) const {
  // Customising takes about as long for each state as a guided search takes to settle one.
  return may_gain() && searched_ + more_steps >= given_->graph().state_count();
}

void SharedWeights::customise(const std::function<bool()>& interrupt) {
  if (done_) return;
  bool interrupted = false;
  const auto stops = [&] { return interrupted = interrupted || abandoned_ || (interrupt && interrupt()); };
  Hierarchy hierarchy = contraction_->get().customise(*given_, {.interrupt = stops});
  if (interrupted) return;
  customised_ = given_;
  if (!hierarchy.empty()) {
    auto own = std::make_shared<Weights>(*given_);
    own->adopt(std::move(hierarchy));
    customised_ = std::move(own);
  }
  done_ = true;
}

std::shared_ptr<const Weights> SharedWeights::for_query(const std::function<bool()>& interrupt) {
  if (!pays(0)) return best();
  if (customising_ == Customising::in_turn) {
    if (const std::unique_lock lock(working_, std::try_to_lock); lock) customise(interrupt);
  } else if (!begun_in_background_.exchange(true)) {
    background_ = std::async(kOnAnotherThread, [this] {
      const std::lock_guard lock(working_);
      customise({});
    });
  }
  return best();
}

std::shared_ptr<const Weights> SharedWeights::for_work(std::uint64_t steps,
                                                       const std::function<bool()>& interrupt) {
  constexpr std::chrono::milliseconds kBetweenLooks(2);
  if (!pays(steps)) return best();
  std::unique_lock lock(working_, std::defer_lock);
  while (!lock.try_lock()) {
    if (interrupt && interrupt()) return best();
    std::this_thread::sleep_for(kBetweenLooks);
  }
  customise(interrupt);
  return best();
}

}  // namespace ksp
