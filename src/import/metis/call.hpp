#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/buckets.hpp"
#include "base/child_process.hpp"
#include "import/metis/job.hpp"

namespace ksp::metis {

/// METIS at work on one graph. It installs handlers for SIGTERM and SIGABRT, and draws on rand(), so each
/// call has a process of its own. Several may run side by side.
class Call {
 public:
  Call(Task task, const Buckets<std::uint32_t>& graph, const std::vector<idx_t>& weights);

  /// Waits for a number for each vertex. Throws std::bad_alloc, which is how METIS fails.
  std::vector<idx_t> reply();

 private:
  ChildProcess process_;
  std::size_t vertices_;
};

/// The executable file that helper_main.cpp becomes; see helper.cmake.
std::span<const unsigned char> helper_program();

}  // namespace ksp::metis
