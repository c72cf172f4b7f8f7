#include "output/explain.hpp"
#include "output/explanation_view.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

class ExplanationJson {
 public:
  ExplanationJson(OutputBuffer& buffer, JsonWriter& json, const ExplanationView& view)
      : buffer_(buffer), json_(json), view_(view) {}

  void write() {
    const Explanation& explanation = view_.explanation;
    json_.begin_object().key("cut").boolean(explanation.cut || explanation.interrupted);
    list("iterations", explanation.iterations, [&](const auto& item) { write_iteration(item); });
    list("tree", explanation.tree, [&](const auto& item) { write_vertex(item); });
    json_.end_object();
  }

 private:
  template <class Items, class Write>
  void list(std::string_view key, const Items& items, Write write_item) {
    json_.key(key).begin_array();
    for (const auto& item : items) {
      write_item(item);
      buffer_.spill();
    }
    json_.end_array();
  }

  void number_member(std::string_view key, std::optional<std::size_t> value) {
    json_.key(key);
    if (value) {
      json_.integer(*value);
    } else {
      json_.null();
    }
  }

  void node(std::optional<NodeId> value) {
    if (value) {
      buffer_.append_node(json_.value(), *value);
    } else {
      json_.null();
    }
  }

  void node_member(std::string_view key, std::optional<NodeId> value) {
    json_.key(key);
    node(value);
  }

  void cost_member(Cost value) { json_.key("cost").decimal(value, view_.weights.decimals()); }

  void arcs_member(std::string_view key, std::span<const ArcId> arcs) {
    list(key, arcs, [&](ArcId arc) {
      json_.begin_object();
      node_member("from", view_.graph.tail(arc));
      node_member("to", view_.end_of(arc));
      road_member(arc);
      json_.end_object();
    });
  }

  void road_member(ArcId arc) {
    const Labels& labels = view_.graph.labels;
    if (view_.graph.from_osm()) {
      json_.key("way").integer(labels.way_id[view_.graph.way(arc)]);
    } else if (labels.edge_name.size() == 0) {
      json_.key("arc").integer(labels.edge_id[view_.graph.label_of(arc)]);
    } else {
      json_.key("arc").text(labels.edge_name[index(view_.graph.label_of(arc))]);
    }
  }

  void write_iteration(const Explanation::Iteration& iteration) {
    json_.begin_object();
    number_member("rank", iteration.rank);
    cost_member(iteration.cost);
    json_.key("path").begin_array();
    node(view_.graph.tail(iteration.arcs.front()));
    for (const ArcId arc : iteration.arcs) node(view_.end_of(arc));
    json_.end_array();
    number_member("deviation_index", iteration.deviation);
    node_member("deviation_vertex", view_.graph.tail(iteration.arcs[iteration.deviation]));
    arcs_member("deviation_arcs", iteration.deviation_arcs);
    list("spurs", iteration.spurs, [&](const Explanation::Spur& spur) { write_spur(iteration, spur); });
    list("heap", iteration.heap, [&](const Explanation::Waiting& waiting) { write_waiting(waiting); });
    number_member("heap_size", iteration.heap_size);
    json_.end_object();
  }

  void write_waiting(const Explanation::Waiting& waiting) {
    json_.begin_object();
    cost_member(waiting.cost);
    number_member("iteration", waiting.iteration);
    number_member("index", waiting.position);
    json_.end_object();
  }

  void write_spur(const Explanation::Iteration& iteration, const Explanation::Spur& spur) {
    json_.begin_object();
    number_member("index", spur.position);
    node_member("node", view_.graph.tail(iteration.arcs[spur.position]));
    arcs_member("removed_arcs", spur.removed);
    if (spur.arcs.empty()) {
      json_.key("spur_path").null().key("cost").null();
    } else {
      list("spur_path", spur.arcs, [&](ArcId arc) { node(view_.end_of(arc)); });
      cost_member(spur.cost);
    }
    json_.end_object();
  }

  void write_vertex(const Explanation::Vertex& vertex) {
    const bool root = vertex.parent == Explanation::kNoVertex;
    json_.begin_object();
    node_member("node", view_.node_of(vertex));
    if (!root) road_member(vertex.arc);
    number_member("parent", root ? std::nullopt : std::optional<std::size_t>(vertex.parent));
    number_member("iteration", vertex.iteration);
    list("branches", vertex.children, [&](std::uint32_t child) { json_.integer(child); });
    json_.end_object();
  }

  OutputBuffer& buffer_;
  JsonWriter& json_;
  const ExplanationView& view_;
};

}  // namespace

void explain_as_json(OutputBuffer& buffer, JsonWriter& json, const Answer& answer) {
  if (answer.explanations.empty()) return;
  json.key("trace").begin_array();
  for (std::size_t leg = 0; leg < answer.explanations.size(); ++leg) {
    const ExplanationView view(answer, leg);
    ExplanationJson(buffer, json, view).write();
  }
  json.end_array();
}

}  // namespace ksp
