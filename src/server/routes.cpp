#include "server/routes.hpp"

#include <fmt/core.h>

#include <array>

#include "server/parameters.hpp"

namespace ksp::server {
namespace {

constexpr auto kRoutesParameters = std::to_array<OwnParameter>({
    {.name = "from", .is_point = true},
    {.name = "to", .is_point = true},
    {.name = "via", .is_point = true, .is_repeatable = true},
    {.name = "from_node"},
    {.name = "to_node"},
    {.name = "via_node", .is_repeatable = true},
    {.name = "format"},
    {.name = "geometry"},
    {.name = "ids"},
});

}  // namespace

RoutesQuery parse_routes_query(const Request& request, const Limits& limits) {
  Parameters given = read_parameters(request, kRoutesParameters);
  RoutesQuery query{.profile = given.profile,
                    .request = std::move(given.request),
                    .format = parse_format(given.find("format").value_or("json")),
                    .geometry = given.truth("geometry", true),
                    .ids = given.truth("ids", true)};
  for (Waypoint& stop : given.points("via")) query.request.add_stop(std::move(stop));
  query.from = given.one_point("from", "start");
  query.to = given.one_point("to", "destination");
  if (const std::size_t points = query.request.stops().size() + 2; points > limits.points) {
    throw too_big(fmt::format("{} points are past the limit of {}", points, limits.points));
  }
  if (const Options& options = query.request.options(); options.k > limits.k) {
    if (options.k_given)
      throw too_big(fmt::format("k: {} is past this server's limit of {}", options.k, limits.k));
    query.request.set("k", std::to_string(limits.k));
  }
  return query;
}

Response answer_routes(const Request& request, const Context& context) {
  expect_parsing(request, context);
  RoutesQuery query = parse_routes_query(request, context.limits);
  std::vector<Waypoint> points = query.request.stops();
  points.insert(points.end(), {query.from, query.to});
  const ServedGraph& served = graph_for(query.profile, points, context);
  check_format(served.graph, query.format);
  const Planner planner = served.planner(query.request, context.allowance);

  const Answer answer = planner.route(query.from, query.to, context.allowance.interrupt());
  context.allowance.check();
  // Not every format has room for the reason why there is no route.
  if (answer.status != Status::ok && query.format != Format::geojson) query.format = Format::json;

  OutputSettings output = planner.output(query.format, answer);
  output.geometry = query.geometry;
  output.ids = query.ids;

  Response response{.status = codes(answer.status).http_status,
                    .content_type = media_type(query.format),
                    .outcome = codes(answer.status).name};
  write_answer(planner.graph(), answer, output, body_sink(response, context));
  return response;
}

}  // namespace ksp::server
