// Graphviz pictures: the network with its routes marked or, for an explained answer, the pseudo-tree.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "output/explanation_view.hpp"
#include "output/output_buffer.hpp"
#include "text/escape.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

/// A network with more edges than the first figure is drawn only where it touches the routes, and then with
/// at most so many edges in grey.
constexpr std::size_t kLargestDrawnNetwork = 500, kMostGreyEdges = 5000;
/// No more routes are marked than there are colours.
constexpr std::array<std::string_view, 8> kDotColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                      "#e69f00", "#56b4e9", "#6a3d9a", "#8c510a"};
constexpr std::string_view kDotGrey = "#999999";

/// Graphviz reads both backslash escapes and entities in a label.
std::string dot_quoted(std::string_view text) {
  std::string doubled, quoted = "\"";
  for (const char letter : printable(text)) doubled.append(letter == '\\' ? 2 : 1, letter);
  append_xml_text(quoted, doubled);
  return quoted + '"';
}

/// The lines under a picture.
class DotCaption {
 public:
  void add(std::string_view text, std::string_view colour = "black") {
    markup_ += fmt::format(R"(<font color="{}">)", colour);
    append_xml_text(markup_, printable(text));
    markup_ += R"(</font><br align="left"/>)";
  }
  std::string statement() const { return markup_.empty() ? "" : fmt::format("  label=<{}>\n", markup_); }

 private:
  std::string markup_;
};

void draw_pseudo_tree(OutputBuffer& buffer, const ExplanationView& view, std::size_t leg) {
  const auto& tree = view.explanation.tree;
  for (std::size_t i = 0; i < tree.size(); ++i) {
    const Explanation::Vertex& vertex = tree[i];
    if (!view.is_notable(vertex)) continue;
    const Explanation::Iteration& iteration = view.explanation.iterations[vertex.iteration];
    const auto colour = iteration.rank ? kDotColours[(*iteration.rank - 1) % kDotColours.size()] : kDotGrey;
    std::string label = dot_quoted(view.node_words(view.node_of(vertex)));
    if (vertex.children.empty()) {
      label.insert(label.size() - 1, fmt::format("\\n{}, cost {}", view.path_name(vertex.iteration),
                                                 view.cost_words(iteration.cost)));
    }
    buffer.text +=
        fmt::format("  t{}_{} [label={} color=\"{}\"{}]\n", leg, i, label, colour,
                    vertex.children.size() > 1 ? " style=\"rounded,filled\" fillcolor=\"#eeeeee\"" : "");
    if (vertex.parent == Explanation::kNoVertex) continue;
    std::size_t parent = vertex.parent, skipped = 0;
    for (; !view.is_notable(tree[parent]); parent = tree[parent].parent) ++skipped;
    buffer.text +=
        fmt::format("  t{0}_{1} -> t{0}_{2} [color=\"{3}\" penwidth=2{4}]\n", leg, parent, i, colour,
                    skipped > 0 ? fmt::format(" style=dashed label=\"{} more\"", skipped) : "");
    buffer.spill();
  }
}

void draw_pseudo_trees(OutputBuffer& buffer, const Answer& answer, DotCaption& caption) {
  buffer.text += "  node [shape=box style=rounded]\n";
  bool cut = false, direct = false;
  for (std::size_t leg = 0; leg < answer.explanations.size(); ++leg) {
    const ExplanationView view(answer, leg);
    const bool several = answer.explanations.size() > 1;
    if (several) buffer.text += fmt::format("  subgraph cluster_{} {{ label=\"Leg {}\"\n", leg, leg + 1);
    draw_pseudo_tree(buffer, view, leg);
    if (several) buffer.text += "  }\n";
    cut = cut || view.explanation.cut;
    direct = direct || view.explanation.direct_paths > 0;
  }
  if (cut) caption.add("The tree is cut: the search went on to further paths.");
  if (direct) caption.add("A route that passes no junction is not shown.");
}

class NetworkPicture {
 public:
  NetworkPicture(OutputBuffer& buffer, const Answer& answer)
      : buffer_(buffer),
        answer_(answer),
        graph_(buffer.graph),
        whole_(graph_.edge_count() <= kLargestDrawnNetwork),
        labelled_(!graph_.from_osm() && (whole_ || !graph_.has_coordinates())) {}

  void draw(DotCaption& caption) {
    const std::size_t marked = std::min(answer_.routes.size(), kDotColours.size());
    for (std::size_t i = 0; i < marked; ++i) {
      const Route& route = answer_.routes[i];
      mark(route, kDotColours[i]);
      caption.add(fmt::format("Route {}, cost {}", i + 1, exact_cost_words(*answer_.weights, route.cost)),
                  kDotColours[i]);
    }
    if (marked < answer_.routes.size())
      caption.add(fmt::format("Only the first {} of {} routes are marked.", marked, answer_.routes.size()));
    if (answer_.approximate) caption.add("This list is approximate.");
    if (!whole_) caption.add("The network is large, so only the routes' surroundings are drawn.");

    for (const Place& place : answer_.places) {
      if (place.at_junction()) nodes_.insert(place.node);
    }
    buffer_.text +=
        labelled_ ? "  node [shape=circle]\n" : "  node [shape=point width=0.03]\n  edge [arrowsize=0.4]\n";
    for (const EdgeId edge : edges_to_draw()) draw_unmarked(edge);
    for (const auto& [stroke, colours] : strokes_) {
      const auto& [arc, from, to] = stroke;
      draw_arc(from, to, arc, fmt::format("color=\"{}\" penwidth=2", colours));
    }
    draw_nodes();
  }

 private:
  std::string name_of_node(NodeId node) {
    nodes_.insert(node);
    return fmt::format("n{}", index(node));
  }
  std::string name_of_place(std::size_t i) {
    return answer_.places[i].at_junction() ? name_of_node(answer_.places[i].node) : fmt::format("w{}", i);
  }

  void mark(const Route& route, std::string_view colour) {
    for (std::size_t leg = 0; leg < route.legs.size(); ++leg) {
      const auto& arcs = route.legs[leg].arcs;
      for (std::size_t i = 0; i < arcs.size(); ++i) {
        const std::string from = i == 0 ? name_of_place(leg) : name_of_node(graph_.tail(arcs[i])),
                          to = i + 1 == arcs.size() ? name_of_place(leg + 1)
                                                    : name_of_node(graph_.head(arcs[i]));
        if (from.starts_with('n') && to.starts_with('n')) covered_.insert(arcs[i]);
        std::string& colours = strokes_[{arcs[i], from, to}];
        if (!colours.ends_with(colour)) (colours += colours.empty() ? "" : ":") += colour;
      }
    }
  }

  std::set<EdgeId> edges_to_draw() const {
    std::set<EdgeId> edges;
    if (whole_) {
      for (const auto edge : ids<EdgeId>(graph_.edge_count())) edges.insert(edge);
      return edges;
    }
    for (const NodeId node : nodes_) {
      graph_.for_each_arc(node, [&](ArcId arc) {
        if (edges.size() < kMostGreyEdges) edges.insert(edge_of(arc));
      });
    }
    return edges;
  }

  Cost arc_cost(ArcId arc) const { return answer_.weights->arc(arc); }

  /// A road that is the same both ways is one line. What the query closes is dashed.
  void draw_unmarked(EdgeId edge) {
    const ArcId forward = forward_arc(edge), backward = backward_arc(edge);
    const bool one_line = answer_.weights->permits(forward) && answer_.weights->permits(backward) &&
                          (labelled_ ? arc_cost(forward) == arc_cost(backward)
                                     : (arc_cost(forward) < kInfinite) == (arc_cost(backward) < kInfinite));
    for (const ArcId arc : {forward, backward}) {
      if (!answer_.weights->permits(arc) || covered_.contains(arc) ||
          (one_line && (arc == backward || covered_.contains(backward))))
        continue;
      const std::string from = name_of_node(graph_.tail(arc)), to = name_of_node(graph_.head(arc));
      draw_arc(from, to, arc,
               fmt::format("color=\"{}\"{}{}", kDotGrey, one_line ? " dir=none" : "",
                           arc_cost(arc) < kInfinite ? "" : " style=dashed"));
    }
  }

  void draw_arc(std::string_view from, std::string_view to, ArcId arc, std::string attributes) {
    if (labelled_ && arc_cost(arc) < kInfinite)
      attributes += " label=" + dot_quoted(exact_cost_words(*answer_.weights, arc_cost(arc)));
    buffer_.text += fmt::format("  {} -> {} [{}]\n", from, to, attributes);
    buffer_.spill();
  }

  void draw_nodes() {
    std::vector<std::pair<std::string, LatLon>> points;
    for (const NodeId node : nodes_) {
      if (graph_.has_coordinates())
        points.emplace_back(name_of_node(node), degrees(graph_.shapes.node[node]));
      if (!graph_.shapes.drawing.lat.empty())
        points.emplace_back(name_of_node(node), degrees(graph_.shapes.drawing[node]));
      if (labelled_)
        buffer_.text +=
            fmt::format("  {} [label={}]\n", name_of_node(node), dot_quoted(graph_.node_label(node)));
    }
    const auto& places = answer_.places;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (!places[i].at_junction()) points.emplace_back(name_of_place(i), *places[i].point);
      buffer_.text +=
          fmt::format("  {} [{}]\n", name_of_place(i),
                      labelled_ ? "shape=doublecircle"
                                : "width=0.12 xlabel=" + dot_quoted(waypoint_words(i, places.size())));
    }
    if (!points.empty()) pin(points);
  }

  /// Puts each node where it lies on the ground.
  void pin(const std::vector<std::pair<std::string, LatLon>>& points) {
    constexpr double kInchesAcross = 14;
    const LatLon centre = points.front().second;
    const auto project = [&](LatLon point) {
      return std::pair(wrap_degrees(point.lon - centre.lon) * std::cos(centre.lat * std::numbers::pi / 180),
                       point.lat - centre.lat);
    };
    double west = 0, east = 0, south = 0, north = 0;
    for (const auto& named : points) {
      const auto [x, y] = project(named.second);
      west = std::min(west, x);
      east = std::max(east, x);
      south = std::min(south, y);
      north = std::max(north, y);
    }
    const double scale = kInchesAcross / std::max({east - west, north - south, 1e-7});
    buffer_.text += "  layout=neato\n";
    for (const auto& [name, point] : points) {
      const auto [x, y] = project(point);
      buffer_.text +=
          fmt::format("  {} [pos=\"{:.3f},{:.3f}!\"]\n", name, (x - west) * scale, (y - south) * scale);
    }
  }

  OutputBuffer& buffer_;
  const Answer& answer_;
  const Graph& graph_;
  bool whole_;
  /// Whether nodes show their ids, and arcs their costs.
  bool labelled_;
  std::set<NodeId> nodes_;
  /// The colours of the routes that drive an arc, or the part of one, between two of the picture's nodes.
  std::map<std::tuple<ArcId, std::string, std::string>, std::string> strokes_;
  /// The arcs that some route drives whole.
  std::set<ArcId> covered_;
};

void dot_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  buffer.text +=
      "digraph {\n  graph [rankdir=LR fontname=Helvetica labeljust=l pad=0.2]\n"
      "  node [fontname=Helvetica]\n  edge [fontname=Helvetica fontsize=12]\n";
  DotCaption caption;
  if (row != nullptr) caption.add("Pair " + row->id);
  if (answer.status != Status::ok) {
    caption.add(answer.message);
  } else if (answer.explanations.empty()) {
    NetworkPicture(buffer, answer).draw(caption);
  } else {
    draw_pseudo_trees(buffer, answer, caption);
  }
  buffer.text += caption.statement() + "}\n";
}

}  // namespace

const Writer kDotWriter{.body = dot_body};

}  // namespace ksp
