#pragma once

#include <memory>
#include <vector>

#include "analysis/equilibrium/held_demand.hpp"
#include "analysis/equilibrium/stochastic.hpp"
#include "analysis/flow_report.hpp"

namespace ksp {

/// One map, the routes of all pairs on it, and how near to equilibrium their flows have come.
struct EquilibriumRun {
  LoadedNetwork network;
  std::vector<LoadedPair> pairs;
  HeldDemand::Failures failures;
  /// Empty for the user equilibrium.
  Deterrence theta;
  Convergence reached;
};

/// The seconds that the arc takes for each unit of its cost in time; 0 in a graph without durations.
double seconds_per_unit(const LoadedNetwork& network, ArcId arc);

/// A run that is over, in the terms of any other analysis. All that it is given must outlive it.
class SettledRun {
 public:
  /// If `selected` is not empty, only the routes that use one of its arcs count.
  SettledRun(const EquilibriumRun& run, const Places& places, const IdVector<ArcId, std::uint8_t>& selected);

  /// The pair's routes that have flow, cheapest first, at the costs under load; or why it has none. The
  /// routes of a user equilibrium lack their overlaps.
  std::pair<Answer, RouteChoice> outcome(std::size_t pair) const;
  /// The pair's flow on the routes that count.
  double selected_flow(std::size_t pair) const;
  /// Without `equilibrium`. `capacity_factor` is that of the run's supplies.
  Loading loading(double capacity_factor) const;

 private:
  bool counts(const LoadedRoute& route) const;
  Route public_route(const LoadedPair& pair, const LoadedRoute& loaded, double cost) const;
  /// What a route leaves out of its first arc and of its last.
  std::pair<Centimetres, Centimetres> skipped(const LoadedPair& pair, const LoadedRoute& route) const;

  const EquilibriumRun& run_;
  const Places& places_;
  const IdVector<ArcId, std::uint8_t>& selected_;
  /// Each link's, under load.
  IdVector<ArcId, double> seconds_;
  std::shared_ptr<const Weights> congested_;
};

}  // namespace ksp
