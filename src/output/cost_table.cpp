#include "output/cost_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "output/place_json.hpp"
#include "text/choices.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

constexpr std::array<std::string_view, 3> kTableFormatNames{"csv", "matrix", "json"};
constexpr std::array<std::string_view, 3> kTableFigureNames{"cost", "duration_s", "distance_m"};
constexpr std::array kTableFigures{TableFigure::cost, TableFigure::duration_s, TableFigure::distance_m};

bool has_figure(const Graph& graph, TableFigure figure) {
  if (figure == TableFigure::duration_s) return graph.has_two_metrics();
  return figure == TableFigure::cost || graph.has_lengths();
}

void write_table_point(JsonWriter& json, const Graph& graph, const Waypoint& given,
                       const LocatedPoint& found) {
  json.key("status").text(codes(found.status).name);
  if (!found.message.empty()) json.key("message").text(found.message);
  write_place_members(json, graph, place_to_report(found), given.name.get());
}

}  // namespace

TableLayout parse_table_layout(std::string_view format, const std::optional<std::string>& figure,
                               const Graph& graph) {
  TableLayout layout{.format = static_cast<TableFormat>(choose("format", format, kTableFormatNames))};
  if (!figure) return layout;
  layout.figure = static_cast<TableFigure>(choose("figure", *figure, kTableFigureNames));
  if (layout.format != TableFormat::matrix)
    throw UsageError("figure is for the format matrix; the others hold every figure");
  if (!has_figure(graph, layout.figure))
    throw UsageError(fmt::format("figure: this graph has no {}", kTableFigureNames[index(layout.figure)]));
  return layout;
}

CellFigures figures_for(TableLayout layout) {
  const bool cost_only = layout.format == TableFormat::matrix && layout.figure == TableFigure::cost;
  return cost_only ? CellFigures::cost : CellFigures::all;
}

TableWriter::TableWriter(const Weights& weights, TableLayout layout, const TablePoints& points,
                         std::span<const std::string> ids)
    : graph_(weights.graph()),
      cost_decimals_(weights.decimals()),
      layout_(layout),
      points_(points),
      ids_(ids.size()) {
  const auto append_id = layout.format == TableFormat::json ? append_json_string : append_csv_text;
  for (std::size_t i = 0; i < ids.size(); ++i) append_id(ids_[i], ids[i]);
  for (const std::size_t target : points.targets) target_id_bytes_ += ids_[target].size();
}

std::string TableWriter::head(std::span<const LocatedPoint> located,
                              std::span<const std::string> warnings) const {
  if (layout_.format == TableFormat::csv) return "from,to,cost,duration_s,distance_m\n";
  std::string out;
  if (layout_.format == TableFormat::matrix) {
    out = "from";
    for (const std::size_t target : points_.targets) out.append(",").append(ids_[target]);
    return out + '\n';
  }
  JsonWriter json(out);
  json.begin_object().key("status").text("ok").key("warnings").begin_array();
  for (const std::string& warning : warnings) json.text(warning);
  json.end_array();
  const auto write_points = [&](std::string_view name, std::span<const std::size_t> which) {
    json.key(name).begin_array();
    for (const std::size_t point : which) {
      json.begin_object().key("id").literal(ids_[point]);
      write_table_point(json, graph_, points_.points[point], located[point]);
      json.end_object();
    }
    json.end_array();
  };
  write_points("from", points_.sources);
  write_points("to", points_.targets);
  json.key("rows").begin_array();
  return out;
}

char* TableWriter::put_figure(char* at, const TableCell& cell, TableFigure figure) const {
  if (!cell.has_route() || !has_figure(graph_, figure)) return at;
  if (figure == TableFigure::cost) return put_decimal(at, cell.cost, cost_decimals_);
  if (figure == TableFigure::duration_s) return put_decimal(at, cell.duration.count(), 3);
  return put_decimal(at, cell.length.count(), 2);
}

void TableWriter::append_csv_rows(std::string& out, std::string_view from,
                                  std::span<const TableCell> cells) const {
  // Room is made once, for the longest that the rows could be.
  constexpr std::size_t kMarks = 5;
  const std::size_t start = out.size();
  out.resize(start + target_id_bytes_ + cells.size() * (from.size() + 3 * kDecimalChars + kMarks));
  char* at = out.data() + start;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    at = std::ranges::copy(from, at).out;
    *at++ = ',';
    at = std::ranges::copy(ids_[points_.targets[column]], at).out;
    for (const TableFigure figure : kTableFigures) {
      *at++ = ',';
      at = put_figure(at, cells[column], figure);
    }
    *at++ = '\n';
  }
  out.resize(static_cast<std::size_t>(at - out.data()));
}

void TableWriter::append_figures(std::string& out, std::span<const TableCell> cells, TableFigure figure,
                                 std::string_view missing) const {
  const std::size_t start = out.size();
  out.resize(start + cells.size() * (kDecimalChars + 1));
  char* at = out.data() + start;
  for (const TableCell& cell : cells) {
    if (&cell != cells.data()) *at++ = ',';
    at = cell.has_route() ? put_figure(at, cell, figure) : std::ranges::copy(missing, at).out;
  }
  out.resize(static_cast<std::size_t>(at - out.data()));
}

void TableWriter::append_row(std::string& out, std::size_t row, std::span<const TableCell> cells) const {
  const std::string& from = ids_[points_.sources[row]];
  if (layout_.format == TableFormat::csv) return append_csv_rows(out, from, cells);
  if (layout_.format == TableFormat::matrix) {
    out.append(from).append(",");
    append_figures(out, cells, layout_.figure, "");
    out += '\n';
    return;
  }
  out += row == 0 ? "\n" : ",\n";
  JsonWriter json(out);
  json.begin_object();
  for (const TableFigure figure : kTableFigures) {
    if (!has_figure(graph_, figure)) continue;
    json.key(kTableFigureNames[index(figure)]).begin_array();
    append_figures(out, cells, figure, "null");
    json.end_array();
  }
  json.end_object();
}

}  // namespace ksp
