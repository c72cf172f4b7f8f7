#include "ranking/different/walk.hpp"

namespace ksp {

std::optional<Path> loopless_path(const Task& task, OriginId origin,
                                  std::span<const Transition> transitions) {
  const Goal* goal = task.trip.goal(transitions.back().state);
  if (goal == nullptr) return std::nullopt;
  Root& root = task.workspace.root;
  root.start(task.trip.origins[origin]);
  for (const Transition& transition : transitions.first(transitions.size() - 1)) {
    if (task.trip.is_barred(transition.state) || task.trip.goal(transition.state) != nullptr)
      return std::nullopt;
    root.append(transition.state);
  }
  if (root.first_needless(goal->state) != Root::kNowhere) return std::nullopt;

  Path path{origin, goal->state, goal->cost};
  for (const Transition& transition : transitions) {
    path.cost += transition.cost;
    if (transition.arc != kNo<ArcId>) path.arcs.push_back(transition.arc);
  }
  if (goal->arc != kNo<ArcId>) path.arcs.push_back(goal->arc);
  return path;
}

}  // namespace ksp
