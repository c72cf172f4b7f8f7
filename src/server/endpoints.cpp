#include "server/endpoints.hpp"

#include <fmt/core.h>

#include <array>

#include "base/version.hpp"
#include "map/map_page.hpp"
#include "server/openapi.hpp"
#include "server/osrm/query.hpp"
#include "server/osrm/services.hpp"
#include "server/places.hpp"
#include "server/reach.hpp"
#include "server/routes.hpp"
#include "server/table.hpp"
#include "server/url.hpp"
#include "text/json_writer.hpp"
#include "text/local_time.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp::server {
namespace {

constexpr std::string_view kRoadsPath = "/ksp/v1/roads/";

Response health(const ServerState& /*state*/) { return {.body = "{\"status\":\"ok\"}\n"}; }

Response page(const ServerState& /*state*/) {
  return {.body = std::string(map_page()), .content_type = kHtmlType};
}

Response openapi(const ServerState& /*state*/) {
  return {.body = openapi_description(), .content_type = "application/yaml"};
}

Response metrics(const ServerState& state) {
  return {.body = state.metrics(), .content_type = "text/plain; version=0.0.4; charset=utf-8"};
}

Response info(const ServerState& state) {
  const Catalogue& catalogue = state.catalogue;
  const Limits& limits = state.limits;
  Response response;
  JsonWriter json(response.body);
  json.begin_object().key("version").text(version()).key("limits").begin_object();
  json.key("k").integer(limits.k).key("points").integer(limits.points);
  json.key("table_points").integer(limits.table_points).key("body_bytes").integer(limits.body_bytes);
  json.key("response_bytes").integer(limits.response_bytes).key("connections").integer(limits.connections);
  json.key("time_s").seconds(Milliseconds(limits.time.count()));
  json.key("client_time_s").seconds(Milliseconds(limits.client_time.count()));
  json.key("table_cells").integer(limits.table_cells());
  json.end_object().key("graphs").begin_array();
  for (const ServedGraph& served : catalogue.graphs()) {
    const Graph& graph = served.graph;
    json.begin_object()
        .key("profile")
        .text(served.profile)
        .key("kind")
        .text(graph.from_osm() ? "osm" : "plain");
    if (served.view) {
      const Box bounds = graph.bounds();
      json.key("bounds").begin_array().lon_lat(bounds.south_west).lon_lat(bounds.north_east).end_array();
      json.key("view").begin_array();
      for (const double side : *served.view) json.value() += fmt::format("{:.7f}", side);
      json.end_array();
    } else {
      json.key("bounds").null().key("view").null();
    }
    json.key("nodes").integer(graph.node_count()).key("edges").integer(graph.edge_count());
    json.key("derived_from_osm").boolean(graph.derived_from_osm).key("map_date");
    if (graph.map_time > 0) {
      json.text(utc_text(graph.map_time));
    } else {
      json.null();
    }
    json.key("checksum").text(fmt::format("{:016x}", graph.file_checksum)).end_object();
  }
  json.end_array().key("vehicles").begin_array();
  for (const NamedVehicle& vehicle : catalogue.vehicles()) write_vehicle(json, vehicle);
  json.end_array().end_object();
  response.body += '\n';
  return response;
}

Response roads(const Request& request, const Context& context) {
  const auto parts = split_at(split_target(request.target).path.substr(kRoadsPath.size()), '/');
  const auto number = [&](std::size_t i) {
    const auto value = parts.size() == 4 ? from_all_chars<int>(parts[i]) : std::nullopt;
    if (!value) throw UsageError(fmt::format("a tile's address is {}PROFILE/Z/X/Y", kRoadsPath));
    return *value;
  };
  const TileId tile{number(1), number(2), number(3)};
  const ServedGraph& served = context.answer_with(percent_decode(parts[0]));
  if (tile.z < kFullDetailZoom) context.allowance.expect_long_work();
  return {.body = served.tiles.json(tile)};
}

/// Has one of the two handlers.
struct Endpoint {
  /// One that ends in a slash, other than the root, takes every path that begins with it.
  std::string_view path;
  Response (*at_once)(const ServerState&) = nullptr;
  Response (*by_worker)(const Request&, const Context&) = nullptr;
  bool takes_post = false;
};

constexpr std::array kEndpoints{
    Endpoint{.path = "/", .at_once = page},
    Endpoint{.path = "/health", .at_once = health},
    Endpoint{.path = "/metrics", .at_once = metrics},
    Endpoint{.path = "/ksp/v1/info", .at_once = info},
    Endpoint{.path = "/ksp/v1/openapi.yaml", .at_once = openapi},
    Endpoint{.path = "/ksp/v1/places", .by_worker = answer_places},
    Endpoint{.path = "/ksp/v1/reach", .by_worker = answer_reach, .takes_post = true},
    Endpoint{.path = "/ksp/v1/routes", .by_worker = answer_routes, .takes_post = true},
    Endpoint{.path = "/ksp/v1/table", .by_worker = answer_table, .takes_post = true},
    Endpoint{.path = kRoadsPath, .by_worker = roads},
};
constexpr Endpoint kOsrmEndpoint{.by_worker = osrm::answer, .takes_post = true};

const Endpoint* find_endpoint(std::string_view target) {
  const auto path = split_target(target).path;
  for (const Endpoint& endpoint : kEndpoints) {
    const bool is_folder = endpoint.path.size() > 1 && endpoint.path.ends_with('/');
    if (is_folder ? path.starts_with(endpoint.path) : path == endpoint.path) return &endpoint;
  }
  return osrm::is_osrm_target(target) ? &kOsrmEndpoint : nullptr;
}

Response answer_or_refusal(const Request& request, const Context& context) {
  try {
    return find_endpoint(request.target)->by_worker(request, context);
  } catch (const Refusal& refusal) {
    return refuse(request.target, refusal);
  } catch (const Error& error) {
    // The server reads no file for a request, so whatever was unreadable came from the client.
    return refuse(request.target, {codes(Status::invalid).http_status, "InvalidValue", error.what()});
  } catch (const std::exception& error) {
    return refuse(request.target, failure(error));
  }
}

}  // namespace

std::string_view endpoint_name(std::string_view target) {
  const Endpoint* endpoint = find_endpoint(target);
  if (endpoint != nullptr && endpoint != &kOsrmEndpoint) return endpoint->path;
  for (const std::string_view service : {"/route/v1/", "/table/v1/", "/nearest/v1/", "/match/v1/"}) {
    if (target.starts_with(service)) return service;
  }
  return "other";
}

std::optional<Response> answer_at_once(const Request& request, const ServerState& state) {
  const Endpoint* endpoint = find_endpoint(request.target);
  if (endpoint == nullptr) {
    return refuse(request.target, {404, "InvalidUrl",
                                   fmt::format("nothing is at {}; /ksp/v1/openapi.yaml lists the paths",
                                               excerpt(split_target(request.target).path))});
  }
  const std::string_view methods = endpoint->takes_post ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
  if (request.method == Method::options) return Response{.status = 204, .allow = methods};
  if (request.method != Method::get && !(request.method == Method::post && endpoint->takes_post)) {
    Response response =
        refuse(request.target, {405, "InvalidUrl", fmt::format("this path takes {}", methods)});
    response.allow = methods;
    return response;
  }
  if (endpoint->at_once == nullptr) return std::nullopt;
  return endpoint->at_once(state);
}

Response answer(const Request& request, const Context& context) {
  Response response = answer_or_refusal(request, context);
  if (context.answering != nullptr) response.profile = context.answering->name();
  return response;
}

}  // namespace ksp::server
