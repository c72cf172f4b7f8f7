#pragma once

#include "import/network.hpp"

namespace ksp {

/// Sets all that depends on who travels: which arcs are open, their times, and the states and transitions.
/// The graph must have the network's junctions, arcs and shapes already.
void set_travel(Graph& graph, const RoadNetwork& network);

}  // namespace ksp
