#include "import/build/sign_packing.hpp"

#include "import/build/text_table.hpp"

namespace ksp {
namespace {

/// A slip road's own exit numbers, or else those of the junction that it leaves.
std::string_view exits_of(const RoadNetwork& network, ArcId arc) {
  const RoadNetwork::Way& way = network.ways[index(network.direction(arc).way)];
  if (way.signs && !way.signs->exits.empty()) return way.signs->exits;
  if ((way.flags & way_flag::kLink) == 0) return {};
  const RoadNetwork::Edge& edge = network.edges[index(edge_of(arc))];
  const auto found =
      network.exit_numbers.find(network.junctions[index(is_backward(arc) ? edge.to : edge.from)].id);
  return found != network.exit_numbers.end() ? std::string_view(found->second) : std::string_view();
}

}  // namespace

Signs pack_signs(const RoadNetwork& network) {
  TextTable text;
  std::vector<ArcId> arcs, for_cars;
  std::vector<std::size_t> destinations, exits, lanes;
  for (const auto arc : ids<ArcId>(2 * network.edges.size())) {
    const RoadNetwork::Direction& direction = network.direction(arc);
    if (direction.for_cars_only) for_cars.push_back(arc);
    if (!direction.open) continue;
    const auto& signs = network.ways[index(direction.way)].signs;
    const std::size_t along = direction.against_way ? 1 : 0;
    const std::string_view towards = signs ? signs->destinations[along] : std::string_view();
    const std::string_view markings = signs ? signs->lanes[along] : std::string_view();
    const std::string_view numbers = exits_of(network, arc);
    if (towards.empty() && markings.empty() && numbers.empty()) continue;
    arcs.push_back(arc);
    destinations.push_back(text.position_of(towards));
    exits.push_back(text.position_of(numbers));
    lanes.push_back(text.position_of(markings));
  }
  std::vector<NodeId> circles;
  for (const auto node : ids<NodeId>(network.junctions.size())) {
    if (network.junctions[index(node)].mini_roundabout) circles.push_back(node);
  }
  using Positions = Column<std::size_t, std::size_t>;
  return {.arc = Column<std::size_t, ArcId>(arcs),
          .destinations = Positions(destinations),
          .exits = Positions(exits),
          .lanes = Positions(lanes),
          .text = arcs.empty() ? Strings() : text.packed(),
          .mini_roundabouts = Column<std::size_t, NodeId>(circles),
          .for_cars_only = Column<std::size_t, ArcId>(for_cars)};
}

}  // namespace ksp
