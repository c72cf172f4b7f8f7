#pragma once

#include "server/catalogue.hpp"
#include "server/osrm/query.hpp"
#include "text/json_writer.hpp"

namespace ksp::server::osrm {

/// Writes the members `matchings` and `tracepoints`. Throws Refusal, Error and Overrun.
void write_match_members(JsonWriter& json, const ServedGraph& served, const Planner& request,
                         const ServiceRequest& query, const Context& context);

}  // namespace ksp::server::osrm
