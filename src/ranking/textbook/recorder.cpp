#include "ranking/textbook/recorder.hpp"

#include <algorithm>
#include <functional>

namespace ksp {

Recorder::Recorder(const Task& task, Explanation* explanation)
    : weights_(task.weights),
      budget_(task.budget),
      explanation_(explanation),
      roots_(task.trip.origins.size(), Explanation::kNoVertex) {
  if (explanation != nullptr) explanation->direct_paths = task.trip.direct.size();
}

ArcId Recorder::road_of(const Transition& transition) const {
  return weights_.graph().has_turns() ? weights_.graph().states.arc[transition.state] : transition.arc;
}

bool Recorder::claim(std::size_t arcs) {
  explanation_->cut = explanation_->cut || arcs > explanation_->room;
  if (!explanation_->cut) explanation_->room -= arcs;
  return !explanation_->cut;
}

void Recorder::begin(const CurrentPath& path) {
  if (explanation_ == nullptr) return;
  if (path.is_route() && !explanation_->best)
    explanation_->best = {path.cost(), path.transitions().back().state};
  if (explanation_->iterations.size() == Explanation::kMostIterations) explanation_->cut = true;
  // Once as the path, and at most once more as deviation arcs and vertices.
  if (!claim(2 * path.transitions().size())) return;
  Explanation::Iteration iteration{.cost = path.cost(), .deviation = path.first_spur()};
  if (path.is_route()) iteration.rank = ++routes_;
  for (const Transition& transition : path.transitions()) iteration.arcs.push_back(road_of(transition));
  add_to_tree(path.path().origin, iteration);
  explanation_->iterations.push_back(std::move(iteration));
  recording_ = true;
}

void Recorder::add_to_tree(OriginId origin, Explanation::Iteration& iteration) {
  auto& tree = explanation_->tree;
  const auto add_vertex = [&](ArcId arc, NodeId node, std::uint32_t parent) {
    const auto vertex = static_cast<std::uint32_t>(tree.size());
    tree.push_back({arc, node, parent, static_cast<std::uint32_t>(explanation_->iterations.size())});
    if (parent != Explanation::kNoVertex) tree[parent].children.push_back(vertex);
    return vertex;
  };
  std::uint32_t& root = roots_[origin];
  if (root == Explanation::kNoVertex)
    root = add_vertex(kNo<ArcId>, weights_.graph().tail(iteration.arcs.front()), Explanation::kNoVertex);

  std::uint32_t vertex = root;
  for (std::size_t i = 0; i < iteration.deviation; ++i) {
    vertex = *std::ranges::find(tree[vertex].children, iteration.arcs[i],
                                [&](std::uint32_t child) { return tree[child].arc; });
  }
  for (std::uint32_t before = vertex; before != Explanation::kNoVertex; before = tree[before].parent) {
    for (const std::uint32_t child : tree[before].children)
      iteration.deviation_arcs.push_back(tree[child].arc);
  }
  for (const ArcId arc : std::span(iteration.arcs).subspan(iteration.deviation))
    vertex = add_vertex(arc, weights_.graph().head(arc), vertex);
}

void Recorder::add(const CurrentPath& path, std::size_t position, const SpurPath& spur) {
  const auto taken = path.taken(position);
  if (!claim(taken.size() + spur.states.size())) return;
  Explanation::Spur& record =
      explanation_->iterations.back().spurs.emplace_back(Explanation::Spur{.position = position});
  for (const Transition& transition : taken) record.removed.push_back(road_of(transition));
  std::ranges::sort(record.removed);
  if (spur.states.empty()) return;
  record.cost = path.root_cost(position) + spur.cost;
  record.arcs.push_back(road_of(spur.exit));
  for (std::size_t i = 1; i < spur.states.size(); ++i)
    record.arcs.push_back(road_of(cheapest_transition(weights_, spur.states[i - 1], spur.states[i])));
}

void Recorder::end(std::vector<Candidate> heap) {
  recording_ = false;
  explanation_->interrupted = budget_.spent();
  std::erase_if(heap, std::mem_fn(&Candidate::is_put_off));
  Explanation::Iteration& iteration = explanation_->iterations.back();
  iteration.heap_size = heap.size();
  const std::size_t kept = std::min(heap.size(), Explanation::kMostIterations);
  const auto cheaper = [](const Candidate& a, const Candidate& b) { return b > a; };
  std::partial_sort(heap.begin(), heap.begin() + static_cast<std::ptrdiff_t>(kept), heap.end(), cheaper);
  iteration.heap.reserve(kept);
  for (const Candidate& candidate : std::span(heap).first(kept)) {
    // The pseudo-tree's branches are its roots, and then one for each iteration.
    std::optional<std::size_t> found_in;
    if (index(candidate.parent) >= roots_.size()) found_in = index(candidate.parent) - roots_.size();
    iteration.heap.push_back({candidate.cost, found_in, candidate.position});
  }
}

}  // namespace ksp
