#include "cli/analysis_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/pair_tables.hpp"
#include "cli/demand_flags.hpp"
#include "cli/program.hpp"
#include "cli/progress_line.hpp"
#include "cli/route_flags.hpp"

namespace ksp::tool {
namespace {

constexpr std::size_t kDefaultTableRows = 20, kMostTableRows = 1'000'000'000;
constexpr std::size_t kPairTablePieceBytes = std::size_t{1} << 16U;

Format report_format(const CommandLine& line, const Graph& graph) {
  const Format format = given_format(line).value_or(Format::table);
  check_report_format(graph, format);
  return format;
}

std::vector<std::filesystem::path> analysis_inputs(const CommandLine& line,
                                                   const std::vector<std::filesystem::path>& more) {
  std::vector<std::filesystem::path> inputs = given_inputs(line);
  for (const char* name : {"DEMAND", "--zones"}) inputs.emplace_back(line.value(name).value_or(""));
  inputs.insert(inputs.end(), more.begin(), more.end());
  return inputs;
}

}  // namespace

void add_analysis_flags(CommandLine& line) {
  line.group("Demand");
  add_demand_flags(line);
  add_threads_flag(line);
  add_route_flags(line);
}

void add_report_flags(CommandLine& line) {
  add_output_flags(line, std::string(kReportFormats),
                   "The default is table; html is a map that needs no network");
  line.add_option("--top", "N", fmt::format("How many roads a table lists (default {})", kDefaultTableRows));
  line.add_option("--unrouted", "FILE.csv", "Write the pairs that found no route, and why");
}

AnalysisRun::AnalysisRun(const CommandLine& line, const Graph& graph,
                         const std::vector<std::filesystem::path>& more_inputs)
    : line_(line),
      graph_(graph),
      format_(report_format(line, graph)),
      table_rows_(line.number<std::size_t>("--top", 1, kMostTableRows).value_or(kDefaultTableRows)),
      inputs_(analysis_inputs(line, more_inputs)),
      destination_(unused_name("-o", line.value("--output").value_or("-"))) {
  add_pair_table("--unrouted", kUnroutedHeader, append_unrouted_row);
}

std::string AnalysisRun::unused_name(const std::string& flag, const std::string& name) {
  if (name.empty()) throw UsageError(fmt::format("{}: the file name is empty", flag));
  const std::filesystem::path file = name == "-" ? "/dev/stdout" : name;
  refuse_overwriting(file, inputs_);
  std::error_code unresolved;
  auto place = std::filesystem::weakly_canonical(std::filesystem::absolute(file), unresolved);
  if (unresolved) place = file;
  if (place != "/dev/null" && std::ranges::count(outputs_, place) > 0)
    throw UsageError(fmt::format("{}: another output goes to {} already", flag, file.string()));
  outputs_.push_back(place);
  return name;
}

void AnalysisRun::add_pair_table(const std::string& flag, std::string_view header, AppendRows append) {
  if (const auto name = line_.value(flag))
    pair_tables_.emplace_back(unused_name(flag, *name), header, std::move(append));
}

RoadReport AnalysisRun::analyse(const Analysis& analysis, const RunSettings& watching, bool every_pair) {
  warn_of_each(analysis.request().warnings());
  PairReader demand(line_.values("DEMAND").front(), given_pair_options(line_, graph_));
  ProgressLine progress;
  std::size_t count = 0;
  const auto take_pair = [&](const PairResult& result, double share_read) {
    for (PairTable& table : pair_tables_) {
      table.append(table.text, result);
      if (table.text.size() >= kPairTablePieceBytes) table.destination.sink()(std::exchange(table.text, {}));
    }
    if (watching.on_pair) watching.on_pair(result, share_read);
    progress.show("Routing", share_read, fmt::format("pair {}", ++count));
  };
  RunSettings settings{.threads = given_threads(line_), .reads_routes = watching.reads_routes};
  if (every_pair) settings.on_pair = take_pair;
  settings.on_iteration = [&](const Iteration& iteration) {
    progress.show(iteration.is_unchanged ? "Equilibrium of the unchanged map," : "Equilibrium,", -1,
                  fmt::format("iteration {}: gap {:.1e}", iteration.number, iteration.gap));
  };
  const Analysed done = analysis.run(demand, settings);
  progress.clear();
  warn_of_each(done.warnings);
  if (done.sums[Total::unrouted_pairs] > 0 && !line_.value("--unrouted"))
    tell("--unrouted FILE.csv lists every pair without a route");
  return analysis.report_of(done);
}

void AnalysisRun::write(RoadReport report, std::string_view postscript) {
  report.warnings = warnings_so_far();
  for (PairTable& table : pair_tables_) table.destination.sink()(table.text);
  write_report(report, format_, destination_.sink(), table_rows_);
  if (format_ == Format::table) destination_.sink()(postscript);
  for (PairTable& table : pair_tables_) table.destination.commit();
  destination_.commit();
}

}  // namespace ksp::tool
