#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/zeroed_array.hpp"
#include "states/rulings.hpp"

namespace ksp {

/// How deep an arc lies behind roads for local traffic: the fewest changes between public and local roads on
/// the way to the main public network, and on the way from it. A route first heads out, never getting deeper,
/// and then heads in, never getting shallower. So local roads serve the two ends of a trip, and public roads
/// behind them stay within reach, but neither is a way through.
///
/// Changes between private roads and the others count before all else. So a private road is deeper than any
/// place that can be reached without one, and no trip between such places takes it.
struct Depth {
  std::uint32_t outward = 0, inward = 0;
  /// Whether the arc is deeper than the junction at its tail, outward, or than the one at its head, inward.
  bool deeper_than_tail = false, deeper_than_head = false;

  bool on_main_network() const { return outward == 0 && inward == 0; }
};

using Depths = ZeroedArray<ArcId, Depth>;

/// The depths of these edges' arcs; all others are 0. The edges are all of the graph's, or whole pockets
/// (states/pockets.hpp), whose way out is a junction with node_fact::kCore.
Depths local_depths(const Graph& graph, const RuledRoads& roads, std::span<const EdgeId> edges);

using VertexPairs = std::vector<std::pair<std::size_t, std::size_t>>;
/// For each of `count` vertices, a number below `count` that it shares with those that the arcs join it to
/// both ways.
std::vector<std::size_t> strong_components_of(const VertexPairs& arcs, std::size_t count);

}  // namespace ksp
