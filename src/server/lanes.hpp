#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "server/http.hpp"
#include "server/limits.hpp"
#include "server/time_allowance.hpp"

namespace ksp::server {

/// A request that needs a worker.
struct Job {
  /// Makes one attempt. Throws nothing but Overrun.
  std::function<Response(TimeAllowance&)> attempt;
  /// Whether the client has gone; may be empty.
  std::function<bool()> abandoned;
  /// One of these two is called, once, on any thread.
  std::function<void(Response)> answered;
  std::function<void(const Refusal&)> refused;
};

struct LanePlan {
  std::size_t threads;
  /// The processor time that an attempt gets. The last lane has no such limit.
  std::optional<Clock::duration> slice;
  /// The jobs that may wait.
  std::size_t capacity;
};

struct LaneLoad {
  std::size_t waiting, running, threads;
};

/// Three lanes for a server of so many threads.
std::vector<LanePlan> plan_lanes(std::size_t threads, const Limits& limits);

/// The workers. A job starts in the first lane, and starts again in the next whenever it overruns its slice.
/// Each lane has threads and a queue of its own, so a light request never waits for a heavy one to finish,
/// and nobody has to foresee what a request will cost.
class Lanes {
 public:
  Lanes(const std::vector<LanePlan>& plans, std::chrono::milliseconds time_limit);
  /// Finishes every job first.
  ~Lanes();
  Lanes(const Lanes&) = delete;
  Lanes& operator=(const Lanes&) = delete;

  void submit(Job job);
  /// For each lane.
  std::vector<LaneLoad> loads() const;

 private:
  struct Waiting {
    Job job;
    Clock::time_point deadline;
  };
  struct Lane {
    LanePlan plan;
    mutable std::mutex mutex;
    std::condition_variable changed;
    std::deque<Waiting> queue;
    std::atomic<std::size_t> running = 0;
    bool closing = false;
    std::vector<std::thread> workers;
  };

  void enqueue(std::size_t lane, Waiting waiting);
  void work(std::size_t lane);
  void run(std::size_t lane, Waiting waiting);
  void close();

  std::chrono::milliseconds time_limit_;
  std::deque<Lane> lanes_;
};

}  // namespace ksp::server
