#include "graph/packing.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"

namespace ksp {

void check_cost_sum(const std::vector<Cost>& costs, int decimals) {
  Cost total = 0;
  for (const Cost cost : costs) {
    total += std::min(cost, kMaxTotalCost);
    if (total >= kMaxTotalCost) {
      throw InputError(
          fmt::format("the costs are too large: sums could overflow, since with {} decimal places they "
                      "must add up to less than {:.3g}; scale them down or round them",
                      decimals, static_cast<double>(kMaxTotalCost) / std::pow(10.0, decimals)));
    }
  }
}

Column<ArcId, Cost> pack_costs(const std::vector<Cost>& costs, int decimals) {
  check_cost_sum(costs, decimals);
  return Column<ArcId, Cost>(costs);
}

void set_transitions(Graph& graph, const Buckets<StateId>& heads) {
  struct Entering {
    std::uint32_t tail, slot;
  };
  const Buckets<Entering> entering(heads.size(), [&](auto put) {
    for (std::uint32_t tail = 0; tail < heads.size(); ++tail) {
      for (std::uint32_t slot = 0; slot < heads[tail].size(); ++slot)
        put(index(heads[tail][slot]), {tail, slot});
    }
  });
  StateGraph& states = graph.states;
  states.first_transition = Column<StateId, std::size_t>(heads.first);
  states.transition_head = Column<std::size_t, StateId>(heads.values);
  states.first_in = Column<StateId, std::size_t>(entering.first);
  states.in_tail = {entering.values.size(), [&](std::size_t i) { return entering.values[i].tail; }};
  states.in_slot = {entering.values.size(), [&](std::size_t i) { return entering.values[i].slot; }};
}

}  // namespace ksp
