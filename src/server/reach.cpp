#include "server/reach.hpp"

#include <array>

#include "analysis/reach/reach.hpp"
#include "server/parameters.hpp"

namespace ksp::server {
namespace {

constexpr auto kReachParameters = std::to_array<OwnParameter>({
    {.name = "from", .is_point = true},
    {.name = "from_node"},
    {.name = "minutes", .is_repeatable = true},
    {.name = "inbound"},
    {.name = "format"},
});

}  // namespace

Response answer_reach(const Request& request, const Context& context) {
  expect_parsing(request, context);
  const Parameters given = read_parameters(request, kReachParameters);
  const Waypoint point = given.one_point("from", "point");
  const ReachSettings settings{checked_minutes(parse_minutes(given.values("minutes"))),
                               given.truth("inbound", false)};
  const ServedGraph& served = graph_for(given.profile, {&point, 1}, context);
  Format format =
      parse_format(given.find("format").value_or(served.graph.has_coordinates() ? "geojson" : "json"));
  check_reach_format(served.graph, format);
  context.allowance.expect_long_work();

  const Planner planner = served.planner(for_reach(given.request), context.allowance);
  Reach reach(planner, point, settings, context.allowance.throwing_interrupt());
  // Not every format has room for the reason why nothing is within reach.
  if (reach.snapped().status != Status::ok && format != Format::geojson) format = Format::json;
  Response response{.content_type = media_type(format), .outcome = codes(reach.snapped().status).name};
  reach.write(format, body_sink(response, context));
  return response;
}

}  // namespace ksp::server
