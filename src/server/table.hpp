#pragma once

#include "engine/table.hpp"
#include "server/catalogue.hpp"
#include "server/http.hpp"

namespace ksp::server {

/// /ksp/v1/table.
Response answer_table(const Request& request, const Context& context);

/// Refuses a table past the limit, and leaves a large one to the lanes for long work. The interrupt throws
/// Overrun; the context must outlive it.
BatchSettings table_settings(const TableRequest& request, const Context& context);

}  // namespace ksp::server
