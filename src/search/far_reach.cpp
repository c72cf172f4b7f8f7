#include "search/far_reach.hpp"

#include <array>
#include <vector>

namespace ksp {
namespace {

/// Calls `visit(state)` for the states one step further on the side.
template <class Visit>
void for_each_next(const Weights& weights, StateId state, Side side, Visit visit) {
  const auto visit_end = [&](const Transition& transition) { visit(transition.state); };
  if (side == Side::from_start) {
    weights.for_each_out(state, visit_end);
  } else {
    weights.for_each_in(state, visit_end);
  }
}

/// Gives the flag to the state, and to all without it that lie further on the side.
void flood_with_flag(const Weights& weights, StateId start, Side side, std::uint8_t flag,
                     std::vector<std::uint8_t>& flags) {
  std::vector<StateId> open;
  const auto mark = [&](StateId state) {
    if ((flags[index(state)] & flag) != 0) return;
    flags[index(state)] |= flag;
    open.push_back(state);
  };
  mark(start);
  while (!open.empty()) {
    const StateId state = open.back();
    open.pop_back();
    for_each_next(weights, state, side, mark);
  }
}

}  // namespace

bool reaches_far(const Weights& weights, std::span<const Seed> seeds, Side side) {
  const std::size_t enough = kNetworkJunctions * (weights.graph().has_turns() ? 2 : 1);
  // An open hash table of each state plus one. It never fills, and costs a query no allocation.
  constexpr std::size_t kSlots = 1021;
  std::array<std::uint32_t, kSlots> seen{};
  std::array<StateId, 2 * kNetworkJunctions> reached{};
  std::size_t count = 0;
  const auto visit = [&](StateId state) {
    const auto key = static_cast<std::uint32_t>(index(state) + 1);
    std::size_t slot = std::size_t{key} * 389 % kSlots;
    while (seen[slot] != 0 && seen[slot] != key) slot = (slot + 1) % kSlots;
    if (seen[slot] == key || count == enough) return;
    seen[slot] = key;
    reached[count++] = state;
  };
  for (const Seed& seed : seeds) visit(seed.state);
  for (std::size_t i = 0; i < count && count < enough; ++i) for_each_next(weights, reached[i], side, visit);
  return count == enough;
}

Column<StateId, std::uint8_t> reach_flags(const Graph& graph) {
  const Weights weights(graph, Metric::time);
  std::vector<std::uint8_t> flags(graph.state_count());
  // Whatever leads to a state that leads far does so too. One state in a hundred finds nearly every network.
  constexpr std::size_t kStatesBetweenTries = 100;
  for (std::size_t i = 0; i < flags.size(); i += kStatesBetweenTries) {
    const Seed seed{static_cast<StateId>(i), 0};
    if ((flags[i] & reach_flag::kLeadsFar) == 0 && reaches_far(weights, {&seed, 1}, Side::from_start))
      flood_with_flag(weights, seed.state, Side::to_destination, reach_flag::kLeadsFar, flags);
    if ((flags[i] & reach_flag::kComesFromFar) == 0 && reaches_far(weights, {&seed, 1}, Side::to_destination))
      flood_with_flag(weights, seed.state, Side::from_start, reach_flag::kComesFromFar, flags);
  }
  return Column<StateId, std::uint8_t>(flags);
}

}  // namespace ksp
