#include "output/output_buffer.hpp"

#include <utility>

#include "describe/details.hpp"
#include "output/antimeridian.hpp"
#include "output/place_json.hpp"
#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace ksp {
namespace {

/// Appends a comma and, as JSON, a plain graph's id or name for a node or an edge.
template <class Id>
void append_plain_label(std::string& out, const Column<Id, std::int64_t>& numbers, const Strings& names,
                        Id id) {
  out += ',';
  if (names.size() == 0) {
    append_integer(out, numbers[id]);
  } else {
    append_json_string(out, names[index(id)]);
  }
}

/// Appends one field of every node that the leg passes, but for a value that repeats the one before, which
/// is in `last`.
template <class Value, class Write>
void append_passed(std::string& out, const Weights& weights, const Leg& leg, Value ShapeNode::* field,
                   std::optional<Value>& last, ArcTexts& known, Write write) {
  const Graph& graph = weights.graph();
  const auto write_nodes = [&](std::string& to, ArcId arc, IdRange<std::size_t> nodes) {
    for (const std::size_t node : nodes) {
      const Value value = graph.shape_node(arc, node).*field;
      if (last != value) write(to, value);
      last = value;
    }
  };
  if (leg.arcs.empty()) return;
  // Only the arcs at the ends can be driven in part.
  write_nodes(out, leg.arcs.front(), passed_nodes(weights, leg, 0));
  if (leg.arcs.size() == 1) return;
  known.append(out, std::span(leg.arcs).subspan(1, leg.arcs.size() - 2), [&](std::string& to, ArcId arc) {
    last = graph.shape_node(arc, 0).*field;
    write_nodes(to, arc, {1, graph.shape_size(arc)});
  });
  last = graph.shape_node(leg.arcs.back(), 0).*field;
  write_nodes(out, leg.arcs.back(), passed_nodes(weights, leg, leg.arcs.size() - 1));
}

}  // namespace

void OutputBuffer::flush() {
  if (!text.empty()) sink(text);
  text.clear();
}

void OutputBuffer::spill() {
  constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
  if (text.size() >= kPieceBytes) flush();
}

std::span<const FixedPoint> OutputBuffer::line(const Answer& answer, const Route& route) {
  geometry(answer, route, points_);
  return points_;
}

std::vector<std::vector<FixedPoint>> OutputBuffer::cut_line(const Answer& answer, const Route& route) {
  if (graph.edge_count() == 0) return {};
  const Box box = graph.bounds();
  if (degrees(box.north_east).lon - degrees(box.south_west).lon < 180) return {};
  return cut_at_antimeridian(line(answer, route));
}

void OutputBuffer::append_points(const Answer& answer, const Route& route, PointWriter write) {
  if (std::exchange(point_writer_, write) != write) point_texts_ = {};
  std::optional<FixedPoint> last = fixed(*answer.places.front().point);
  write(text, *last);
  const std::size_t after_start = text.size();
  for (std::size_t i = 0; i < route.legs.size(); ++i) {
    append_passed(text, *answer.weights, route.legs[i], &ShapeNode::point, last, point_texts_, write);
    const FixedPoint end = fixed(*answer.places[i + 1].point);
    if (last != end) write(text, end);
    last = end;
  }
  if (text.size() == after_start) write(text, *last);
}

void OutputBuffer::append_node(std::string& out, NodeId node) const { append_json_node(out, graph, node); }

void OutputBuffer::append_nodes(std::string& out, const Answer& answer, const Route& route) {
  if (graph.from_osm()) {
    const auto write = [](std::string& to, std::int64_t id) { append_integer(to += ',', id); };
    const std::size_t start = out.size();
    std::optional<std::int64_t> last;
    for (const Leg& leg : route.legs) {
      append_passed(out, *answer.weights, leg, &ShapeNode::id, last, node_texts_, write);
    }
    if (!last) {
      // A route that never moves may still stand on a node.
      osm_nodes(answer, route, ids_);
      for (const std::int64_t id : ids_) write(out, id);
    }
    close_list(out, start, "[]");
    return;
  }
  const Labels& labels = graph.labels;
  const std::size_t start = out.size();
  const Place& from = answer.places.front();
  if (from.at_junction()) append_plain_label(out, labels.node_id, labels.node_name, from.node);
  for (std::size_t i = 0; i < route.legs.size(); ++i) {
    std::span<const ArcId> completed = route.legs[i].arcs;
    if (!completed.empty() && !answer.places[i + 1].at_junction())
      completed = completed.first(completed.size() - 1);
    node_texts_.append(out, completed, [&](std::string& to, ArcId arc) {
      append_plain_label(to, labels.node_id, labels.node_name, graph.head(arc));
    });
  }
  close_list(out, start, "[]");
}

void OutputBuffer::append_roads(std::string& out, const Answer& answer, const Route& route) {
  if (graph.from_osm()) {
    osm_ways(answer, route, ids_);
    append_integers(out, ids_);
    return;
  }
  const std::size_t start = out.size();
  for (const Leg& leg : route.legs) {
    road_texts_.append(out, leg.arcs, [&](std::string& to, ArcId arc) {
      append_plain_label(to, graph.labels.edge_id, graph.labels.edge_name, graph.label_of(arc));
    });
  }
  close_list(out, start, "[]");
}

}  // namespace ksp
