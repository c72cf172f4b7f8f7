#pragma once

#include <optional>
#include <string>

#include "describe/answer.hpp"
#include "ranking/explanation.hpp"

namespace ksp {

/// A cost exactly, with its unit in an OSM graph.
std::string exact_cost_words(const Weights& weights, Cost cost);

/// The explanation of one leg, with the names that its text, its JSON and its picture have in common.
struct ExplanationView {
  ExplanationView(const Answer& answer, std::size_t leg);

  /// Nothing when a path that takes the arc ends inside it.
  std::optional<NodeId> end_of(ArcId arc) const;
  std::optional<NodeId> node_of(const Explanation::Vertex& vertex) const;
  /// Fit for a terminal. Nothing stands for the destination.
  std::string node_words(std::optional<NodeId> node) const;
  std::string cost_words(Cost cost) const { return exact_cost_words(weights, cost); }
  /// "p3", or for a path with a needless loop "not a route".
  std::string path_name(std::size_t iteration) const;
  /// False in the middle of a long run of vertices without a fork.
  bool is_notable(const Explanation::Vertex& vertex) const;

  const Weights& weights;
  const Graph& graph;
  const Explanation& explanation;
  const Place& destination;
  Metric metric;
};

}  // namespace ksp
