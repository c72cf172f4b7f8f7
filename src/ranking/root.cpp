#include "ranking/root.hpp"

namespace ksp {

void Root::start(const Origin& origin) {
  base_ += static_cast<std::uint32_t>(states_.size());
  if (base_ > std::numeric_limits<std::uint32_t>::max() / 4) {
    marks_ = ZeroedArray<NodeId, std::uint32_t>(marks_.size());
    base_ = 1;
  }
  origin_ = &origin;
  states_.assign(1, kNo<StateId>);
  returns_.clear();
  marks_[origin.junction] = base_;
}

void Root::append(std::span<const StateId> states, std::span<const NodeId> junctions) {
  const std::uint32_t base = base_;
  auto mark = static_cast<std::uint32_t>(base + states_.size());
  states_.insert(states_.end(), states.begin(), states.end());
  for (const NodeId junction : junctions) {
    if (marks_[junction] < base) [[likely]] {
      marks_[junction] = mark;
    } else {
      returns_.emplace_back(junction, mark - base);
    }
    ++mark;
  }
}

StateId Root::exit_of(std::size_t position, ArcId arc) const {
  if (position > 0) return origin_->weights->state_by_turn(states_[position], arc);
  for (const Transition& transition : origin_->transitions) {
    if (graph_->states.arc[transition.state] == arc) return transition.state;
  }
  return kNo<StateId>;
}

bool Root::offers(NodeId junction, StateId next, std::size_t length) const {
  // An arc's fresh state allows all that its other states do, so it stands in for any of them.
  const ArcId arc = graph_->states.arc[next];
  const auto offered_at = [&](std::size_t position) {
    const StateId exit = exit_of(position, arc);
    return exit == next || exit == graph_->fresh_state(arc);
  };
  return offered_at(marks_[junction] - base_) || std::ranges::any_of(returns_, [&](const auto& visit) {
           return visit.first == junction && visit.second < length && offered_at(visit.second);
         });
}

std::size_t Root::first_needless(StateId goal) const {
  if (!has_turns_) return returns_.empty() ? kNowhere : returns_.front().second;
  const auto state_at = [&](std::size_t position) { return position < size() ? states_[position] : goal; };
  // Drives the rest of the path from the earlier visit, until that proves illegal or as good as the path
  // itself.
  const auto cut_proven_at = [&](std::size_t earlier, std::size_t later) {
    StateId state = exit_of(earlier, graph_->states.arc[state_at(later + 1)]);
    for (std::size_t position = later + 1; state != kNo<StateId>; ++position) {
      if (position == size() || state == states_[position] ||
          state == graph_->fresh_state(graph_->states.arc[state]))
        return position;
      state = origin_->weights->state_by_turn(state, graph_->states.arc[state_at(position + 1)]);
    }
    return kNowhere;
  };
  std::size_t first = kNowhere;
  for (const auto& [junction, later] : returns_) {
    first = std::min(first, cut_proven_at(marks_[junction] - base_, later));
    for (const auto& [other, earlier] : returns_) {
      if (other == junction && earlier < later) first = std::min(first, cut_proven_at(earlier, later));
    }
  }
  return first;
}

}  // namespace ksp
