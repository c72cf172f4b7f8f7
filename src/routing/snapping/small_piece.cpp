#include "routing/snapping/small_piece.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ksp {
namespace {

using StateSet = std::unordered_set<StateId>;

std::vector<StateId> states_arriving_at(const Weights& weights, std::span<const NodeId> junctions) {
  const Graph& graph = weights.graph();
  std::vector<StateId> states;
  for (const NodeId junction : junctions) {
    if (!graph.has_turns()) {
      states.push_back(static_cast<StateId>(junction));
      continue;
    }
    graph.for_each_arc(junction, [&](ArcId arc) {
      // A closed road may come from another piece.
      if (weights.arc(opposite(arc)) >= kInfinite) return;
      for (const auto state : range_of(graph.states.first_state, opposite(arc))) states.push_back(state);
    });
  }
  return states;
}

/// Adds to `seen` the start and all that it leads to (`from_start`) or that leads to it, by way of unseen
/// states only. Returns how many those are.
std::size_t flood_states(const Weights& weights, StateId start, Side side, StateSet& seen) {
  std::vector<StateId> reached;
  const auto visit = [&](const auto& transition) {
    if (seen.insert(transition.state).second) reached.push_back(transition.state);
  };
  visit(Seed{start, 0});
  for (std::size_t i = 0; i < reached.size(); ++i) {
    if (side == Side::from_start) {
      weights.for_each_out(reached[i], visit);
    } else {
      weights.for_each_in(reached[i], visit);
    }
  }
  return reached.size();
}

/// The order in which a depth-first search finishes with the states.
std::vector<StateId> finishing_order(const Weights& weights, const std::vector<StateId>& states) {
  std::vector<StateId> order;
  StateSet entered;
  std::vector<std::pair<StateId, bool>> stack;  // a state, and whether all that follows it is done
  stack.reserve(states.size());
  for (const StateId state : states) stack.emplace_back(state, false);
  while (!stack.empty()) {
    const auto [state, done] = stack.back();
    stack.pop_back();
    if (done) {
      order.push_back(state);
    } else if (entered.insert(state).second) {
      stack.emplace_back(state, true);
      weights.for_each_out(
          state, [&](const Transition& transition) { stack.emplace_back(transition.state, false); });
    }
  }
  return order;
}

/// A state of the largest strong component, by Kosaraju's algorithm; kNo when none has two states.
StateId state_in_core(const Weights& weights, const std::vector<StateId>& states) {
  StateId best = kNo<StateId>;
  std::size_t best_size = 1;
  StateSet assigned;
  auto order = finishing_order(weights, states);
  std::ranges::reverse(order);
  for (const StateId state : order) {
    if (const auto size = flood_states(weights, state, Side::to_destination, assigned); size > best_size) {
      best = state;
      best_size = size;
    }
  }
  return best;
}

}  // namespace

SmallPiece::SmallPiece(const Weights& weights, std::span<const NodeId> junctions) {
  const StateId core = state_in_core(weights, states_arriving_at(weights, junctions));
  if (core == kNo<StateId>) return;
  flood_states(weights, core, Side::to_destination, to_core_);
  flood_states(weights, core, Side::from_start, from_core_);
}

bool SmallPiece::joins_core(std::span<const Seed> seeds, Side side) const {
  const StateSet& joined = side == Side::from_start ? to_core_ : from_core_;
  const auto is_joined = [&](const Seed& seed) { return joined.contains(seed.state); };
  return joined.empty() || std::ranges::any_of(seeds, is_joined);
}

}  // namespace ksp
