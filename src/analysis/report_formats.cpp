// A report as CSV, JSON, GeoJSON and a map page.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "analysis/road_report.hpp"
#include "analysis/roads.hpp"
#include "output/html.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

constexpr std::size_t kReportPieceBytes = std::size_t{1} << 16U;
constexpr std::size_t kUsualFields = 8;
/// JSON lists this many of the streets that gain, and of those that lose.
constexpr std::size_t kListedStreets = 100;

/// One cell of a row.
struct ReportField {
  enum class Kind : std::uint8_t { text, number, list, nothing };

  std::string_view name;
  Kind kind = Kind::nothing;
  /// JSON, unless it is text.
  std::string value;
};

ReportField::Kind road_id_kind(const Graph& graph) {
  return graph.labels.edge_name.size() > 0 ? ReportField::Kind::text : ReportField::Kind::number;
}

ReportField node_field(std::string_view name, const Graph& graph, NodeId node) {
  const auto kind = graph.labels.node_id.empty() ? ReportField::Kind::text : ReportField::Kind::number;
  return {name, kind, graph.node_label(node)};
}

ReportField figure_field(const RoadReport& report, std::string_view name, double figure) {
  if (std::isnan(figure)) return {name};
  ReportField field{name, ReportField::Kind::number};
  if (report.all_digits && figure != 0) {
    field.value = fmt::to_string(figure);
  } else {
    append_figure(field.value, figure);
  }
  return field;
}

ReportField detour_field(const Graph& graph, const RoadRow& row) {
  if (!row.detour) return {"detour"};
  ReportField field{"detour", ReportField::Kind::list};
  JsonWriter json(field.value);
  json.begin_array();
  for (const ArcId arc : detour_roads(graph, row)) {
    if (road_id_kind(graph) == ReportField::Kind::text) {
      json.text(road_label(graph, arc));
    } else {
      json.integer(road_number(graph, arc));
    }
  }
  json.end_array();
  return field;
}

/// All but the lines. Without a row, only their names.
std::vector<ReportField> report_fields(const RoadReport& report, const RoadRow* row) {
  using Kind = ReportField::Kind;
  const Graph& graph = report.graph();
  std::vector<ReportField> fields;
  fields.reserve(kUsualFields);
  const auto add = [&](std::string_view name, auto make) {
    fields.push_back(row != nullptr ? make(name) : ReportField{name});
  };
  const auto add_ends = [&] {
    add("from_node", [&](auto name) { return node_field(name, graph, graph.tail(row->arcs.front())); });
    add("to_node", [&](auto name) { return node_field(name, graph, graph.head(row->arcs.front())); });
  };

  add(road_word(graph), [&](auto name) {
    return ReportField{name, road_id_kind(graph), road_label(graph, row->arcs.front())};
  });
  if (report.kind == ReportKind::flows) add_ends();
  for (std::size_t i = 0; i < report.figures.size(); ++i)
    add(report.figures[i], [&](auto name) { return figure_field(report, name, row->figures.at(i)); });
  if (report.kind != ReportKind::flows && report.rows_have_ends()) add_ends();
  if (graph.has_ways())
    add("name", [&](auto name) { return ReportField{name, Kind::text, std::string(name_of(graph, *row))}; });
  if (report.rows_have_ways()) {
    add("ways", [&](auto name) {
      ReportField field{name, Kind::list};
      append_integers(field.value, ways_of(graph, *row));
      return field;
    });
  }
  if (report.kind == ReportKind::detours) add("detour", [&](auto) { return detour_field(graph, *row); });
  return fields;
}

/// Those that follow the lines. Without a row, only their names.
std::vector<ReportField> later_fields(const RoadReport& report, const RoadRow* row) {
  using Kind = ReportField::Kind;
  std::vector<ReportField> fields;
  if (report.kind != ReportKind::flows) return fields;
  fields.reserve(kUsualFields);
  fields.push_back(row != nullptr
                       ? ReportField{"link", Kind::number, std::to_string(index(row->arcs.front()))}
                       : ReportField{"link"});
  for (std::size_t i = 0; i < report.later_figures.size(); ++i)
    fields.push_back(
        figure_field(report, report.later_figures[i], row != nullptr ? row->later_figures.at(i) : NAN));
  if (report.tells_new_links())
    fields.push_back(row != nullptr && row->is_new ? ReportField{"change", Kind::text, "new"}
                                                   : ReportField{"change"});
  // CSV has no totals that could say so.
  if (report.total("converged") == 0 || report.total("unchanged_converged") == 0)
    fields.push_back({"converged", Kind::number, "0"});
  return fields;
}

/// One row as every format has it.
struct ReportLine {
  std::vector<ReportField> fields, later;
  Lines lines;
  /// For detours.
  Lines detour;
};

ReportLine line_of(const RoadReport& report, const RoadRow& row) {
  return {report_fields(report, &row), later_fields(report, &row), lines_of(report.graph(), row),
          detour_lines(report, row)};
}

ReportLine line_of(const RoadReport& report, const RemovedLink& link) {
  using Kind = ReportField::Kind;
  const auto id_field = [](std::string_view name, const std::string& id) {
    const auto number = parse_id(id);
    return number ? ReportField{name, Kind::number, std::to_string(*number)}
                  : ReportField{name, Kind::text, id};
  };
  const std::array known{id_field(road_word(report.graph()), link.key.road),
                         id_field("from_node", link.key.from_node),
                         id_field("to_node", link.key.to_node),
                         figure_field(report, "flow", 0),
                         figure_field(report, "unchanged_flow", link.flow),
                         figure_field(report, "difference", -link.flow),
                         ReportField{"name", Kind::text, link.name},
                         ReportField{"change", Kind::text, "removed"}};
  ReportLine line{report_fields(report, nullptr), later_fields(report, nullptr), link.lines};
  for (auto* fields : {&line.fields, &line.later}) {
    for (ReportField& field : *fields) {
      const auto found = std::ranges::find(known, field.name, &ReportField::name);
      if (found != known.end()) field = *found;
    }
  }
  return line;
}

/// Calls `visit(ReportLine)` for the rows, and then for the removed links.
template <class Visit>
void for_each_line(const RoadReport& report, std::span<const RoadRow> rows, Visit visit) {
  for (const RoadRow& row : rows) visit(line_of(report, row));
  if (!report.comparison) return;
  for (const RemovedLink& link : report.comparison->removed) visit(line_of(report, link));
}

void spill_report(std::string& text, const Sink& sink) {
  if (text.size() < kReportPieceBytes) return;
  sink(text);
  text.clear();
}

void append_wkt_cell(std::string& out, const Lines& lines) {
  out += ',';
  if (lines.empty()) return;
  if (lines.size() == 1) {
    out += "\"LINESTRING ";
    append_wkt_line(out, lines.front());
  } else {
    out += "\"MULTILINESTRING ";
    const std::size_t start = out.size();
    for (const auto& line : lines) {
      out += ',';
      append_wkt_line(out, line);
    }
    close_list(out, start, "()");
  }
  out += '"';
}

void write_report_csv(const RoadReport& report, const Sink& sink) {
  const bool with_lines = report.graph().has_coordinates();
  const bool with_detours = with_lines && report.kind == ReportKind::detours;
  std::string out;
  for (const ReportField& field : report_fields(report, nullptr)) out.append(field.name).append(",");
  out.pop_back();
  if (with_lines) out += ",geometry";
  if (with_detours) out += ",detour_geometry";
  for (const ReportField& field : later_fields(report, nullptr)) out.append(",").append(field.name);
  out += '\n';

  for_each_line(report, report.rows, [&](const ReportLine& line) {
    for (const ReportField& field : line.fields) {
      append_csv_text(out, field.value);
      out += ',';
    }
    out.pop_back();
    if (with_lines) append_wkt_cell(out, line.lines);
    if (with_detours) append_wkt_cell(out, line.detour);
    for (const ReportField& field : line.later) {
      out += ',';
      out += field.value;
    }
    out += '\n';
    spill_report(out, sink);
  });
  sink(out);
}

void write_line_geometry(JsonWriter& json, const Lines& lines) {
  if (lines.empty()) {
    json.null();
    return;
  }
  json.begin_object().key("type").text(lines.size() == 1 ? "LineString" : "MultiLineString");
  json.key("coordinates");
  if (lines.size() > 1) json.begin_array();
  for (const auto& line : lines) json.line(line);
  if (lines.size() > 1) json.end_array();
  json.end_object();
}

void write_fields(JsonWriter& json, std::span<const ReportField> fields) {
  for (const ReportField& field : fields) {
    json.key(field.name);
    if (field.kind == ReportField::Kind::text) {
      json.text(field.value);
    } else {
      json.literal(field.kind == ReportField::Kind::nothing ? "null" : field.value);
    }
  }
}

void write_comparison(JsonWriter& json, const RoadReport& report, const Comparison& comparison) {
  const auto write_streets = [&](std::string_view name, std::span<const std::size_t> rows) {
    json.key(name).begin_array();
    for (const std::size_t row : rows.first(std::min(rows.size(), kListedStreets))) {
      write_fields(json.begin_object(), report_fields(report, &report.rows[row]));
      json.end_object();
    }
    json.end_array();
  };
  write_streets("gaining_roads", comparison.gaining);
  write_streets("losing_roads", comparison.losing);
  json.key("zones").begin_array();
  for (const ZoneChange& zone : comparison.zones) {
    json.begin_object().key("zone").text(zone.zone);
    write_fields(json, std::array{figure_field(report, "demand", zone.demand),
                                  figure_field(report, "extra_cost", zone.extra_cost),
                                  figure_field(report, "cut_off", zone.cut_off)});
    json.end_object();
  }
  json.end_array();
}

void write_report_json(const RoadReport& report, std::span<const RoadRow> rows, bool as_features,
                       const Sink& sink) {
  std::string out;
  JsonWriter json(out);
  json.begin_object();
  if (as_features) json.key("type").text("FeatureCollection");
  if (report.graph().from_osm() || report.graph().derived_from_osm)
    json.key("attribution").text("© OpenStreetMap contributors, ODbL");
  json.key("totals").begin_object();
  for (const auto& [name, total] : report.totals)
    write_fields(json, std::array{figure_field(report, name, total)});
  json.end_object();

  json.key(as_features ? "features" : "roads").begin_array();
  for_each_line(report, rows, [&](const ReportLine& line) {
    const bool with_lines = report.graph().has_coordinates();
    json.begin_object();
    if (as_features) json.key("type").text("Feature").key("properties").begin_object();
    write_fields(json, line.fields);
    if (with_lines && report.kind == ReportKind::detours)
      write_line_geometry(json.key("detour_geometry"), line.detour);
    write_fields(json, line.later);
    if (as_features) json.end_object();
    if (with_lines) write_line_geometry(json.key("geometry"), line.lines);
    json.end_object();
    spill_report(out, sink);
  });
  json.end_array();
  if (report.comparison) write_comparison(json, report, *report.comparison);
  json.end_object();
  sink(out + '\n');
}

void write_report_page(const RoadReport& report, const Sink& sink) {
  constexpr std::array<std::string_view, 3> kKindNames{"flows", "vital", "detours"};
  const auto rows = report.rows_of_note().first(std::min(report.rows_of_note().size(), limits::kRowsOnPage));
  Lines shown;
  for (const RoadRow& row : rows) {
    for (const Lines& lines : {lines_of(report.graph(), row), detour_lines(report, row)})
      shown.insert(shown.end(), lines.begin(), lines.end());
  }
  std::string features;
  write_report_json(report, rows, true, [&](std::string_view piece) { features += piece; });

  sink(saved_page(report.graph(), shown, [&](JsonWriter& json) {
    json.key("report").begin_object();
    json.key("kind").text(kKindNames.at(index(report.kind)));
    json.key("unit").text(report.cost_unit());
    json.key("not_drawn").integer(report.rows_of_note().size() - rows.size());
    json.key("compares").boolean(report.comparison.has_value());
    json.key("changes").begin_array();
    for (const std::string& change : report.changes) json.text(change);
    json.end_array().key("warnings").begin_array();
    for (const std::string& warning : report.warnings) json.text(warning);
    json.end_array().key("ends").begin_array();
    for (const Place& place : report.trip.places) json.location(fixed(*place.point));
    json.end_array().key("roads").literal(features);
    json.end_object();
  }));
}

}  // namespace

void append_figure(std::string& out, double figure) {
  if (std::isnan(figure)) return;
  if (figure == 0) return out.push_back('0');
  // Beyond fifteen digits a double would show its binary fractions.
  int decimals = 9;
  while (decimals > 0 && std::abs(figure) >= std::pow(10.0, 15 - decimals)) --decimals;
  std::string text = fmt::format("{:.{}f}", figure, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  out += text == "-0" ? "0" : text;
}

void check_report_format(const Graph& graph, Format format) {
  if (format == Format::gpx || format == Format::dot)
    throw UsageError(fmt::format("format: '{}' is not one of {}", name_of(format), kReportFormats));
  check_format(graph, format);
}

void write_report(const RoadReport& report, Format format, const Sink& sink, std::size_t table_rows) {
  check_report_format(report.graph(), format);
  if (format == Format::table) return sink(report_table(report, table_rows));
  if (format == Format::csv) return write_report_csv(report, sink);
  if (format == Format::html) return write_report_page(report, sink);
  write_report_json(report, report.rows, format == Format::geojson, sink);
}

}  // namespace ksp
