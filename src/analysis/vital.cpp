#include "analysis/vital.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <memory>
#include <utility>

#include "analysis/replacement_paths.hpp"
#include "describe/measure.hpp"
#include "graph/way_flags.hpp"

namespace ksp {
namespace {

/// Positions in Figures.
constexpr std::size_t kExtraCost = 0, kCutOff = 1, kBestRouteFlow = 2;

/// The roads of a pair's best route in the order driven, and the best path without each.
struct Closures {
  std::vector<RoadId> roads;
  std::vector<Path> detours;
};

bool same_ends(const Trip& a, const Trip& b) {
  const auto state_of = &Seed::state;
  return std::ranges::equal(a.goals, b.goals, {}, &Goal::state, &Goal::state) &&
         std::ranges::equal(seeds_of(a, Side::from_start), seeds_of(b, Side::from_start), {}, state_of,
                            state_of);
}

/// Closes the roads of one answer after another. For one thread.
class RoadCloser {
 public:
  RoadCloser(const Graph& graph, const Roads& roads)
      : roads_(roads), seen_(roads.count()), paths_(graph, roads) {}

  Closures close_each(const Answer& answer, bool with_arcs) {
    if (answer.places.size() != 2) throw UsageError("vital roads are of trips without stops; leave out via");
    const std::vector<ArcId>& route = answer.routes.front().legs.front().arcs;
    Closures closures;
    seen_.clear();
    for (const ArcId arc : route) {
      if (seen_.insert(roads_.of(arc))) closures.roads.push_back(roads_.of(arc));
    }
    const Trip trip = make_trip(*answer.weights, answer.places.front(), answer.places.back());
    closures.detours = paths_.find(answer.weights, trip, route, closures.roads, with_arcs);
    try_local_roads(answer, trip, with_arcs, closures);
    return closures;
  }

 private:
  /// As a query does when it finds no route: a junction may then be reached by roads for local traffic.
  void try_local_roads(const Answer& answer, const Trip& first_try, bool with_arcs, Closures& closures) {
    std::vector<RoadId> cutting;
    for (std::size_t i = 0; i < closures.roads.size(); ++i) {
      if (closures.detours[i].cost >= kInfinite) cutting.push_back(closures.roads[i]);
    }
    if (cutting.empty()) return;
    std::array ends{answer.places.front(), answer.places.back()};
    for (Place& end : ends) end.by_local_roads = true;
    const Trip trip = make_trip(*answer.weights, ends.front(), ends.back());
    if (same_ends(trip, first_try)) return;

    std::vector<Path> found = paths_.find(answer.weights, trip, {}, cutting, with_arcs);
    auto next = found.begin();
    for (Path& detour : closures.detours) {
      if (detour.cost >= kInfinite) detour = std::move(*next++);
    }
  }

  const Roads& roads_;
  IdSet<RoadId> seen_;
  ReplacementPaths paths_;
};

/// A way by local roads may be the cheaper, though it is taken only for want of another.
Cost rise_in_cost(const Path& detour, const Route& best) {
  return detour.cost - std::min(detour.cost, best.cost);
}

}  // namespace

std::vector<std::string> ask_for_best_route(RouteRequest& request) {
  const Options& options = request.options();
  const bool wants_more = options.wants_different() || (options.k_given && options.k > 1);
  request.set("k", "1");
  if (!wants_more) return {};
  return {"k, diverse and choice-set are ignored: only each pair's best route counts"};
}

Vital::Vital(Planner planner, Together together)
    : Analysis(std::move(planner)), roads_(request().graph(), together) {
  const Graph& graph = request().graph();
  if (request().options().algorithm == Algorithm::vanhove_fack)
    throw UsageError("algorithm vanhove-fack is approximate, and vital roads need the very best route");
  if (together.bridges && !has_way_flagged(graph, way_flag::kBridge))
    warnings_.emplace_back(
        "the graph has no bridges to close together; one from an older release records none");
  if (together.tunnels && !has_way_flagged(graph, way_flag::kTunnel))
    warnings_.emplace_back("the graph has no tunnels to close together");
}

Analysis::Assessor Vital::make_assessor() const {
  const auto closer = std::make_shared<RoadCloser>(request().graph(), roads_);
  return [closer](const BatchRow& /*row*/, const PairResult& result, RunningSums& tally) {
    if (!result.routed()) return;
    const Volume demand = volume_of(result.pair.demand);
    const Route& best = result.answer.routes.front();
    tally.add(Total::cost, demand * best.cost);
    const auto [roads, detours] = closer->close_each(result.answer, false);
    for (std::size_t i = 0; i < roads.size(); ++i) {
      tally.add(index(roads[i]), kBestRouteFlow, demand);
      if (detours[i].cost >= kInfinite) {
        tally.add(index(roads[i]), kCutOff, demand);
      } else {
        tally.add(index(roads[i]), kExtraCost, demand * rise_in_cost(detours[i], best));
      }
    }
  };
}

std::vector<RoadRow> Vital::rows_for(const std::vector<RoadId>& wanted) const {
  const Graph& graph = request().graph();
  std::vector<RoadRow> rows(wanted.size());
  IdVector<RoadId, RoadRow*> row_of(roads_.count());
  for (std::size_t i = 0; i < wanted.size(); ++i) row_of[wanted[i]] = &rows[i];

  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    RoadRow* row = row_of[roads_.of(arc)];
    if (row == nullptr) continue;
    // Of an edge's two directions one stands for both, unless they belong to different ways.
    const ArcId other = opposite(arc);
    const bool preferred = request().weights()->permits(arc) == request().weights()->permits(other)
                               ? !is_backward(arc)
                               : request().weights()->permits(arc);
    if (preferred || roads_.of(other) != roads_.of(arc)) row->arcs.push_back(arc);
  }
  for (RoadRow& row : rows)
    std::ranges::stable_sort(row.arcs, {}, [&](ArcId arc) { return road_number(graph, arc); });
  return rows;
}

RoadReport Vital::report(const Sums& sums) const {
  RoadReport report = empty_report(ReportKind::vital, sums);
  report.figures = {"extra_cost", "cut_off", "flow"};
  std::vector<Sums::Entry> ranked = sums.entries;
  std::ranges::stable_sort(ranked, std::greater(), &Sums::Entry::figures);
  std::vector<RoadId> roads;
  roads.reserve(ranked.size());
  for (const Sums::Entry& entry : ranked) roads.push_back(static_cast<RoadId>(entry.key));

  report.rows = rows_for(roads);
  for (std::size_t i = 0; i < ranked.size(); ++i) {
    const Figures& figures = ranked[i].figures;
    report.rows[i].figures = {trip_costs_in(figures[kExtraCost], *report.weights), trips_in(figures[kCutOff]),
                              trips_in(figures[kBestRouteFlow])};
  }
  return report;
}

RoadReport Vital::detours(const Waypoint& from, const Waypoint& to) const {
  RoadReport report{.kind = ReportKind::detours,
                    .weights = request().weights(),
                    .figures = {"extra_cost", "cut_off", "detour_cost"},
                    .trip = request().route(from, to)};
  const Answer& trip = report.trip;
  report.changes = request().changes();
  report.warnings = request().warnings(trip);
  if (trip.routes.empty()) return report;
  const Graph& graph = report.graph();
  const Route& best = trip.routes.front();
  report.totals = {{"cost", trip.weights->in_units(best.cost)}};

  auto [roads, paths] = RoadCloser(graph, roads_).close_each(trip, true);
  report.rows = rows_for(roads);
  for (std::size_t i = 0; i < roads.size(); ++i) {
    RoadRow& row = report.rows[i];
    const Cost cost = paths[i].cost;
    if (cost >= kInfinite) {
      row.figures = {0, 1, std::numeric_limits<double>::quiet_NaN()};
      continue;
    }
    row.figures = {trip.weights->in_units(rise_in_cost(paths[i], best)), 0, trip.weights->in_units(cost)};
    row.detour =
        std::make_shared<Route>(measure_route(*trip.weights, trip.places, {cost, {std::move(paths[i])}}));
  }
  return report;
}

}  // namespace ksp
