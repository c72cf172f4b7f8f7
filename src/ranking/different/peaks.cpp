#include "ranking/different/peaks.hpp"

#include <algorithm>
#include <span>

namespace ksp {
namespace {

/// Where costs tie, the best ways to a state may fill the map. A state with more on them is no peak.
constexpr std::size_t kMostStatesBelowPeak = 2000;

}  // namespace

Peaks::Peaks(const Task& task, const Path& best, std::size_t part) : task_(task) {
  const Graph& graph = task.weights.graph();
  const auto state_of = [&](ArcId arc) {
    return graph.has_turns() ? graph.fresh_state(arc) : static_cast<StateId>(graph.head(arc));
  };
  for (std::span<const ArcId> rest = best.arcs; !rest.empty();) {
    const auto arcs = rest.first(std::min(part, rest.size()));
    anchors_.push_back(state_of(std::ranges::max(arcs, {}, state_of)));
    rest = rest.subspan(arcs.size());
  }
  std::ranges::sort(anchors_);
}

bool Peaks::is_highest(StateId state, Side towards, Distances& distances) {
  IdSet<StateId>& seen = task_.workspace.seen;
  seen.clear();
  stack_.assign(1, state);
  bool highest = true;
  for (std::size_t looked = 0; highest && !stack_.empty(); ++looked) {
    if (looked == kMostStatesBelowPeak) return false;
    const StateId below = stack_.back();
    stack_.pop_back();
    const Cost distance = distances.at(below);
    for_each_towards(towards, task_.weights, below, [&](const Transition& transition) {
      if (transition.cost + distances.at(transition.state) != distance) return;
      // A way of no cost could lead from beyond the anchor back through it.
      if (transition.cost > 0 && std::ranges::binary_search(anchors_, transition.state)) return;
      highest = highest && transition.state <= state;
      if (seen.insert(transition.state)) stack_.push_back(transition.state);
    });
  }
  return highest;
}

/// A peak is the top of all best ways to it from an end of the trip, or from an anchor's neighbour. So the
/// hierarchy leads up to it from there, and measuring that state measures the peak.
std::vector<StateId> Peaks::superset(Distances& behind, Distances& ahead) const {
  for (const Side side : {Side::from_start, Side::to_destination}) {
    Distances& distances = side == Side::from_start ? behind : ahead;
    for (const Seed& end : seeds_of(task_.trip, opposite(side))) distances.at(end.state);
    for (const StateId anchor : anchors_) {
      for_each_towards(side, task_.weights, anchor,
                       [&](const Transition& transition) { distances.at(transition.state); });
    }
  }
  IdSet<StateId>& seen = task_.workspace.seen;
  seen.clear();
  std::vector<StateId> states;
  for (const Distances* distances : {&behind, &ahead}) {
    for (const StateId state : distances->measured()) {
      if (seen.insert(state)) states.push_back(state);
    }
  }
  return states;
}

}  // namespace ksp
