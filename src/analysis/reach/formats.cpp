// Reach::write().

#include <fmt/core.h>

#include "analysis/reach/reach.hpp"
#include "output/html.hpp"
#include "output/place_json.hpp"

namespace ksp {
namespace {

constexpr std::size_t kReachPieceBytes = std::size_t{1} << 16U;

void write_area(JsonWriter& json, const MultiPolygon& area) {
  const bool several = area.size() != 1;
  json.begin_object().key("type").text(several ? "MultiPolygon" : "Polygon").key("coordinates");
  if (several) json.begin_array();
  for (const FixedPolygon& polygon : area) {
    json.begin_array();
    for (const auto& ring : polygon) json.line(ring);
    json.end_array();
  }
  if (several) json.end_array();
  json.end_object();
}

}  // namespace

void check_reach_format(const Graph& graph, Format format) {
  if (format != Format::csv && format != Format::json && format != Format::geojson && format != Format::html)
    throw UsageError(
        fmt::format("format: reach is written as csv, json, geojson or html, not {}", name_of(format)));
  check_format(graph, format);
}

void Reach::write(Format format, const Sink& sink) {
  check_reach_format(planner_.graph(), format);
  if (format == Format::csv) return write_csv(sink);
  if (format == Format::html) return sink(as_page());
  sink((format == Format::json ? as_json() : as_geojson(areas())) + '\n');
}

void Reach::write_csv(const Sink& sink) {
  const Graph& graph = planner_.graph();
  std::string text = graph.has_coordinates() ? "node,cost,lat,lon\n" : "node,cost\n";
  for (const auto [node, cost] : junctions()) {
    append_csv_text(text, graph.node_label(node));
    append_decimal(text += ',', cost, snapped_.weights->decimals());
    if (graph.has_coordinates()) {
      append_degrees(text += ',', graph.shapes.node[node].lat);
      append_degrees(text += ',', graph.shapes.node[node].lon);
    }
    text += '\n';
    if (text.size() >= kReachPieceBytes) sink(std::exchange(text, {}));
  }
  sink(text);
}

void Reach::write_head(JsonWriter& json) const {
  json.key("status").text(codes(snapped_.status).name);
  if (snapped_.status != Status::ok) json.key("message").text(snapped_.message);
  json.key("warnings").begin_array();
  for (const std::string& warning : warnings()) json.text(warning);
  json.end_array().key("inbound").boolean(settings_.inbound);
  if (snapped_.places.empty()) return;
  json.key("from").begin_object();
  write_place_members(json, planner_.graph(), snapped_.places.front(), snapped_.name_at(0));
  json.end_object();
}

std::string Reach::as_json() {
  std::string text;
  JsonWriter json(text);
  write_head(json.begin_object());
  json.key("junctions").begin_array();
  for (const auto [node, cost] : junctions()) {
    append_json_node(json.begin_object().key("node").value(), planner_.graph(), node);
    json.key("cost").decimal(cost, snapped_.weights->decimals()).end_object();
  }
  json.end_array().end_object();
  return text;
}

std::string Reach::as_geojson(const std::vector<MultiPolygon>& found) const {
  std::string text;
  JsonWriter json(text);
  write_head(json.begin_object().key("type").text("FeatureCollection"));
  json.key("features").begin_array();
  // The largest comes first, so that a map paints the others over it.
  for (std::size_t i = found.size(); i-- > 0;) {
    json.begin_object().key("type").text("Feature").key("properties").begin_object();
    json.key("minutes").literal(fmt::format("{}", settings_.minutes[i])).end_object();
    write_area(json.key("geometry"), found[i]);
    json.end_object();
  }
  json.end_array().end_object();
  return text;
}

std::string Reach::as_page() const {
  const std::vector<MultiPolygon> found = areas();
  std::vector<std::vector<FixedPoint>> rings;
  for (const MultiPolygon& area : found) {
    for (const FixedPolygon& polygon : area) rings.push_back(polygon.front());
  }
  for (const Place& place : snapped_.places) rings.push_back({fixed(*place.point)});
  return saved_page(planner_.graph(), rings, [&](JsonWriter& json) {
    json.key("reach").literal(as_geojson(found));
    json.key("in_minutes").boolean(planner_.graph().has_two_metrics());
  });
}

}  // namespace ksp
