#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/road_report.hpp"
#include "analysis/sums.hpp"
#include "engine/engine.hpp"
#include "inputs/pairs.hpp"

/// From a demand table to figures for each road. Flows and Vital are the two analyses:
///
///     const Flows flows(engine.planner(request), settings);
///     const Analysed done = flows.run(demand, {});
///     write_report(flows.report_of(done), Format::csv, sink);
namespace ksp {

/// How one pair's demand is shared among its routes.
struct RouteChoice {
  /// For each route. The flows add up to the demand exactly.
  std::vector<double> probabilities;
  std::vector<Volume> flows;
  /// Whether each route counts: all do, unless roads are selected.
  std::vector<bool> selected;
  /// In the unit of cost.
  double best_cost = 0;
  double mean_cost = 0;
  /// NaN at the user equilibrium, where routes have no utilities.
  double logsum = 0;
  std::vector<double> utilities;

  /// Sets the flows from the probabilities.
  void share_out(Volume demand);
};

/// One entry of the demand table, and what became of it.
struct PairResult {
  Pair pair;
  Answer answer;
  /// Empty without a route, and for Vital.
  RouteChoice choice;
  /// In a comparison, that of the run without the edits; empty if that has no route.
  RouteChoice unchanged;
  /// The routes of that choice. Empty if it comes from an earlier run, or from an equilibrium.
  Answer unchanged_answer;

  bool routed() const { return !answer.routes.empty(); }
  /// The demand on the routes that count.
  Volume selected_flow() const;
};

/// A pair's start or destination as the table gave it: a zone, a node, or "lat,lon".
std::string end_text(const std::string& zone, const Waypoint& end);
std::string origin_text(const Pair& pair);
std::string destination_text(const Pair& pair);

/// A sum of demand times these costs, in trips times their unit.
double trip_costs_in(Volume sum, const Weights& weights);

struct DemandEntry {
  Pair pair;
  /// How much of the table has been read, from 0 to 1; -1 when that is unknown.
  double share_read = -1;
};

/// The next entry, or nothing at the end. Called by one thread at a time.
using DemandSource = std::function<std::optional<DemandEntry>()>;

void count_left_out(const PairsLeftOut& left_out, Sums& sums);

/// Throws InputError past the limit.
void check_demand(const Pair& pair);

/// Calls `add(Total, Volume)` for the totals that every analysis has.
template <class Add>
void count_pair(double demand, bool routed, Add add) {
  const Volume volume = volume_of(demand);
  add(Total::pairs, 1);
  add(Total::demand, volume);
  if (routed) return;
  add(Total::unrouted_pairs, 1);
  add(Total::unrouted_demand, volume);
}

/// Names the first few pairs that have no route.
class UnroutedPairs {
 public:
  void add(const PairResult& result);
  void warn(const Sums& sums, std::vector<std::string>& warnings) const;

 private:
  std::vector<std::string> first_;
};

/// One step towards an equilibrium.
struct Iteration {
  std::size_t number = 0;
  double gap = 0;
  /// Whether it is on the unchanged map of a comparison, which comes second.
  bool is_unchanged = false;
};

struct RunSettings {
  /// Of run_batch(), as is the interrupt.
  std::size_t threads = 0;
  Interrupt interrupt;
  /// Told of each pair in order, on one thread at a time. May be empty.
  std::function<void(const PairResult& result, double share_read)> on_pair;
  /// Told on the calling thread. May be empty.
  std::function<void(const Iteration&)> on_iteration;
  /// Without it, an equilibrium spares itself the overlaps and path sizes of the routes that it tells of.
  bool reads_routes = true;
};

struct FlowDetails;

struct Analysed {
  Sums sums;
  /// Of the table, of points that were moved far, and of demand without a route.
  std::vector<std::string> warnings;
  /// False when the run was interrupted, and the sums are of no use.
  bool finished = true;
  /// May be null.
  std::shared_ptr<const FlowDetails> details;
};

/// Threads may share one. The request's Engine must outlive it and its reports.
class Analysis {
 public:
  virtual ~Analysis() = default;

  const Planner& request() const { return request_; }
  /// Streams the table over all threads, in memory that does not grow with it.
  Analysed run(PairReader& demand, const RunSettings& settings) const;
  /// The same for entries of which none is left out.
  virtual Analysed run(const DemandSource& demand, const RunSettings& settings) const;
  /// The sums may be those of several runs, added up.
  virtual RoadReport report(const Sums& sums) const = 0;
  /// Of one whole run, with all that only such a run can tell.
  virtual RoadReport report_of(const Analysed& done) const { return report(done.sums); }

 protected:
  /// Adds a pair to a tally, whether it has a route or not. It may replace the answer. Each thread has its
  /// own.
  using Assessor = std::function<void(const BatchRow& row, PairResult& result, RunningSums& tally)>;

  /// Throws UsageError for options that no analysis takes.
  explicit Analysis(Planner request);

  /// Gives the answer that the assessor starts from.
  virtual const Planner& first_planner() const { return request_; }
  virtual std::size_t key_count() const = 0;
  virtual Assessor make_assessor() const = 0;
  /// Whether a hierarchy for edited weights pays from the first pair on.
  virtual bool needs_hierarchy() const { return false; }
  /// With the totals that every analysis has, and no rows.
  RoadReport empty_report(ReportKind kind, const Sums& sums) const;

 private:
  Planner request_;
};

}  // namespace ksp
