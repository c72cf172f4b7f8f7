#include "ranking/different/shared_road.hpp"

#include <algorithm>

namespace ksp {

SharedRoad::SharedRoad(const Task& task, const Place& from, const Place& to, double share)
    : task_(task), from_(from), to_(to), share_(share) {
  task.workspace.marked_arcs.clear();
}

SharedRoad::Use SharedRoad::find(const std::vector<Road>& roads, ArcId arc) {
  const auto found = std::ranges::find(roads, arc, &Road::arc);
  return found != roads.end() ? found->use() : Use{};
}

SharedRoad::Use SharedRoad::of_start(ArcId arc) const {
  if (arc == kNo<ArcId>) return {};
  return from_.at_junction() ? of_transition(arc) : find(starts_, arc);
}

Cost SharedRoad::add_user(Road& road) const {
  const auto path = static_cast<std::uint32_t>(size());
  if (road.paths.empty() || road.paths.back() != path) road.paths.push_back(path);
  return road.weight;
}

Cost SharedRoad::add_part(std::vector<Road>& parts, ArcId arc, Centimetres length) {
  const auto found = std::ranges::find(parts, arc, &Road::arc);
  return add_user(found != parts.end() ? *found : parts.emplace_back(Road{arc, length.count()}));
}

Cost SharedRoad::add_whole(ArcId arc) {
  Workspace& workspace = task_.workspace;
  if (workspace.marked_arcs.insert(arc)) {
    workspace.arc_slot[arc] = static_cast<std::uint32_t>(roads_.size());
    roads_.push_back({arc, sharing_weight(task_.weights, arc)});
  }
  return add_user(roads_[workspace.arc_slot[arc]]);
}

void SharedRoad::add(const Path& path) {
  const Graph& graph = task_.weights.graph();
  std::span<const ArcId> whole = path.arcs;
  Cost total = 0;
  if (!from_.at_junction()) {
    const ArcId arc = whole.front();
    total += add_part(starts_, arc, graph.length(arc) - offset_along(graph, from_, arc));
    whole = whole.subspan(1);
  }
  if (graph.has_turns()) {
    const ArcId arc = whole.back();
    total += add_part(goals_, arc, to_.at_junction() ? graph.length(arc) : offset_along(graph, to_, arc));
    whole = whole.first(whole.size() - 1);
  }
  for (const ArcId arc : whole) total += add_whole(arc);
  allowances_.push_back(share_of(total, share_));
}

}  // namespace ksp
