#pragma once

#include <cstdint>
#include <vector>

#include "import/network.hpp"

/// The parts of building a plain graph that only shapes, streets and movements need.
namespace ksp {

/// One edge of the graph: the positions of the network's edges that give its two directions. They are the
/// same but for twins, which are two one-way edges over one line in opposite directions. Twins make one edge
/// so that a route may leave a point on their street in either direction.
struct PlainRoad {
  std::uint32_t forward = 0, backward = 0;
  bool is_twins() const { return forward != backward; }
};

/// In the order of the network's edges. Only edges with shapes can be twins.
std::vector<PlainRoad> pair_twins(const PlainNetwork& network);

/// For a graph with turns: sorts the roads for the hierarchy. Throws InputError if they make too many turns.
void order_plain_roads(const PlainNetwork& network, std::vector<PlainRoad>& roads,
                       const BuildOptions& options);

/// Gives a graph whose topology is complete a state for each open arc, and a link for each permitted
/// movement.
/// `nodes` has the network's node for each of the graph's.
void add_plain_turns(Graph& graph, const PlainNetwork& network, const std::vector<std::uint32_t>& nodes,
                     const std::vector<PlainRoad>& roads);

/// Makes a way of each different street name.
void add_plain_streets(Graph& graph, const PlainNetwork& network, const std::vector<PlainRoad>& roads);

}  // namespace ksp
