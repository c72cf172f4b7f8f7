// A report as a table for people to read.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "analysis/road_report.hpp"
#include "analysis/roads.hpp"
#include "describe/summary.hpp"
#include "text/escape.hpp"
#include "text/terminal.hpp"
#include "text/unicode.hpp"

namespace ksp {
namespace {

/// "1,234", "12.3" or "0.123"; "-" for none.
std::string figure_words(double figure) {
  if (std::isnan(figure)) return "-";
  const double size = std::abs(figure);
  if (size < 100) return fmt::format("{:.3g}", figure);
  std::string digits = fmt::format("{:.0f}", size);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return figure < 0 ? "-" + digits : digits;
}

std::string pairs_words(double count) { return figure_words(count) + (count == 1 ? " pair" : " pairs"); }

std::string cost_words(const RoadReport& report, double cost) {
  const std::string_view unit = report.cost_unit();
  return fmt::format("{}{}{}", figure_words(cost), unit.empty() ? "" : " ", unit);
}

std::string totals_in_words(const RoadReport& report) {
  const auto total = [&](std::string_view name) { return report.total(name).value_or(0); };
  if (report.kind == ReportKind::detours)
    return fmt::format("The best route costs {}.\n", cost_words(report, total("cost")));

  std::string out =
      fmt::format("A demand of {} in {}, at a cost of {} in all.\n", figure_words(total("demand")),
                  pairs_words(total("pairs")), cost_words(report, total("cost")));
  const auto add_part = [&](std::string_view title, const std::string& prefix, bool always) {
    if (!always && total(prefix + "_pairs") == 0) return;
    out += fmt::format("{}: a demand of {} in {}.\n", title, figure_words(total(prefix + "_demand")),
                       pairs_words(total(prefix + "_pairs")));
  };
  add_part("Without a route", "unrouted", false);
  add_part("Left out, as empty or within one zone", "left_out", false);
  add_part("On the selected roads", "selected", report.total("selected_pairs").has_value());
  if (report.total("unchanged_cost")) {
    append_wrapped(out, fmt::format("On the unchanged map the cost is {}, and a demand of {} has no route.",
                                    cost_words(report, total("unchanged_cost")),
                                    figure_words(total("unchanged_unrouted_demand"))));
  }
  return out;
}

using ReportCells = std::vector<std::string>;

ReportCells report_heading(const RoadReport& report) {
  ReportCells cells{std::string(road_word(report.graph()))};
  if (report.rows_have_ends()) cells.insert(cells.end(), {"from", "to"});
  for (const std::string_view name : report.figures) {
    std::string& cell = cells.emplace_back(name);
    std::ranges::replace(cell, '_', ' ');
    if (name.ends_with("cost") && !report.cost_unit().empty())
      cell += fmt::format(" ({})", report.cost_unit());
  }
  cells.emplace_back(report.graph().has_ways() ? "name" : "");
  return cells;
}

ReportCells report_cells(const RoadReport& report, const RoadRow& row) {
  const Graph& graph = report.graph();
  const ArcId arc = row.arcs.front();
  ReportCells cells{printable(road_label(graph, arc))};
  if (report.rows_have_ends()) {
    cells.push_back(printable(graph.node_label(graph.tail(arc))));
    cells.push_back(printable(graph.node_label(graph.head(arc))));
  }
  for (std::size_t i = 0; i < report.figures.size(); ++i) cells.push_back(figure_words(row.figures.at(i)));
  std::string& name = cells.emplace_back(street_words(graph, name_of(graph, row)));
  if (const std::size_t ways = report.rows_have_ways() ? ways_of(graph, row).size() : 1; ways > 1)
    name += fmt::format("{}({} ways)", name.empty() ? "" : " ", ways);
  return cells;
}

/// The first `most` of the rows. The last column, which holds the name, is not padded.
std::string ranking_in_columns(const RoadReport& report, std::string_view title,
                               const std::vector<const RoadRow*>& rows, std::size_t most) {
  if (rows.empty()) return {};
  std::vector<ReportCells> lines{report_heading(report)};
  for (std::size_t i = 0; i < std::min(most, rows.size()); ++i)
    lines.push_back(report_cells(report, *rows[i]));
  std::vector<std::size_t> widths(lines.front().size() - 1);
  for (const ReportCells& cells : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], display_width(cells[i]));
  }

  std::string out = fmt::format("\n{}\n", title);
  for (const ReportCells& cells : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) out += fmt::format("  {:>{}}", cells[i], widths[i]);
    append_wrapped(out += "  ", cells.back());
  }
  if (rows.size() > most)
    out += fmt::format("  and {} more\n", figure_words(static_cast<double>(rows.size() - most)));
  return out;
}

}  // namespace

std::string report_table(const RoadReport& report, std::size_t rows) {
  std::vector<const RoadRow*> ranked;
  ranked.reserve(report.rows.size());
  for (const RoadRow& row : report.rows) ranked.push_back(&row);
  const std::string totals = totals_in_words(report);
  if (report.kind == ReportKind::detours)
    return totals +
           ranking_in_columns(report, "Its roads in order, each closed alone", ranked, ranked.size());
  if (report.kind == ReportKind::flows) {
    const bool compared = report.total("unchanged_cost").has_value();
    return totals + ranking_in_columns(report, compared ? "The largest differences" : "The largest flows",
                                       ranked, rows);
  }

  const auto extra_cost = [](const RoadRow* row) { return row->figures[0]; };
  const auto cut_off = [](const RoadRow* row) { return row->figures[1]; };
  std::vector<const RoadRow*> cutting = ranked;
  std::erase_if(ranked, [&](const RoadRow* row) { return extra_cost(row) == 0; });
  std::erase_if(cutting, [&](const RoadRow* row) { return cut_off(row) == 0; });
  std::ranges::stable_sort(cutting, std::greater(), cut_off);
  return totals + ranking_in_columns(report, "The closures that cost most", ranked, rows) +
         ranking_in_columns(report, "The closures that cut off most demand", cutting, rows);
}

}  // namespace ksp
