#include <cstddef>

#include "graph/graph.hpp"

namespace ksp {
namespace {

bool roundabouts_run_clockwise(const Graph& graph) {
  constexpr std::size_t kMostEdges = 1'000'000;
  std::ptrdiff_t votes = 0;
  for (std::size_t edge = 0; edge < graph.edge_count(); edge += 1 + graph.edge_count() / kMostEdges) {
    ArcId arc = forward_arc(static_cast<EdgeId>(edge));
    if (graph.is_open(arc) == graph.is_open(opposite(arc))) continue;
    if (!graph.is_open(arc)) arc = opposite(arc);
    if ((graph.labels.way_flags[graph.way(arc)] & way_flag::kRoundabout) == 0 || graph.shape_size(arc) < 3)
      continue;
    const auto at = [&](std::size_t i) { return degrees(graph.shape_node(arc, i).point); };
    votes += wrap_degrees(bearing(at(1), at(2)) - bearing(at(0), at(1))) > 0 ? 1 : -1;
  }
  return votes > 0;
}

}  // namespace

bool Graph::keeps_left() const {
  DrivingSide& side = *driving_side;
  std::call_once(side.finding, [&] { side.left = has_ways() && roundabouts_run_clockwise(*this); });
  return side.left;
}

}  // namespace ksp
