#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <string>

#include "cli/command_line.hpp"
#include "cli/program.hpp"
#include "graph/graph_file.hpp"
#include "graph/settings_file.hpp"
#include "graph/shortcuts.hpp"
#include "routing/options.hpp"
#include "text/escape.hpp"
#include "text/local_time.hpp"

namespace ksp {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* kInfoExamples = R"(Examples:
  ksp-info porto.ksp
  ksp-info porto.ksp --verify --format json

Exit status: 0 the graph is sound, 1 it is damaged or unreadable, 2 wrong usage.)";

Json describe(const GraphFile& file, bool verified) {
  const Graph& graph = file.graph;
  std::size_t open_arcs = 0;
  for (const ArcId arc : ids<ArcId>(graph.arc_count())) open_arcs += graph.is_open(arc) ? 1 : 0;

  Json info{{"kind", graph.from_osm() ? "osm" : "plain"}};
  if (graph.from_osm()) info["profile"] = name_of(*graph.profile);
  info["nodes"] = graph.node_count();
  info["edges"] = graph.edge_count();
  info["arcs"] = open_arcs;
  if (graph.has_ways()) info["ways"] = graph.labels.way_id.size();
  info["states"] = graph.state_count();
  info["links"] = graph.states.transition_head.size();
  info["bounds"] = nullptr;
  if (graph.has_coordinates() && graph.edge_count() > 0) {
    const Box box = graph.bounds();
    const LatLon low = degrees(box.south_west), high = degrees(box.north_east);
    info["bounds"] = {{"south", low.lat}, {"west", low.lon}, {"north", high.lat}, {"east", high.lon}};
  }
  info["hierarchies"] = Json::array();
  for (const Metric metric : {Metric::time, Metric::distance}) {
    const Hierarchy& hierarchy = graph.hierarchies[index(metric)];
    if (hierarchy.empty()) continue;
    info["hierarchies"].push_back({{"metric", graph.has_two_metrics() ? name_of(metric) : "cost"},
                                   {"arcs", shortcut_count(hierarchy)}});
  }
  info["format_version"] = file.version;
  info["bytes"] = file.bytes;
  info["checksum"] = fmt::format("{:016x}", file.checksum);
  info["verified"] = verified;
  info["sections"] = Json::array();
  for (const SectionInfo& section : file.sections) {
    info["sections"].push_back(
        {{"tag", printable(section.tag)}, {"values", section.values}, {"bytes", section.bytes}});
  }
  if (graph.from_osm()) {
    for (const auto& [key, value] : graph.settings()->all) info["settings"][printable(key)] = value;
  }
  info["map_date"] = graph.map_time > 0 ? Json(utc_text(graph.map_time)) : Json();
  return info;
}

/// Those that are not the defaults.
std::vector<std::string> changed_settings(const Json& settings) {
  std::vector<std::string> lines;
  for (const auto& [key, value] : default_settings()) {
    if (settings.contains(key) && settings[key] != value)
      lines.push_back(fmt::format("{} = {}", key, settings[key].get<double>()));
  }
  return lines;
}

std::string info_table(const Json& info) {
  const auto text = [](const Json& value) {
    return value.is_string() ? value.get<std::string>() : value.dump();
  };
  std::string out;
  const auto line = [&](std::string_view name, std::string_view value) {
    out += fmt::format("{:<11}{}\n", name, value);
  };

  line("kind", info["kind"] == "osm" ? "OpenStreetMap (© OpenStreetMap contributors, ODbL)" : "plain");
  for (const char* name : {"profile", "nodes", "edges", "arcs", "ways", "states", "links"}) {
    if (info.contains(name)) line(name, text(info[name]));
  }
  const Json& box = info["bounds"];
  const auto corner = [&](const char* lat, const char* lon) {
    return fmt::format("{},{}", box[lat].get<double>(), box[lon].get<double>());
  };
  line("bounds", box.is_null() ? "none" : corner("south", "west") + " to " + corner("north", "east"));
  if (info["kind"] == "osm")
    line("map date", info["map_date"].is_null() ? "unknown" : text(info["map_date"]));
  for (const Json& hierarchy : info["hierarchies"]) {
    line("hierarchy", fmt::format("{}, {} arcs", text(hierarchy["metric"]), text(hierarchy["arcs"])));
  }
  if (info["hierarchies"].empty()) line("hierarchy", "none, so queries are slower");
  if (info.contains("settings")) {
    const std::vector<std::string> changed = changed_settings(info["settings"]);
    if (changed.empty()) line("settings", "the defaults");
    for (const std::string& setting : changed) line("setting", setting);
  }
  line("format", "version " + text(info["format_version"]));
  line("size", fmt::format("{} bytes ({:.2f} MB)", text(info["bytes"]), info["bytes"].get<double>() / 1e6));
  line("checksum", text(info["checksum"]));
  line("verified", info["verified"] == true ? "checksums and structure" : "checksums");

  constexpr const char* kSectionRow = "{:<24}{:>12}{:>12}\n";
  out += '\n' + fmt::format(kSectionRow, "section", "values", "bytes");
  for (const Json& section : info["sections"]) {
    if (section["values"] == 0) continue;
    out += fmt::format(kSectionRow, text(section["tag"]), text(section["values"]), text(section["bytes"]));
  }
  return out;
}

Status info_main(int argc, char** argv) {
  tool::CommandLine line("Describes a graph file, and checks it for damage.", kInfoExamples);
  line.add_argument("GRAPH", "A graph made by ksp-import");
  line.add_flag("--verify", "Check every stored id and offset, as well as the checksums");
  line.add_option("--format", "table|json", "The default is table");
  line.parse(argc, argv);
  const std::string path = line.values("GRAPH").front();
  const bool verify = line.flag("--verify");
  const std::string format = line.value("--format").value_or("table");
  if (format != "table" && format != "json") {
    throw UsageError(fmt::format("--format: {} is neither table nor json", format));
  }

  const Json info = describe(open_graph(path, verify ? Check::structure : Check::checksums), verify);
  tool::print(format == "json" ? info.dump() + '\n' : info_table(info));
  return Status::ok;
}

}  // namespace
}  // namespace ksp

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-info", [&] { return ksp::info_main(argc, argv); });
}
