#include <fmt/core.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <filesystem>
#include <optional>
#include <string>

#include "cli/destination.hpp"
#include "cli/program.hpp"
#include "cli/progress_line.hpp"
#include "cli/route_flags.hpp"
#include "engine/table.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kTableFooter = R"(Examples:
  ksp-table porto.ksp stops.csv -o table.csv
  ksp-table porto.ksp depots.csv --to customers.geojson --height 4 --weight 18
  ksp-table chicago.ksp --format matrix -o skim.csv

Exit status: 0 done, even if some cells have no route, 1 unreadable input or a failed
write, 2 wrong usage, 3 past the work limit.)";

void add_table_flags(CommandLine& line) {
  add_graph_argument(line);
  line.add_optional_argument("POINTS",
                             "CSV or GeoJSON with each point's id, its node or coordinates, and perhaps its "
                             "approach; - for standard input. Without it, the graph's own zones");
  line.group("Table");
  line.add_option("--to", "POINTS", "The destinations, if they are not the origins");
  add_threads_flag(line);
  add_route_flags(line);
  add_output_flags(line, "csv|matrix|json", "The default is csv, with a row for each cell");
  line.add_option("--figure", "cost|duration_s|distance_m", "What a matrix holds (default cost)");
}

std::string given_table_format(const CommandLine& line) {
  const std::filesystem::path output = line.value("--output").value_or("-");
  const std::string ending = boost::to_lower_copy(output.extension().string(), std::locale::classic());
  const auto named = line.value("--format");
  if (ending == ".omx" || boost::to_lower_copy(named.value_or(""), std::locale::classic()) == "omx")
    throw UsageError("OMX is written from Python: ksp.open(GRAPH).table(POINTS).to_omx(FILE)");
  if (named) return *named;
  if (ending == ".json") return "json";
  if (ending.empty() || ending == ".csv") return line.value("--figure") ? "matrix" : "csv";
  throw UsageError(
      fmt::format("{}: its ending names no format; add --format csv|matrix|json", output.string()));
}

PointList given_table_points(const Graph& graph, const std::optional<std::string>& file) {
  const Zones points = file ? Zones(file_bytes(*file), {.approach = true}) : Zones(graph);
  if (points.empty()) throw UsageError("this graph has no zones of its own; give a file of POINTS");
  warn_of_each(points.warnings());
  return table_points(points);
}

Status table_main(int argc, char** argv) {
  CommandLine line("Gives the best route's cost, time and length from each of some points to each of others.",
                   kTableFooter);
  add_table_flags(line);
  line.parse(argc, argv);
  const auto from_file = line.value("POINTS");
  const auto to_file = line.value("--to");
  const std::string name = given_output(line, {from_file.value_or(""), to_file.value_or("")});
  const std::string format = given_table_format(line);
  const BatchSettings settings{.threads = given_threads(line)};
  const RouteRequest route_request = given_request(line);

  // A table reads little of a large graph.
  const Engine engine(given_graph(line, true));
  const TableLayout layout = parse_table_layout(format, line.value("--figure"), engine.graph());
  PointList from = given_table_points(engine.graph(), from_file);
  std::optional<PointList> to;
  if (to_file) to = given_table_points(engine.graph(), to_file);
  TableRequest request = table_between(std::move(from), std::move(to));
  request.figures = figures_for(layout);
  Destination destination(name);

  const Planner planner = engine.planner(route_request);
  warn_of_each(planner.warnings());
  const Table table(planner, std::move(request), settings);
  warn_of_each(table.warnings());
  ProgressLine progress(!destination.is_terminal());
  const std::size_t all_rows = table.request().sources.size();
  table.write(layout, destination.sink(), [&](std::size_t rows) {
    progress.show("Routing", static_cast<double>(rows) / static_cast<double>(all_rows),
                  fmt::format("origin {} of {}", rows, all_rows));
  });
  progress.clear();
  destination.commit();
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-table", [&] { return ksp::tool::table_main(argc, argv); });
}
