#include "engine/batch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "base/limits.hpp"
#include "routing/preparation.hpp"

namespace ksp {
namespace {

/// There is no reader thread and no writer thread to hand rows to: each worker reads its own next row, and
/// whichever finds actions due runs them while the others carry on.
class BatchRun {
 public:
  BatchRun(const Options& options, const Scenario& scenario, const RowSource& source,
           const std::function<RowHandler()>& make_handler, const BatchSettings& settings)
      : options_(options),
        scenario_(scenario),
        source_(source),
        make_handler_(make_handler),
        settings_(settings) {}

  bool run(std::size_t threads) {
    std::vector<std::thread> helpers;
    or_stop([&] {
      while (helpers.size() + 1 < threads) {
        helpers.emplace_back([this] {
          or_stop([&] { work(); });
          const std::lock_guard lock(mutex_);
          ++helpers_done_;
          changed_.notify_all();
        });
      }
      work();
      Lock lock(mutex_);
      wait(lock, [&] { return helpers_done_ == helpers.size(); });
    });
    for (auto& helper : helpers) helper.join();
    if (failure_) std::rethrow_exception(failure_);
    if (source_failure_) std::rethrow_exception(source_failure_);
    return !stopped_;
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  /// Unwinds a thread once the batch has stopped.
  struct Stopped {};

  struct Parcel {
    /// Empty for the parcel that ends a row.
    std::function<void()> action;
    std::size_t bytes = 0;
  };

  /// What a row's queue is taken to weigh, so that empty results cannot pile up either.
  static constexpr std::size_t kRowBytes = 1024;

  template <class Body>
  void or_stop(Body body) {
    try {
      body();
    } catch (const Stopped&) {
      stop(nullptr);
    } catch (...) {
      stop(std::current_exception());
    }
  }

  void stop(const std::exception_ptr& failure) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = failure;
    stopped_ = true;
    changed_.notify_all();
  }

  bool interrupted() {
    if (!stopped_ && settings_.interrupt && std::this_thread::get_id() == caller_ && settings_.interrupt()) {
      stop(nullptr);
    }
    return stopped_;
  }

  template <class Ready>
  void wait(Lock& lock, Ready ready) {
    while (!changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return stopped_ || ready(); })) {
      lock.unlock();
      interrupted();
      lock.lock();
    }
    if (stopped_) throw Stopped{};
  }

  void work() {
    auto row = take();
    if (!row) return;
    Router router(scenario_.weights->graph());
    const RowHandler handle = make_handler_();
    const Deliver deliver = [&](std::function<void()> action, std::size_t bytes) {
      if (action) post(row->number, {std::move(action), bytes});
    };
    for (; row; row = take()) {
      Answer answer = answer_to(*row, router);
      // The search may have been cut short.
      if (stopped_) return;
      count_answered(steps_lost(answer));
      handle(*row, std::move(answer), deliver);
      post(row->number, {{}, kRowBytes});
    }
  }

  std::optional<BatchRow> take() {
    if (interrupted()) return std::nullopt;
    const std::lock_guard lock(source_mutex_);
    if (source_ended_ || stopped_) return std::nullopt;
    std::optional<BatchRow> row;
    try {
      row = source_();
    } catch (...) {
      source_failure_ = std::current_exception();
    }
    source_ended_ = !row;
    if (!row) return row;
    row->number = taken_++;
    // Should this throw, no later row is taken.
    source_ended_ = true;
    if (may_prepare_ && (row->number == 0 || std::has_single_bit(row->number)))
      prepare_if_it_pays(row->number);
    source_ended_ = false;
    return row;
  }

  void prepare_if_it_pays(std::size_t next_row) {
    // One or two queries for different routes lose as much as preparing takes.
    const std::uint64_t usual = options_.wants_different() ? 0 : steps_to_prepare(scenario_.weights->graph());
    {
      Lock lock(mutex_);
      wait(lock, [&] { return answered_ == next_row; });
      if (steps_lost_ < settings_.prepare_after_steps.value_or(usual)) return;
    }
    prepared_ = settings_.prepare ? settings_.prepare() : with_own_hierarchy(scenario_);
    may_prepare_ = false;
  }

  void count_answered(std::uint64_t steps) {
    const std::lock_guard lock(mutex_);
    steps_lost_ += steps;
    ++answered_;
    if (std::has_single_bit(answered_)) changed_.notify_all();
  }

  Answer answer_to(const BatchRow& row, Router& router) {
    Answer refusal{.status = Status::invalid, .message = row.fault};
    if (!row.fault.empty()) return refusal;
    if (!row.fixes.empty()) return {};
    try {
      return router.route(row.points, options_, prepared_ ? *prepared_ : scenario_,
                          [this] { return interrupted(); });
    } catch (const UsageError& error) {
      refusal.message = error.what();
      return refusal;
    }
  }

  void post(std::size_t row, Parcel parcel) {
    Lock lock(mutex_);
    while (first_row_ + queues_.size() <= row) queues_.emplace_back();
    waiting_bytes_ += parcel.bytes;
    queues_[row - first_row_].push_back(std::move(parcel));
    if (!delivering_) deliver_due(lock);
    // The row whose turn it is may always go on, or nothing would.
    wait(lock, [&] {
      return waiting_bytes_ <= settings_.waiting_bytes || (row == first_row_ && queues_.front().empty());
    });
  }

  /// An action that throws leaves `delivering_` set, so that none runs after it.
  void deliver_due(Lock& lock) {
    delivering_ = true;
    while (!stopped_ && !queues_.empty() && !queues_.front().empty()) {
      Parcel parcel = std::move(queues_.front().front());
      queues_.front().pop_front();
      if (parcel.action) {
        lock.unlock();
        std::exchange(parcel.action, nullptr)();
        lock.lock();
      } else {
        queues_.pop_front();
        ++first_row_;
      }
      if (waiting_bytes_ > settings_.waiting_bytes) changed_.notify_all();
      waiting_bytes_ -= parcel.bytes;
    }
    delivering_ = false;
  }

  const Options& options_;
  const Scenario& scenario_;
  const RowSource& source_;
  const std::function<RowHandler()>& make_handler_;
  const BatchSettings& settings_;
  const std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> stopped_ = false;

  std::mutex source_mutex_;
  std::size_t taken_ = 0;
  bool source_ended_ = false;
  std::exception_ptr source_failure_;
  bool may_prepare_ = gains_by_preparing(scenario_);
  /// Set while no row is being answered.
  std::optional<Scenario> prepared_;

  std::mutex mutex_;
  std::condition_variable changed_;
  /// One for each row from `first_row_`, the first that is not wholly delivered.
  std::deque<std::deque<Parcel>> queues_;
  std::size_t first_row_ = 0, waiting_bytes_ = 0, helpers_done_ = 0;
  std::size_t answered_ = 0;
  std::uint64_t steps_lost_ = 0;
  bool delivering_ = false;
  std::exception_ptr failure_;
};

}  // namespace

bool run_batch(const Options& options, const Scenario& scenario, const RowSource& source,
               const std::function<RowHandler()>& make_handler, const BatchSettings& settings) {
  validate(options);
  if (settings.threads > limits::kThreads) {
    throw UsageError(
        fmt::format("threads: {} is more than the limit of {}", settings.threads, limits::kThreads));
  }
  const std::size_t cores = std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, limits::kThreads);
  return BatchRun(options, scenario, source, make_handler, settings)
      .run(settings.threads > 0 ? settings.threads : cores);
}

}  // namespace ksp
