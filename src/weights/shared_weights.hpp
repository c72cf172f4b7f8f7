#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <future>
#include <memory>
#include <mutex>
#include <optional>

#include "weights/contraction.hpp"

namespace ksp {

/// A graph's contraction, made when it is first needed. Threads may share it; the graph must outlive it.
class LazyContraction {
 public:
  explicit LazyContraction(const Graph& graph) : graph_(graph) {}
  const Contraction& get();

 private:
  const Graph& graph_;
  std::once_flag making_;
  std::optional<Contraction> contraction_;
};

/// An estimate.
inline constexpr std::size_t kHierarchyBytesAState = 40;

/// Where a hierarchy is customised that single queries have earned.
enum class Customising : std::uint8_t {
  /// By the next of them, before it goes on.
  in_turn,
  /// On a thread of its own, while they go on without.
  in_background
};

/// Weights that queries share, and the one place that decides when they get a hierarchy of their own: once
/// the steps that have been searched without one, and those about to be, add up to the work of customising
/// it. The answers are the same before and after. Threads may share it.
class SharedWeights {
 public:
  /// `contraction` must outlive it. Null if the weights are never to be customised.
  SharedWeights(Weights weights, LazyContraction* contraction, Customising customising);
  ~SharedWeights() { abandoned_ = true; }

  /// The weights as they were given.
  const std::shared_ptr<const Weights>& given() const { return given_; }
  /// Whether they lack a hierarchy that they could have.
  bool may_gain() const { return contraction_ != nullptr && !done_; }
  bool has_own_hierarchy() const { return done_ && customised_ != given_; }
  /// With the hierarchy that they have or may gain.
  std::size_t most_bytes() const {
    return bytes_of(*given_) +
           (contraction_ != nullptr ? kHierarchyBytesAState * given_->graph().state_count() : 0);
  }

  /// The weights for one query.
  std::shared_ptr<const Weights> for_query(const std::function<bool()>& interrupt);
  /// The weights for work that would take this many steps without a hierarchy. It waits for one if that pays,
  /// unless `interrupt` returns true.
  std::shared_ptr<const Weights> for_work(std::uint64_t steps, const std::function<bool()>& interrupt);
  /// Tells it of steps that a hierarchy would have spared.
  void count_searched(std::uint64_t steps) {
    if (may_gain()) searched_ += steps;
  }

 private:
  bool pays(std::uint64_t more_steps) const;
  std::shared_ptr<const Weights> best() const { return done_ ? customised_ : given_; }
  /// Needs `working_`.
  void customise(const std::function<bool()>& interrupt);

  const std::shared_ptr<const Weights> given_;
  LazyContraction* const contraction_;
  const Customising customising_;
  std::atomic<std::uint64_t> searched_ = 0;
  std::mutex working_;
  /// Set once, before `done_`.
  std::shared_ptr<const Weights> customised_;
  std::atomic<bool> done_ = false;
  std::atomic<bool> begun_in_background_ = false;
  std::atomic<bool> abandoned_ = false;
  /// Last, since its destructor waits for a thread that uses the rest.
  std::future<void> background_;
};

}  // namespace ksp
