#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <string>

#include "analysis/flows.hpp"
#include "analysis/pair_tables.hpp"
#include "cli/analysis_run.hpp"
#include "cli/point_flags.hpp"
#include "cli/program.hpp"
#include "cli/route_flags.hpp"
#include "text/strings.hpp"
#include "text/terminal.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kFlowsFooter =
    R"(Without -k, --diverse or --algorithm, each pair's routes are a --choice-set.
-k 1 is all-or-nothing. Costs do not rise with flow: for congestion, run again with --costs.

Examples:
  ksp-flows porto.ksp demand.csv -o flows.html
  ksp-flows chicago.ksp trips.tntp -k 5 --theta 0.3 -o flows.csv --pairs skims.csv
  ksp-flows porto.ksp demand.csv --avoid-way 4248512 --compare

Exit status: 0 done, even if some demand has no route, 1 unreadable input or a failed
write, 2 wrong usage.)";

void add_flows_flags(CommandLine& line) {
  add_graph_argument(line);
  line.add_argument("DEMAND", kDemandHelp);
  line.group("Flows");
  line.add_option("--theta", "X",
                  "How much a unit of cost deters (default 0.005 a second, 0.0005 a metre, or 0.3 in a plain "
                  "graph)");
  line.add_option("--beta", "X", "The power of path size; 0 is plain logit (default 1)");
  line.add_option("--select-way", "ID",
                  "Count only the trips that use this OSM way, or arc of a plain graph; may be repeated",
                  Times::many);
  line.add_flag("--compare", "Report the difference that the closures and other changes make");
  add_point_flags(line, "--via", "A stop on every trip", Times::many);
  add_analysis_flags(line);
  add_report_flags(line);
  line.add_option("--pairs", "FILE.csv", "Write each pair's best cost, mean cost and logsum");
  line.add_option("--routes", "FILE.csv", "Write each route with its probability and flow");
}

FlowSettings given_flow_settings(const CommandLine& line) {
  FlowSettings settings{.theta = line.number<double>("--theta", 0, limits::kTheta)};
  settings.beta = line.number<double>("--beta", 0, limits::kBeta).value_or(settings.beta);
  for (std::string_view list : line.values("--select-way")) {
    do {
      const std::size_t end = std::min(list.find(','), list.size());
      settings.select_ways.emplace_back(trimmed(list.substr(0, end)));
      list.remove_prefix(std::min(end + 1, list.size()));
    } while (!list.empty());
  }
  settings.compare = line.flag("--compare");
  return settings;
}

/// The pairs that put most flow on the selected roads.
class LargestUsers {
 public:
  explicit LargestUsers(std::size_t most) : most_(most) {}

  void add(const PairResult& result) {
    if (result.selected_flow() == 0) return;
    pairs_.emplace(result.selected_flow(), result.pair);
    if (pairs_.size() > most_) pairs_.erase(std::prev(pairs_.end()));
  }

  std::string text() const {
    std::string out = pairs_.empty() ? "" : "\nThe pairs that use the selected roads most\n";
    for (const auto& [flow, pair] : pairs_) {
      append_wrapped(out += "  ",
                     fmt::format("{:.6g} of {:.10g} from {} to {}", trips_in(flow), pair.demand,
                                 origin_text(pair), destination_text(pair)),
                     2);
    }
    return out;
  }

 private:
  std::size_t most_;
  std::multimap<Volume, Pair, std::greater<>> pairs_;
};

Status flows_main(int argc, char** argv) {
  CommandLine line(
      "Spreads a demand table over its routes by path-size logit, and sums the flow on each road.",
      kFlowsFooter);
  add_flows_flags(line);
  line.parse(rejoin_coordinates(argc, argv));
  RouteRequest request = given_request(line);
  add_given_stops(line, request);
  default_to_choice_set(request);

  const Engine engine(given_graph(line));
  AnalysisRun outputs(line, engine.graph());
  const Flows flows(engine.planner(request), given_flow_settings(line));
  if (line.flag("--compare") && !request.edits_map())
    warn("--compare finds no difference: nothing changes the map");
  outputs.add_pair_table("--routes", routes_header(engine.graph()), append_route_rows);
  outputs.add_pair_table("--pairs", pairs_header(flows.compares()),
                         [&](std::string& out, const PairResult& result) {
                           if (flows.counts(result)) append_pair_row(out, result, flows.compares());
                         });

  LargestUsers users(outputs.table_rows());
  const RoadReport report = outputs.analyse(flows, [&](const PairResult& result) {
    if (flows.selects()) users.add(result);
  });
  outputs.write(report, users.text());
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-flows", [&] { return ksp::tool::flows_main(argc, argv); });
}
