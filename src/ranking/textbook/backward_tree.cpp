#include "ranking/textbook/backward_tree.hpp"

namespace ksp {

void BackwardTree::start(const Task& task, const Removals& removals, std::size_t position,
                         Distances* estimates) {
  weights_ = &task.weights;
  budget_ = &task.budget;
  removals_ = &removals;
  estimates_ = estimates;
  position_ = position;
  labels_.clear();
  queue_.clear();
  // Driving through a goal costs no less than ending in it, so these labels are final.
  for (const Goal& goal : task.trip.goals) {
    labels_.improve(goal.state, goal.cost, kNo<StateId>);
    enqueue(goal.state);
  }
}

void BackwardTree::enqueue(StateId state) {
  if (!removals_->is_open(state, position_)) return;
  if (const Cost cost = key(state); cost < kInfinite) queue_.push({cost, state});
}

void BackwardTree::restore() {
  for (const StateId state : removals_->removed_by(position_--)) enqueue(state);
}

bool BackwardTree::grow(Cost horizon, std::size_t most) {
  while (!queue_.empty() && queue_.top().first < horizon) {
    if (most == 0) return true;
    const auto entry = queue_.take();
    const StateId state = entry.second;
    if (entry.first != key(state)) continue;
    if (!budget_->settle()) break;
    --most;
    const Cost cost = labels_.cost(state);
    weights_->for_each_in(state, [&](const Transition& transition) {
      if (labels_.improve(transition.state, cost + transition.cost, state)) enqueue(transition.state);
    });
  }
  return false;
}

Cost BackwardTree::least_cost(std::span<const Transition> exits) const {
  Cost least = kInfinite;
  for (const Transition& exit : exits) least = std::min(least, cost_by(exit));
  return least;
}

SpurPath BackwardTree::best_spur(std::span<const Transition> exits, Cost limit) const {
  const Cost least = least_cost(exits);
  if (least >= limit) return {};
  SpurPath spur{least,
                *std::ranges::find(exits, least, [&](const Transition& exit) { return cost_by(exit); })};
  labels_.append_chain(spur.exit.state, spur.states);
  return spur;
}

}  // namespace ksp
