#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <map>
#include <string>

#include "analysis/equilibrium/equilibrium.hpp"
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
-k 1 is all-or-nothing. Costs rise with flow only under --equilibrium, which finds the
user equilibrium, or with --choice-set or -k the stochastic one.

Examples:
  ksp-flows porto.ksp demand.csv -o flows.html
  ksp-flows chicago.ksp trips.tntp -k 5 --theta 0.3 -o flows.csv --pairs skims.csv
  ksp-flows porto.ksp demand.csv --avoid-way 4248512 --compare
  ksp-flows porto.ksp demand.csv --equilibrium -o today.csv
  ksp-flows planned.ksp demand.csv --equilibrium --compare-with today.csv

Exit status: 0 done, even if some demand has no route, 1 unreadable input or a failed
write, 2 wrong usage.)";

constexpr std::array kEquilibriumFlags{
    "--gap", "--max-iterations", "--toll-weight", "--distance-weight", "--capacities", "--capacity-factor"};

void add_equilibrium_flags(CommandLine& line) {
  const EquilibriumSettings usual;
  line.group("Equilibrium");
  line.add_flag("--equilibrium", "Let costs rise with flow, until no trip would change its route");
  line.add_option("--gap", "X", fmt::format("The relative gap at which to stop (default {})", usual.gap));
  line.add_option("--max-iterations", "N",
                  fmt::format("Stop after this many in any case (default {})", usual.max_iterations));
  line.add_option("--toll-weight", "X", "The cost of a unit of toll (default 0)");
  line.add_option("--distance-weight", "X",
                  "The cost of a unit of length: the network file's, or a kilometre of OSM (default 0)");
  line.add_option("--capacities", "FILE.csv", "Capacities by link, way or class, in place of the graph's");
  line.add_option("--capacity-factor", "X",
                  "Multiplies every capacity: the hours that the demand covers (default 1)");
}

void add_flows_flags(CommandLine& line) {
  add_graph_argument(line);
  line.add_argument("DEMAND", kDemandHelp);
  line.group("Flows");
  line.add_option("--theta", "X",
                  "How much a unit of cost deters (default 0.005 a second, 0.0005 a metre, or 0.3 in a plain "
                  "graph)");
  line.add_option("--beta", "X", "The power of path size; 0 is plain logit (default 1)");
  line.add_option("--utility", "NAME=X,...",
                  "Coefficients of a route's figures, in place of --theta and --beta, such as "
                  "minutes=-1.2,ln_path_size=1");
  line.add_option("--select-way", "ID",
                  "Count only the trips that use this OSM way, or arc of a plain graph; may be repeated",
                  Times::many);
  line.add_flag("--compare", "Report the difference that the closures and other changes make");
  line.add_option("--compare-with", "FILE.csv",
                  "Report the difference from an earlier run's flows; give it again for that run's --pairs",
                  Times::many);
  add_point_flags(line, "--via", "A stop on every trip", Times::many);
  add_equilibrium_flags(line);
  add_analysis_flags(line);
  add_report_flags(line);
  line.add_option("--pairs", "FILE.csv", "Write each pair's best cost, mean cost and logsum");
  line.add_option("--routes", "FILE.csv", "Write each route with its probability and flow");
}

std::optional<EquilibriumSettings> given_equilibrium(const CommandLine& line) {
  if (!line.flag("--equilibrium")) {
    for (const char* flag : kEquilibriumFlags) {
      if (line.value(flag)) throw UsageError(fmt::format("{} needs --equilibrium", flag));
    }
    return std::nullopt;
  }
  EquilibriumSettings settings;
  settings.gap = line.number<double>("--gap", limits::kLeastGap, 1).value_or(settings.gap);
  settings.max_iterations =
      line.number<std::size_t>("--max-iterations", 1, limits::kIterations).value_or(settings.max_iterations);
  settings.toll_weight = line.number<double>("--toll-weight", 0, limits::kCostWeight).value_or(0);
  settings.distance_weight = line.number<double>("--distance-weight", 0, limits::kCostWeight).value_or(0);
  settings.capacity_factor = line.number<double>("--capacity-factor", 0, limits::kCostWeight).value_or(1);
  if (const auto file = line.value("--capacities")) settings.capacities = read_option_file(*file);
  return settings;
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
  if (const auto terms = line.value("--utility")) settings.utility = parse_utility_terms(*terms);
  for (const std::string& file : line.values("--compare-with"))
    settings.compare_with.push_back(read_option_file(file));
  settings.equilibrium = given_equilibrium(line);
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
      "Spreads a demand table over its routes, by path-size logit or to an equilibrium, and sums the flow on "
      "each road.",
      kFlowsFooter);
  add_flows_flags(line);
  line.parse(rejoin_coordinates(argc, argv));
  RouteRequest request = given_request(line);
  add_given_stops(line, request);
  const FlowSettings settings = given_flow_settings(line);
  default_routes(request, settings.equilibrium.has_value());

  const Engine engine(given_graph(line));
  std::vector<std::filesystem::path> inputs(line.values("--compare-with").begin(),
                                            line.values("--compare-with").end());
  inputs.emplace_back(line.value("--capacities").value_or(""));
  AnalysisRun outputs(line, engine.graph(), inputs);
  const auto made = make_flows(engine.planner(request), settings);
  const Flows& flows = *made;
  warn_of_each(flows.warnings());
  if (line.flag("--compare") && !request.edits_map())
    warn("--compare finds no difference: nothing changes the map");
  outputs.add_pair_table("--routes", routes_header(engine.graph()), append_route_rows);
  outputs.add_pair_table("--pairs", pairs_header(flows.compares()),
                         [&](std::string& out, const PairResult& result) {
                           if (flows.counts(result)) append_pair_row(out, result, flows.compares());
                         });

  LargestUsers users(outputs.table_rows());
  RunSettings watching{.reads_routes = line.value("--routes").has_value()};
  if (flows.selects()) watching.on_pair = [&](const PairResult& result, double) { users.add(result); };
  // An equilibrium has no pair to tell of until it is over, and then needs time to put them together.
  const bool writes_pairs = watching.reads_routes || line.value("--pairs") || line.value("--unrouted");
  RoadReport report =
      outputs.analyse(flows, watching, writes_pairs || flows.selects() || !flows.at_equilibrium());
  outputs.write(std::move(report), users.text());
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-flows", [&] { return ksp::tool::flows_main(argc, argv); });
}
