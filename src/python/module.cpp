#include "base/limits.hpp"
#include "base/version.hpp"
#include "python/analyses.hpp"
#include "python/bindings.hpp"
#include "python/matches.hpp"
#include "python/tables.hpp"

namespace ksp::python {

nb::str to_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

namespace {

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const char* name = error.status() == Status::invalid ? "UsageError" : "InputError";
    const nb::object type = nb::module_::import_("ksp._errors").attr(name);
    PyErr_SetObject(type.ptr(), to_text(error.what()).ptr());
  }
}

}  // namespace
}  // namespace ksp::python

NB_MODULE(_core, module) {
  using namespace ksp::python;
  // Graphs that a daemon thread or a cache still holds at exit are no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(raise_in_python);
  module.attr("VERSION") = ksp::version();
  module.attr("MAX_TOTAL_COST") = ksp::kMaxTotalCost;
  module.attr("MAX_THREADS") = ksp::limits::kThreads;
  module.attr("MAX_PLACES") = ksp::limits::kSuggestedPlaces;
  bind_adjacency(module);
  bind_networks(module);
  bind_replies(module);
  bind_analyses(module);
  const auto request = bind_requests(module);
  bind_batches(module, request);
  bind_tables(module, request);
  bind_reach(module, request);
  bind_matches(module);
}
