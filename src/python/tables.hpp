#pragma once

#include "python/bindings.hpp"

namespace ksp::python {

void bind_tables(nb::module_& module, nb::class_<Request> request);
void bind_reach(nb::module_& module, nb::class_<Request> request);

}  // namespace ksp::python
