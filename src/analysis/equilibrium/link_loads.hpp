#pragma once

#include <algorithm>
#include <cmath>

#include "base/id_vector.hpp"
#include "weights/supply.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// What a toll and a length add to a link's cost, for each of their units.
struct CostWeights {
  double toll = 0, distance = 0;
};

/// The flow on each link, and the cost that it causes by the BPR function. Costs are in Weights::in_units().
class LinkLoads {
 public:
  /// Without any flow. Throws UsageError if a link would cost less than nothing.
  LinkLoads(const Weights& weights, IdVector<ArcId, LinkSupply> supplies, CostWeights cost_weights);

  IdRange<ArcId> arcs() const { return costs_.ids(); }
  std::size_t arc_count() const { return costs_.size(); }
  const LinkSupply& supply(ArcId arc) const { return supplies_[arc]; }
  double flow(ArcId arc) const { return curves_[arc].flow; }
  double cost(ArcId arc) const { return costs_[arc]; }
  /// The cost with no flow.
  double free_cost(ArcId arc) const { return curves_[arc].free_cost; }
  double delay(ArcId arc) const { return cost(arc) - free_cost(arc); }
  /// The cost without the weights of toll and length.
  double time(ArcId arc) const { return curves_[arc].free_time + delay(arc); }
  /// What one more trip would add to the cost.
  double slope(ArcId arc) const { return curves_[arc].slope; }
  /// The integral of the cost, from no flow to the link's.
  double integral(ArcId arc) const;
  /// Of turns, which take the same time at any flow.
  double in_units(Cost turns) const { return static_cast<double>(turns) * unit_; }

  void add_flow(ArcId arc, double more) { set_flow(arc, flow(arc) + more); }
  void set_flow(ArcId arc, double flow) {
    Curve& curve = curves_[arc];
    curve.flow = flow;
    if (curve.rise == 0) return;
    // Rounding may leave a hair less than nothing. At nothing, a power below 1 would have no slope.
    const double load = std::max(flow * curve.per_capacity, kLeastLoad);
    const double secant =
        curve.rise * (curve.power == 4 ? load * load * load : std::pow(load, curve.power - 1));
    costs_[arc] = curve.free_cost + (flow > 0 ? secant * load : 0);
    curve.slope = secant * curve.power * curve.per_capacity;
  }

 private:
  static constexpr double kLeastLoad = 1e-30;

  /// cost = free_cost + rise × (flow × per_capacity)^power
  struct Curve {
    double flow = 0, slope = 0;
    double free_cost = 0, rise = 0, per_capacity = 0, power = 0;
    double free_time = 0;
  };

  IdVector<ArcId, LinkSupply> supplies_;
  IdVector<ArcId, Curve> curves_;
  /// Apart from the curves, as they are read far more often.
  IdVector<ArcId, double> costs_;
  double unit_;
};

/// Turns costs under load into the integers that searches take.
struct CostScale {
  double factor = 1;
  /// A higher cost counts as this.
  double most = 0;

  /// Rounded up, so that no route seems cheaper than it is.
  Cost operator()(double cost) const { return static_cast<Cost>(std::ceil(std::min(cost, most) * factor)); }
};

/// The weights' figures with the links' costs under load. Durations and decimals are left as they are.
WeightFigures figures_under_load(const Weights& weights, const LinkLoads& loads, CostScale scaled);

}  // namespace ksp
