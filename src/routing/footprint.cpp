#include "routing/footprint.hpp"

#include <algorithm>

#include "describe/measure.hpp"

namespace ksp {

Footprint::Footprint(const Weights& weights, const Route& route, Sharing sharing, Workspace& workspace)
    : workspace_(&workspace) {
  const Graph& graph = weights.graph();
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      Stretch stretch = driven_stretch(weights, leg, i);
      if (sharing == Sharing::both_ways && graph.has_shapes()) face_forwards(graph, stretch);
      weight_ += stretch.to - stretch.from;
      stretches_.push_back(stretch);
    }
  }
}

bool Footprint::takes_at_most(double share, const Footprint& other) const {
  return part_on(other).weight <= share_of(other.weight_, share);
}

bool Footprint::lies_at_most(double share, const Footprint& other) const {
  const Part part = part_on(other);
  return weight_ > 0 ? part.weight <= share_of(weight_, share) : part.arcs <= share_of(size(), share);
}

Footprint::Stretch Footprint::driven_stretch(const Weights& weights, const Leg& leg, std::size_t i) {
  const Graph& graph = weights.graph();
  if (!graph.has_shapes()) return {leg.arcs[i], 0, sharing_weight(weights, leg.arcs[i])};
  const auto [from, to] = driven_part(graph, leg, i);
  return {leg.arcs[i], from.count(), to.count()};
}

void Footprint::face_forwards(const Graph& graph, Stretch& stretch) {
  if (!is_backward(stretch.arc)) return;
  const Cost length = graph.length(stretch.arc).count();
  stretch = {opposite(stretch.arc), length - stretch.to, length - stretch.from};
}

Footprint::Part Footprint::part_on(const Footprint& other) const {
  // The other's stretches of each arc, as a list. A route with stops may have several.
  IdSet<ArcId>& driven = workspace_->marked_arcs;
  auto& last_on = workspace_->arc_slot;
  const auto none = static_cast<std::uint32_t>(other.size());
  std::vector<std::uint32_t> previous(none);
  driven.clear();
  for (std::uint32_t i = 0; i < none; ++i) {
    const ArcId arc = other.stretches_[i].arc;
    previous[i] = driven.insert(arc) ? none : last_on[arc];
    last_on[arc] = i;
  }
  Part part;
  for (const Stretch& own : stretches_) {
    if (!driven.contains(own.arc)) continue;
    Cost most = 0;
    for (std::uint32_t i = last_on[own.arc]; i != none; i = previous[i]) {
      const Cost from = std::max(own.from, other.stretches_[i].from);
      const Cost to = std::min(own.to, other.stretches_[i].to);
      if (from < to) most = std::max(most, to - from);
    }
    part.weight += most;
    ++part.arcs;
  }
  return part;
}

}  // namespace ksp
