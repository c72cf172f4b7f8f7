#include "server/table.hpp"

#include <fmt/core.h>

#include <array>

#include "server/parameters.hpp"
#include "text/strings.hpp"

namespace ksp::server {
namespace {

constexpr auto kTableParameters = std::to_array<OwnParameter>({
    {.name = "from", .is_point = true, .is_repeatable = true},
    {.name = "to", .is_point = true, .is_repeatable = true},
    {.name = "from_node", .is_repeatable = true},
    {.name = "to_node", .is_repeatable = true},
    {.name = "from_approach", .is_repeatable = true},
    {.name = "to_approach", .is_repeatable = true},
    {.name = "format"},
    {.name = "figure"},
});

/// Those of "from" or "to", with their approaches.
PointList approached_points(const Parameters& given, std::string_view side) {
  std::vector<Waypoint> points = given.points(side);
  const std::string name = fmt::format("{}_approach", side);
  std::vector<std::string> approaches;
  for (const std::string& list : given.values(name)) {
    for (const std::string_view item : split_at(list, ',')) approaches.emplace_back(item);
  }
  if (points.empty() && !approaches.empty()) throw UsageError(fmt::format("{} needs {}", name, side));
  set_approaches(points, approaches, name);
  return numbered(std::move(points));
}

}  // namespace

BatchSettings table_settings(const TableRequest& request, const Context& context) {
  constexpr std::size_t kQuickTablePoints = 100;
  const std::size_t cells = request.sources.size() * request.targets.size();
  if (cells > context.limits.table_cells())
    throw too_big(fmt::format("cells: {} is past the limit of {}", cells, context.limits.table_cells()));
  if (request.points.size() > kQuickTablePoints) context.allowance.expect_long_work();
  return {.threads = 1, .interrupt = context.allowance.throwing_interrupt()};
}

Response answer_table(const Request& request, const Context& context) {
  expect_parsing(request, context);
  const Parameters given = read_parameters(request, kTableParameters);
  PointList from = approached_points(given, "from");
  PointList to = approached_points(given, "to");
  if (from.points.empty())
    throw UsageError("give the origins, each as from=LAT,LON, from=NAME or from_node=ID");
  TableRequest asked =
      table_between(std::move(from), to.points.empty() ? std::nullopt : std::optional(std::move(to)));
  const BatchSettings settings = table_settings(asked, context);
  const ServedGraph& served = graph_for(given.profile, asked.points, context);
  const auto figure = given.find("figure");
  const TableLayout layout =
      parse_table_layout(given.find("format").value_or(figure ? "matrix" : "json"), figure, served.graph);
  asked.figures = figures_for(layout);

  const Planner planner = served.planner(given.request, context.allowance);
  const Table table(planner, std::move(asked), settings);
  Response response{.content_type =
                        media_type(layout.format == TableFormat::json ? Format::json : Format::csv)};
  table.write(layout, body_sink(response, context));
  return response;
}

}  // namespace ksp::server
