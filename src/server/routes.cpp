#include "server/routes.hpp"

#include <algorithm>

namespace ksp::server {
namespace {

/// Parsing cannot be interrupted, so a body past this size is left to the lanes for long work.
constexpr std::size_t kQuickBodyBytes = 64'000;

std::string_view media_type(Format format) {
  switch (format) {
    case Format::json:
      return kJsonType;
    case Format::geojson:
      return "application/geo+json";
    case Format::gpx:
      return "application/gpx+xml";
    case Format::csv:
      return "text/csv; charset=utf-8";
    case Format::html:
      return kHtmlType;
    default:
      return "text/plain; charset=utf-8";
  }
}

}  // namespace

Response answer_routes(const Request& request, const Context& context) {
  if (request.body.size() > kQuickBodyBytes) context.allowance.expect_long_work();
  RoutesQuery query = parse_routes_query(request, context.limits);
  const ServedGraph& served =
      query.profile ? context.catalogue.find(*query.profile) : context.catalogue.graphs().front();
  check_format(served.graph, query.format);
  const auto is_name = [](const Waypoint& point) { return point.text_is == PointText::name; };
  if (is_name(query.from) || is_name(query.to) || std::ranges::any_of(query.request.stops(), is_name))
    served.expect_names(context.allowance);
  const Planner planner = served.planner(query.request, context.allowance);

  const Answer answer = planner.route(query.from, query.to, context.allowance.interrupt());
  context.allowance.check();
  // Not every format has room for the reason why there is no route.
  if (answer.status != Status::ok && query.format != Format::geojson) query.format = Format::json;

  OutputSettings output = planner.output(query.format, answer);
  output.geometry = query.geometry;
  output.ids = query.ids;

  Response response{.status = codes(answer.status).http_status, .content_type = media_type(query.format)};
  write_answer(planner.graph(), answer, output, [&](std::string_view text) {
    context.check_answer(response.body.size() + text.size());
    response.body += text;
  });
  return response;
}

}  // namespace ksp::server
