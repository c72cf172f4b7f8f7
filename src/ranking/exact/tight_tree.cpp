#include "ranking/exact/tight_tree.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace ksp {
namespace {

/// Past this many runs, comparing them in pairs is slower than marking each junction.
constexpr std::size_t kMostCompared = 48;

}  // namespace

void TightTree::start(const Weights& weights, const Trip& trip, Distances& distances) {
  for (const StateId state : states) {
    if (state != kNo<StateId>) after_vertex_[state] = {};
  }
  for (const NodeId junction : junctions) after_first_at_[junction] = {};
  const auto clear = [](auto&... columns) { (columns.clear(), ...); };
  clear(states, junctions, arcs, next, chain_end, tree_move, least_extra, moves, origin_distances_);
  revisited_.clear();
  first_move.assign(1, MoveId{});
  revisits_before_.assign(1, 0);
  weights_ = &weights;
  trip_ = &trip;
  distances_ = &distances;
  for (const Origin& origin : trip.origins) {
    Cost distance = kInfinite;
    for (const Transition& transition : origin.transitions)
      distance = std::min(distance, transition.cost + distances.at(transition.state));
    for (const Transition& transition : origin.transitions) add_move(transition, distance);
    origin_distances_.push_back(distance);
    add_vertex(kNo<StateId>, origin.junction, kNo<ArcId>, kNo<MoveId>);
    next.push_back(kNo<VertexId>);
    end_chain();
  }
}

void TightTree::add_move(const Transition& transition, Cost distance) {
  const Cost onward = transition.cost + distances_->at(transition.state);
  if (onward < kInfinite && onward >= distance)
    moves.push_back({onward - distance, transition.state, transition.arc});
}

/// Among ties, one that joins the tree at once. A transition back into the growing chain would close a cycle.
MoveId TightTree::choose_tree_move(VertexId chain_start) const {
  MoveId tight = kNo<MoveId>;
  for (const MoveId move : new_moves()) {
    if (moves[move].extra != 0) continue;
    const VertexId known = find(moves[move].state);
    if (known < chain_start || (known == kNo<VertexId> && tight == kNo<MoveId>)) tight = move;
  }
  return tight;
}

void TightTree::add_vertex(StateId state, NodeId junction, ArcId arc, MoveId tight, StateId previous) {
  assert(tight == kNo<MoveId> || moves[tight].extra == 0);
  Cost least = kInfinite;
  for (const MoveId move : new_moves()) {
    if (move != tight && !turns_back(move, previous)) least = std::min(least, moves[move].extra);
  }
  const VertexId vertex = states.add(state);
  VertexId& after_first = after_first_at_[junction];
  if (after_first == VertexId{}) {
    after_first = after(vertex);
  } else {
    revisited_.push_back(id_before(after_first));
  }
  revisits_before_.push_back(static_cast<std::uint32_t>(revisited_.size()));
  junctions.push_back(junction);
  arcs.push_back(arc);
  tree_move.push_back(tight);
  least_extra.push_back(least);
  first_move.push_back(moves.next_id());
}

VertexId TightTree::grow(StateId state) {
  const VertexId first = states.next_id();
  for (VertexId v = first;; v = after(v)) {
    assert(find(state) == kNo<VertexId>);
    after_vertex_[state] = after(v);
    const NodeId junction = weights_->graph().junction(state);
    if (const Goal* goal = trip_->goal(state)) {
      add_vertex(state, junction, goal->arc, kNo<MoveId>);
      next.push_back(v);
      break;
    }
    if (!trip_->is_barred(state)) {
      const Cost distance = distances_->at(state);
      weights_->for_each_out(state, [&](const Transition& transition) { add_move(transition, distance); });
    }
    const MoveId tight = choose_tree_move(first);
    if (tight == kNo<MoveId>) {
      add_vertex(state, junction, kNo<ArcId>, tight);
      next.push_back(kNo<VertexId>);
      break;
    }
    add_vertex(state, junction, moves[tight].arc, tight, v == first ? kNo<StateId> : states.back());
    state = moves[tight].state;
    const VertexId joined = find(state);
    next.push_back(joined != kNo<VertexId> ? joined : after(v));
    if (joined != kNo<VertexId>) break;
  }
  end_chain();
  return first;
}

void TightTree::end_chain() { chain_end.resize(size(), id_before(states.next_id())); }

bool TightTree::append_path(VertexId from, Runs& runs) const {
  for (VertexId first = from; first != kNo<VertexId>; first = next[runs.back().last]) {
    const VertexId last = chain_end[first];
    runs.push_back({first, last, tree_move[last]});
    if (is_goal(last)) return true;
  }
  return false;
}

/// A junction is visited twice when two runs overlap, or when a vertex that is not the first at its junction
/// meets that first one, or another of its kind.
bool TightTree::surely_simple(std::span<const Run> runs, std::size_t known_simple) {
  if (runs.size() > kMostCompared) return false;
  if (revisited_in_.size() < size()) revisited_in_.resize(2 * size());
  const std::uint64_t check = ++simple_checks_;
  bool twice = false;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run run = runs[i];
    const bool is_new = i >= known_simple;
    for (const Run& earlier : runs.first(is_new ? i : 0))
      twice |= std::max(earlier.first, run.first) <= std::min(earlier.last, run.last);
    const auto others = runs.subspan(is_new ? 0 : known_simple);
    for (auto revisit = revisits_before_[run.first]; revisit < revisits_before_[after(run.last)]; ++revisit) {
      const VertexId first = revisited_[revisit];
      for (const Run& other : others) twice |= other.holds(first);
      twice |= std::exchange(revisited_in_[first], check) == check;
    }
  }
  return !twice;
}

}  // namespace ksp
