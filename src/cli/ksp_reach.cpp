#include <fmt/core.h>

#include <string>

#include "analysis/reach/accessibility.hpp"
#include "cli/destination.hpp"
#include "cli/point_flags.hpp"
#include "cli/program.hpp"
#include "cli/progress_line.hpp"
#include "cli/route_flags.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kReachFooter = R"(Examples:
  ksp-reach porto.ksp --from 41.1496,-8.6109 --minutes 5,10,15 -o reach.html
  ksp-reach porto.ksp --from "Rua de Santa Catarina" --minutes 8 --inbound -o catchment.geojson
  ksp-reach porto.ksp --zones zones.csv --sum jobs --minutes 15,30

Exit status: 0 done, 1 unreadable input or a failed write, 2 wrong usage, 3 the point is
off the network or blocked.)";

void add_reach_flags(CommandLine& line) {
  add_graph_argument(line);
  line.group("Reach");
  add_point_flags(line, "--from", "The point");
  line.add_option("--minutes", "X[,X...]", "The limits; in a graph with one cost, in that cost", Times::many);
  line.add_flag("--inbound", "Go by routes that lead to the point, or to each zone");
  line.add_option("--zones", "ZONES", "In place of a point: CSV or GeoJSON with each zone's id and place");
  line.add_option("--sum", "COLUMN", "The column of ZONES to sum over the zones that each one reaches");
  add_threads_flag(line);
  add_route_flags(line);
  add_output_flags(line, "csv|json|geojson|html",
                   "csv, the default, and json list the junctions; the others have an area for each limit");
}

void write_accessibility(const CommandLine& line, const Planner& planner, const ReachSettings& settings,
                         const Sink& sink) {
  const std::string column = line.values("--sum").front();
  warn_of_each(planner.warnings());
  const Zones zones(file_bytes(line.values("--zones").front()), {.amount = column});
  warn_of_each(zones.warnings());
  ProgressLine progress;
  const auto show = [&](std::size_t done) {
    progress.show("Routing", static_cast<double>(done) / static_cast<double>(zones.all().size()));
  };
  const Accessibility found = accessibility(planner, zones, settings, {.threads = given_threads(line)}, show);
  progress.clear();
  warn_of_each(found.warnings);
  sink(accessibility_csv(found, zones, column));
}

Status reach_main(int argc, char** argv) {
  CommandLine line("Finds what lies within some minutes of a point, or of each zone.", kReachFooter);
  add_reach_flags(line);
  line.parse(rejoin_coordinates(argc, argv));
  const std::vector<Waypoint> points = given_points(line, "--from");
  const auto zones = line.value("--zones");
  if (points.size() + (zones ? 1 : 0) != 1) throw UsageError("give one of --from, --from-node and --zones");
  if (zones.has_value() != line.value("--sum").has_value()) throw UsageError("--zones and --sum go together");
  if (line.values("--minutes").empty()) throw UsageError("give the limits, as --minutes 15,30");
  const ReachSettings settings{checked_minutes(parse_minutes(line.values("--minutes"))),
                               line.flag("--inbound")};
  const Format format = given_format(line).value_or(Format::csv);
  if (zones && format != Format::csv) throw UsageError("the sums of --zones are written only as csv");
  const std::string name = given_output(line, {zones.value_or("")});
  const RouteRequest request = for_reach(given_request(line));

  const Engine engine(given_graph(line, true));
  check_reach_format(engine.graph(), format);
  Destination destination(name);
  const Planner planner = engine.planner(request);
  if (zones) {
    write_accessibility(line, planner, settings, destination.sink());
  } else {
    Reach reach(planner, points.front(), settings);
    warn_of_each(reach.warnings());
    if (reach.snapped().status != Status::ok) throw Error(reach.snapped().status, reach.snapped().message);
    reach.write(format, destination.sink());
  }
  destination.commit();
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-reach", [&] { return ksp::tool::reach_main(argc, argv); });
}
