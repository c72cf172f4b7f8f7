#include "routing/router.hpp"

#include <fmt/core.h>

#include <chrono>

#include "base/limits.hpp"
#include "describe/blocked.hpp"
#include "routing/route_search.hpp"
#include "routing/snapping/fragments.hpp"
#include "routing/snapping/homes.hpp"
#include "routing/snapping/locate.hpp"
#include "routing/snapping/snap_hints.hpp"
#include "routing/snapping/snapping.hpp"

namespace ksp {
namespace {

using SearchClock = std::chrono::steady_clock;

double milliseconds_since(SearchClock::time_point start) {
  return std::chrono::duration<double, std::milli>(SearchClock::now() - start).count();
}

void give_up(Answer& answer) {
  answer.status = Status::gave_up;
  answer.ended = Ended::work_limit;
  answer.message = "the search reached its work limit before it found a route";
}

std::vector<Place> by_local_roads(std::vector<Place> places) {
  for (Place& place : places) place.by_local_roads = true;
  return places;
}

Answer snapped_answer(std::span<const Waypoint> points, const Options& options,
                      const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt = {}) {
  validate(options);
  Answer answer{.metric = weights->metric(),
                .algorithm = options.algorithm,
                .diverse = options.diverse,
                .weights = weights};
  snap_all(*weights, points, options, answer, interrupt);
  return answer;
}

void mark_blocked(std::span<const Waypoint> points, const Options& options, Budget& budget, Answer& answer) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    Place& place = answer.places[i];
    if (!points[i].pinned) place.blocked_by = blockage_of(*answer.weights, points[i], place, options, budget);
    if (!place.blocked_by || !options.blocked_has_no_route) continue;
    answer.status = Status::no_route;
    answer.message = blocked_words(waypoint_role(i, points.size()), *place.blocked_by);
  }
}

/// The overlaps of more could reach the default work limit, which must then end the list.
constexpr std::size_t kMostRoutesWithoutOverlaps = 1000;

void set_path_sizes(Answer& answer, OverlapMeter& meter) {
  const std::vector<double> path_sizes = meter.path_sizes();
  for (std::size_t i = 0; i < answer.routes.size(); ++i) answer.routes[i].path_size = path_sizes[i];
}

}  // namespace

struct Router::Impl {
  explicit Impl(const Graph& graph) : workspace(graph), meter(graph) {}

  /// Searches as far as the best route. The options must outlive the query.
  Answer begin_by_clock(std::span<const Waypoint> points, const Options& options,
                        const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt);
  /// The same, with every point snapped under these weights.
  Answer begin(std::span<const Waypoint> points, const Options& options,
               const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt);

  Workspace workspace;
  OverlapMeter meter;
  RouteMeasurer measurer;
  std::deque<BoundsMemory> bounds_memory;
  /// Those of a query that outlasts the call that began it.
  Options streamed_options;
  std::optional<RouteSearch> query;
};

Answer Router::Impl::begin(std::span<const Waypoint> points, const Options& options,
                           const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt) {
  query.reset();
  if (points.size() < 2 || points.size() > limits::kWaypoints) {
    throw UsageError(fmt::format("a query takes from 2 to {} points, start and destination included, not {}",
                                 limits::kWaypoints, points.size()));
  }
  std::vector<Waypoint> headed;
  if (options.heading && !points.front().pinned && weights->graph().has_turns()) {
    headed.assign(points.begin(), points.end());
    headed.front() = with_heading(weights->graph(), points.front(), *options.heading);
    points = headed;
  }
  Answer answer = snapped_answer(points, options, weights, interrupt);
  if (answer.status != Status::ok) return answer;

  Budget moving(options.limit_beside_search(), interrupt);
  leave_traps(*weights, points, options, answer.places, moving);
  std::vector<Place> places = answer.places;
  const auto search_between = [&](const std::vector<Place>& tried) {
    const auto begun = SearchClock::now();
    query.emplace(weights, tried, options, interrupt, workspace, meter, measurer, bounds_memory);
    answer.search_ms += milliseconds_since(begun);
    if (query->may_have_route()) answer.places = tried;
    return query->may_have_route();
  };
  const auto search = [&] {
    if (search_between(places)) return true;
    const bool local_roads_may_help =
        weights->graph().has_turns() && std::ranges::any_of(places, &Place::at_junction);
    return local_roads_may_help && search_between(by_local_roads(places));
  };
  bool routed = search();
  if (!routed) {
    Fragments fragments(*weights, points, options, places, moving);
    while (!routed && fragments.move_one()) routed = search();
  }
  if (!routed) {
    answer.status = Status::no_route;
    answer.message = fmt::format("no legal route leads from the start{} to the destination{}",
                                 points.size() > 2 ? " by way of the stops" : "",
                                 weights->edited() ? " with these closures" : "");
  }
  mark_blocked(points, options, moving, answer);
  if (routed ? !query->has_route() : moving.spent()) give_up(answer);
  query->describe(answer);
  return answer;
}

/// A point belongs on a road that is open when the route gets there, which only a first search can tell.
Answer Router::Impl::begin_by_clock(std::span<const Waypoint> points, const Options& options,
                                    const std::shared_ptr<const Weights>& weights,
                                    const Interrupt& interrupt) {
  Answer first = begin(points, options, weights, interrupt);
  if (!query || query->moments().empty() || first.status == Status::gave_up) return first;
  const std::vector<Moment> moments = query->moments();
  Options frozen{.k = 1, .situation = options.situation};
  frozen.radius_m = options.radius_m;
  frozen.heading = options.heading;
  std::vector<Waypoint> moved(points.begin(), points.end());
  bool searched = false;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto then = options.timeline->at(moments[i]);
    if (points[i].pinned || then == options.timeline->at(options.timeline->anchor())) continue;
    const Place& used = first.places[i];
    const Answer nearest = snapped_answer(points.subspan(i, 1), frozen, then, interrupt);
    if (first.status == Status::ok && (nearest.places.empty() || nearest.places.front().same_spot(used)))
      continue;
    frozen.situation = options.situation.at(moments[i]);
    const Answer probe = begin(points, frozen, then, interrupt);
    query.reset();
    searched = true;
    if (probe.status == Status::ok) moved[i].pinned = std::make_shared<const Place>(probe.places[i]);
  }
  if (!searched) return first;
  Answer second = begin(moved, options, weights, interrupt);
  if (second.status == Status::ok) return second;
  return begin(points, options, weights, interrupt);
}

Router::Router(const Graph& graph) : impl_(std::make_unique<Impl>(graph)) {}
Router::~Router() = default;
Router::Router(Router&&) noexcept = default;
Router& Router::operator=(Router&&) noexcept = default;

Answer Router::start(std::span<const Waypoint> points, const Options& options,
                     const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt) {
  impl_->query.reset();
  impl_->streamed_options = options;
  return impl_->begin_by_clock(points, impl_->streamed_options, weights, interrupt);
}

std::optional<Route> Router::next() {
  auto& query = impl_->query;
  if (!query) return std::nullopt;
  query->renew_budget();
  auto itinerary = query->next();
  if (!itinerary) return std::nullopt;
  Route route = query->measure(*std::move(itinerary));
  query->add_overlap(route);
  return route;
}

Ended Router::ended() const { return impl_->query ? impl_->query->ended() : Ended::exhausted; }

Answer Router::route(std::span<const Waypoint> points, const Options& options,
                     const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt) {
  Answer answer = impl_->begin_by_clock(points, options, weights, interrupt);
  auto& query = impl_->query;
  if (answer.status == Status::ok) {
    const auto begun = SearchClock::now();
    std::vector<Itinerary> found;
    while (found.size() < options.k) {
      auto itinerary = query->next();
      if (!itinerary) break;
      found.push_back(*std::move(itinerary));
    }
    answer.search_ms += milliseconds_since(begun);
    answer.ended = found.size() == options.k && query->is_proved() ? Ended::count : query->ended();
    query->describe(answer);
    answer.routes.reserve(found.size());
    answer.lacks_overlaps =
        options.overlaps_on_demand && !options.work_limit && found.size() <= kMostRoutesWithoutOverlaps;
    for (Itinerary& itinerary : found) {
      if (query->overlaps_reached_limit()) {
        answer.ended = Ended::work_limit;
        break;
      }
      Route& route = answer.routes.emplace_back(query->measure(std::move(itinerary)));
      if (!answer.lacks_overlaps) query->add_overlap(route);
    }
    if (!answer.lacks_overlaps) set_path_sizes(answer, impl_->meter);
  }
  query.reset();
  return answer;
}

void Router::add_overlaps(Answer& answer) {
  impl_->query.reset();
  impl_->meter.measure_all(*answer.weights, answer.routes);
  answer.lacks_overlaps = false;
}

void Router::add_hints(std::span<const Waypoint> points, const Options& options, Answer& answer,
                       const Interrupt& interrupt) {
  impl_->query.reset();
  if (answer.routes.empty()) return;
  Budget budget(options.work_limit.value_or(kInfinite), interrupt);
  // They compare costs under the answer's weights.
  if (std::ranges::any_of(answer.routes.front().legs, [](const Leg& leg) { return !leg.timed.empty(); }))
    return;
  for (std::string& hint : snap_hints(points, answer, options, budget, impl_->workspace))
    answer.hints.push_back(std::move(hint));
}

std::vector<Place> Router::nearest(const Waypoint& point, std::size_t count, const Options& options,
                                   const std::shared_ptr<const Weights>& weights) {
  impl_->query.reset();
  std::vector<Place> places = snapped_answer({&point, 1}, options, weights).places;
  if (places.empty() || !std::holds_alternative<LatLon>(point.where)) return places;
  places.clear();
  NearbyPlaces nearby(*weights, point, options);
  while (places.size() < count) {
    const auto place = nearby.next();
    if (!place) break;
    places.push_back(*place);
  }
  return places;
}

}  // namespace ksp
