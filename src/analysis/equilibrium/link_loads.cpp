#include "analysis/equilibrium/link_loads.hpp"

#include <fmt/core.h>

#include <utility>

#include "analysis/roads.hpp"
#include "base/error.hpp"

namespace ksp {

LinkLoads::LinkLoads(const Weights& weights, IdVector<ArcId, LinkSupply> supplies, CostWeights cost_weights)
    : supplies_(std::move(supplies)),
      curves_(supplies_.size()),
      costs_(supplies_.size()),
      unit_(weights.in_units(1)) {
  const Graph& graph = weights.graph();
  for (const auto arc : supplies_.ids()) {
    if (!weights.permits(arc)) continue;
    LinkSupply& supply = supplies_[arc];
    // A trip may still start or end on the open part of a link that is partly closed.
    if (weights.arc(arc) >= kInfinite) supply.free_time = weights.in_units(weights.figures().free_time[arc]);
    Curve& curve = curves_[arc];
    curve.free_time = supply.free_time;
    if (supply.capacity > 0 && supply.power == 0) {
      curve.free_time *= 1 + supply.b;
    } else if (supply.capacity > 0) {
      curve.rise = supply.free_time * supply.b;
      curve.per_capacity = 1 / supply.capacity;
      curve.power = supply.power;
    }
    curve.free_cost =
        curve.free_time + cost_weights.toll * supply.toll + cost_weights.distance * supply.length;
    if (!(curve.free_cost >= 0)) {
      throw UsageError(fmt::format("with these weights of toll and distance, {} {} would cost {}",
                                   road_word(graph), road_label(graph, arc), curve.free_cost));
    }
    costs_[arc] = curve.free_cost;
    set_flow(arc, 0);
  }
}

double LinkLoads::integral(ArcId arc) const {
  const Curve& curve = curves_[arc];
  return curve.flow * (curve.free_cost + delay(arc) / (curve.power + 1));
}

WeightFigures figures_under_load(const Weights& weights, const LinkLoads& loads, CostScale scaled) {
  const Graph& graph = weights.graph();
  WeightFigures figures = weights.figures();

  std::vector<Cost> costs;
  costs.reserve(graph.arc_count());
  for (const auto arc : ids<ArcId>(graph.arc_count())) costs.push_back(scaled(loads.cost(arc)));
  figures.time = PatchedColumn(Column<ArcId, Cost>::unpacked(std::move(costs)));

  std::vector<std::uint64_t> turns(graph.states.turn_time.size());
  for (std::size_t i = 0; i < turns.size(); ++i) {
    const Milliseconds time = figures.turn_time[i];
    turns[i] = time == kRuledOut ? time.count() : scaled(loads.in_units(time.count()));
  }
  figures.turn_time = PatchedColumn(Column<std::size_t, Milliseconds>::unpacked(std::move(turns)));
  return figures;
}

}  // namespace ksp
