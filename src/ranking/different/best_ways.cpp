#include "ranking/different/best_ways.hpp"

#include <algorithm>

namespace ksp {

void BestWays::reach(Cost limit) {
  const auto& [weights, trip, budget, workspace] = task_;
  ahead_ = &workspace.to_destination.up_to(limit, weights, trip, Side::to_destination, budget);
  behind_ = &workspace.from_start.back_up_to(limit, weights, trip, *ahead_, budget);
}

Transition BestWays::step(StateId state, Side towards) {
  std::uint32_t& slot = task_.workspace.state_slot[state];
  if (slot >= known_.size() || known_[slot].state != state) {
    slot = static_cast<std::uint32_t>(known_.size());
    known_.push_back({state});
  }
  Transition& known = known_[slot].steps[static_cast<std::size_t>(towards)];
  if (known.cost > 0) return known;

  Distances& distances = towards == Side::to_destination ? *ahead_ : *behind_;
  const Cost distance = distances.at(state);
  Transition found{kNo<StateId>};
  bool passed_over = false;
  for_each_towards(towards, task_.weights, state, [&](const Transition& transition) {
    if (found.state != kNo<StateId> || transition.cost + distances.at(transition.state) != distance) return;
    if (transition.cost == 0 && task_.workspace.seen.contains(transition.state)) {
      passed_over = true;
    } else {
      found = transition;
    }
  });
  if (!passed_over) known = found;
  return found;
}

std::optional<OriginId> BestWays::walk_to(StateId state, std::vector<Transition>& transitions) {
  const Origins& origins = task_.trip.origins;
  while (state != kNo<StateId> && task_.workspace.seen.insert(state)) {
    for (const OriginId origin : origins.ids()) {
      for (const Transition& first : origins[origin].transitions) {
        if (first.state != state || first.cost != behind_->at(state)) continue;
        transitions.push_back(first);
        std::ranges::reverse(transitions);
        return origin;
      }
    }
    const Transition back = step(state, Side::from_start);
    transitions.push_back({state, back.arc, back.cost});
    state = back.state;
  }
  return std::nullopt;
}

bool BestWays::walk_on(std::vector<Transition>& transitions) {
  while (task_.trip.goal(transitions.back().state) == nullptr) {
    const Transition onward = step(transitions.back().state, Side::to_destination);
    if (onward.state == kNo<StateId> || !task_.workspace.seen.insert(onward.state)) return false;
    transitions.push_back(onward);
  }
  return true;
}

}  // namespace ksp
