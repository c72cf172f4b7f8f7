#pragma once

#include <cstddef>
#include <span>

#include "search/distances.hpp"

/// Telling the roads of a network from its one-way traps, out of which, or into which, few roads lead.
namespace ksp {

/// This many junctions are a network of their own, such as an island's.
inline constexpr std::size_t kNetworkJunctions = 200;

/// Whether about that many can be reached from the seeds (`from_start`), or can reach them.
bool reaches_far(const Weights& weights, std::span<const Seed> seeds, Side side);

/// StateGraph::reach, for a graph that has its states.
Column<StateId, std::uint8_t> reach_flags(const Graph& graph);

}  // namespace ksp
