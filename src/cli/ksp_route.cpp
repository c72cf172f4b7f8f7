#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "cli/demand_flags.hpp"
#include "cli/destination.hpp"
#include "cli/point_flags.hpp"
#include "cli/program.hpp"
#include "cli/progress_line.hpp"
#include "cli/route_flags.hpp"
#include "cli/trace_flags.hpp"
#include "engine/engine.hpp"
#include "engine/pair_rows.hpp"
#include "engine/write_batch.hpp"
#include "inputs/pairs.hpp"
#include "output/html.hpp"
#include "places/place_words.hpp"
#include "text/words.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kRouteExamples = R"(Examples:
  ksp-route porto.ksp --from 41.1496,-8.6109 --to 41.2370,-8.6700 -k 10
  ksp-route porto.ksp --from 41.1496,-8.6109 --to 41.2370,-8.6700 --diverse --avoid toll -o routes.gpx
  ksp-route porto.ksp --from "rua de santa catarina" --to matosinhos -k 1 --directions
  ksp-route roads.ksp --from-node 1 --to-node 10 -k 100 --format json
  ksp-route porto.ksp --batch pairs.csv --no-geometry --no-ids -o routes.csv
  ksp-route porto.ksp --choice-set --observed taxis.csv --no-geometry --no-ids -o choices.csv

Exit status: 0 answered, 1 unreadable input or a failed write, 2 wrong usage,
3 no route, a point off the network, or a search that gave up.)";

void add_flags(CommandLine& line) {
  add_graph_argument(line);
  line.group("Points");
  add_point_flags(line, "--from", "The start");
  add_point_flags(line, "--to", "The destination");
  add_point_flags(line, "--via", "A stop on the way", Times::many);
  line.add_option("--batch", "PAIRS.csv",
                  "Route every row of a file, or of standard input for -. Its columns are "
                  "[id,] from_lat,from_lon,to_lat,to_lon or [id,] from_node,to_node; or from,to with names. "
                  "It may also be a demand "
                  "table: long, a matrix, or TNTP trips");
  add_demand_flags(line);
  line.add_option("--keep", "COLUMN", "Repeat a column of the batch in the output", Times::many);
  line.add_option(
      "--observed", "TRACES",
      "Route between the ends of each GPS trace, as ksp-match reads them, and mark the driven route "
      "as chosen; usually with --choice-set");
  line.add_option(
      "--chosen-overlap", "X",
      "The share of the driven route's length that a route must cover to stand for it (default 0.8)");
  add_accuracy_flag(line);
  add_threads_flag(line);
  add_route_flags(line);
  add_output_flags(line, format_names(), "The default is table, json for a batch, or csv for --observed");
  line.add_flag("--no-geometry", "Leave out the routes' coordinates");
  line.add_flag("--no-ids", "Leave out the routes' nodes, ways and arcs");
}

struct RouteEnds {
  Waypoint from, to;
};

/// Nothing for a batch, or for traces.
std::optional<RouteEnds> given_ends(const CommandLine& line) {
  const auto from = given_points(line, "--from");
  const auto to = given_points(line, "--to");
  if (line.value("--observed")) {
    const bool has_stops = !given_points(line, "--via").empty();
    const bool has_table = line.value("--batch") || line.value("--zones") || !line.values("--keep").empty();
    if (from.empty() && to.empty() && !has_stops && !has_table) return std::nullopt;
    throw UsageError(
        "--observed takes its trips from the traces; leave out --from, --to, --via and the flags of --batch");
  }
  for (const char* flag : {"--chosen-overlap", "--accuracy"}) {
    if (line.value(flag)) throw UsageError(fmt::format("{} is for the traces of --observed", flag));
  }
  if (line.value("--batch")) {
    if (from.empty() && to.empty()) return std::nullopt;
    throw UsageError("--batch takes its starts and destinations from its file; leave out --from and --to");
  }
  for (const char* flag : {"--zones", "--column", "--keep"}) {
    if (!line.values(flag).empty()) throw UsageError(fmt::format("{} is for the table of --batch", flag));
  }
  if (from.size() != 1) throw UsageError("give one start: --from LAT,LON, --from NAME or --from-node ID");
  if (to.size() != 1) throw UsageError("give one destination: --to LAT,LON, --to NAME or --to-node ID");
  return RouteEnds{from.front(), to.front()};
}

Format choose_format(const CommandLine& line, const Options& options) {
  const bool batch = line.value("--batch").has_value();
  const bool no_geometry = line.flag("--no-geometry");
  const Format usual = line.value("--observed") ? Format::csv : batch ? Format::json : Format::table;
  const Format format = given_format(line).value_or(usual);
  if (format == Format::gpx && no_geometry) throw UsageError("--no-geometry would leave nothing of GPX");
  if (format == Format::html) {
    if (no_geometry) throw UsageError("--no-geometry would leave nothing of the map page");
    check_routes_on_page(options.k);
  }
  const bool shows_trace = format != Format::gpx && format != Format::csv && format != Format::html &&
                           !(format == Format::geojson && batch);
  if (options.explain && !shows_trace) {
    warn(fmt::format("--explain shows nothing in this {} output; use table, json or dot", name_of(format)));
  }
  return format;
}

void warn_of_far_moves(const Answer& answer) {
  for (std::size_t i = 0; i < answer.places.size(); ++i) {
    if (answer.places[i].snap_m < kFarSnapM || answer.places[i].blocked_by) continue;
    warn(fmt::format("{} moved {:.0f} m to reach a road", waypoint_words(i, answer.places.size()),
                     answer.places[i].snap_m));
  }
}

Status route_one(const Planner& request, const RouteEnds& ends, OutputSettings settings,
                 Destination& destination) {
  const Answer answer = request.route(ends.from, ends.to);
  settings.warnings = request.warnings(answer);
  // A table on the screen has notes of its own on how the search went.
  const bool table_on_screen = settings.format == Format::table && !destination.is_file();
  warn_of_each(table_on_screen ? request.warnings() : settings.warnings);
  const bool shows_names =
      table_on_screen || settings.format == Format::json || settings.format == Format::geojson;
  if (!shows_names || answer.status != Status::ok) std::ranges::for_each(names_taken(answer), tell);
  if (table_on_screen && answer.status != Status::ok) warn_of_each(shared_name_warnings(answer));
  if (settings.format == Format::csv || settings.format == Format::gpx) warn_of_far_moves(answer);
  if (answer.status == Status::ok || !table_on_screen) {
    write_answer(request.graph(), answer, settings, destination.sink());
  }
  destination.commit();
  if (answer.status != Status::ok) tell(answer.message);
  return answer.status;
}

Status route_batch(const Planner& request, const CommandLine& line, std::size_t threads,
                   OutputSettings settings, Destination& destination) {
  warn_of_each(request.warnings());
  PairOptions options = given_pair_options(line, request.graph());
  options.keep = line.values("--keep");
  PairReader pairs(line.value("--batch").value_or(""), options);
  settings.carried = carried_columns(pairs, options.keep);
  std::atomic<double> share_read = -1;
  const RowSource source = [&]() -> std::optional<BatchRow> {
    auto pair = pairs.next();
    if (!pair) return std::nullopt;
    share_read = pairs.share().value_or(-1);
    return batch_row(std::move(*pair), pairs);
  };

  ProgressLine progress(!destination.is_terminal());
  std::size_t rows = 0;
  const auto row_written = [&] { progress.show("Routing", share_read, fmt::format("pair {}", ++rows)); };
  const BatchReport report =
      write_batch(request, source, settings, destination.sink(), {.threads = threads}, row_written);
  progress.clear();
  warn_of_each(pairs.warnings());
  destination.commit();
  warn_of_each(report.warnings());
  warn_of_each(report.shortfalls());
  return Status::ok;
}

Status route_observed(const Planner& request, const CommandLine& line, const OutputSettings& output,
                      Destination& destination) {
  warn_of_each(request.warnings());
  MatchSettings settings = given_match_settings(line);
  settings.chosen_overlap = line.number<double>("--chosen-overlap", 0, 1).value_or(kUsualChosenOverlap);
  const auto write = [&](const TraceSource& source, const MatchSettings& with) {
    return write_observed_choices(request, source, with, output, destination.sink());
  };
  const MatchReport report =
      run_on_traces(line, line.value("--observed").value_or(""), settings, destination, write);
  tell(coverage_words(report, settings));
  return Status::ok;
}

Status route_main(int argc, char** argv) {
  CommandLine line("Finds the K shortest legal routes between two points.", kRouteExamples);
  add_flags(line);
  line.parse(rejoin_coordinates(argc, argv));
  const std::string pairs_file = line.value("--batch").value_or(line.value("--observed").value_or(""));
  const std::string output = given_output(line, {pairs_file, line.value("--zones").value_or("")});
  const std::size_t threads = given_threads(line);
  const std::optional<RouteEnds> ends = given_ends(line);
  RouteRequest request = given_request(line);
  add_given_stops(line, request);
  const Format format = choose_format(line, request.options());

  const Engine engine(given_graph(line, ends.has_value()));
  check_format(engine.graph(), format);
  const Planner planner = engine.planner(request);
  OutputSettings settings = planner.output(format);
  settings.geometry = !line.flag("--no-geometry");
  settings.ids = !line.flag("--no-ids");
  Destination destination(output);
  if (ends) return route_one(planner, *ends, settings, destination);
  if (line.value("--observed")) return route_observed(planner, line, settings, destination);
  return route_batch(planner, line, threads, settings, destination);
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-route", [&] { return ksp::tool::route_main(argc, argv); });
}
