#include "weights/supply.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "weights/link_finder.hpp"

namespace ksp {
namespace {

/// The Bureau of Public Roads' own.
constexpr double kDefaultB = 0.15, kDefaultPower = 4;

double figure_or(double figure, double otherwise) { return std::isnan(figure) ? otherwise : figure; }

RoadClass class_of_arc(const Graph& graph, ArcId arc) { return graph.labels.way_class[graph.way(arc)]; }

double default_lanes(const Graph& graph, ArcId arc) {
  const WayFlags flags = graph.labels.way_flags[graph.way(arc)];
  const bool is_carriageway = !graph.is_open(opposite(arc)) && (flags & way_flag::kLink) == 0;
  return class_of_arc(graph, arc) <= RoadClass::trunk && is_carriageway ? 2 : 1;
}

double open_share(const Graph& graph, ArcId arc) {
  return !graph.labels.node_signal.empty() && graph.labels.node_signal[graph.head(arc)]
             ? graph.settings()->capacity.green_share
             : 1;
}

/// The file's own figure, unless an edit has changed the cost that was rounded from it.
double free_time_of(const Weights& timed, ArcId arc) {
  constexpr double kRounding = 0.501;
  const double stored = timed.in_units(timed.arc(arc));
  const double own = timed.graph().link_figures.of(LinkFigure::free_time)[arc];
  return std::abs(own - stored) <= kRounding * timed.in_units(1) ? own : stored;
}

/// Has kNoFigure for a capacity that is not known.
LinkSupply own_supply(const Weights& timed, ArcId arc) {
  const Graph& graph = timed.graph();
  const auto own = [&](LinkFigure figure, double otherwise) {
    return figure_or(figure_of(graph, arc, figure), otherwise);
  };
  return {.free_time = free_time_of(timed, arc),
          .capacity = own(LinkFigure::capacity, kNoFigure),
          .b = own(LinkFigure::b, kDefaultB),
          .power = own(LinkFigure::power, kDefaultPower),
          .toll = own(LinkFigure::toll, 0),
          .length = own(LinkFigure::length, graph.has_lengths() ? metres(graph.length(arc)) / 1000 : 0),
          .lanes = own(LinkFigure::lanes, 1)};
}

void override_supply(LinkSupply& supply, const CapacityRow& row, double open) {
  if (row.lanes > 0) {
    supply.capacity *= row.lanes / (supply.lanes > 0 ? supply.lanes : 1);
    supply.lanes = row.lanes;
  }
  supply.capacity =
      figure_or(row.capacity, figure_or(row.lane_capacity * supply.lanes * open, supply.capacity));
  supply.b = figure_or(row.b, supply.b);
  supply.power = figure_or(row.power, supply.power);
  supply.toll = figure_or(row.toll, supply.toll);
}

/// Calls `visit(ArcId, const CapacityRow&)` for the rows of classes, then of whole roads, then of links.
template <class Visit>
void for_each_override(const Graph& graph, const std::vector<CapacityRow>& rows,
                       std::vector<std::string>& warnings, Visit visit) {
  std::array<std::vector<const CapacityRow*>, index(RoadClass::ferry) + 1> by_class;
  for (const CapacityRow& row : rows) {
    if (!row.road_class) continue;
    if (!graph.from_osm())
      throw UsageError(
          "capacities: only an OpenStreetMap graph has classes of road; give them by arc or link");
    by_class.at(index(*row.road_class)).push_back(&row);
  }
  for (const auto arc : ids<ArcId>(graph.from_osm() ? graph.arc_count() : 0)) {
    for (const CapacityRow* row : by_class.at(index(class_of_arc(graph, arc)))) visit(arc, *row);
  }
  LinkFinder finder(graph);
  for (const bool whole_roads : {true, false}) {
    for (const CapacityRow& row : rows) {
      if (row.road_class || row.link.is_whole_road() != whole_roads) continue;
      const std::vector<ArcId> arcs = finder.find(row.link);
      // The pieces of a link that this import has split share its toll.
      CapacityRow each = row;
      if (row.link.has_nodes() && !row.link.road.empty() && arcs.size() > 1)
        each.toll /= static_cast<double>(arcs.size());
      for (const ArcId arc : arcs) visit(arc, each);
    }
  }
  finder.warn_of_unmatched("capacity", warnings);
}

[[noreturn]] void refuse_lacking_capacities(const Graph& graph, const std::vector<ArcId>& lacking) {
  std::string_view cause = "a capacity must be more than 0";
  if (graph.profile == Profile::bike || graph.profile == Profile::foot) {
    cause = "the default capacities are for cars and trucks";
  } else if (!has_capacities(graph)) {
    cause = graph.from_osm() ? "an older release of ksp made this graph, so import its map again"
                             : "the graph's file had none, or an older release of ksp imported it";
  }
  throw UsageError(
      fmt::format("{} no usable capacity, {}{}: {}. A file of capacities can give them",
                  lacking.size() == 1 ? "1 link has" : fmt::format("{} links have", lacking.size()),
                  lacking.size() == 1 ? "" : "the first being ",
                  link_words(graph, key_of_link(graph, lacking.front())), cause));
}

}  // namespace

bool has_capacities(const Graph& graph) {
  return !graph.link_figures.of(graph.from_osm() ? LinkFigure::lanes : LinkFigure::capacity).empty();
}

double figure_of(const Graph& graph, ArcId arc, LinkFigure figure) {
  if (!graph.from_osm() || !has_capacities(graph)) return graph.link_figures.of(figure)[arc];
  if (figure != LinkFigure::lanes && figure != LinkFigure::capacity) return kNoFigure;
  const double lanes = figure_or(graph.link_figures.of(LinkFigure::lanes)[arc], default_lanes(graph, arc));
  if (figure == LinkFigure::lanes) return lanes;
  const std::vector<double>& by_class = graph.settings()->capacity.lane_vehicles;
  const std::size_t road_class = index(class_of_arc(graph, arc));
  if (road_class >= by_class.size()) return std::numeric_limits<double>::infinity();
  return lanes * by_class[road_class] * open_share(graph, arc);
}

IdVector<ArcId, LinkSupply> link_supplies(const Weights& weights, const CapacitySettings& settings,
                                          std::vector<std::string>& warnings) {
  if (!std::isfinite(settings.factor) || settings.factor <= 0)
    throw UsageError(fmt::format("capacity-factor must be more than 0, not {}", settings.factor));
  const Graph& graph = weights.graph();
  const Weights timed(graph, Metric::time, weights.figures());
  const auto is_open = [&](ArcId arc) { return timed.arc(arc) < kInfinite; };
  IdVector<ArcId, LinkSupply> supplies(graph.arc_count());
  for (const auto arc : supplies.ids()) {
    if (is_open(arc)) supplies[arc] = own_supply(timed, arc);
  }
  std::vector<bool> stated(graph.arc_count());
  for_each_override(graph, settings.overrides, warnings, [&](ArcId arc, const CapacityRow& row) {
    if (is_open(arc)) override_supply(supplies[arc], row, open_share(graph, arc));
    if (!std::isnan(row.capacity) || !std::isnan(row.lane_capacity)) stated[index(arc)] = true;
  });

  std::vector<ArcId> lacking;
  bool by_default = false;
  for (const auto arc : supplies.ids()) {
    LinkSupply& supply = supplies[arc];
    const bool never_rises = supply.free_time == 0 || supply.b == 0 || std::isinf(supply.capacity);
    supply.capacity = never_rises ? 0 : supply.capacity * settings.factor;
    if (never_rises) continue;
    if (!(supply.capacity > 0)) lacking.push_back(arc);
    by_default = by_default || (graph.from_osm() && !stated[index(arc)]);
  }
  if (!lacking.empty()) refuse_lacking_capacities(graph, lacking);
  if (by_default) {
    warnings.emplace_back(
        "OpenStreetMap has no capacities, so these are defaults for an hour, by each road's class, lanes and "
        "signals; a file of capacities overrides them");
  }
  return supplies;
}

}  // namespace ksp
