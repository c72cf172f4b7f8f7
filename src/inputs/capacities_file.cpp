#include "inputs/capacities_file.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/limits.hpp"
#include "describe/attributes.hpp"
#include "inputs/link_rows.hpp"
#include "text/figure_cells.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

enum CapacityColumn : std::uint8_t {
  kRowClass = kLinkKeyColumns,
  kRowCapacity,
  kRowLaneCapacity,
  kRowLanes,
  kRowB,
  kRowPower,
  kRowToll,
  kCapacityColumns
};

CsvLayout capacities_layout() {
  CsvLayout layout{
      .columns = link_key_columns({{"class", {{"class", "roadclass", "highway"}}},
                                   {"capacity", {{"newcapacity"}, {"capacity"}, {"cap", "capacityvph"}}},
                                   {"lane_capacity", {{"lanecapacity", "capacityperlane"}}},
                                   {"lanes", {{"lanes"}}},
                                   {"b", {{"b", "alpha", "bpralpha"}}},
                                   {"power", {{"power", "beta", "bprbeta"}}},
                                   {"toll", {{"toll"}}}})};
  for (std::size_t figure = kRowCapacity; figure < kCapacityColumns; ++figure) {
    layout.needs.push_back({kKeyLink, figure});
    layout.needs.push_back({kKeyRoad, figure});
    layout.needs.push_back({kKeyFromNode, kKeyToNode, figure});
    layout.needs.push_back({kRowClass, figure});
  }
  return layout;
}

RoadClass road_class_in(const CsvReader& row) {
  std::string known;
  for (const auto road_class : ids<RoadClass>(index(RoadClass::ferry) + 1)) {
    if (lower_case(row[kRowClass]) == road_class_name(road_class)) return road_class;
    known.append(known.empty() ? "" : ", ").append(road_class_name(road_class));
  }
  row.fail(kRowClass, "is not one of " + known);
}

/// An export of an OSM graph says only whether a road has a toll.
bool is_toll_flag(std::string_view cell) { return lower_case(cell) == "true" || lower_case(cell) == "false"; }

}  // namespace

std::vector<CapacityRow> parse_capacities(std::string_view text, const std::string& name,
                                          std::vector<std::string>& warnings) {
  static const CsvLayout layout = capacities_layout();
  LineReader lines(memory_bytes(text, name));
  CsvReader row(lines, layout);
  row.warn_of_unused({.suspects = {"*cap*", "*lane*", "dir*", "*hour*", "*period*", "*alpha*", "*beta*"}},
                     warnings);
  const auto figure_in = [&](std::size_t column) {
    const auto kind = column <= kRowLaneCapacity ? FigureKind::capacity : FigureKind::small;
    const auto [figure, fault] = read_figure(row[column], kind, row.delimiter());
    if (!fault.empty()) row.fail(column, fault);
    return figure;
  };
  std::vector<CapacityRow> rows;
  while (row.next()) {
    if (rows.size() == 2 * limits::kEdges)
      row.fail_row(fmt::format("more rows than the limit of {}", 2 * limits::kEdges));
    row.check_row();
    CapacityRow& read = rows.emplace_back(CapacityRow{.link = link_key_in(row)});
    if (read.link.empty() && row[kRowClass].empty()) row.fail_row("the row names no link, way or class");
    if (read.link.empty()) read.road_class = road_class_in(row);
    read.capacity = figure_in(kRowCapacity);
    read.lane_capacity = figure_in(kRowLaneCapacity);
    read.lanes = figure_in(kRowLanes);
    if (read.lanes == 0 && std::isnan(read.capacity))
      row.fail(kRowLanes, "leaves the road no capacity; to close it, avoid it");
    read.b = figure_in(kRowB);
    read.power = figure_in(kRowPower);
    if (!is_toll_flag(row[kRowToll])) read.toll = figure_in(kRowToll);
  }
  return rows;
}

}  // namespace ksp
