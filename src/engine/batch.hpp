#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "inputs/batch_row.hpp"
#include "routing/router.hpp"

/// Many queries on many threads, with results in input order and bounded memory.
namespace ksp {

/// The next row, or nothing at the end. Called by one thread at a time; it may block, and the rows before
/// are delivered meanwhile.
using RowSource = std::function<std::optional<BatchRow>()>;

/// Queues an action that holds about `bytes` of memory. Actions run one at a time, on any of the threads: in
/// the order of their rows, and within a row in the order queued. Blocks while too much is waiting.
using Deliver = std::function<void(std::function<void()> action, std::size_t bytes)>;

/// Does what can be done in parallel with a row's answer, and delivers the rest.
using RowHandler = std::function<void(const BatchRow& row, Answer answer, const Deliver& deliver)>;

struct BatchSettings {
  /// 0 for one on each core. The calling thread is one of them.
  std::size_t threads = 0;
  /// Asked often, and only on the calling thread. Returning true cancels the batch.
  Interrupt interrupt;
  /// How much may wait for its turn before the threads that are ahead pause.
  std::size_t waiting_bytes = std::size_t{64} << 20U;
  /// Under changes, later rows are answered on a prepared scenario once the earlier ones have lost this many
  /// steps; by default, steps_to_prepare(). That is decided before rows 0, 1, 2, 4, 8 and so on, and not by
  /// the clock, so the answers are the same on every run and with any threads.
  std::optional<std::uint64_t> prepare_after_steps;
  /// In place of with_own_hierarchy().
  std::function<Scenario()> prepare;
};

/// Answers every row; `make_handler` is called once on each thread that gets one. A row that makes no sense
/// is answered as `invalid`. Returns false when cancelled. What the source throws is thrown here after the
/// rows before it are delivered; anything else that is thrown stops the batch at once.
bool run_batch(const Options& options, const Scenario& scenario, const RowSource& source,
               const std::function<RowHandler()>& make_handler, const BatchSettings& settings = {});

}  // namespace ksp
