#pragma once

#include "server/catalogue.hpp"
#include "server/http.hpp"

namespace ksp::server {

/// /ksp/v1/reach.
Response answer_reach(const Request& request, const Context& context);

}  // namespace ksp::server
