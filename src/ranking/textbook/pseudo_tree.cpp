#include "ranking/textbook/pseudo_tree.hpp"

namespace ksp {

Transition cheapest_transition(const Weights& weights, StateId from, StateId to) {
  Transition cheapest{to, kNo<ArcId>, kInfinite};
  weights.for_each_out(from, [&](const Transition& transition) {
    if (transition.state == to && transition.cost < cheapest.cost) cheapest = transition;
  });
  assert(cheapest.cost < kInfinite);
  return cheapest;
}

PseudoTree::PseudoTree(const Weights& weights, std::size_t origins)
    : weights_(weights), root_count_(origins) {
  for (const auto origin : ids<OriginId>(origins))
    branches_.push_back({origin, branches_.next_id(), 0, 0, 0, kNoTransition, kNoTransition});
}

BranchId PseudoTree::add(const Candidate& candidate, std::span<const StateId> detour) {
  const Branch from = branches_[candidate.parent];
  const std::uint32_t deviation = candidate.position;
  assert(deviation >= from.deviation && candidate.rejoined <= from.size);
  const std::size_t along = from.first_state + (deviation - from.deviation);
  const std::size_t end = from.first_state + from.size;
  const Transition parent_exit = deviation == from.deviation
                                     ? from.exit
                                     : cheapest_transition(weights_, states_[along - 1], states_[along]);
  const auto size = static_cast<std::uint32_t>(detour.size() + candidate.rejoined);
  branches_.push_back(
      {from.origin, candidate.parent, deviation, size, states_.size(), candidate.exit, parent_exit});
  states_.insert(states_.end(), detour.begin(), detour.end());
  for (std::size_t i = end - candidate.rejoined; i < end; ++i) states_.push_back(states_[i]);
  return id_before(branches_.next_id());
}

void PseudoTree::unfold(BranchId id, std::vector<Transition>& transitions) const {
  transitions.resize(branches_[id].deviation + branches_[id].size);
  for (std::size_t end = transitions.size(); end > 0; id = branches_[id].parent) {
    const Branch& branch = branches_[id];
    if (branch.deviation == end) continue;
    const StateId* states = &states_[branch.first_state];
    transitions[branch.deviation] = branch.exit;
    for (std::size_t i = 1; branch.deviation + i < end; ++i)
      transitions[branch.deviation + i] = cheapest_transition(weights_, states[i - 1], states[i]);
    end = branch.deviation;
  }
}

void PseudoTree::exits_taken(BranchId id, std::vector<Transition>& transitions) const {
  transitions.clear();
  const Branch* branch = &branches_[id];
  if (branch->size == 0) return;
  transitions.push_back(branch->exit);
  // A vertex has one candidate at a time, so its branches descend one from another.
  for (const std::uint32_t deviation = branch->deviation;
       branch->deviation == deviation && branch->parent_exit.state != kNo<StateId>;
       branch = &branches_[branch->parent]) {
    transitions.push_back(branch->parent_exit);
  }
}

}  // namespace ksp
