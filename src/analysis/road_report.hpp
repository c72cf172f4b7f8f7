#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "describe/answer.hpp"
#include "output/formats.hpp"
#include "weights/link_key.hpp"

/// The result of an analysis: a row of figures for each road. docs/flows.md describes the columns.
namespace ksp {

namespace limits {
/// A map page draws this many rows, the most important.
inline constexpr std::size_t kRowsOnPage = 60'000;
}  // namespace limits

enum class ReportKind : std::uint8_t {
  /// A row is one direction between two junctions.
  flows,
  /// A row is a road.
  vital,
  /// A row is a road of one trip's best route.
  detours,
};

/// The positions of the figures of flows.
enum FlowFigure : std::uint8_t { kFlow, kLinkCost, kUnchangedFlow, kDifference };
/// Its position among the later figures at equilibrium.
inline constexpr std::size_t kVolumeToCapacity = 1;

struct RoadRow {
  /// For flows, the one arc. Otherwise an arc of each edge of the road, in order of their ways' ids.
  std::vector<ArcId> arcs;
  /// In the order of RoadReport::figures. NaN where there is none.
  std::array<double, 4> figures{};
  /// For detours: the best route without this road, if there is one.
  std::shared_ptr<const Route> detour;
  /// In the order of RoadReport::later_figures.
  std::array<double, 5> later_figures{};
  /// Whether an earlier run's graph lacked the link.
  bool is_new = false;

  /// For flows: neither run puts a trip on the link.
  bool carries_nothing() const { return figures[kFlow] == 0 && figures[kUnchangedFlow] == 0; }
};

using Lines = std::vector<std::vector<FixedPoint>>;

/// A link of an earlier run that this graph lacks.
struct RemovedLink {
  LinkKey key;
  std::string name;
  double flow = 0;
  Lines lines;
};

/// The trips from one origin that have a route in the unchanged run.
struct ZoneChange {
  std::string zone;
  double demand = 0;
  /// Trips times the rise in mean cost, of those that still have a route; and the demand that has none.
  double extra_cost = 0, cut_off = 0;
};

/// What a comparison of two runs adds to the rows.
struct Comparison {
  /// Positions in the rows: for each street the link that gains most, and the one that loses most.
  std::vector<std::size_t> gaining, losing;
  /// Those that lose most come first. Empty if the pairs' costs were not compared.
  std::vector<ZoneChange> zones;
  bool with_earlier_run = false;
  std::vector<RemovedLink> removed;
};

struct RoadReport {
  ReportKind kind = ReportKind::flows;
  std::shared_ptr<const Weights> weights;
  /// The names of the rows' figures.
  std::vector<std::string_view> figures;
  /// The most important first; for detours, in the order driven.
  std::vector<RoadRow> rows;
  std::vector<std::pair<std::string, double>> totals;
  /// For detours: the trip, with its best route.
  Answer trip;
  /// For flows: the names of the figures that come after `link`, which follows the geometry.
  std::vector<std::string_view> later_figures;
  /// Whether figures are written in full, rather than to nine decimals.
  bool all_digits = false;
  std::optional<Comparison> comparison;
  /// For the map page: Planner::changes(), and what the user is warned of.
  std::vector<std::string> changes, warnings;

  const Graph& graph() const { return weights->graph(); }
  /// Whether each row runs from one node to another.
  bool rows_have_ends() const { return kind == ReportKind::flows || !graph().from_osm(); }
  /// Whether each row lists its ways, since it may have several.
  bool rows_have_ways() const { return !rows_have_ends(); }
  bool tells_new_links() const { return comparison && comparison->with_earlier_run; }
  /// All but the links that carry nothing, which come last.
  std::span<const RoadRow> rows_of_note() const;
  std::optional<double> total(std::string_view name) const;
  /// "s", "m", or nothing for a plain graph.
  std::string_view cost_unit() const;
};

/// Where the row's road runs, in as few lines as may be, cut at 180°. Empty without coordinates.
Lines lines_of(const Graph& graph, const RoadRow& row);
/// The ids of its OSM ways, in order.
std::vector<std::int64_t> ways_of(const Graph& graph, const RoadRow& row);
/// The name that most of its length bears; may be empty.
std::string_view name_of(const Graph& graph, const RoadRow& row);
/// An arc of each road that the row's detour takes, in order and without immediate repeats.
std::vector<ArcId> detour_roads(const Graph& graph, const RoadRow& row);
/// Where that detour runs, cut at 180°. Empty without one, or without coordinates.
Lines detour_lines(const RoadReport& report, const RoadRow& row);

/// The formats of a report, with bars between.
inline constexpr std::string_view kReportFormats = "table|csv|json|geojson|html";
/// Throws UsageError for any other, and for one that needs coordinates when the graph has none.
void check_report_format(const Graph& graph, Format format);
/// Writes a whole document. A table shows the first `table_rows` of each ranking. Throws as that does.
void write_report(const RoadReport& report, Format format, const Sink& sink, std::size_t table_rows = 20);
/// The same as Format::table.
std::string report_table(const RoadReport& report, std::size_t rows);

/// To nine decimals, without trailing zeros. Nothing for NaN; it must not be infinite.
void append_figure(std::string& out, double figure);

}  // namespace ksp
