#include "output/explanation_view.hpp"

#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace ksp {

std::string exact_cost_words(const Weights& weights, Cost cost) {
  const Graph& graph = weights.graph();
  const Metric metric = weights.metric();
  std::string text;
  append_decimal(text, cost, weights.decimals());
  if (metric == Metric::time && graph.costs_milliseconds()) text += " s";
  if (metric == Metric::distance && graph.has_two_metrics()) text += " m";
  return text;
}

ExplanationView::ExplanationView(const Answer& answer, std::size_t leg)
    : weights(*answer.weights),
      graph(weights.graph()),
      explanation(*answer.explanations[leg]),
      destination(answer.places[leg + 1]),
      metric(answer.metric) {}

std::optional<NodeId> ExplanationView::end_of(ArcId arc) const {
  const bool arrives =
      !destination.at_junction() && edge_of(arc) == destination.edge && destination.only_arc != opposite(arc);
  return arrives ? std::nullopt : std::optional(graph.head(arc));
}

std::optional<NodeId> ExplanationView::node_of(const Explanation::Vertex& vertex) const {
  return vertex.arc == kNo<ArcId> ? vertex.node : end_of(vertex.arc);
}

std::string ExplanationView::node_words(std::optional<NodeId> node) const {
  return node ? printable(graph.node_label(*node)) : "destination";
}

std::string ExplanationView::path_name(std::size_t iteration) const {
  const auto rank = explanation.iterations[iteration].rank;
  return rank ? 'p' + std::to_string(*rank) : "not a route";
}

bool ExplanationView::is_notable(const Explanation::Vertex& vertex) const {
  constexpr std::size_t kLongestWhole = 12;
  return vertex.parent == Explanation::kNoVertex || vertex.children.size() != 1 ||
         explanation.tree[vertex.parent].children.size() > 1 ||
         explanation.iterations[vertex.iteration].arcs.size() <= kLongestWhole;
}

}  // namespace ksp
