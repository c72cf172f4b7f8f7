#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "import/added/joins.hpp"
#include "import/network.hpp"

/// Changes to a settled network, which keep all of its lists in step.
namespace ksp {

std::string node_id_text(const PlainNetwork& network, NodeId node);
std::string edge_id_text(const PlainNetwork& network, std::size_t edge);
/// Needs points.
std::vector<LinePoint> edge_line(const PlainNetwork& network, std::size_t edge);
Centimetres length_along(std::span<const LinePoint> line);

/// Brings the costs to so many decimals.
void set_cost_decimals(PlainNetwork& network, int decimals);
/// Adds a node, with the id after the last.
NodeId append_node(PlainNetwork& network, FixedPoint point);
/// Adds an edge with the costs, street and figures of one of `source`, which may be the same network. Its id,
/// length, duration and shape are left to the caller.
void append_edge_like(PlainNetwork& network, const PlainNetwork& source, std::size_t edge);

/// Gives edges new lines, and cuts each at the nodes inside its line. An edge becomes its first piece, and
/// the others are added. They keep its id, and share its costs and lengths by their own lengths.
void redraw_edges(PlainNetwork& network, const std::vector<std::size_t>& edges,
                  std::span<const RoadLine> lines);

}  // namespace ksp
