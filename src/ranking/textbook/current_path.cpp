#include "ranking/textbook/current_path.hpp"

#include "ranking/textbook/memory.hpp"

namespace ksp {
namespace {

/// What tells apart the transitions out of one position.
std::pair<StateId, ArcId> exit_identity(const Transition& transition) {
  return {transition.state, transition.arc};
}

}  // namespace

CurrentPath::CurrentPath(const Task& task) : task_(task), removals_(textbook_memory(task).removals) {}

void CurrentPath::load(const PseudoTree& tree, BranchId branch) {
  branch_ = branch;
  origin_ = tree[branch].origin;
  first_spur_ = tree[branch].deviation;
  tree.unfold(branch, transitions_);
  task_.budget.spend(kStepsPerStoredState * transitions_.size());
  tree.exits_taken(branch, taken_);
  std::ranges::sort(taken_, {}, exit_identity);

  const Origin& origin = task_.trip.origins[origin_];
  Root& root = task_.workspace.root;
  root.start(origin);
  removals_.start(task_.trip);
  removals_.extend(root, origin.junction);
  root_costs_.assign(1, 0);
  for (std::size_t position = 1; position < transitions_.size(); ++position) {
    root.append(state(position));
    removals_.extend(root, task_.weights.graph().junction(state(position)));
    root_costs_.push_back(root_costs_.back() + transitions_[position - 1].cost);
  }

  end_spur_ = root.size();
  is_route_ = false;
  cost_ = 0;
  if (transitions_.empty()) return;
  const StateId goal = transitions_.back().state;
  const std::size_t needless = root.first_needless(goal);
  end_spur_ = std::min(end_spur_, needless);
  is_route_ = needless == Root::kNowhere;
  if (is_route_) best_ = std::min(best_, branch);
  cost_ = root_costs_.back() + transitions_.back().cost + task_.trip.goal(goal)->cost;
}

Path CurrentPath::path() const {
  const Goal& goal = *task_.trip.goal(transitions_.back().state);
  Path path{origin_, goal.state, cost_};
  path.arcs.reserve(transitions_.size() + 1);
  for (const Transition& transition : transitions_) {
    if (transition.arc != kNo<ArcId>) path.arcs.push_back(transition.arc);
  }
  if (goal.arc != kNo<ArcId>) path.arcs.push_back(goal.arc);
  return path;
}

std::span<const Transition> CurrentPath::exits(std::size_t position) {
  exits_.clear();
  const auto used = taken(position);
  const auto consider = [&](const Transition& transition) {
    task_.budget.spend(1);
    if (removals_.may_exit_to(transition.state, position) &&
        !std::ranges::binary_search(used, exit_identity(transition), {}, exit_identity))
      exits_.push_back(transition);
  };
  if (position == 0) {
    std::ranges::for_each(task_.trip.origins[origin_].transitions, consider);
  } else {
    task_.weights.for_each_out(state(position), consider);
  }
  return exits_;
}

}  // namespace ksp
