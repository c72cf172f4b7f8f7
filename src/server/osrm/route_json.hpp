#pragma once

#include <optional>

#include "server/catalogue.hpp"
#include "server/osrm/query.hpp"
#include "text/json_writer.hpp"

namespace ksp::server::osrm {

/// Writes one of the answer's routes as OSRM's Route object. A matched one has a confidence.
void write_route(JsonWriter& json, const ServedGraph& served, const ServiceRequest& query,
                 const Answer& answer, const Route& route, std::optional<double> confidence = {});

/// The OSM nodes at the ends of a segment on which the place lies, in an order in which it is open.
std::pair<std::int64_t, std::int64_t> segment_nodes(const Graph& graph, const Place& place);

}  // namespace ksp::server::osrm
