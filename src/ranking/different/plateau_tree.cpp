#include "ranking/different/plateau_tree.hpp"

#include <algorithm>

#include "ranking/different/walk.hpp"

namespace ksp {

PlateauTree::PlateauTree(const Task& task, Distances& ahead, Cost limit)
    : task_(task), ahead_(ahead), limit_(limit) {
  task.workspace.on_plateau.clear();
  for (const OriginId origin : task.trip.origins.ids()) {
    for (const Transition& transition : task.trip.origins[origin].transitions) {
      offer(transition.cost + ahead.at(transition.state), {origin, kNo<VertexId>, transition});
    }
  }
}

void PlateauTree::offer(Cost cost, const Opening& opening) {
  if (cost <= limit_) queue_.emplace(cost, openings_.add(opening));
}

/// Returns the vertex's best transition, and queues the others.
Transition PlateauTree::branch_out(VertexId vertex, const Plateau& plateau) {
  const IdSet<StateId>& reached = task_.workspace.on_plateau;
  const bool states_are_arcs = task_.weights.graph().has_turns();
  const StateId state = vertices_[vertex].in.state;
  const Cost distance = ahead_.at(state);
  Transition best{kNo<StateId>, kNo<ArcId>, 0};
  task_.weights.for_each_out(state, [&](const Transition& transition) {
    const Cost onward = transition.cost + ahead_.at(transition.state);
    const bool known = reached.contains(transition.state);
    // Transitions of no cost may lead back into the plateau itself.
    const bool circles = known && vertex_of(transition.state) >= plateau.own.first;
    if (onward < distance || circles) return;
    if (onward == distance && best.state == kNo<StateId>) {
      best = transition;
    } else if (!known || !states_are_arcs) {
      offer(plateau.cost + (onward - distance), {plateau.origin, vertex, transition});
    }
  });
  return best;
}

/// Adds the plateau's states. False when its path turns straight back, or leads nowhere.
bool PlateauTree::grow(Plateau& plateau) {
  Workspace& workspace = task_.workspace;
  const bool states_are_arcs = task_.weights.graph().has_turns();
  bool turns_back = false;
  VertexId parent = plateau.branch;
  for (Transition transition = plateau.entry; workspace.on_plateau.insert(transition.state);) {
    const VertexId vertex = vertices_.add({transition, parent});
    workspace.state_slot[transition.state] = static_cast<std::uint32_t>(vertex);
    plateau.own.last = after(vertex);
    task_.budget.settle();
    if (task_.trip.goal(transition.state) != nullptr) return !turns_back;
    if (task_.trip.is_barred(transition.state)) return false;
    const Transition out = branch_out(vertex, plateau);
    if (out.state == kNo<StateId>) return false;
    vertices_[vertex].out = out;
    if (states_are_arcs) {
      turns_back = turns_back || out.arc == opposite(transition.arc);
    } else {
      turns_back = turns_back || (parent != kNo<VertexId> && out.state == vertices_[parent].in.state);
    }
    parent = vertex;
    transition = out;
  }
  return !turns_back;
}

bool PlateauTree::is_detour_of_one_arc(const Plateau& plateau) const {
  if (task_.weights.graph().has_turns()) return false;
  if (plateau.branch == kNo<VertexId>) return true;
  const Vertex& branch = vertices_[plateau.branch];
  const VertexId head = vertex_of(plateau.entry.state);
  return head != branch.parent && vertices_[head].out.state != branch.in.state;
}

std::optional<PlateauTree::Plateau> PlateauTree::next() {
  while (!queue_.empty() && !task_.budget.spent()) {
    const auto [cost, id] = queue_.take();
    const Opening opening = openings_[id];
    Plateau plateau{cost, opening.origin, opening.branch, opening.transition};
    plateau.own = {vertices_.next_id(), vertices_.next_id()};
    const bool known = task_.workspace.on_plateau.contains(opening.transition.state);
    if (known ? is_detour_of_one_arc(plateau) : grow(plateau)) return plateau;
  }
  return std::nullopt;
}

/// Sets `transitions_` to the best way from the start to the vertex.
void PlateauTree::walk_to(VertexId vertex) {
  transitions_.clear();
  for (; vertex != kNo<VertexId>; vertex = vertices_[vertex].parent)
    transitions_.push_back(vertices_[vertex].in);
  std::ranges::reverse(transitions_);
}

/// Appends the transition and the best way onward, to its end or to the vertex.
void PlateauTree::walk_on(Transition transition, VertexId until) {
  while (transition.state != kNo<StateId>) {
    transitions_.push_back(transition);
    if (vertex_of(transition.state) == until) break;
    transition = transition_from(vertex_of(transition.state));
  }
  task_.budget.spend(transitions_.size() / 4);
}

std::optional<Path> PlateauTree::path_through(const Plateau& plateau) {
  walk_to(plateau.branch);
  walk_on(plateau.entry, kNo<VertexId>);
  return loopless_path(task_, plateau.origin, transitions_);
}

std::optional<Path> PlateauTree::path_through(const Plateau& first, const Plateau& second) {
  walk_to(first.branch);
  walk_on(first.entry, second.branch);
  walk_on(second.entry, kNo<VertexId>);
  return loopless_path(task_, first.origin, transitions_);
}

}  // namespace ksp
