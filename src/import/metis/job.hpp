#pragma once

#include <metis.h>

#include <cstdlib>

#include "base/child_side.hpp"

/// What the importer and a process that runs METIS say to each other.
namespace ksp::metis {

enum class Task : idx_t {
  /// For each vertex its side, 0 or 1, or else kInSeparator.
  sides,
  /// The vertices in an order of nested dissection.
  order
};
inline constexpr idx_t kInSeparator = 2;

/// It is followed by each vertex's first neighbour and the end of the last, the neighbours, and the weights.
/// The reply is a number for each vertex, or on failure nothing.
struct Job {
  Task task;
  idx_t vertices, neighbours;
  idx_t options[METIS_NOPTIONS];
};

/// The whole life of the child process, whose end frees the memory.
inline void serve(decltype(&METIS_ComputeVertexSeparator) find_sides, decltype(&METIS_NodeND) find_order) {
  begin_as_child();
  Job job{};
  if (!receive_all(kSocketToParent, &job, 1)) return;
  const auto vertices = static_cast<std::size_t>(job.vertices);
  const std::size_t given = vertices + 1 + job.neighbours + vertices;
  auto* first = static_cast<idx_t*>(std::calloc(given + 2 * vertices, sizeof(idx_t)));
  if (first == nullptr || !receive_all(kSocketToParent, first, given)) return;

  idx_t* neighbours = first + vertices + 1;
  idx_t* weights = neighbours + job.neighbours;
  idx_t* reply = weights + vertices;
  idx_t* unwanted = reply + vertices;
  const int status =
      job.task == Task::sides
          ? find_sides(&job.vertices, first, neighbours, weights, job.options, unwanted, reply)
          : find_order(&job.vertices, first, neighbours, weights, job.options, reply, unwanted);
  if (status == METIS_OK) send_all(kSocketToParent, reply, vertices);
}

}  // namespace ksp::metis
