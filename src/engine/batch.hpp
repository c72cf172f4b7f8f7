#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

/// Many rows of work on many threads, with results in input order and bounded memory.
namespace ksp {

/// Queues an action that holds about `bytes` of memory. Actions run one at a time, on any of the threads: in
/// the order of their rows, and within a row in the order queued. Blocks while too much is waiting.
using Deliver = std::function<void(std::function<void()> action, std::size_t bytes)>;

struct BatchSettings {
  /// 0 for one on each core. The calling thread is one of them.
  std::size_t threads = 0;
  /// Asked often, and only on the calling thread. Returning true cancels the batch.
  std::function<bool()> interrupt;
  /// How much may wait for its turn before the threads that are ahead pause.
  std::size_t waiting_bytes = std::size_t{64} << 20U;
};

/// What the work on one row may use.
struct BatchTurn {
  /// The row's position, from 0.
  std::size_t number;
  const Deliver& deliver;
  /// Whether the batch has stopped, so that long work can end early. Any thread may ask.
  const std::function<bool()>& stopped;
};

/// Called before rows 0, 1, 2, 4, 8 and so on, once the work on all earlier rows is done, for as long as it
/// returns true. So what it decides does not depend on the threads. Its argument is as BatchTurn::stopped.
using BetweenRows = std::function<bool(const std::function<bool()>& stopped)>;

/// The work on one row, which is told the position of its thread among the batch's.
using BatchJob = std::function<void(std::size_t thread, const BatchTurn& turn)>;

/// The threads that a batch with these settings has. Throws UsageError past the limit.
std::size_t thread_count(const BatchSettings& settings);
/// As run_batch(), for a source that ends with an empty job.
bool run_jobs(const std::function<BatchJob()>& source, const BatchSettings& settings,
              const BetweenRows& between = {});

/// `source()` gives the next row, or nothing at the end. It is called by one thread at a time; it may block,
/// and the rows before are delivered meanwhile. `make_worker()` is called once on each thread that gets a
/// row, and its result as `worker(row, turn)` for each of that thread's rows.
///
/// Returns false when cancelled. What the source throws is thrown here after the rows before it are
/// delivered; anything else that is thrown stops the batch at once.
template <class Source, class MakeWorker>
bool run_batch(Source source, MakeWorker make_worker, const BatchSettings& settings,
               const BetweenRows& between = {}) {
  std::vector<std::optional<decltype(make_worker())>> workers(thread_count(settings));
  const auto next_job = [&]() -> BatchJob {
    auto next = source();
    if (!next) return {};
    return [&, row = *std::move(next)](std::size_t thread, const BatchTurn& turn) mutable {
      if (!workers[thread]) workers[thread].emplace(make_worker());
      (*workers[thread])(row, turn);
    };
  };
  return run_jobs(next_job, settings, between);
}

}  // namespace ksp
