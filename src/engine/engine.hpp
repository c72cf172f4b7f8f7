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
#include "engine/scenario_cache.hpp"
#include "engine/variant_cache.hpp"
#include "output/formats.hpp"
#include "places/gazetteer.hpp"
#include "routing/preparation.hpp"
#include "routing/router_pool.hpp"

/// The one way into the engine, for the command line, HTTP, Python and C++ alike:
///
///     RouteRequest request;
///     request.set("k", "10");
///     const Planner prepared = engine.planner(request);
///     const Answer answer = prepared.route(from, to);
///     tell_the_user(prepared.warnings(answer));
namespace ksp {

namespace limits {
inline constexpr std::size_t kTableCells = 25'000'000;
}  // namespace limits

class Planner;

/// Whether single queries get their scenario prepared once that pays, as batches and tables always do. An
/// answer may then depend on the queries before it, in its choice of different routes.
/// `for_one_query` is as `for_batches`, but gives no hierarchy to the variant for a vehicle and a time.
enum class Preparing : std::uint8_t { for_batches, for_all_queries, for_one_query };

/// The graph with the request's changes built in, for every metric. Throws Error.
PreparedGraph prepare_graph(const Graph& graph, RouteRequest request, const Interrupt& interrupt = {});

/// A graph, with the search memory and the scenarios that its requests reuse. Threads may share it.
class Engine {
 public:
  explicit Engine(Graph graph, Preparing preparing = Preparing::for_batches);

  const Graph& graph() const { return *graph_; }
  const Gazetteer& gazetteer() const { return *gazetteer_; }
  /// Checks the request, and finds or makes its variant of the graph and its scenario; for the two functions,
  /// see ScenarioCache::get(). Throws Error.
  Planner planner(const RouteRequest& request, const std::function<void()>& before_long_work = {},
                  const Interrupt& interrupt = {}) const;

 private:
  Planner prepare_on_own_graph(const RouteRequest& request, const std::function<void()>& before_long_work,
                               const Interrupt& interrupt) const;

  // These three are shared, as the requests and answers of a variant's engine may outlive it.
  const std::shared_ptr<const Graph> graph_;
  const std::shared_ptr<RouterPool> routers_;
  const std::shared_ptr<const Gazetteer> gazetteer_;
  const Preparing preparing_;
  mutable ScenarioCache scenarios_;
  mutable VariantCache variants_;
};

/// A request on one graph, ready for any starts and destinations. Threads may share it; its Engine must
/// outlive it. The queries are those of Router, which describes them, but a waypoint may also be a name.
/// An unknown one throws UsageError, or in a batch makes its row invalid.
class Planner {
 public:
  const Graph& graph() const { return scenario().weights->graph(); }
  /// Without the files that change the map, which the scenario stands for.
  const Options& options() const { return options_; }
  const Scenario& scenario() const { return scenario_; }

  /// All that the user should be told of the request: of its files, closures and options.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// Those, and what the user should be told of one of its answers.
  std::vector<std::string> warnings(const Answer& answer) const;
  /// For writing one answer, with geometry, ids and warnings.
  OutputSettings output(Format format, const Answer& answer) const;

  Answer route(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt = {}) const;
  /// The same without Answer::hints, for a caller that would not show them.
  Answer route_without_hints(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt = {}) const;
  /// The same as route(), but the answer may lack its overlaps until add_overlaps().
  Answer route_before_overlaps(const Waypoint& from, const Waypoint& to, const Interrupt& interrupt) const;
  /// Does nothing to an answer that has them.
  void add_overlaps(Answer& answer) const;
  std::unique_ptr<RouteStream> stream(const Waypoint& from, const Waypoint& to,
                                      const Interrupt& interrupt = {}) const;
  /// An answer without routes, whose places are the nearest first.
  Answer nearest(const Waypoint& given, std::size_t count) const;
  /// It takes no names. Throws UsageError if the request has stops.
  Table table(std::span<const Waypoint> points, std::span<const std::size_t> sources,
              std::span<const std::size_t> targets, bool with_lengths, const Interrupt& interrupt = {}) const;
  /// The same with names and lengths. Its places are the sources and then the targets.
  Table table(const std::vector<Waypoint>& sources, const std::vector<Waypoint>& targets,
              const Interrupt& interrupt = {}) const;

  /// As run_batch(). Each row has its start and its destination, and the request's stops go between them.
  /// `first_row` is where the rows stand in a larger batch. Any part but the first is prepared for at once.
  BatchReport batch(const RowSource& source, const std::function<RowHandler()>& make_handler,
                    BatchSettings settings = {}, std::size_t first_row = 0) const;

 private:
  friend Engine;
  Planner(std::shared_ptr<RouterPool> routers, const RouteRequest& request, const SharedScenario& shared);

  Scenario prepared_scenario(const Interrupt& interrupt) const;
  /// With the names looked up.
  Answer route_by(const Options& options, std::span<const Waypoint> points, const Interrupt& interrupt) const;
  Answer hinted_route_by(const Options& options, std::span<const Waypoint> points,
                         const Interrupt& interrupt) const;
  std::vector<Waypoint> with_stops(const Waypoint& from, const Waypoint& to) const;

  std::shared_ptr<RouterPool> routers_;
  std::shared_ptr<const Gazetteer> gazetteer_;
  Options options_;
  std::vector<Waypoint> stops_;
  Scenario scenario_;
  std::shared_ptr<SharedHierarchy> hierarchy_;
  std::vector<std::string> warnings_;
};

/// The warning for a list that the work limit ended after this many routes.
std::string work_limit_warning(std::size_t routes);

}  // namespace ksp
