#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/equilibrium/settled_run.hpp"
#include "analysis/flows.hpp"

namespace ksp {

/// Flows whose costs rise with them. With one route a pair it finds the user equilibrium, and with more the
/// stochastic one on those routes. The whole demand table is held in memory.
class Equilibrium final : public Flows {
 public:
  /// The settings must ask for an equilibrium. Throws Error.
  Equilibrium(Planner planner, const FlowSettings& settings);

  bool at_equilibrium() const override { return true; }

 private:
  /// The runs of one demand table: that of the request, and in a comparison the unchanged one after it.
  struct Study {
    HeldDemand demand;
    Places places;
    std::vector<EquilibriumRun> runs;
  };

  Analysed load(const DemandSource& demand, const RunSettings& settings, FlowDetails& details) const override;
  bool is_stochastic() const { return request().options().k > 1; }
  /// These two read the demand, and ready the runs' pairs. They leave `finished` false when interrupted.
  Analysed locate_pairs(const DemandSource& demand, const SolverSettings& solving, Study& study) const;
  Analysed draw_choice_sets(const DemandSource& demand, const RunSettings& settings, Study& study) const;
  void add_choice_set(const Answer& answer, const RouteChoice& choice, double demand, Places& places,
                      EquilibriumRun& run) const;
  Deterrence deterrence_on(const LoadedNetwork& network) const;
  /// Returns false when interrupted.
  bool solve(Study& study, const RunSettings& settings, SolverSettings solving) const;
  /// The same. Tells of each pair, and counts those that a user equilibrium has not counted yet.
  bool tell_pairs(const Study& study, const std::vector<SettledRun>& settled, const RunSettings& settings,
                  Analysed& done) const;

  EquilibriumSettings settings_;
  /// Without flow, in the order of Study::runs.
  std::vector<EquilibriumRun> empty_runs_;
};

/// Flows or Equilibrium, as the settings ask.
std::unique_ptr<const Flows> make_flows(Planner planner, const FlowSettings& settings);

}  // namespace ksp
