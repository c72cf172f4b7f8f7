#include "describe/driven_links.hpp"

#include "describe/measure.hpp"

namespace ksp {

DrivenLink driven_link(const Weights& weights, const Leg& leg, std::size_t i) {
  const Graph& graph = weights.graph();
  DrivenLink link{.arc = leg.arcs[i], .cost = weights.arc(leg.arcs[i])};
  if (graph.has_lengths()) {
    const auto [from, to] = driven_part(graph, leg, i);
    link.offset = from;
    link.length = to - from;
    if (graph.has_shapes() || graph.has_two_metrics()) {
      const Weights::Segment part = weights.part(link.arc, from, to);
      link.cost = part.cost;
      link.duration = part.duration;
    }
  }
  if (!leg.timed.empty()) {
    const auto [cost, duration, turn] = leg.timed[i];
    link.cost = cost + (weights.metric() == Metric::time ? turn.count() : 0);
    link.duration = duration + turn;
    return link;
  }
  if (i + 1 == leg.arcs.size()) return link;
  link.cost += weights.turn_cost(link.arc, leg.arcs[i + 1]);
  link.duration += weights.turn_time(link.arc, leg.arcs[i + 1]);
  return link;
}

std::vector<DrivenLink> driven_links(const Weights& weights, const Route& route) {
  std::vector<DrivenLink> links;
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) links.push_back(driven_link(weights, leg, i));
  }
  return links;
}

}  // namespace ksp
