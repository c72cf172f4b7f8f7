// Descends Fisk's objective, which is Beckmann's plus the entropy of the routes' flows, one pair at a time.

#include "analysis/equilibrium/stochastic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace ksp {
namespace {

constexpr std::size_t kPairsBetweenLooks = 1024;
constexpr int kMostBisections = 60, kMostAttempts = 5;
/// How far the rise in cost along a step may exceed what the slopes foretold.
constexpr double kMostSurprise = 1.5;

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
    double curvature = find_changes(pair);
    double step = 0;
    for (int i = 0; i < kMostAttempts; ++i) {
      const double before = std::exchange(step, best_step(pair, curvature));
      const double rise = move_by(step - before);
      if (step == 0 || rise <= kMostSurprise * step * curvature) break;
      // A link's slope can be far less than it is about to become.
      curvature = rise / step;
    }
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
    log_of_most_ = std::log(pair.demand / total);
    for (double& flow : wanted_) flow *= pair.demand / total;
  }

  /// Lists what the whole way to the wanted flows changes on each link. Returns the second derivative of
  /// Beckmann's part of the objective along that way.
  double find_changes(const LoadedPair& pair) {
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const double more = wanted_[i] - pair.routes[i].flow;
      for (const ArcId arc : pair.routes[i].loaded_arcs()) {
        if (change_[arc] == 0) touched_.push_back(arc);
        change_[arc] += more;
      }
    }
    changes_.clear();
    double curvature = 0;
    for (const ArcId arc : touched_) {
      const double flow = std::exchange(change_[arc], 0);
      changes_.push_back({arc, flow, loads_.cost(arc)});
      curvature += theta_[arc] * loads_.slope(arc) * flow * flow;
    }
    touched_.clear();
    return curvature;
  }

  /// The objective's derivative at this share of the way, were the costs to stay. It rises to 0 at the end.
  double entropy_slope(const LoadedPair& pair, double step) const {
    double slope = 0;
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const double more = wanted_[i] - pair.routes[i].flow;
      if (more == 0) continue;
      // The first form keeps the digits of a small change, and the second serves a wanted flow that
      // underflows.
      const double flow = std::max(pair.routes[i].flow + step * more, std::numeric_limits<double>::min());
      slope += more * (std::abs(more) < wanted_[i] / 2 ? std::log1p((step - 1) * more / wanted_[i])
                                                       : std::log(flow) - log_of_most_ - utilities_[i]);
    }
    return slope;
  }

  /// About the share of the way at which the objective is least.
  double best_step(const LoadedPair& pair, double curvature) const {
    double entropy_curvature = 0;
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const double flow = pair.routes[i].flow, more = wanted_[i] - flow;
      if (more != 0) entropy_curvature += more * more / std::max(wanted_[i], flow);
    }
    if (entropy_curvature == 0) return 0;
    // Near equilibrium, this first guess is right.
    double low = 0, high = 1, step = entropy_curvature / (entropy_curvature + curvature);
    for (int i = 0; i < kMostBisections && high - low > 0.05 * high; ++i) {
      const double slope = entropy_slope(pair, step) + step * curvature;
      if (std::abs(slope) <= 0.1 * step * curvature) return step;
      (slope < 0 ? low : high) = step;
      step = (low + high) / 2;
    }
    return low;
  }

  /// Returns how much the changes of cost so far have added to the objective's derivative.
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
  /// Of the best route's wanted flow.
  double log_of_most_ = 0;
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
