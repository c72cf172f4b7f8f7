#include "import/added/plain_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "weights/editor.hpp"

namespace ksp {
namespace {

using LinePiece = std::span<const LinePoint>;

std::vector<LinePiece> pieces_between_nodes(LinePiece line) {
  std::vector<LinePiece> pieces;
  for (std::size_t start = 0, end = 1; end < line.size(); ++end) {
    if (line[end].node == kNo<NodeId>) continue;
    pieces.push_back(line.subspan(start, end - start + 1));
    start = end;
  }
  return pieces;
}

/// Shares out what the first of the edges has.
void share_among_pieces(PlainNetwork& network, const std::vector<std::size_t>& edges,
                        const std::vector<Centimetres>& lengths) {
  const auto share = [&](Cost amount, auto set) {
    if (amount == kInfinite) return;
    const std::vector<Cost> shares = shares_by_length(amount, lengths);
    for (std::size_t i = 0; i < edges.size(); ++i) set(edges[i], shares[i]);
  };
  const std::size_t first = edges.front();
  share(network.edges[first].cost, [&](std::size_t edge, Cost part) { network.edges[edge].cost = part; });
  share(network.edges[first].reverse_cost,
        [&](std::size_t edge, Cost part) { network.edges[edge].reverse_cost = part; });
  if (!network.lengths.empty())
    share(network.lengths[first].count(),
          [&](std::size_t edge, Cost part) { network.lengths[edge] = Centimetres(part); });
  if (!network.durations.empty())
    share(network.durations[first].count(),
          [&](std::size_t edge, Cost part) { network.durations[edge] = Milliseconds(part); });

  double whole = 0;
  for (const Centimetres length : lengths) whole += length.as_double();
  for (auto* figures : {&network.figures, &network.reverse_figures}) {
    for (const LinkFigure figure : {LinkFigure::free_time, LinkFigure::length, LinkFigure::toll}) {
      std::vector<double>& amounts = figures->of(figure);
      for (std::size_t i = 0; !amounts.empty() && i < edges.size(); ++i) {
        // The pieces' costs add up exactly, and serve as their free times.
        amounts[edges[i]] *= figure == LinkFigure::free_time ? kNoFigure : lengths[i].as_double() / whole;
      }
    }
  }
}

/// Returns the edge of each piece.
std::vector<std::size_t> cut_edge(PlainNetwork& network, std::size_t edge,
                                  const std::vector<LinePiece>& pieces) {
  std::vector<std::size_t> edges{edge};
  while (edges.size() < pieces.size()) {
    edges.push_back(network.edges.size());
    append_edge_like(network, network, edge);
    const auto repeat = [&](auto& list) {
      if (!list.empty()) list.push_back(list[edge]);
    };
    repeat(network.edge_ids);
    repeat(network.edge_names);
    repeat(network.lengths);
    repeat(network.durations);
  }
  std::vector<Centimetres> lengths;
  lengths.reserve(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    network.edges[edges[i]].from = pieces[i].front().node;
    network.edges[edges[i]].to = pieces[i].back().node;
    lengths.push_back(std::max(length_along(pieces[i]), Centimetres(1)));
  }
  if (pieces.size() > 1) share_among_pieces(network, edges, lengths);

  // The movements at the edge's far end are now those of its last piece.
  const auto first = static_cast<EdgeId>(edge);
  const auto last = static_cast<EdgeId>(edges.back());
  for (PlainNetwork::Movement& movement : network.movements) {
    if (movement.from == forward_arc(first)) movement.from = forward_arc(last);
    if (movement.to == backward_arc(first)) movement.to = backward_arc(last);
  }
  return edges;
}

}  // namespace

std::string node_id_text(const PlainNetwork& network, NodeId node) {
  return network.node_ids.empty() ? network.node_names[index(node)]
                                  : std::to_string(network.node_ids[index(node)]);
}

std::string edge_id_text(const PlainNetwork& network, std::size_t edge) {
  if (!network.edge_names.empty()) return network.edge_names[edge];
  return network.edge_ids.empty() ? std::to_string(edge + 1) : std::to_string(network.edge_ids[edge]);
}

std::vector<LinePoint> edge_line(const PlainNetwork& network, std::size_t edge) {
  const auto& ends = network.edges[edge];
  std::vector<LinePoint> line{{network.points[index(ends.from)], ends.from}};
  if (edge < network.inner.size()) {
    for (const FixedPoint point : network.inner[edge]) line.push_back({point});
  }
  line.push_back({network.points[index(ends.to)], ends.to});
  return line;
}

Centimetres length_along(std::span<const LinePoint> line) {
  Centimetres length{};
  for (std::size_t i = 1; i < line.size(); ++i) length += segment_length(line[i - 1].point, line[i].point);
  return length;
}

void set_cost_decimals(PlainNetwork& network, int decimals) {
  const int more = decimals - std::exchange(network.cost_decimals, decimals);
  const auto scale = static_cast<Cost>(std::llround(std::pow(10.0, std::abs(more))));
  for (PlainNetwork::Edge& edge : network.edges) {
    for (Cost* cost : {&edge.cost, &edge.reverse_cost}) {
      if (*cost == kInfinite) continue;
      *cost = more < 0 ? (*cost + scale / 2) / scale : std::min(*cost, kMaxTotalCost / scale) * scale;
    }
  }
}

NodeId append_node(PlainNetwork& network, FixedPoint point) {
  const auto node = static_cast<NodeId>(network.node_count());
  if (network.node_ids.empty()) {
    std::size_t number = 1;
    const auto name = [&] { return fmt::format("added-{}", number); };
    while (std::ranges::count(network.node_names, name()) > 0) ++number;
    network.node_names.push_back(name());
  } else {
    network.node_ids.push_back(network.node_ids.back() + 1);
  }
  network.points.push_back(point);
  if (!network.ends_only.empty()) network.ends_only.push_back(false);
  return node;
}

void append_edge_like(PlainNetwork& network, const PlainNetwork& source, std::size_t edge) {
  const std::size_t before = network.edges.size();
  network.edges.push_back(source.edges[edge]);
  if (!network.streets.empty()) network.streets.push_back(source.streets.empty() ? "" : source.streets[edge]);
  for (const auto figure : ids<LinkFigure>(kLinkFigureNames.size())) {
    const auto& given = source.figures.of(figure);
    const auto& given_back = source.reverse_figures.of(figure);
    const double value = given.empty() ? kNoFigure : given[edge];
    const double value_back = given_back.empty() ? value : given_back[edge];
    auto& forward = network.figures.of(figure);
    auto& back = network.reverse_figures.of(figure);
    if (forward.empty() && given.empty()) continue;
    forward.resize(before, kNoFigure);
    if (back.empty() && !given_back.empty()) back = forward;
    forward.push_back(value);
    if (!back.empty()) back.push_back(value_back);
  }
}

void redraw_edges(PlainNetwork& network, const std::vector<std::size_t>& edges,
                  std::span<const RoadLine> lines) {
  std::map<std::size_t, LinePiece> redrawn;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::vector<LinePiece> pieces = pieces_between_nodes(lines[i].points);
    const std::vector<std::size_t> cut = cut_edge(network, edges[i], pieces);
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) redrawn[cut[piece]] = pieces[piece];
  }
  if (network.inner.size() == 0) return;
  Buckets<FixedPoint> inner;
  for (std::size_t edge = 0; edge < network.edges.size(); ++edge) {
    if (const auto piece = redrawn.find(edge); piece != redrawn.end()) {
      for (const LinePoint& point : piece->second.subspan(1, piece->second.size() - 2))
        inner.values.push_back(point.point);
    } else {
      inner.values.insert(inner.values.end(), network.inner[edge].begin(), network.inner[edge].end());
    }
    inner.close_bucket();
  }
  network.inner = std::move(inner);
}

}  // namespace ksp
