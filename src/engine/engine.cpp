#include "engine/engine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <numeric>
#include <optional>
#include <utility>

#include "base/error.hpp"
#include "places/place_words.hpp"
#include "places/waypoints.hpp"
#include "routing/snapping/snapping.hpp"

namespace ksp {

namespace {

/// How long queries wait for a scenario that is being prepared, before they go on without.
constexpr std::chrono::seconds kPreparingPatience(1);

std::shared_ptr<const Graph> shared_graph(Graph graph) {
  auto shared = std::make_shared<Graph>(std::move(graph));
  shared->self = shared;
  return shared;
}

}  // namespace

PreparedGraph prepare_graph(const Graph& graph, RouteRequest request, const Interrupt& interrupt) {
  if (request.options().situation != Situation{}) {
    throw UsageError("a vehicle or a time cannot be built into a graph; give them with each query");
  }
  request.set("metric", name_of(Metric::time));
  return prepare_graph(graph, [&] { return scenario_for(graph, request, interrupt); });
}

Engine::Engine(Graph graph, Preparing preparing)
    : graph_(shared_graph(std::move(graph))),
      routers_(std::make_shared<RouterPool>(*graph_)),
      gazetteer_(std::make_shared<Gazetteer>(graph_)),
      preparing_(preparing),
      scenarios_(*graph_),
      variants_(*graph_, preparing) {}

Planner Engine::planner(const RouteRequest& request, const std::function<void()>& before_long_work,
                        const Interrupt& interrupt) const {
  validate(request.options());
  const auto variant = variants_.get(request.options().situation, request.options().metric, before_long_work);
  Planner prepared = (variant ? *variant : *this).prepare_on_own_graph(request, before_long_work, interrupt);
  // A name means one point, whatever the vehicle and the time.
  prepared.gazetteer_ = gazetteer_;
  for (Waypoint& stop : prepared.stops_) stop = looked_up(std::move(stop), *gazetteer_);
  return prepared;
}

Planner Engine::prepare_on_own_graph(const RouteRequest& request,
                                     const std::function<void()>& before_long_work,
                                     const Interrupt& interrupt) const {
  Planner result(routers_, request, *scenarios_.get(request, before_long_work, interrupt));
  SharedHierarchy& hierarchy = *result.hierarchy_;
  if (preparing_ == Preparing::for_all_queries && gains_by_preparing(result.scenario_) && hierarchy.pays()) {
    if (before_long_work && !hierarchy.begun()) before_long_work();
    result.scenario_.weights = hierarchy.prepared(interrupt, kPreparingPatience);
  }
  return result;
}

Planner::Planner(std::shared_ptr<RouterPool> routers, const RouteRequest& request,
                 const SharedScenario& shared)
    : routers_(std::move(routers)),
      options_(request.options()),
      stops_(request.stops()),
      scenario_(shared.scenario),
      hierarchy_(shared.hierarchy),
      warnings_(idle_option_warnings(options_, graph())) {
  for (const auto* more : {&request.warnings(), &shared.scenario.warnings}) {
    warnings_.insert(warnings_.end(), more->begin(), more->end());
  }
}

std::string work_limit_warning(std::size_t routes) {
  return fmt::format("the search reached its work limit after {} route{}; a higher limit may find more",
                     routes, routes == 1 ? "" : "s");
}

std::vector<std::string> Planner::warnings(const Answer& answer) const {
  std::vector<std::string> all = warnings_;
  if (answer.ended == Ended::work_limit) all.push_back(work_limit_warning(answer.routes.size()));
  all.insert(all.end(), answer.hints.begin(), answer.hints.end());
  for (std::string& warning : shared_name_warnings(answer)) all.push_back(std::move(warning));
  return all;
}

OutputSettings Planner::output(Format format, const Answer& answer) const {
  OutputSettings settings = output_settings(format, options_, scenario());
  settings.warnings = warnings(answer);
  return settings;
}

std::vector<Waypoint> Planner::with_stops(const Waypoint& from, const Waypoint& to) const {
  std::vector<Waypoint> points;
  points.reserve(stops_.size() + 2);
  points.push_back(looked_up(from, *gazetteer_));
  points.insert(points.end(), stops_.begin(), stops_.end());
  points.push_back(looked_up(to, *gazetteer_));
  return points;
}

Answer Planner::route_by(const Options& options, std::span<const Waypoint> points,
                         const Interrupt& interrupt) const {
  Answer answer = routers_->route(points, options, scenario(), interrupt);
  if (gains_by_preparing(scenario_)) hierarchy_->count_lost(steps_lost(answer));
  return answer;
}

Answer Planner::hinted_route_by(const Options& options, std::span<const Waypoint> points,
                                const Interrupt& interrupt) const {
  Answer answer = route_by(options, points, interrupt);
  Router router = routers_->take();
  router.add_hints(points, options, answer, interrupt);
  routers_->give_back(std::move(router));
  return answer;
}

Answer Planner::route(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt) const {
  return hinted_route_by(options_, with_stops(from, to), interrupt);
}

Answer Planner::route_without_hints(const Waypoint& from, const Waypoint& to,
                                    const Interrupt& interrupt) const {
  return route_by(options_, with_stops(from, to), interrupt);
}

Answer Planner::route_before_overlaps(const Waypoint& from, const Waypoint& to,
                                      const Interrupt& interrupt) const {
  Options options = options_;
  options.overlaps_on_demand = true;
  return hinted_route_by(options, with_stops(from, to), interrupt);
}

void Planner::add_overlaps(Answer& answer) const {
  if (!answer.lacks_overlaps) return;
  Router router = routers_->take();
  router.add_overlaps(answer);
  routers_->give_back(std::move(router));
}

Scenario Planner::prepared_scenario(const Interrupt& interrupt) const {
  Scenario prepared = scenario_;
  if (gains_by_preparing(scenario_)) prepared.weights = hierarchy_->prepared(interrupt);
  return prepared;
}

std::unique_ptr<RouteStream> Planner::stream(const Waypoint& from, const Waypoint& to,
                                             const Interrupt& interrupt) const {
  return std::make_unique<RouteStream>(routers_, with_stops(from, to), options_, scenario(), interrupt);
}

Answer Planner::nearest(const Waypoint& given, std::size_t count) const {
  const Waypoint point = looked_up(given, *gazetteer_);
  if (count == 0) throw UsageError("count must be at least 1, not 0");
  Answer answer{.metric = scenario().weights->metric(), .weights = scenario().weights};
  Router router = routers_->take();
  answer.places = router.nearest(point, count, options_, scenario());
  routers_->give_back(std::move(router));
  if (point.name) answer.names.assign(answer.places.size(), point.name);
  // For the reason why there is none.
  if (answer.places.empty()) snap_all(*answer.weights, {&point, 1}, options_, answer);
  return answer;
}

Table Planner::table(const std::vector<Waypoint>& sources, const std::vector<Waypoint>& targets,
                     const Interrupt& interrupt) const {
  if (sources.size() * targets.size() > limits::kTableCells) {
    throw UsageError(fmt::format("a table of {} by {} is past the limit of {} cells", sources.size(),
                                 targets.size(), limits::kTableCells));
  }
  std::vector<Waypoint> points = sources;
  points.insert(points.end(), targets.begin(), targets.end());
  for (Waypoint& point : points) point = looked_up(std::move(point), *gazetteer_);
  std::vector<std::size_t> positions(points.size());
  std::iota(positions.begin(), positions.end(), std::size_t{0});
  const std::span<const std::size_t> all(positions);
  return table(points, all.first(sources.size()), all.last(targets.size()), true, interrupt);
}

Table Planner::table(std::span<const Waypoint> points, std::span<const std::size_t> sources,
                     std::span<const std::size_t> targets, bool with_lengths,
                     const Interrupt& interrupt) const {
  if (!stops_.empty()) throw UsageError("a table has no stops; leave out via");
  if (options_.heading) throw UsageError("a table has no one start; leave out heading");
  Router router = routers_->take();
  // Unprepared, each target may take a search of the whole graph.
  const bool pays = targets.size() * graph().state_count() > steps_to_prepare(graph());
  Table table = router.table(points, sources, targets, with_lengths, options_,
                             pays ? prepared_scenario(interrupt) : scenario_, interrupt);
  routers_->give_back(std::move(router));
  if (table.snapped.ended == Ended::work_limit) {
    table.snapped.status = Status::gave_up;
    table.snapped.message = "the search reached its work limit before the table was full";
  }
  return table;
}

BatchReport Planner::batch(const RowSource& source, const std::function<RowHandler()>& make_handler,
                           BatchSettings settings, std::size_t first_row) const {
  const RowSource rows_with_stops = [&] {
    std::optional<BatchRow> row = source();
    if (!row || !row->fault.empty()) return row;
    try {
      for (Waypoint& point : row->points) {
        if (point.text_is != PointText::node) point = looked_up(point, *gazetteer_);
      }
      row->points.insert(row->points.end() - 1, stops_.begin(), stops_.end());
    } catch (const UsageError& error) {
      row->fault = error.what();
    }
    return row;
  };

  BatchReport report;
  std::mutex report_mutex;
  const auto make_reporting_handler = [&]() -> RowHandler {
    return [&, handle = make_handler()](const BatchRow& row, Answer answer, const Deliver& deliver) {
      {
        const std::lock_guard lock(report_mutex);
        report.add(row, answer);
      }
      handle(row, std::move(answer), deliver);
    };
  };

  if (first_row > 0) settings.prepare_after_steps = 0;
  settings.prepare = [&] { return prepared_scenario({}); };
  report.finished = run_batch(options_, scenario_, rows_with_stops, make_reporting_handler, settings);
  return report;
}

}  // namespace ksp
