#include "output/network_export.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "describe/attributes.hpp"
#include "output/antimeridian.hpp"
#include "text/escape.hpp"
#include "text/json_writer.hpp"
#include "text/numbers.hpp"
#include "weights/supply.hpp"

namespace ksp {
namespace {

constexpr std::size_t kExportPieceBytes = std::size_t{64} << 10U;

struct LinkColumn {
  std::string_view name;
  /// Whether the values are users' text, rather than numbers or truth values.
  bool is_text;
  std::function<std::string(ArcId arc)> value;
  /// In CSV, whether it comes after the geometry.
  bool follows_geometry = false;
};

std::string decimal_text(std::uint64_t value, int decimals) {
  std::string text;
  append_decimal(text, value, decimals);
  return text;
}

void add_way_columns(const Graph& graph, std::vector<LinkColumn>& columns) {
  const auto add_flag = [&](std::string_view name, WayFlags flag) {
    columns.push_back({name, false, [&graph, flag](ArcId arc) {
                         return (graph.labels.way_flags[graph.way(arc)] & flag) != 0 ? "true" : "false";
                       }});
  };
  columns.push_back({"ref", true, [&](ArcId arc) { return std::string(graph.ref(graph.way(arc))); }});
  columns.push_back({"class", true, [&](ArcId arc) {
                       return std::string(road_class_name(graph.labels.way_class[graph.way(arc)]));
                     }});
  add_flag("slip_road", way_flag::kLink);
  add_flag("roundabout", way_flag::kRoundabout);
  add_flag("toll", way_flag::kToll);
  add_flag("tunnel", way_flag::kTunnel);
  if (!knows_road_details(graph)) return;
  add_flag("bridge", way_flag::kBridge);
  add_flag("unpaved", way_flag::kUnpaved);
  columns.push_back({"signal", false, [&](ArcId arc) {
                       return graph.labels.node_signal[graph.head(arc)] ? "true" : "false";
                     }});
}

/// Empty where there is no figure, as for a capacity without limit.
void add_figure_columns(const Graph& graph, std::vector<LinkColumn>& columns) {
  for (const auto figure : ids<LinkFigure>(kLinkFigureNames.size())) {
    if (figure == LinkFigure::free_time) continue;
    const bool is_capacity = figure == LinkFigure::capacity;
    if (is_capacity ? !has_capacities(graph) : graph.link_figures.of(figure).empty()) continue;
    columns.push_back({kLinkFigureNames[index(figure)], false,
                       [&graph, figure](ArcId arc) {
                         const double value = figure_of(graph, arc, figure);
                         return std::isfinite(value) ? fmt::format("{}", value) : std::string();
                       },
                       true});
  }
}

std::vector<LinkColumn> link_columns(const Graph& graph) {
  const Labels& labels = graph.labels;
  std::vector<LinkColumn> columns;
  columns.push_back({"link", false, [](ArcId arc) { return std::to_string(index(arc)); }});
  if (graph.from_osm()) {
    columns.push_back(
        {"way", false, [&](ArcId arc) { return std::to_string(labels.way_id[graph.way(arc)]); }});
  } else {
    columns.push_back(
        {"arc", labels.edge_id.empty(), [&](ArcId arc) { return graph.edge_label(graph.label_of(arc)); }});
  }
  const bool named_nodes = labels.node_id.empty();
  columns.push_back({"from_node", named_nodes, [&](ArcId arc) { return graph.node_label(graph.tail(arc)); }});
  columns.push_back({"to_node", named_nodes, [&](ArcId arc) { return graph.node_label(graph.head(arc)); }});
  columns.push_back({"cost", false, [&](ArcId arc) {
                       return decimal_text(graph.costs.time[arc], graph.stored_decimals(Metric::time));
                     }});
  if (graph.has_two_metrics()) {
    columns.push_back({"duration_s", false, [&](ArcId arc) {
                         const ArcCosts& costs = graph.costs;
                         return decimal_text(
                             costs.duration.empty() ? costs.time[arc] : costs.duration[arc].count(), 3);
                       }});
  }
  if (graph.has_lengths()) {
    columns.push_back(
        {"distance_m", false, [&](ArcId arc) { return decimal_text(graph.length(arc).count(), 2); }});
  }
  if (graph.has_ways()) {
    columns.push_back({"name", true, [&](ArcId arc) { return std::string(graph.name(graph.way(arc))); }});
  }
  if (graph.from_osm()) add_way_columns(graph, columns);
  add_figure_columns(graph, columns);
  return columns;
}

/// One part, unless the link crosses 180°.
std::vector<std::vector<FixedPoint>> link_lines(const Graph& graph, ArcId arc) {
  std::vector<FixedPoint> line;
  line.reserve(graph.shape_size(arc));
  for (std::size_t i = 0; i < graph.shape_size(arc); ++i) line.push_back(graph.shape_node(arc, i).point);
  auto parts = cut_at_antimeridian(line);
  if (parts.empty()) parts.push_back(std::move(line));
  return parts;
}

template <class TextOf>
void append_link_cells(std::string& out, const std::vector<LinkColumn>& columns, bool after_geometry,
                       TextOf text_of) {
  for (const LinkColumn& column : columns) {
    if (column.follows_geometry != after_geometry) continue;
    if (&column != columns.data()) out += ',';
    append_csv_text(out, text_of(column));
  }
}

void append_link_row(std::string& out, const Graph& graph, const std::vector<LinkColumn>& columns, ArcId arc,
                     bool geometry) {
  const auto value_of = [&](const LinkColumn& column) { return column.value(arc); };
  append_link_cells(out, columns, false, value_of);
  if (geometry) {
    const auto parts = link_lines(graph, arc);
    const bool several = parts.size() > 1;
    out += several ? ",\"MULTILINESTRING (" : ",\"LINESTRING ";
    for (const auto& part : parts) {
      if (&part != parts.data()) out += ',';
      append_wkt_line(out, part);
    }
    out += several ? ")\"" : "\"";
  }
  append_link_cells(out, columns, true, value_of);
  out += '\n';
}

void append_link_feature(std::string& out, const Graph& graph, const std::vector<LinkColumn>& columns,
                         ArcId arc, bool geometry) {
  JsonWriter json(out);
  json.begin_object().key("type").text("Feature").key("properties").begin_object();
  for (const LinkColumn& column : columns) {
    const std::string value = column.value(arc);
    if (column.is_text) {
      json.key(column.name).text(value);
    } else {
      json.key(column.name).literal(value.empty() ? "null" : value);
    }
  }
  json.end_object().key("geometry");
  if (!geometry) {
    json.null().end_object();
    return;
  }
  const auto parts = link_lines(graph, arc);
  const bool several = parts.size() > 1;
  json.begin_object().key("type").text(several ? "MultiLineString" : "LineString").key("coordinates");
  if (several) json.begin_array();
  for (const auto& part : parts) json.line(part);
  if (several) json.end_array();
  json.end_object().end_object();
}

std::string network_head(const Graph& graph, Format format, const std::vector<LinkColumn>& columns,
                         bool geometry) {
  std::string out;
  if (format == Format::geojson) {
    JsonWriter json(out);
    json.begin_object().key("type").text("FeatureCollection");
    if (graph.from_osm() || graph.derived_from_osm)
      json.key("attribution").text("© OpenStreetMap contributors, ODbL");
    json.key("features").begin_array();
    return out;
  }
  const auto heading_of = [](const LinkColumn& column) { return column.name; };
  append_link_cells(out, columns, false, heading_of);
  if (geometry) out += ",geometry";
  append_link_cells(out, columns, true, heading_of);
  return out + '\n';
}

}  // namespace

void write_network(const Graph& graph, Format format, bool geometry, const Sink& sink) {
  if (format != Format::csv && format != Format::geojson) {
    throw UsageError(
        fmt::format("format: a network is written as csv or geojson, not as {}", name_of(format)));
  }
  check_format(graph, format);
  geometry = geometry && graph.has_coordinates();
  const std::vector<LinkColumn> columns = link_columns(graph);
  std::string out = network_head(graph, format, columns, geometry);
  std::string_view separator = "\n";
  for (const ArcId arc : ids<ArcId>(graph.arc_count())) {
    if (!graph.is_open(arc)) continue;
    if (format == Format::csv) {
      append_link_row(out, graph, columns, arc, geometry);
    } else {
      out += separator;
      separator = ",\n";
      append_link_feature(out, graph, columns, arc, geometry);
    }
    if (out.size() < kExportPieceBytes) continue;
    sink(out);
    out.clear();
  }
  if (format == Format::geojson) out += "\n]}\n";
  if (!out.empty()) sink(out);
}

}  // namespace ksp
