#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/batch.hpp"
#include "engine/batch_report.hpp"
#include "engine/route_request.hpp"
#include "engine/weights_cache.hpp"
#include "output/formats.hpp"
#include "places/gazetteer.hpp"
#include "routing/router_pool.hpp"

/// The one way into the engine, for the command line, HTTP, Python and C++ alike:
///
///     RouteRequest request;
///     request.set("k", "10");
///     const Planner planner = engine.planner(request);
///     const Answer answer = planner.route(from, to);
///     tell_the_user(planner.warnings(answer));
namespace ksp {

class Planner;

/// Does what can be done in parallel with a row's answer, and delivers the rest.
using RowHandler = std::function<void(const BatchRow& row, Answer answer, const Deliver& deliver)>;

struct PreparedGraph {
  Graph graph;
  std::vector<std::string> warnings;
};

/// The graph with the request's edits built in, for every metric. Throws Error.
PreparedGraph prepare_graph(const Graph& graph, const RouteRequest& request, const Interrupt& interrupt = {});

/// A graph, with the search memory and the weights that its requests reuse. Threads may share it.
class Engine {
 public:
  explicit Engine(const Graph& graph, Customising customising = Customising::in_turn);

  const Graph& graph() const { return weights_.graph(); }
  const Gazetteer& gazetteer() const { return gazetteer_; }
  const WeightsCache& weights_cache() const { return weights_; }
  /// Checks the request, and finds or makes its weights; for the two functions, see WeightsCache::get().
  /// Throws Error.
  Planner planner(const RouteRequest& request, const std::function<void()>& before_long_work = {},
                  const Interrupt& interrupt = {}) const;

  /// Gives the request's weights a hierarchy now, and keeps that for good. Returns the request's warnings.
  std::vector<std::string> keep_ready(const RouteRequest& request) const;

 private:
  friend Planner;
  mutable WeightsCache weights_;
  const Gazetteer gazetteer_;
};

/// A request on one graph, ready for any starts and destinations. Threads may share it; its Engine must
/// outlive it. The queries are those of Router, which describes them, but a waypoint may also be a name.
/// An unknown one throws UsageError, or in a batch makes its row invalid.
class Planner {
 public:
  const Graph& graph() const { return weights()->graph(); }
  /// Without the files that change the map, which the weights stand for.
  const Options& options() const { return options_; }
  /// Those of the request's metric, vehicle, hour and edits. A query may use a copy with a hierarchy of its
  /// own.
  const std::shared_ptr<const Weights>& weights() const { return requested_->shared->given(); }
  /// The same, with a hierarchy if that pays for work that would take this many steps without one.
  std::shared_ptr<const Weights> weights_for_work(std::uint64_t steps, const Interrupt& interrupt = {}) const;
  /// Tells it of steps that a hierarchy would have spared.
  void count_searched(std::uint64_t steps) const { requested_->shared->count_searched(steps); }
  /// Gives the weights a hierarchy now, if they can have one.
  void customise(const Interrupt& interrupt) const { weights_for_work(kInfinite, interrupt); }
  bool has_stops() const { return !stops_.empty(); }
  const EditReport& edit_report() const { return requested_->report; }
  /// As RequestedWeights::changes.
  const std::vector<std::string>& changes() const { return requested_->changes; }
  /// The same request without its closures, speeds and costs, but avoiding these kinds of road.
  Planner without_edits(WayFlags avoided = 0) const;
  /// The same request, to which a blocked point has no route.
  Planner without_blocked_routes() const;
  /// The same request, with the map as it stands at its time.
  Planner frozen() &&;

  /// All that the user should be told of the request: of its files, closures and options.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// Those, and what the user should be told of one of its answers.
  std::vector<std::string> warnings(const Answer& answer) const;
  /// For writing any answers, with geometry and ids.
  OutputSettings output(Format format) const;
  /// For writing one answer, with its warnings too.
  OutputSettings output(Format format, const Answer& answer) const;

  Answer route(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt = {}) const;
  /// The same without Answer::hints, for a caller that would not show them.
  Answer route_without_hints(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt = {}) const;
  /// The same between the very places of an earlier answer, stops and all. Nothing moves them.
  Answer route_between(const Answer& earlier) const;
  /// The same as route(), but the answer may lack its overlaps until add_overlaps().
  Answer route_before_overlaps(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt) const;
  /// Does nothing to an answer that has them.
  void add_overlaps(Answer& answer) const;
  std::unique_ptr<RouteStream> stream(const Waypoint& from, const Waypoint& to,
                                      const Interrupt& interrupt = {}) const;
  /// An answer without routes, whose places are the nearest first.
  Answer nearest(const Waypoint& given, std::size_t count) const;
  /// For work of other kinds, such as a Table: the point as a Router takes it.
  Waypoint looked_up(Waypoint point) const;

  /// Answers every row, as run_batch() does; `make_handler` is called once on each thread that gets one. Each
  /// row has its start and its destination, and the request's stops go between them. A row that makes no
  /// sense is answered as `invalid`.
  BatchReport batch(const RowSource& source, const std::function<RowHandler()>& make_handler,
                    const BatchSettings& settings = {}) const;

 private:
  friend Engine;
  Planner(const Engine& engine, const RouteRequest& request,
          std::shared_ptr<const RequestedWeights> requested);

  /// With the names looked up.
  Answer route_by(const Options& options, std::span<const Waypoint> points, const Interrupt& interrupt) const;
  Answer hinted_route_by(const Options& options, std::span<const Waypoint> points,
                         const Interrupt& interrupt) const;
  std::vector<Waypoint> with_stops(const Waypoint& from, const Waypoint& to) const;
  void add_sides(std::span<Waypoint> points) const;
  /// Looks up the row's names, and gives it the stops.
  void complete(BatchRow& row) const;
  void count_searched(const Answer& answer) const;
  RouterPool& routers() const { return *requested_->routers; }

  const Engine* engine_;
  Options options_;
  std::vector<Waypoint> stops_;
  std::shared_ptr<const RequestedWeights> requested_;
  std::vector<std::string> warnings_;
};

/// The warning for a list that the work limit ended after this many routes.
std::string work_limit_warning(std::size_t routes);

}  // namespace ksp
