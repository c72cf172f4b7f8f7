#include "analysis/road_report.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "analysis/roads.hpp"
#include "describe/details.hpp"
#include "output/antimeridian.hpp"

namespace ksp {
namespace {

void add_cut_line(Lines& lines, std::vector<FixedPoint> line) {
  Lines parts = cut_at_antimeridian(line);
  if (parts.empty()) return lines.push_back(std::move(line));
  std::ranges::move(parts, std::back_inserter(lines));
}

}  // namespace

std::optional<double> RoadReport::total(std::string_view name) const {
  const auto found =
      std::ranges::find(totals, name, [](const auto& entry) { return std::string_view(entry.first); });
  return found == totals.end() ? std::nullopt : std::optional(found->second);
}

std::span<const RoadRow> RoadReport::rows_of_note() const {
  if (kind != ReportKind::flows) return rows;
  return {rows.begin(), std::ranges::find_if(rows, &RoadRow::carries_nothing)};
}

std::string_view RoadReport::cost_unit() const {
  if (!graph().has_two_metrics()) return {};
  return weights->metric() == Metric::time ? "s" : "m";
}

Lines lines_of(const Graph& graph, const RoadRow& row) {
  Lines lines;
  if (!graph.has_coordinates()) return lines;
  std::multimap<NodeId, ArcId> left;
  std::set<NodeId> heads;
  for (const ArcId arc : row.arcs) {
    left.emplace(graph.tail(arc), arc);
    heads.insert(graph.head(arc));
  }
  const auto draw_from = [&](NodeId node) {
    std::vector<FixedPoint> line;
    for (auto next = left.find(node); next != left.end(); next = left.find(node)) {
      const ArcId arc = left.extract(next).mapped();
      for (std::size_t i = line.empty() ? 0 : 1; i < graph.shape_size(arc); ++i)
        line.push_back(graph.shape_node(arc, i).point);
      node = graph.head(arc);
    }
    if (!line.empty()) add_cut_line(lines, std::move(line));
  };
  // The loose ends first; what is then left is rings and branches.
  for (const ArcId arc : row.arcs) {
    if (!heads.contains(graph.tail(arc))) draw_from(graph.tail(arc));
  }
  while (!left.empty()) draw_from(left.begin()->first);
  return lines;
}

std::vector<std::int64_t> ways_of(const Graph& graph, const RoadRow& row) {
  std::vector<std::int64_t> ways;
  for (const ArcId arc : row.arcs) {
    const std::int64_t way = road_number(graph, arc);
    if (ways.empty() || ways.back() != way) ways.push_back(way);
  }
  return ways;
}

std::string_view name_of(const Graph& graph, const RoadRow& row) {
  if (row.arcs.size() == 1 || !graph.from_osm()) return street_of(graph, row.arcs.front());
  std::map<std::string_view, Centimetres> lengths;
  for (const ArcId arc : row.arcs) lengths[street_of(graph, arc)] += graph.length(arc);
  lengths.erase("");
  if (lengths.empty()) return {};
  return std::ranges::max_element(lengths, {}, [](const auto& entry) { return entry.second; })->first;
}

std::vector<ArcId> detour_roads(const Graph& graph, const RoadRow& row) {
  std::vector<ArcId> arcs;
  if (!row.detour) return arcs;
  for (const ArcId arc : row.detour->legs.front().arcs) {
    if (arcs.empty() || road_number(graph, arcs.back()) != road_number(graph, arc)) arcs.push_back(arc);
  }
  return arcs;
}

Lines detour_lines(const RoadReport& report, const RoadRow& row) {
  Lines lines;
  if (!row.detour || !report.graph().has_coordinates()) return lines;
  std::vector<FixedPoint> line;
  geometry(report.trip, *row.detour, line);
  add_cut_line(lines, std::move(line));
  return lines;
}

}  // namespace ksp
