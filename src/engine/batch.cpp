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

#include "base/error.hpp"
#include "base/limits.hpp"

namespace ksp {
namespace {

/// There is no reader thread and no writer thread to hand rows to: each worker reads its own next row, and
/// whichever finds actions due runs them while the others carry on.
class BatchRun {
 public:
  BatchRun(const std::function<BatchJob()>& source, const BatchSettings& settings, BetweenRows between)
      : source_(source), settings_(settings), between_(std::move(between)) {}

  bool run(std::size_t threads) {
    std::vector<std::thread> helpers;
    or_stop([&] {
      while (helpers.size() + 1 < threads) {
        helpers.emplace_back([this, thread = helpers.size() + 1] {
          or_stop([&] { work(thread); });
          const std::lock_guard lock(mutex_);
          ++helpers_done_;
          changed_.notify_all();
        });
      }
      work(0);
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

  void work(std::size_t thread) {
    std::size_t row = 0;
    const Deliver deliver = [&](std::function<void()> action, std::size_t bytes) {
      if (action) post(row, {std::move(action), bytes});
    };
    while (const BatchJob job = take(row)) {
      job(thread, {row, deliver, is_stopped_});
      // The work may have been cut short.
      if (stopped_) return;
      count_done();
      post(row, {{}, kRowBytes});
    }
  }

  /// Sets `row` to the job's number.
  BatchJob take(std::size_t& row) {
    if (interrupted()) return {};
    // The calling thread must go on asking the interrupt while another is at work between rows.
    std::unique_lock lock(source_mutex_, std::defer_lock);
    while (between_rows_ && !lock.try_lock()) {
      if (interrupted()) return {};
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    if (!lock) lock.lock();
    if (source_ended_ || stopped_) return {};
    BatchJob job;
    try {
      job = source_();
    } catch (...) {
      source_failure_ = std::current_exception();
    }
    // Should anything throw from here on, no later row is taken.
    source_ended_ = true;
    if (!job) return job;
    row = taken_++;
    if (between_rows_ && (row == 0 || std::has_single_bit(row))) pause_before(row);
    source_ended_ = false;
    return job;
  }

  void pause_before(std::size_t row) {
    {
      Lock lock(mutex_);
      wait(lock, [&] { return done_ == row; });
    }
    if (!between_(is_stopped_)) between_rows_ = false;
  }

  void count_done() {
    const std::lock_guard lock(mutex_);
    ++done_;
    if (std::has_single_bit(done_)) changed_.notify_all();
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

  const std::function<BatchJob()>& source_;
  const BatchSettings& settings_;
  const BetweenRows between_;
  std::atomic<bool> between_rows_ = between_ != nullptr;
  const std::function<bool()> is_stopped_ = [this] { return interrupted(); };
  const std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> stopped_ = false;

  std::mutex source_mutex_;
  std::size_t taken_ = 0;
  bool source_ended_ = false;
  std::exception_ptr source_failure_;

  std::mutex mutex_;
  std::condition_variable changed_;
  /// One for each row from `first_row_`, the first that is not wholly delivered.
  std::deque<std::deque<Parcel>> queues_;
  std::size_t first_row_ = 0, waiting_bytes_ = 0, helpers_done_ = 0;
  std::size_t done_ = 0;
  bool delivering_ = false;
  std::exception_ptr failure_;
};

}  // namespace

std::size_t thread_count(const BatchSettings& settings) {
  if (settings.threads > limits::kThreads) {
    throw UsageError(
        fmt::format("threads: {} is more than the limit of {}", settings.threads, limits::kThreads));
  }
  const std::size_t cores = std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, limits::kThreads);
  return settings.threads > 0 ? settings.threads : cores;
}

bool run_jobs(const std::function<BatchJob()>& source, const BatchSettings& settings,
              const BetweenRows& between) {
  return BatchRun(source, settings, between).run(thread_count(settings));
}

}  // namespace ksp
