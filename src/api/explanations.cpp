// The record of `explain`, in the ids that users know.

#include <span>

#include "api/inside.hpp"
#include "output/explanation_view.hpp"

namespace ksp::v1 {
namespace {

/// Copies one leg's trace.
class TraceCopier {
 public:
  explicit TraceCopier(const ExplanationView& view) : view_(view), graph_(view.graph) {}

  SearchTrace copy() const {
    SearchTrace trace{.cut = view_.explanation.cut || view_.explanation.interrupted};
    for (const auto& step : view_.explanation.iterations) trace.iterations.push_back(iteration(step));
    for (const auto& from : view_.explanation.tree) trace.tree.push_back(vertex(from));
    return trace;
  }

 private:
  std::string label(std::optional<NodeId> node) const { return node ? graph_.node_label(*node) : ""; }

  std::string road(ArcId arc) const {
    const Labels& labels = graph_.labels;
    if (graph_.from_osm()) return std::to_string(labels.way_id[graph_.way(arc)]);
    return graph_.edge_label(graph_.label_of(arc));
  }

  std::vector<SearchTrace::Arc> arcs(std::span<const ArcId> ids) const {
    std::vector<SearchTrace::Arc> copies;
    for (const ArcId arc : ids)
      copies.push_back({label(graph_.tail(arc)), label(view_.end_of(arc)), road(arc)});
    return copies;
  }

  SearchTrace::Iteration iteration(const ksp::Explanation::Iteration& from) const {
    SearchTrace::Iteration copy{.rank = from.rank,
                                .cost = view_.weights.in_units(from.cost),
                                .path = arcs(from.arcs),
                                .deviation_index = from.deviation,
                                .deviation_arcs = arcs(from.deviation_arcs)};
    for (const ksp::Explanation::Spur& spur : from.spurs) {
      copy.spurs.push_back(
          {.index = spur.position, .removed_arcs = arcs(spur.removed), .path = arcs(spur.arcs)});
      if (!spur.arcs.empty()) copy.spurs.back().cost = view_.weights.in_units(spur.cost);
    }
    for (const auto& [cost, number, position] : from.heap)
      copy.heap.push_back({view_.weights.in_units(cost), number, position});
    copy.heap_size = from.heap_size;
    return copy;
  }

  SearchTrace::Vertex vertex(const ksp::Explanation::Vertex& from) const {
    SearchTrace::Vertex copy{.node = label(view_.node_of(from)), .iteration = from.iteration};
    if (from.parent != ksp::Explanation::kNoVertex) {
      copy.road = road(from.arc);
      copy.parent = static_cast<std::size_t>(from.parent);
    }
    return copy;
  }

  const ExplanationView& view_;
  const ksp::Graph& graph_;
};

}  // namespace

std::vector<SearchTrace> Answer::traces() const {
  std::vector<SearchTrace> traces;
  traces.reserve(found_->answer.explanations.size());
  for (std::size_t leg = 0; leg < found_->answer.explanations.size(); ++leg) {
    traces.push_back(TraceCopier(ExplanationView(found_->answer, leg)).copy());
  }
  return traces;
}

}  // namespace ksp::v1
