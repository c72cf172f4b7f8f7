#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "analysis/equilibrium/loaded_routes.hpp"
#include "engine/batch.hpp"

namespace ksp {

/// Cuts the numbers below `count` into blocks, which do not depend on the threads. Each thread calls
/// `make_worker()` once, and its result as `worker(first, end)`. Returns false when interrupted.
template <class MakeWorker>
bool work_in_blocks(std::size_t count, std::size_t block_size, const SolverSettings& settings,
                    MakeWorker make_worker) {
  std::size_t next = 0;
  const auto source = [&]() -> std::optional<std::size_t> {
    if (next >= count) return std::nullopt;
    next += block_size;
    return next - block_size;
  };
  const auto make_block_worker = [&] {
    return [count, block_size, worker = make_worker()](std::size_t first, const BatchTurn&) mutable {
      worker(first, std::min(first + block_size, count));
    };
  };
  return run_batch(source, make_block_worker, {.threads = settings.threads, .interrupt = settings.interrupt});
}

/// The same for work that needs no memory of its own.
template <class Work>
bool for_each_block(std::size_t count, std::size_t block_size, const SolverSettings& settings, Work work) {
  return work_in_blocks(count, block_size, settings, [&] { return work; });
}

}  // namespace ksp
