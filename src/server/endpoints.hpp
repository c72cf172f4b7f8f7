#pragma once

#include <functional>
#include <optional>

#include "server/catalogue.hpp"
#include "server/http.hpp"

/// Which path leads where. docs/http.md and docs/openapi.yaml describe each.
namespace ksp::server {

/// What the endpoints that take no work tell of.
struct ServerState {
  const Catalogue& catalogue;
  const Limits& limits;
  /// Gives Metrics::text().
  std::function<std::string()> metrics;
};

/// The response to a request that takes no work, errors included; nothing when it needs a worker.
std::optional<Response> answer_at_once(const Request& request, const ServerState& state);

/// The path that the target falls under, as a constant; "other" for none.
std::string_view endpoint_name(std::string_view target);

/// The response to a request that answer_at_once() left. Throws nothing but Overrun.
Response answer(const Request& request, const Context& context);

}  // namespace ksp::server
