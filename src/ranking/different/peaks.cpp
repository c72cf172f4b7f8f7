#include "ranking/different/peaks.hpp"

#include <algorithm>

namespace ksp {
namespace {

/// Where costs tie, the best ways to a state may fill the map. A state with more on them is no peak.
constexpr std::size_t kMostStatesBelowPeak = 2000;

}  // namespace

void Peaks::anchor(const Path& path) {
  const Graph& graph = task_.weights.graph();
  for (const ArcId arc : path.arcs)
    anchors_.push_back(graph.has_turns() ? graph.fresh_state(arc) : static_cast<StateId>(graph.head(arc)));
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

/// A peak that only an anchor reveals is the top of all best ways to it from one of that anchor's neighbours.
/// So the hierarchy leads up to it from there, and measuring the neighbour measures the peak.
std::vector<StateId> Peaks::superset(Distances& behind, Distances& ahead) const {
  task_.workspace.seen.clear();
  std::vector<StateId> states;
  const auto add = [&](const std::vector<StateId>& more) {
    for (const StateId state : more) {
      if (task_.workspace.seen.insert(state)) states.push_back(state);
    }
  };
  for (const Side side : {Side::from_start, Side::to_destination}) {
    Distances& distances = side == Side::from_start ? behind : ahead;
    add(distances.peaks());
    if (anchors_.empty()) continue;
    const auto measure = [&](const Transition& transition) { distances.at(transition.state); };
    for (const StateId anchor : anchors_) for_each_towards(side, task_.weights, anchor, measure);
    add(distances.measured());
  }
  return states;
}

}  // namespace ksp
