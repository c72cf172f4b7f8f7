#include "import/metis/call.hpp"

#include <dlfcn.h>

#include <new>
#include <string>

namespace ksp::metis {
namespace {

std::string library_path() {
  Dl_info found{};
  return ::dladdr(reinterpret_cast<void*>(&METIS_NodeND), &found) != 0 ? found.dli_fname : "";
}

void serve_in_this_copy() { serve(METIS_ComputeVertexSeparator, METIS_NodeND); }

template <class Numbers>
bool send_numbers(int socket, const Numbers& numbers) {
  const std::vector<idx_t> converted(numbers.begin(), numbers.end());
  return send_all(socket, converted.data(), converted.size());
}

}  // namespace

Call::Call(Task task, const Buckets<std::uint32_t>& graph, const std::vector<idx_t>& weights)
    : process_(helper_program(), library_path(), serve_in_this_copy), vertices_(graph.size()) {
  Job job{task, static_cast<idx_t>(graph.size()), static_cast<idx_t>(graph.values.size()), {}};
  METIS_SetDefaultOptions(job.options);
  job.options[METIS_OPTION_SEED] = 1;
  job.options[METIS_OPTION_COMPRESS] = 0;
  const int socket = process_.socket();
  const bool sent = send_all(socket, &job, 1) && send_numbers(socket, graph.first) &&
                    send_numbers(socket, graph.values) && send_numbers(socket, weights);
  if (!sent) throw std::bad_alloc();
}

std::vector<idx_t> Call::reply() {
  std::vector<idx_t> numbers(vertices_);
  if (!receive_all(process_.socket(), numbers.data(), numbers.size())) throw std::bad_alloc();
  return numbers;
}

}  // namespace ksp::metis
