#include "engine/engine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "base/error.hpp"
#include "describe/blocked.hpp"
#include "places/place_words.hpp"
#include "places/waypoints.hpp"
#include "routing/snapping/snapping.hpp"
#include "weights/prepared.hpp"

namespace ksp {

PreparedGraph prepare_graph(const Graph& graph, const RouteRequest& request, const Interrupt& interrupt) {
  const Options& options = request.options();
  if (options.situation != Situation{} || options.edits.top_kmh || !options.prefers_quiet_roads) {
    throw UsageError("a vehicle or a time cannot be built into a graph; give them with each query");
  }
  EditReport report;
  const auto edit = [&](const Weights& weights) {
    return with_requested_edits(weights, request, report, interrupt);
  };
  Graph prepared = prepared_graph(graph, edit);
  return {std::move(prepared), std::move(report.warnings)};
}

Engine::Engine(const Graph& graph, Customising customising)
    : weights_(graph, customising), gazetteer_(std::make_shared<const Graph>(graph)) {}

Planner Engine::planner(const RouteRequest& request, const std::function<void()>& before_long_work,
                        const Interrupt& interrupt) const {
  validate(request.options());
  return {*this, request, weights_.get(request, before_long_work, interrupt)};
}

std::vector<std::string> Engine::keep_ready(const RouteRequest& request) const {
  const Planner ready = planner(request);
  ready.customise({});
  weights_.pin(ready.requested_->shared);
  return ready.warnings();
}

Planner::Planner(const Engine& engine, const RouteRequest& request,
                 std::shared_ptr<const RequestedWeights> requested)
    : engine_(&engine),
      options_(request.options()),
      stops_(request.stops()),
      requested_(std::move(requested)),
      warnings_(idle_option_warnings(options_, engine.graph())) {
  for (const auto* more : {&request.warnings(), &edit_report().warnings}) {
    warnings_.insert(warnings_.end(), more->begin(), more->end());
  }
  for (Waypoint& stop : stops_) stop = looked_up(std::move(stop));
  options_.timeline = options_.frozen ? nullptr : engine.weights_.timeline(options_.situation, *requested_);
  if (!weights()->figures().timed_speeds.empty())
    warnings_.emplace_back("the speeds by time of day are not applied: they need depart or arrive");
}

std::shared_ptr<const Weights> Planner::weights_for_work(std::uint64_t steps,
                                                         const Interrupt& interrupt) const {
  return requested_->shared->for_work(steps, interrupt);
}

Planner Planner::without_edits(WayFlags avoided) const {
  Options options = options_;
  options.edits = {};
  RouteRequest request(std::move(options), stops_);
  request.set("avoid", avoid_list(avoided));
  if (const auto kmh = options_.edits.top_kmh) request.set("top-speed", fmt::format("{}", *kmh));
  return engine_->planner(request);
}

Planner Planner::without_blocked_routes() const {
  Planner strict = *this;
  strict.options_.blocked_has_no_route = true;
  return strict;
}

Planner Planner::frozen() && {
  options_.frozen = true;
  options_.timeline = nullptr;
  return std::move(*this);
}

std::string work_limit_warning(std::size_t routes) {
  return fmt::format("the search reached its work limit after {} route{}; a higher limit may find more",
                     routes, routes == 1 ? "" : "s");
}

std::vector<std::string> Planner::warnings(const Answer& answer) const {
  std::vector<std::string> all = warnings_;
  if (answer.ended == Ended::work_limit) all.push_back(work_limit_warning(answer.routes.size()));
  for (std::string& warning : blocked_warnings(answer)) all.push_back(std::move(warning));
  const auto is_node = [](const Place& place) { return !place.asked; };
  if (!options_.approaches.empty() && std::ranges::any_of(answer.places, is_node))
    all.emplace_back(
        "approach is ignored for a point that is given as a node, which is on no side of a road");
  all.insert(all.end(), answer.hints.begin(), answer.hints.end());
  for (std::string& warning : shared_name_warnings(answer)) all.push_back(std::move(warning));
  return all;
}

OutputSettings Planner::output(Format format) const {
  OutputSettings settings = output_settings(format, options_, graph());
  settings.unmatched_speeds = edit_report().unmatched_speeds;
  return settings;
}

OutputSettings Planner::output(Format format, const Answer& answer) const {
  OutputSettings settings = output(format);
  settings.warnings = warnings(answer);
  return settings;
}

std::vector<Waypoint> Planner::with_stops(const Waypoint& from, const Waypoint& to) const {
  std::vector<Waypoint> points;
  points.reserve(stops_.size() + 2);
  points.push_back(looked_up(from));
  points.insert(points.end(), stops_.begin(), stops_.end());
  points.push_back(looked_up(to));
  add_sides(points);
  return points;
}

void Planner::add_sides(std::span<Waypoint> points) const {
  const bool one_for_each_stop =
      options_.approaches.size() > 1 && options_.approaches.size() == stops_.size();
  set_sides(one_for_each_stop ? points.subspan(1, stops_.size()) : points, options_.approaches, "approach");
}

Answer Planner::route_by(const Options& options, std::span<const Waypoint> points,
                         const Interrupt& interrupt) const {
  Answer answer = routers().route(points, options, requested_->shared->for_query(interrupt), interrupt);
  count_searched(answer);
  return answer;
}

void Planner::count_searched(const Answer& answer) const {
  const bool textbook =
      answer.algorithm == Algorithm::yen || answer.algorithm == Algorithm::martins_pascoal ||
      answer.algorithm == Algorithm::reoptimize || answer.algorithm == Algorithm::vanhove_fack;
  // Those use no hierarchy.
  if (!textbook) requested_->shared->count_searched(answer.settled);
}

Answer Planner::hinted_route_by(const Options& options, std::span<const Waypoint> points,
                                const Interrupt& interrupt) const {
  Answer answer = route_by(options, points, interrupt);
  Router router = routers().take();
  router.add_hints(points, options, answer, interrupt);
  routers().give_back(std::move(router));
  return answer;
}

Answer Planner::route(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt) const {
  return hinted_route_by(options_, with_stops(from, to), interrupt);
}

Answer Planner::route_without_hints(const Waypoint& from, const Waypoint& to,
                                    const Interrupt& interrupt) const {
  return route_by(options_, with_stops(from, to), interrupt);
}

Answer Planner::route_between(const Answer& earlier) const {
  std::vector<Waypoint> points;
  points.reserve(earlier.places.size());
  for (Place place : earlier.places) {
    place.by_local_roads = false;
    points.push_back({.pinned = std::make_shared<const Place>(std::move(place))});
  }
  Answer answer = route_by(options_, points, {});
  answer.names = earlier.names;
  return answer;
}

Answer Planner::route_before_overlaps(const Waypoint& from, const Waypoint& to,
                                      const Interrupt& interrupt) const {
  Options options = options_;
  options.overlaps_on_demand = true;
  return hinted_route_by(options, with_stops(from, to), interrupt);
}

void Planner::add_overlaps(Answer& answer) const {
  if (!answer.lacks_overlaps) return;
  Router router = routers().take();
  router.add_overlaps(answer);
  routers().give_back(std::move(router));
}

std::unique_ptr<RouteStream> Planner::stream(const Waypoint& from, const Waypoint& to,
                                             const Interrupt& interrupt) const {
  return std::make_unique<RouteStream>(requested_->routers, with_stops(from, to), options_,
                                       requested_->shared->for_query(interrupt), interrupt);
}

Answer Planner::nearest(const Waypoint& given, std::size_t count) const {
  const Waypoint point = looked_up(given);
  if (count == 0) throw UsageError("count must be at least 1, not 0");
  Answer answer{.metric = weights()->metric(), .weights = weights()};
  Router router = routers().take();
  answer.places = router.nearest(point, count, options_, weights());
  routers().give_back(std::move(router));
  if (point.name) answer.names.assign(answer.places.size(), point.name);
  // For the reason why there is none.
  if (answer.places.empty()) snap_all(*answer.weights, {&point, 1}, options_, answer);
  return answer;
}

Waypoint Planner::looked_up(Waypoint point) const {
  return ksp::looked_up(std::move(point), engine_->gazetteer());
}

void Planner::complete(BatchRow& row) const {
  for (Waypoint& point : row.points) {
    if (point.text_is != PointText::node) point = looked_up(point);
  }
  row.points.insert(row.points.end() - 1, stops_.begin(), stops_.end());
  add_sides(row.points);
}

BatchReport Planner::batch(const RowSource& source, const std::function<RowHandler()>& make_handler,
                           const BatchSettings& settings) const {
  // Changing weights only between rows makes even an answer's count of settled states the same on every run.
  std::shared_ptr<const Weights> current = weights();
  const BetweenRows customise_if_it_pays = [&](const Interrupt& stopped) {
    // One or two queries for different routes search as much as customising takes.
    current = weights_for_work(options_.wants_different() ? graph().state_count() : 0, stopped);
    return !current->hierarchy_exact() && requested_->shared->may_gain();
  };
  const auto answer_to = [&](BatchRow& row, Router& router, const Interrupt& stopped) {
    try {
      if (row.fault.empty()) {
        complete(row);
        return router.route(row.points, options_, current, stopped);
      }
    } catch (const UsageError& error) {
      row.fault = error.what();
    }
    return Answer{.status = Status::invalid, .message = row.fault};
  };

  BatchReport report;
  std::mutex report_mutex;
  const auto make_worker = [&] {
    return
        [&, router = Router(graph()), handle = make_handler()](BatchRow& row, const BatchTurn& turn) mutable {
          row.number = turn.number;
          Answer answer = answer_to(row, router, turn.stopped);
          // The search may have been cut short.
          if (answer.ended == Ended::work_limit && turn.stopped()) return;
          count_searched(answer);
          {
            const std::lock_guard lock(report_mutex);
            report.add(row, answer);
          }
          handle(row, std::move(answer), turn.deliver);
        };
  };
  report.finished = run_batch(std::cref(source), make_worker, settings, customise_if_it_pays);
  return report;
}

}  // namespace ksp
