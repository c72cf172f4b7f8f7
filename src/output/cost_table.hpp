#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "routing/table.hpp"

/// A table of costs as text. docs/tables.md describes each format.
namespace ksp {

enum class TableFormat : std::uint8_t { csv, matrix, json };
enum class TableFigure : std::uint8_t { cost, duration_s, distance_m };

struct TableLayout {
  TableFormat format = TableFormat::csv;
  /// The one that a matrix holds.
  TableFigure figure = TableFigure::cost;
};

/// From the words for the two, of which the figure may be absent. Throws UsageError, also for a figure that
/// the graph lacks.
TableLayout parse_table_layout(std::string_view format, const std::optional<std::string>& figure,
                               const Graph& graph);
/// What the cells must hold for it.
CellFigures figures_for(TableLayout layout);

/// Threads may share it. The weights and the points must outlive it.
class TableWriter {
 public:
  /// There is an id for each point.
  TableWriter(const Weights& weights, TableLayout layout, const TablePoints& points,
              std::span<const std::string> ids);

  std::string head(std::span<const LocatedPoint> located, std::span<const std::string> warnings) const;
  void append_row(std::string& out, std::size_t row, std::span<const TableCell> cells) const;
  std::string_view tail() const { return layout_.format == TableFormat::json ? "\n]}\n" : ""; }

 private:
  /// Writes nothing for a figure that the cell or the graph lacks. Returns the end.
  char* put_figure(char* at, const TableCell& cell, TableFigure figure) const;
  void append_csv_rows(std::string& out, std::string_view from, std::span<const TableCell> cells) const;
  /// With commas between, and `missing` where there is no route.
  void append_figures(std::string& out, std::span<const TableCell> cells, TableFigure figure,
                      std::string_view missing) const;

  const Graph& graph_;
  int cost_decimals_;
  TableLayout layout_;
  const TablePoints& points_;
  /// As the format writes them.
  std::vector<std::string> ids_;
  std::size_t target_id_bytes_ = 0;
};

}  // namespace ksp
