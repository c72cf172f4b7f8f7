#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "cli/command_line.hpp"
#include "cli/program.hpp"
#include "cli/route_flags.hpp"
#include "engine/engine.hpp"
#include "graph/graph_file.hpp"
#include "import/import.hpp"
#include "text/escape.hpp"

namespace ksp::tool {
namespace {

constexpr const char* kPrepareExamples = R"(Examples:
  ksp-prepare porto.ksp --speeds monday.csv -o porto-monday.ksp
  ksp-prepare porto.ksp --avoid motorway --avoid-area flood.geojson -o porto-flood.ksp
  ksp-prepare roads.ksp --costs congested.csv -o roads-congested.ksp

The result is a whole graph, which every program takes in place of the original.
A graph that is already there is replaced only once the new one is complete.)";

Status prepare_main(int argc, char** argv) {
  CommandLine line("Writes a graph with closures, speeds or new costs built in, for queries at full speed.",
                   kPrepareExamples);
  add_graph_argument(line);
  line.add_option("-o,--output", "GRAPH", "The graph to write");
  line.add_flag("-q,--quiet", "Print no summary");
  add_route_flags(line, RouteFlags::changes);
  line.parse(argc, argv);
  if (line.value("--output").value_or("-") == "-") throw UsageError("give the graph to write: -o GRAPH");
  const std::string output = given_output(line, {}, RouteFlags::changes);
  check_graph_name(output);

  const auto began = std::chrono::steady_clock::now();
  const RouteRequest request = given_request(line, RouteFlags::changes);
  if (!request.edits_map())
    throw UsageError("give a change to prepare, such as --speeds or --avoid; see --help");
  const PreparedGraph prepared = prepare_graph(given_graph(line), request);
  const std::chrono::duration<double> preparing = std::chrono::steady_clock::now() - began;
  warn_of_each(prepared.warnings);
  const auto bytes = static_cast<double>(save_graph(prepared.graph, output));
  if (!line.flag("--quiet")) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    std::fputs(fmt::format("Prepared in {:.3f} s; wrote {} ({:.1f} MB) in {:.3f} s\n", preparing.count(),
                           printable(output), bytes / 1e6, (spent - preparing).count())
                   .c_str(),
               stderr);
  }
  return Status::ok;
}

}  // namespace
}  // namespace ksp::tool

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-prepare", [&] { return ksp::tool::prepare_main(argc, argv); });
}
