#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <optional>
#include <string>

#include "cli/command_line.hpp"
#include "cli/program.hpp"
#include "cli/progress_line.hpp"
#include "graph/graph_file.hpp"
#include "graph/settings_file.hpp"
#include "import/import.hpp"
#include "text/escape.hpp"

namespace {

constexpr const char* kImportFooter = R"(INPUT is one of:
  .osm.pbf, .osm, .osm.gz, .osm.bz2   OpenStreetMap data
  .gr, .gr.gz                         DIMACS; its coordinates are in a .co file
  .tntp                               TNTP; its coordinates are in a node file
  .csv                                source, target, cost [, id] [, reverse_cost]
  a folder                            GMNS: link.csv, node.csv and the rest
  .geojson, .graphml                  lines, with or without nodes; osmnx and NetworkX
  .mtx                                Matrix Market
  .ksp                                a graph, to be rewritten in the current format
  any other text                      "N M", then M lines of "u v cost"

Examples:
  ksp-import porto.osm.pbf
  ksp-import porto.osm.pbf --profile bike -o porto-bike.ksp
  ksp-import porto.osm.pbf --metric time
  ksp-import --print-settings > mine.toml
  ksp-import porto.osm.pbf --settings mine.toml
  ksp-import porto.osm.pbf --add-roads bridge.geojson -o porto-bridge.ksp
  ksp-import USA-road-t.NY.gr.gz --coordinates USA-road-d.NY.co.gz
  ksp-import links.csv --column source=A --column target=B --column cost=T0 --undirected

A graph that is already there is replaced only once the new one is complete.)";

struct ImportArguments {
  std::string input, output, coordinates, profile, add_roads, settings;
  bool no_hierarchy = false, quiet = false, print_settings = false;
  ksp::ByRole columns, units;
  bool undirected = false, block_centroids = false;
  std::optional<ksp::Metric> only_metric;
};

ImportArguments read_import_arguments(int argc, char** argv) {
  ksp::tool::CommandLine line("Make a graph for ksp-route from OpenStreetMap data or a plain graph.",
                              kImportFooter);
  line.add_optional_argument("INPUT", "The file or GMNS folder to import");
  line.add_option("-o,--output", "GRAPH", "The graph to write (region.osm.pbf gives region.ksp here)");
  line.add_option("--profile", "car|truck|bike|foot", "Who travels (default car)");
  line.add_option("--settings", "FILE.toml", "Change the speeds and costs of OpenStreetMap's roads");
  line.add_flag("--print-settings", "Print all the settings, with comments, and import nothing");
  line.add_option("--coordinates", "FILE", "A plain graph's node coordinates");
  line.add_option(
      "--column", "ROLE=NAME",
      "Name a table's column. Roles: source, target, cost, reverse_cost, id, length, time, speed, "
      "directed, oneway, name, geometry, allowed_uses, direction, capacity, reverse_capacity, "
      "lane_capacity, lanes, reverse_lanes, b, power, toll",
      ksp::tool::Times::many);
  line.add_option(
      "--unit", "ROLE=UNIT",
      "State a unit: length=m|km|ft|mi, time=s|min|h, speed=km/h|mph|m/s, coordinates=degrees|plane",
      ksp::tool::Times::many);
  line.add_flag("--undirected", "Let every edge of a plain graph run both ways");
  line.add_flag("--block-centroids", "Let routes start or end at a centroid, but not pass through");
  line.add_option("--add-roads", "FILE.geojson",
                  "Add lines with OSM tags, or with a plain graph's columns, joined at their ends");
  line.add_option("--metric", "time|distance", "Make a smaller graph that is fast for this metric alone");
  line.add_flag("--no-hierarchy", "Import sooner; queries stay exact but are slower");
  line.add_flag("-q,--quiet", "Print no progress and no summary");
  line.parse(argc, argv);
  const bool prints_settings = line.flag("--print-settings");
  if (line.value("INPUT").has_value() == prints_settings)
    throw ksp::UsageError(prints_settings ? "--print-settings imports nothing; leave out INPUT"
                                          : "INPUT is required; see --help");
  ImportArguments given{.input = line.value("INPUT").value_or(""),
                        .output = line.value("--output").value_or(""),
                        .coordinates = line.value("--coordinates").value_or(""),
                        .profile = line.value("--profile").value_or("car"),
                        .add_roads = line.value("--add-roads").value_or(""),
                        .settings = line.value("--settings").value_or(""),
                        .no_hierarchy = line.flag("--no-hierarchy"),
                        .quiet = line.flag("--quiet"),
                        .print_settings = prints_settings};
  given.columns = ksp::parse_by_role("--column", line.values("--column"));
  given.units = ksp::parse_by_role("--unit", line.values("--unit"));
  given.undirected = line.flag("--undirected");
  given.block_centroids = line.flag("--block-centroids");
  if (const auto metric = line.value("--metric")) given.only_metric = ksp::parse_metric(*metric);
  if (given.output.empty() && !prints_settings) given.output = ksp::default_graph_name(given.input);
  return given;
}

ksp::Status run_import(const ImportArguments& given) {
  if (given.print_settings) {
    ksp::tool::print(ksp::settings_text(given.settings.empty() ? ksp::default_settings()
                                                               : ksp::read_settings(given.settings)));
    return ksp::Status::ok;
  }
  const auto began = std::chrono::steady_clock::now();
  ksp::tool::ProgressLine line(!given.quiet);
  ksp::ImportOptions options{.profile = ksp::parse_profile(given.profile),
                             .hierarchy = !given.no_hierarchy,
                             .progress = line.callback(),
                             .columns = given.columns,
                             .units = given.units,
                             .undirected = given.undirected,
                             .only_metric = given.only_metric,
                             .block_centroids = given.block_centroids};
  if (!given.coordinates.empty()) options.coordinates = given.coordinates;
  if (!given.add_roads.empty()) options.add_roads = given.add_roads;
  if (!given.settings.empty()) options.settings = given.settings;
  if (!ksp::is_graph_file(given.input))
    ksp::tool::refuse_overwriting(given.output,
                                  {given.input, given.coordinates, given.add_roads, given.settings});
  ksp::check_graph_name(given.output);

  const auto [graph, summary] = ksp::import_graph(given.input, options);
  line.show("writing the graph", 0);
  const auto bytes = static_cast<double>(ksp::save_graph(graph, given.output));
  line.clear();
  if (!given.quiet) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    const auto size =
        bytes < 1e6 ? fmt::format("{:.1f} kB", bytes / 1e3) : fmt::format("{:.1f} MB", bytes / 1e6);
    const auto kind = graph.profile ? ksp::name_of(*graph.profile) : "plain graph";
    std::fputs(fmt::format("{}Wrote {} ({}, {}) in {:.1f} s\n", ksp::describe(summary),
                           ksp::printable(given.output), kind, size, spent.count())
                   .c_str(),
               stderr);
  }
  return ksp::Status::ok;
}

}  // namespace

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-import", [&] { return run_import(read_import_arguments(argc, argv)); });
}
