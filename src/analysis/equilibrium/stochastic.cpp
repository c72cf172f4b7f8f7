// Descends Fisk's objective, which is Beckmann's plus the entropy of the routes' flows, one pair at a time.

#include "analysis/equilibrium/stochastic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ksp {
namespace {

constexpr std::size_t kPairsBetweenLooks = 1024;
constexpr int kMostHalvings = 60;

class LogitBalancer {
 public:
  LogitBalancer(const Deterrence& theta, LinkLoads& loads)
      : theta_(theta), loads_(loads), change_(loads.arc_count()) {}

  /// The demand that logit would move to another route.
  double misplaced(const LoadedPair& pair) {
    find_wanted(pair);
    double sum = 0;
    for (std::size_t i = 0; i < wanted_.size(); ++i) sum += std::abs(wanted_[i] - pair.routes[i].flow);
    return sum / 2;
  }

  /// Gives the routes their flows by logit, and leaves the links as they are.
  void start(LoadedPair& pair) {
    find_wanted(pair);
    for (std::size_t i = 0; i < wanted_.size(); ++i) pair.routes[i].flow = wanted_[i];
  }

  /// Moves the flows towards those by logit: the less far, the more that would change the costs.
  void improve(LoadedPair& pair) {
    find_wanted(pair);
    double entropy_curvature = 0;
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const LoadedRoute& route = pair.routes[i];
      const double more = wanted_[i] - route.flow;
      if (more == 0) continue;
      entropy_curvature += more * more / std::max(wanted_[i], route.flow);
      for (const ArcId arc : route.loaded_arcs()) {
        if (change_[arc] == 0) touched_.push_back(arc);
        change_[arc] += more;
      }
    }
    if (entropy_curvature == 0) return;

    const double step = move_links(entropy_curvature, fall_of_objective(pair));
    for (std::size_t i = 0; i < wanted_.size(); ++i)
      pair.routes[i].flow += step * (wanted_[i] - pair.routes[i].flow);
  }

 private:
  struct LinkChange {
    ArcId arc;
    double flow, cost_before;
  };

  void find_wanted(const LoadedPair& pair) {
    utilities_.clear();
    wanted_.clear();
    if (pair.routes.empty()) return;
    for (const LoadedRoute& route : pair.routes) utilities_.push_back(utility_of(route, theta_, loads_));
    const double best = std::ranges::max(utilities_);
    double total = 0;
    for (double& utility : utilities_) {
      utility -= best;
      total += wanted_.emplace_back(std::exp(utility));
    }
    for (double& flow : wanted_) flow *= pair.demand / total;
  }

  /// About how fast the objective falls at the start of the step.
  double fall_of_objective(const LoadedPair& pair) const {
    const double log_of_most = std::log(std::ranges::max(wanted_));
    double fall = 0;
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const double flow = pair.routes[i].flow;
      // A route that gains counts for little: its entropy is steep only while it has next to no flow.
      if (wanted_[i] > flow) fall += (wanted_[i] - flow) * (wanted_[i] - flow) / wanted_[i];
      if (wanted_[i] < flow) fall += (flow - wanted_[i]) * (std::log(flow) - log_of_most - utilities_[i]);
    }
    return fall;
  }

  /// Takes a Newton step along the links' changes, and returns the share of them that it made.
  double move_links(double entropy_curvature, double fall) {
    fall = std::max(fall, entropy_curvature);
    changes_.clear();
    double cost_curvature = 0;
    for (const ArcId arc : touched_) {
      const double flow = std::exchange(change_[arc], 0);
      changes_.push_back({arc, flow, loads_.cost(arc)});
      cost_curvature += theta_[arc] * loads_.slope(arc) * flow * flow;
    }
    touched_.clear();

    double step = fall / (fall + cost_curvature);
    double rise = move_by(step);
    // A link's slope can be far less than it is about to become, and the step far too long.
    for (int i = 0; i < kMostHalvings && step > 0 && rise > (1.5 - step) * fall; ++i) {
      step /= 2;
      rise = move_by(-step);
    }
    return step;
  }

  /// Returns how much the changes of cost so far have taken from the objective's fall.
  double move_by(double step) {
    double rise = 0;
    for (const auto& [arc, flow, cost_before] : changes_) {
      loads_.add_flow(arc, step * flow);
      rise += theta_[arc] * flow * (loads_.cost(arc) - cost_before);
    }
    return rise;
  }

  const Deterrence& theta_;
  LinkLoads& loads_;
  /// For each route of the pair: its utility less the best, and its flow by logit.
  std::vector<double> utilities_, wanted_;
  /// All 0 between calls.
  IdVector<ArcId, double> change_;
  std::vector<ArcId> touched_;
  std::vector<LinkChange> changes_;
};

}  // namespace

double utility_of(const LoadedRoute& route, const Deterrence& theta, const LinkLoads& loads) {
  return route.free_utility - route.sum([&](ArcId arc) { return theta[arc] * loads.delay(arc); });
}

std::optional<Convergence> find_stochastic_equilibrium(std::span<LoadedPair> pairs, const Deterrence& theta,
                                                       LinkLoads& loads, const SolverSettings& settings) {
  LogitBalancer balancer(theta, loads);
  double demand = 0;
  for (LoadedPair& pair : pairs) {
    balancer.start(pair);
    demand += pair.routes.empty() ? 0 : pair.demand;
  }
  for (Convergence reached{.iterations = 1};; ++reached.iterations) {
    load_afresh(pairs, loads);
    double misplaced = 0;
    for (const LoadedPair& pair : pairs) misplaced += balancer.misplaced(pair);
    reached.gap = demand > 0 ? misplaced / demand : 0;
    if (settings.ends_with(reached)) return reached;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (i % kPairsBetweenLooks == 0 && settings.interrupt && settings.interrupt()) return std::nullopt;
      balancer.improve(pairs[i]);
    }
  }
}

}  // namespace ksp
