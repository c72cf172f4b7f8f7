#include "ranking/exact/spur_search.hpp"

namespace ksp {
namespace {

/// Searches shorter than this are not worth a backward probe.
constexpr std::size_t kStepsBeforeProbe = 32;

}  // namespace

void SpurSearch::start(const Weights& weights, const Trip& trip, TightTree& tree, const Root& root,
                       Budget& budget) {
  weights_ = &weights;
  trip_ = &trip;
  tree_ = &tree;
  root_ = &root;
  budget_ = &budget;
}

/// Leaves the path's runs in `walked_`.
bool SpurSearch::tree_path_open(VertexId from) {
  const TightTree& tree = *tree_;
  const Root& root = *root_;
  const std::size_t length = root.size();
  const NodeId* junctions = tree.junctions.data();
  const auto closed_at = [&](VertexId v) {
    return root.visits(junctions[index(v)], length) && !tree.is_goal(v) &&
           (tree.next[v] == kNo<VertexId> ||
            !root.allows(junctions[index(v)], tree.states[tree.next[v]], length));
  };
  // Only a search that has already failed once has marks to respect.
  const bool marked = labels_[from].parent != kNo<VertexId>;
  walked_.clear();
  for (VertexId first = from; first != kNo<VertexId>; first = tree.next[walked_.back().last]) {
    const VertexId last = tree.chain_end[first];
    VertexId v = first;
    if (marked) {
      while (v <= last && labels_[v].blocked != search_ && !closed_at(v)) v = after(v);
    } else {
      while (v <= last && !closed_at(v)) v = after(v);
    }
    walked_.push_back({first, std::min(v, last), tree.tree_move[last]});
    if (v <= last) break;
    if (tree.is_goal(last)) return true;
  }
  for (const Run& run : walked_) {
    for (VertexId v = run.first; v <= run.last; v = after(v)) labels_[v].blocked = search_;
    budget_->spend(places_between(run.first, run.last) / 8);
  }
  return false;
}

void SpurSearch::emit(VertexId last_searched, Runs& runs) {
  detour_.clear();
  for (VertexId v = last_searched; labels_[v].parent != kNo<VertexId>; v = labels_[v].parent) {
    const VertexId parent = labels_[v].parent;
    Run& following = detour_.empty() ? walked_.front() : detour_.back();
    if (labels_[v].move == tree_->tree_move[parent] && tree_->chain_end[parent] != parent) {
      following.first = parent;
    } else {
      detour_.push_back({parent, parent, labels_[v].move});
    }
  }
  runs.insert(runs.end(), detour_.rbegin(), detour_.rend());
  runs.insert(runs.end(), walked_.begin(), walked_.end());
}

void SpurSearch::start_probe() {
  probed_.clear();
  probe_queue_.clear();
  probe_next_ = 0;
  for (const Goal& goal : trip_->goals) {
    probed_.insert(goal.state);
    probe_queue_.push_back(goal.state);
  }
}

/// When the root seals the destination off, the forward search would flood the whole map to find that out.
/// A flood backwards from the destination, in step with it, runs dry first.
SpurSearch::Probe SpurSearch::probe_step() {
  if (probe_next_ == probe_queue_.size()) return Probe::sealed;
  const StateId state = probe_queue_[probe_next_++];
  Probe outcome = Probe::running;
  weights_->for_each_in(state, [&](const Transition& transition) {
    if (trip_->is_barred(transition.state) ||
        !root_->allows(weights_->graph().junction(transition.state), state, root_->size()))
      return;
    if (probed_.insert(transition.state)) probe_queue_.push_back(transition.state);
    if (is_settled(transition.state)) outcome = Probe::met;
  });
  return outcome;
}

SpurSearch::Result SpurSearch::search(StateId first, const Limits& limits, Runs& runs,
                                      const DetourBounds* detours) {
  TightTree& tree = *tree_;
  ++search_;
  queue_.clear();
  std::uint32_t age = ~std::uint32_t{0};
  std::size_t settled = 0;
  Cost settled_extra = 0;
  Probe probe = Probe::running;
  for (Step step{surplus(first, detours), age, kNo<VertexId>, kNo<MoveId>};; step = queue_.take()) {
    const StateId state = settled == 0 ? first : tree.moves[step.move].state;
    if (settled == 0 || !is_settled(state)) {
      // A step that is put off leaves no mark on the tree or the budget, as its distance need not be known.
      if (limits.postpone(step.extra, settled) || !budget_->settle())
        return {Outcome::postponed, step.extra, settled, settled_extra};
      settled_extra = step.extra;
      const VertexId v = tree.vertex(state);
      if (labels_.size() < tree.size()) labels_.resize(tree.size() + tree.size() / 2);
      labels_[v] = {search_, labels_[v].blocked, step.parent, step.move};
      const Cost own_surplus = surplus(state, detours);
      if (own_surplus == 0 && tree_path_open(v)) {
        emit(v, runs);
        return {Outcome::found, step.extra, settled, settled_extra};
      }
      for (const MoveId id : tree.moves_of(v)) {
        const TightTree::Move& move = tree.moves[id];
        if (is_settled(move.state) || !root_->allows(tree.junctions[v], move.state, root_->size())) continue;
        const Cost ahead = surplus(move.state, detours);
        if (ahead < kInfinite) queue_.push({step.extra - own_surplus + move.extra + ahead, --age, v, id});
      }
      if (++settled == kStepsBeforeProbe) start_probe();
      if (settled >= kStepsBeforeProbe && probe == Probe::running) probe = probe_step();
    }
    if (queue_.empty() || probe == Probe::sealed) return {Outcome::none, 0, settled, settled_extra};
  }
}

}  // namespace ksp
