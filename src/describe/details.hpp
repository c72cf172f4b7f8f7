#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "describe/answer.hpp"
#include "describe/summary.hpp"

/// What a route passes, worked out from its arcs on demand. Each function empties its output vector first, so
/// that one vector can serve many routes.
namespace ksp {

/// Which of the shape nodes of its `i`th arc a leg passes or touches. The junction between two arcs goes with
/// the earlier.
IdRange<std::size_t> passed_nodes(const Weights& weights, const Leg& leg, std::size_t i);
/// OSM graphs: every node passed, shape nodes too. A node at a stop appears once.
void osm_nodes(const Answer& answer, const Route& route, std::vector<std::int64_t>& nodes);
/// OSM graphs: the ways in order, without immediate repeats.
void osm_ways(const Answer& answer, const Route& route, std::vector<std::int64_t>& ways);
/// Plain graphs: every node passed; Graph::labels has their ids. The arcs are in the legs.
void plain_nodes(const Answer& answer, const Route& route, std::vector<NodeId>& nodes);
/// From snapped start to snapped end, at least two points; empty without coordinates.
void geometry(const Answer& answer, const Route& route, std::vector<FixedPoint>& points);

/// One straight piece of a leg in an OSM graph: a segment, or the part of one at either end.
struct Piece {
  /// Its arc's position in Leg::arcs.
  std::size_t arc_index = 0;
  FixedPoint from, to;
  /// The OSM nodes at the ends of the whole segment.
  std::int64_t from_node = 0, to_node = 0;
  Centimetres length{};
  /// Without turns.
  Cost cost = 0;
  Milliseconds duration{};
  /// The time of the turn at its end, which the time metric's cost includes too.
  Milliseconds turn{};
};

/// The pieces of the route's `leg`th leg, in order.
void pieces(const Answer& answer, const Route& route, std::size_t leg, std::vector<Piece>& out);

}  // namespace ksp
