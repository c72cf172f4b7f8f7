#include "describe/details.hpp"

#include <span>

#include "describe/measure.hpp"

namespace ksp {
namespace {

/// Calls `visit(ShapeNode)` for each node that the leg passes or touches; the junctions between arcs once.
template <class Visit>
void for_each_passed(const Weights& weights, const Leg& leg, Visit visit) {
  for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
    for (const std::size_t node : passed_nodes(weights, leg, i))
      visit(weights.graph().shape_node(leg.arcs[i], node));
  }
}

template <class Value>
void append_unless_repeat(std::vector<Value>& values, const Value& value) {
  if (values.empty() || values.back() != value) values.push_back(value);
}

/// Gives the pieces of one arc, which add up to `length`, the figures that it has by the clock.
void share_by_length(TimedArc left, Centimetres length, std::span<Piece> of_arc) {
  for (Piece& piece : of_arc) {
    const double share = piece.length < length ? piece.length.as_double() / length.as_double() : 1;
    piece.cost = static_cast<Cost>(share * static_cast<double>(left.cost));
    piece.duration = Milliseconds::rounded(share * left.duration.as_double());
    left.cost -= piece.cost;
    left.duration -= piece.duration;
    length -= piece.length;
  }
  of_arc.back().turn = left.turn;
}

}  // namespace

IdRange<std::size_t> passed_nodes(const Weights& weights, const Leg& leg, std::size_t i) {
  const ArcId arc = leg.arcs[i];
  std::size_t first = i == 0 ? 0 : 1, end = weights.graph().shape_size(arc);
  if ((i == 0 && leg.skipped_before > 0_m) || (i + 1 == leg.arcs.size() && leg.skipped_after > 0_m)) {
    const auto [from, to] = driven_part(weights.graph(), leg, i);
    const auto segments = weights.segments(arc);
    Centimetres offset{};
    for (std::size_t node = 0; node < end; ++node) {
      if (offset < from) first = node + 1;
      if (offset > to) end = node;
      if (node < segments.size()) offset += segments[node].length;
    }
  }
  return {std::min(first, end), end};
}

void osm_nodes(const Answer& answer, const Route& route, std::vector<std::int64_t>& nodes) {
  nodes.clear();
  const auto append = [&](const ShapeNode& node) { append_unless_repeat(nodes, node.id); };
  for (const Leg& leg : route.legs) for_each_passed(*answer.weights, leg, append);
  if (!nodes.empty()) return;
  // A route that never moves still stands on a node, if its place is one.
  const Graph& graph = answer.weights->graph();
  const Place& start = answer.places.front();
  if (start.at_junction()) return nodes.push_back(graph.labels.node_id[start.node]);
  const ArcId arc = forward_arc(start.edge);
  for_each_passed(*answer.weights, {{arc}, start.offset, graph.length(arc) - start.offset}, append);
}

void osm_ways(const Answer& answer, const Route& route, std::vector<std::int64_t>& ways) {
  const Graph& graph = answer.weights->graph();
  ways.clear();
  for (const Leg& leg : route.legs) {
    for (const ArcId arc : leg.arcs) append_unless_repeat(ways, graph.labels.way_id[graph.way(arc)]);
  }
}

void plain_nodes(const Answer& answer, const Route& route, std::vector<NodeId>& nodes) {
  nodes.clear();
  if (answer.places.front().at_junction()) nodes.push_back(answer.places.front().node);
  for (std::size_t i = 0; i < route.legs.size(); ++i) {
    const auto& arcs = route.legs[i].arcs;
    for (const ArcId arc : arcs) nodes.push_back(answer.weights->graph().head(arc));
    // The leg ends inside its last arc.
    if (!arcs.empty() && !answer.places[i + 1].at_junction()) nodes.pop_back();
  }
}

void geometry(const Answer& answer, const Route& route, std::vector<FixedPoint>& points) {
  points.clear();
  if (!answer.weights->graph().has_coordinates()) return;
  points.push_back(fixed(*answer.places.front().point));
  for (std::size_t i = 0; i < route.legs.size(); ++i) {
    for_each_passed(*answer.weights, route.legs[i],
                    [&](const ShapeNode& node) { append_unless_repeat(points, node.point); });
    append_unless_repeat(points, fixed(*answer.places[i + 1].point));
  }
  if (points.size() == 1) points.push_back(points.front());
}

void pieces(const Answer& answer, const Route& route, std::size_t leg_index, std::vector<Piece>& out) {
  const Weights& weights = *answer.weights;
  const Graph& graph = weights.graph();
  const Leg& leg = route.legs[leg_index];
  out.clear();
  for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
    const ArcId arc = leg.arcs[i];
    const auto [from, to] = driven_part(graph, leg, i);
    const auto segments = weights.segments(arc);
    const std::size_t before = out.size();
    const bool whole = to - from == graph.length(arc);
    Centimetres start{};
    for (std::size_t s = 0; s < segments.size(); ++s) {
      const Centimetres end = start + segments[s].length, low = std::max(start, from),
                        high = std::min(end, to);
      // An arc that is only touched still gets one piece, of no length.
      if (whole || low < high || (from == to && low == high && out.size() == before)) {
        const Weights::Segment part = whole ? segments[s] : weights.part(arc, low, high);
        const ShapeNode a = graph.shape_node(arc, s), b = graph.shape_node(arc, s + 1);
        out.push_back({i, a.point, b.point, a.id, b.id, part.length, part.cost, part.duration});
      }
      start = end;
    }
    if (i + 1 < leg.arcs.size()) out.back().turn = weights.turn_time(arc, leg.arcs[i + 1]);
    if (!leg.timed.empty()) share_by_length(leg.timed[i], to - from, std::span(out).subspan(before));
  }
  if (out.empty()) return;
  out.front().from = fixed(*answer.places[leg_index].point);
  out.back().to = fixed(*answer.places[leg_index + 1].point);
}

}  // namespace ksp
