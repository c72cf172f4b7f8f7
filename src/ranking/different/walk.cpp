#include "ranking/different/walk.hpp"

namespace ksp {

std::optional<Path> loopless_path(const Task& task, OriginId origin,
                                  std::span<const Transition> transitions) {
  const Goal* goal = task.trip.goal(transitions.back().state);
  if (goal == nullptr) return std::nullopt;
  Root& root = task.workspace.root;
  std::vector<StateId> states;
  std::vector<NodeId> junctions;
  states.reserve(transitions.size());
  junctions.reserve(transitions.size());
  for (const Transition& transition : transitions.first(transitions.size() - 1)) {
    if (task.trip.is_barred(transition.state) || task.trip.goal(transition.state) != nullptr)
      return std::nullopt;
    states.push_back(transition.state);
    junctions.push_back(task.weights.graph().junction(transition.state));
  }
  root.start(task.trip.origins[origin]);
  root.append(states, junctions);
  if (root.first_needless(goal->state) != Root::kNowhere) return std::nullopt;

  Path path{origin, goal->state, goal->cost};
  path.arcs.reserve(transitions.size() + 1);
  for (const Transition& transition : transitions) {
    path.cost += transition.cost;
    if (transition.arc != kNo<ArcId>) path.arcs.push_back(transition.arc);
  }
  if (goal->arc != kNo<ArcId>) path.arcs.push_back(goal->arc);
  return path;
}

}  // namespace ksp
