#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/earlier_run.hpp"
#include "analysis/flow_report.hpp"
#include "analysis/utility.hpp"
#include "base/id_vector.hpp"
#include "describe/overlap.hpp"

namespace ksp {

namespace limits {
inline constexpr double kTheta = 1e6, kBeta = 100;
/// Of an equilibrium. A smaller gap is lost in the rounding of doubles.
inline constexpr double kLeastGap = 1e-14, kCostWeight = 1e9;
inline constexpr std::size_t kIterations = 1'000'000;
}  // namespace limits

struct EquilibriumSettings {
  double gap = 1e-5;
  std::size_t max_iterations = 500;
  /// The cost of a unit of toll, and of a unit of length.
  double toll_weight = 0, distance_weight = 0;
  std::optional<OptionFile> capacities;
  double capacity_factor = 1;
};

struct FlowSettings {
  /// For each unit of cost. By default 0.005 a second, 0.0005 a metre, or 0.3 in a plain graph.
  std::optional<double> theta;
  double beta = 1;
  /// The ids of roads. If there are any, only the routes that use one of them count.
  std::vector<std::string> select_ways;
  /// Whether to load the graph without the request's edits too, and report the difference.
  bool compare = false;
  /// In place of theta and beta.
  UtilityTerms utility;
  /// In place of `compare`: the files of an earlier run.
  std::vector<OptionFile> compare_with;
  /// For make_flows().
  std::optional<EquilibriumSettings> equilibrium;
};

/// Unless the request says how many routes, or of what kind, asks for a choice set; or for the best route
/// alone, which gives the user equilibrium.
void default_routes(RouteRequest& request, bool at_equilibrium);

/// What a run of Flows finds that cannot be added up from parts of the demand.
struct FlowDetails {
  /// At equilibrium: the request's, and in a comparison the unchanged one after it.
  std::vector<Loading> loadings;
  /// If the pairs' costs were compared.
  std::optional<ZoneChanges> zones;
};

/// Spreads each pair's demand over its routes by path-size logit (Ben-Akiva and Bierlaire), and sums the flow
/// on each arc. Costs do not rise with flow; for that, see Equilibrium.
class Flows : public Analysis {
 public:
  /// Throws Error.
  Flows(Planner planner, const FlowSettings& settings);

  /// Of the settings' files.
  const std::vector<std::string>& warnings() const { return warnings_; }
  virtual bool at_equilibrium() const { return false; }
  bool compares() const { return unchanged_ || earlier_; }
  bool selects() const { return !selected_arcs_.empty(); }
  /// Whether the pair belongs in a table of pairs: any does, unless roads are selected that it does not use.
  bool counts(const PairResult& result) const { return !selects() || result.selected_flow() > 0; }

  using Analysis::run;
  Analysed run(const DemandSource& demand, const RunSettings& settings) const override;
  RoadReport report(const Sums& sums) const override { return report_of({.sums = sums}); }
  RoadReport report_of(const Analysed& done) const override;

 protected:
  virtual Analysed load(const DemandSource& demand, const RunSettings& settings, FlowDetails& details) const;
  const Planner& first_planner() const override { return homes_ ? *homes_ : request(); }
  /// Null unless it compares with the unchanged map.
  const Planner* unchanged() const { return unchanged_ ? &*unchanged_ : nullptr; }
  const Utility& utility() const { return utility_; }
  const IdVector<ArcId, std::uint8_t>& selected_arcs() const { return selected_arcs_; }
  /// Empty without an earlier run that has the pair.
  RouteChoice earlier_choice(const Pair& pair) const {
    return earlier_ ? earlier_->choice_of(pair) : RouteChoice{};
  }
  /// Unless it has that one already.
  void add_warning(std::string warning);

 private:
  std::size_t key_count() const override { return request().graph().arc_count(); }
  Assessor make_assessor() const override;
  /// Returns the answer without the edits, and gives the result the one with them.
  Answer compare(const BatchRow& row, PairResult& result, OverlapMeter& meter) const;
  RouteChoice choose(const Answer& answer, Volume demand) const;
  /// As FlowDetails::loadings.
  std::vector<Loading> loadings_in(const Sums& sums) const;

  Utility utility_;
  /// Empty when all routes count.
  IdVector<ArcId, std::uint8_t> selected_arcs_;
  /// Absent unless it compares with the unchanged map. The second finds the ends, which of all edits only
  /// avoided kinds of road may move.
  std::optional<Planner> unchanged_, homes_;
  std::optional<EarlierRun> earlier_;
  std::vector<std::string> warnings_;
};

}  // namespace ksp
