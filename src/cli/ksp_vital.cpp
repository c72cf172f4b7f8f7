#include <algorithm>
#include <string>

#include "analysis/vital.hpp"
#include "cli/analysis_run.hpp"
#include "cli/point_flags.hpp"
#include "cli/program.hpp"
#include "cli/route_flags.hpp"
#include "places/place_words.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kVitalFooter =
    R"(A road is an OSM way, or an arc of a plain graph. Every trip takes its best route.

Examples:
  ksp-vital porto.ksp demand.csv --together bridge,tunnel -o vital.html
  ksp-vital chicago.ksp trips.tntp -o vital.csv
  ksp-vital porto.ksp --from 41.1496,-8.6109 --to 41.1240,-8.6110

Exit status: 0 done, even if some demand has no route, 1 unreadable input or a failed
write, 2 wrong usage, 3 a single trip has no route.)";

void add_vital_flags(CommandLine& line) {
  add_graph_argument(line);
  line.add_optional_argument("DEMAND", kDemandHelp);
  line.group("Closures");
  line.add_option("--together", "bridge,tunnel,street",
                  "Close all the ways of one bridge, tunnel or named street at once", Times::many);
  line.group("A single trip");
  add_point_flags(line, "--from", "In place of DEMAND, the start");
  add_point_flags(line, "--to", "The destination");
  add_analysis_flags(line);
  add_report_flags(line);
}

Status vital_main(int argc, char** argv) {
  CommandLine line("Ranks roads by what closing each would cost: the extra time, and the demand cut off.",
                   kVitalFooter);
  add_vital_flags(line);
  line.parse(rejoin_coordinates(argc, argv));
  const auto from = given_points(line, "--from");
  const auto to = given_points(line, "--to");
  const bool has_demand = line.value("DEMAND").has_value();
  const std::size_t wanted_ends = has_demand ? 0 : 1;
  if (from.size() != wanted_ends || to.size() != wanted_ends)
    throw UsageError("give either a DEMAND table, or one trip with --from and --to");
  Together together;
  for (const std::string& kinds : line.values("--together")) together.add(kinds);
  RouteRequest request = given_request(line);
  warn_of_each(ask_for_best_route(request));

  const Engine engine(given_graph(line));
  AnalysisRun outputs(line, engine.graph());
  const Vital vital(engine.planner(request), together);
  warn_of_each(vital.warnings());
  if (has_demand) {
    outputs.write(outputs.analyse(vital));
    return Status::ok;
  }

  const RoadReport report = vital.detours(from.front(), to.front());
  std::ranges::for_each(names_taken(report.trip), tell);
  warn_of_each(vital.request().warnings(report.trip));
  if (report.trip.status == Status::ok) {
    outputs.write(report);
  } else {
    tell(report.trip.message);
  }
  return report.trip.status;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-vital", [&] { return ksp::tool::vital_main(argc, argv); });
}
