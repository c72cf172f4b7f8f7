#include "ranking/exact/detour_bounds.hpp"

namespace ksp {
namespace {

/// What keeping a state's bound counts as in the budget. This limits a query's memory.
constexpr std::uint64_t kStepsPerDetourBound = 4;

}  // namespace

DetourBounds::DetourBounds(const Trip& trip, std::size_t root_length) : root_length_(root_length) {
  for (const Goal& goal : trip.goals) queue_.push({goal.cost, goal.state});
}

void DetourBounds::grow(std::size_t states, const Weights& weights, const Trip& trip, const Root& root,
                        Budget& budget) {
  const std::size_t enough = settled_.size() + states;
  while (settled_.size() < enough && !queue_.empty() && !budget.spent()) {
    const Reached next = queue_.take();
    if (!settled_.try_emplace(next.state, next.cost).second) continue;
    budget.settle();
    budget.spend(kStepsPerDetourBound);
    weights.for_each_in(next.state, [&](const Transition& in) {
      if (!trip.is_barred(in.state) && !settled_.contains(in.state) &&
          root.allows(weights.graph().junction(in.state), next.state, root_length_))
        queue_.push({next.cost + in.cost, in.state});
    });
  }
}

}  // namespace ksp
