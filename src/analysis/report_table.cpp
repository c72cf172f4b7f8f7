// A report as a table for people to read.

#include <fmt/core.h>

#include <algorithm>
#include <array>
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

/// `prefix` is that of the run's totals.
void append_equilibrium(std::string& out, const RoadReport& report, const std::string& prefix,
                        std::string_view subject) {
  const auto gap = report.total(prefix + "gap");
  if (!gap) return;
  const double iterations = report.total(prefix + "iterations").value_or(0);
  append_wrapped(out, fmt::format("{} {} equilibrium, with a gap of {:.1e} after {} iteration{}.", subject,
                                  report.total(prefix + "converged") == 1 ? "at" : "NOT at", *gap,
                                  figure_words(iterations), iterations == 1 ? "" : "s"));
}

/// Vehicle-hours and the like, with their change.
void append_vehicle_sums(std::string& out, const RoadReport& report) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kSums{
      {{"vehicle_hours", "Vehicle-hours"},
       {"vehicle_time", "Trips times time"},
       {"vehicle_km", "Vehicle-kilometres"},
       {"vehicle_distance", "Trips times length"}}};
  for (const auto& [name, words] : kSums) {
    const auto sum = report.total(name);
    if (!sum) continue;
    out += fmt::format("{}: {}", words, figure_words(*sum));
    if (const auto change = report.total(fmt::format("{}_difference", name))) {
      out += fmt::format(", {} {} from {}", *change < 0 ? "down" : "up", figure_words(std::abs(*change)),
                         figure_words(*sum - *change));
    }
    out += ".\n";
  }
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
  append_equilibrium(out, report, "", "The flows are");
  append_equilibrium(out, report, "unchanged_", "The unchanged flows are");
  if (report.comparison || report.total("gap")) append_vehicle_sums(out, report);
  if (total("cut_off") > 0)
    out += fmt::format("A demand of {} is cut off, and no longer counts in these sums.\n",
                       figure_words(total("cut_off")));
  if (report.tells_new_links())
    out += fmt::format("Links: {} new, {} removed.\n", figure_words(total("new_links")),
                       figure_words(total("removed_links")));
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
  if (report.total("gap")) cells.emplace_back("v/c");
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
  if (report.total("gap")) cells.push_back(figure_words(row.later_figures[kVolumeToCapacity]));
  std::string& name = cells.emplace_back(street_words(graph, name_of(graph, row)));
  if (const std::size_t ways = report.rows_have_ways() ? ways_of(graph, row).size() : 1; ways > 1)
    name += fmt::format("{}({} ways)", name.empty() ? "" : " ", ways);
  return cells;
}

/// A heading, and the first `most` of `count` lines, which `cells_of(i)` makes. The last column, which holds
/// a name, is not padded.
std::string in_columns(std::string_view title, ReportCells heading, std::size_t count, std::size_t most,
                       const std::function<ReportCells(std::size_t)>& cells_of) {
  if (count == 0) return {};
  std::vector<ReportCells> lines{std::move(heading)};
  for (std::size_t i = 0; i < std::min(most, count); ++i) lines.push_back(cells_of(i));
  std::vector<std::size_t> widths(lines.front().size() - 1);
  for (const ReportCells& cells : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], display_width(cells[i]));
  }

  std::string out = fmt::format("\n{}\n", title);
  for (const ReportCells& cells : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) out += fmt::format("  {:>{}}", cells[i], widths[i]);
    append_wrapped(out += "  ", cells.back());
  }
  if (count > most) out += fmt::format("  and {} more\n", figure_words(static_cast<double>(count - most)));
  return out;
}

std::string ranking_in_columns(const RoadReport& report, std::string_view title,
                               const std::vector<const RoadRow*>& rows, std::size_t most) {
  return in_columns(title, report_heading(report), rows.size(), most,
                    [&](std::size_t i) { return report_cells(report, *rows[i]); });
}

std::string zones_in_columns(const RoadReport& report, std::string_view title,
                             const std::vector<ZoneChange>& zones, std::size_t most) {
  const std::string_view unit = report.cost_unit();
  ReportCells heading{"demand", "cut off", unit.empty() ? "extra cost" : fmt::format("extra cost ({})", unit),
                      "origin"};
  return in_columns(title, std::move(heading), zones.size(), most, [&](std::size_t i) {
    const ZoneChange& zone = zones[i];
    return ReportCells{figure_words(zone.demand), figure_words(zone.cut_off), figure_words(zone.extra_cost),
                       printable(zone.zone)};
  });
}

std::string comparison_in_columns(const RoadReport& report, const Comparison& comparison, std::size_t most) {
  const auto rows_at = [&](const std::vector<std::size_t>& positions) {
    std::vector<const RoadRow*> rows;
    rows.reserve(positions.size());
    for (const std::size_t i : positions) rows.push_back(&report.rows[i]);
    return rows;
  };
  std::vector<const RoadRow*> added;
  for (const RoadRow& row : report.rows) {
    if (row.is_new) added.push_back(&row);
  }
  const auto removed_cells = [&](std::size_t i) {
    const RemovedLink& link = comparison.removed[i];
    return ReportCells{printable(link.key.road), printable(link.key.from_node), printable(link.key.to_node),
                       figure_words(link.flow), printable(link.name)};
  };
  const ReportCells removed_heading{std::string(road_word(report.graph())), "from", "to", "unchanged flow",
                                    report.graph().has_ways() ? "name" : ""};

  // What is left of a cost by rounding, or by the gap, is no change.
  const double noise = std::max(report.total("gap").value_or(0), 1e-12) * report.total("cost").value_or(0) /
                       static_cast<double>(comparison.zones.size() + 1);
  std::vector<ZoneChange> worse = comparison.zones, better = comparison.zones;
  std::erase_if(worse, [&](const ZoneChange& zone) { return zone.cut_off == 0 && zone.extra_cost <= noise; });
  std::erase_if(better,
                [&](const ZoneChange& zone) { return zone.cut_off > 0 || zone.extra_cost >= -noise; });
  std::ranges::reverse(better);

  return ranking_in_columns(report, "The new links", added, most) +
         in_columns("The removed links", removed_heading, comparison.removed.size(), most, removed_cells) +
         ranking_in_columns(report, "The roads that gain most traffic", rows_at(comparison.gaining), most) +
         ranking_in_columns(report, "The roads that lose most traffic", rows_at(comparison.losing), most) +
         zones_in_columns(report, "The origins whose trips lose most", worse, most) +
         zones_in_columns(report, "The origins whose trips gain most", better, most);
}

}  // namespace

std::string report_table(const RoadReport& report, std::size_t rows) {
  std::vector<const RoadRow*> ranked;
  ranked.reserve(report.rows.size());
  for (const RoadRow& row : report.rows_of_note()) ranked.push_back(&row);
  const std::string totals = totals_in_words(report);
  if (report.kind == ReportKind::detours)
    return totals +
           ranking_in_columns(report, "Its roads in order, each closed alone", ranked, ranked.size());
  if (report.comparison) return totals + comparison_in_columns(report, *report.comparison, rows);
  if (report.kind == ReportKind::flows)
    return totals + ranking_in_columns(report, "The largest flows", ranked, rows);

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
