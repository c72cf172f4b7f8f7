#include <string>

#include "cli/program.hpp"
#include "cli/route_flags.hpp"
#include "cli/trace_flags.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kMatchExamples = R"(Examples:
  ksp-match porto.ksp drive.gpx -o drive.html
  ksp-match porto.ksp taxis.csv --format table
  ksp-match porto.ksp taxis.csv --column trip=taxi_id --per-fix -o fixes.csv

Exit status: 0 every trace has its row, matched or not, 1 unreadable input or a failed write, 2 wrong usage.)";

void add_match_flags(CommandLine& line) {
  add_graph_argument(line);
  line.add_argument("TRACES",
                    "GPX, GeoJSON, or CSV with a row a fix ([trip,] [time,] lat, lon [,accuracy]) or a row a "
                    "trip ([trip,] geometry); - for standard input");
  line.group("Traces");
  line.add_option("--column", "ROLE=NAME",
                  "The name of the column for trip, time, date, lat, lon, accuracy, hdop or geometry; may be "
                  "repeated",
                  Times::many);
  add_accuracy_flag(line);
  add_threads_flag(line);
  add_route_flags(line, RouteFlags::changes);
  add_output_flags(line, format_names(), "The default is json, a line a trace");
  line.add_flag("--per-fix", "In CSV and GeoJSON, a row for each fix in place of each piece");
  line.add_flag("--no-fixes", "Leave the fixes out of JSON");
  line.add_flag("--no-geometry", "Leave out the routes' coordinates");
  line.add_flag("--no-ids", "Leave out the routes' nodes and ways");
}

Status match_main(int argc, char** argv) {
  CommandLine line("Matches GPS traces to legal routes.", kMatchExamples);
  add_match_flags(line);
  line.parse(argc, argv);
  const std::string file = line.values("TRACES").front();
  const std::string name = given_output(line, {file}, RouteFlags::changes);
  const OutputSettings output{.format = given_format(line).value_or(Format::json),
                              .geometry = !line.flag("--no-geometry"),
                              .ids = !line.flag("--no-ids")};
  if (!output.geometry && (output.format == Format::gpx || output.format == Format::html))
    throw UsageError("--no-geometry would leave nothing of GPX or of the map page");
  if (line.flag("--per-fix") && line.flag("--no-fixes"))
    throw UsageError("--no-fixes leaves nothing for --per-fix");
  MatchSettings settings = given_match_settings(line);
  if (line.flag("--per-fix")) settings.fixes = FixDetail::rows;
  if (line.flag("--no-fixes")) settings.fixes = FixDetail::left_out;
  const RouteRequest request = given_request(line, RouteFlags::changes);

  const Engine engine(given_graph(line));
  const Planner planner = engine.planner(request);
  warn_of_each(planner.warnings());
  Destination destination(name);
  run_on_traces(line, file, settings, destination, [&](const TraceSource& source, const MatchSettings& with) {
    return write_matches(planner, source, with, output, destination.sink());
  });
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-match", [&] { return ksp::tool::match_main(argc, argv); });
}
