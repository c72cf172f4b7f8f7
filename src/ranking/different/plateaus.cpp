#include <set>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/out_and_back.hpp"
#include "ranking/different/peaks.hpp"
#include "ranking/different/walk.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// The anchors of a quick effort; see Peaks. A wide one makes an anchor of every state of the best path.
constexpr std::size_t kQuickAnchors = 4;
/// Without an exact hierarchy, distances cost a search of all that lies within the limit. Most trips have
/// their alternatives well below it, so the search widens in this many steps.
constexpr Cost kSearchWidenings = 10;

class PlateauRanking final : public Ranking {
 public:
  PlateauRanking(const Task& task, const AlternativeLimits& limits) : task_(task), limits_(limits) {}

  std::optional<Path> next() override {
    if (given_.empty()) {
      auto best = rank_by_postponed_deviations(task_)->next();
      if (!best) return std::nullopt;
      best_cost_ = best->cost;
      last_limit_ = alternative_limit(task_.trip, *best, limits_);
      if (limits_.effort != Effort::thorough)
        peaks_.emplace(task_, *best,
                       limits_.effort == Effort::quick ? best->arcs.size() / kQuickAnchors + 1 : 1);
      task_.workspace.on_plateau.clear();
      given_.insert(best->arcs);
      return best;
    }
    while (!task_.budget.spent()) {
      if (candidates_.empty()) {
        if (!widen()) break;
        continue;
      }
      const auto plateau = plateau_at(candidates_.take());
      auto path = plateau ? path_through(*plateau) : std::nullopt;
      if (path && given_.insert(path->arcs).second) return path;
    }
    return std::nullopt;
  }

 private:
  /// A state to grow a plateau from or, in a plain graph, a long arc that is a detour of its own.
  struct Candidate {
    /// That of the whole path.
    Cost cost;
    /// kNo for an arc that leaves the start.
    StateId state;
    ArcId arc;

    Cost priority() const { return cost; }
    auto operator<=>(const Candidate&) const = default;
  };
  struct Plateau {
    StateId first;
    /// From `first` on.
    std::vector<Transition> transitions;
  };

  Cost cost_through(StateId state) const { return behind_->at(state) + ahead_->at(state); }

  bool within_limit(StateId state) const {
    const Cost ahead = ahead_->at(state);
    return ahead <= limit_ && ahead + behind_->at(state) <= limit_;
  }

  std::vector<StateId> all_states() const {
    IdSet<StateId>& seen = task_.workspace.seen;
    seen.clear();
    std::vector<StateId> states;
    const auto visit = [&](const Transition& transition) {
      if (seen.insert(transition.state) && within_limit(transition.state)) states.push_back(transition.state);
    };
    for (const Origin& origin : task_.trip.origins) std::ranges::for_each(origin.transitions, visit);
    for (std::size_t i = 0; i < states.size() && task_.budget.settle_for_distances(); ++i)
      task_.weights.for_each_out(states[i], visit);
    return states;
  }

  /// The first transition of a best way from the state to one end of the trip; its state is kNo when there is
  /// none. One of no cost must enter no state seen before.
  Transition tight_transition(StateId state, Side towards) const {
    Distances& distances = towards == Side::to_destination ? *ahead_ : *behind_;
    const Cost distance = distances.at(state);
    Transition found{kNo<StateId>};
    for_each_towards(towards, task_.weights, state, [&](const Transition& transition) {
      if (found.state != kNo<StateId> || transition.cost + distances.at(transition.state) != distance) return;
      if (transition.cost > 0 || !task_.workspace.seen.contains(transition.state)) found = transition;
    });
    return found;
  }

  /// Extends a plateau from `state` to one side, appending its transitions; returns its last state.
  StateId extend(StateId state, Side towards, Cost total, std::vector<Transition>& transitions) const {
    for (;;) {
      const auto [next, arc, cost] = tight_transition(state, towards);
      if (next == kNo<StateId> || cost_through(next) != total) return state;
      if (task_.workspace.on_plateau.contains(next) || !task_.workspace.seen.insert(next)) return state;
      transitions.push_back({towards == Side::to_destination ? next : state, arc, cost});
      state = next;
    }
  }

  /// The least cost of a part of the path that spans the plateau. In an OSM graph a part may end anywhere on
  /// a road; in a plain graph it takes a whole arc more at each end.
  Cost least_spanning_part(StateId first, StateId last) const {
    const Graph& graph = task_.weights.graph();
    const Cost inner = behind_->at(last) - behind_->at(first);
    if (graph.has_turns()) {
      const Goal* goal = task_.trip.goal(last);
      return inner + (goal != nullptr ? goal->cost : task_.weights.arc(graph.states.arc[last]));
    }
    const Transition before = tight_transition(first, Side::from_start);
    return inner + (before.state == kNo<StateId> ? behind_->at(first) : before.cost) +
           tight_transition(last, Side::to_destination).cost;
  }

  void offer_if_long(StateId from, const Transition& transition) {
    const Cost behind = from == kNo<StateId> ? 0 : behind_->at(from);
    const Cost total = behind + transition.cost + ahead_->at(transition.state);
    if (transition.cost >= limits_.local_optimum) offer({total, from, transition.arc});
  }

  void offer(const Candidate& candidate) {
    if (candidate.cost >= floor_ && candidate.cost <= limit_) candidates_.push(candidate);
  }

  /// Raises the limit by a step, and queues the candidates that this lets in. False once it can rise no more.
  bool widen() {
    if (floor_ > last_limit_) return false;
    ++widenings_;
    const Cost steps_left = task_.weights.hierarchy_exact() ? 0 : kSearchWidenings - widenings_;
    limit_ = last_limit_ - limits_.slack / kSearchWidenings * steps_left;
    find_candidates();
    floor_ = limit_ + 1;
    return true;
  }

  /// Those within the limit that may give a candidate above the floor, and perhaps others.
  std::vector<StateId> new_states() {
    if (task_.weights.hierarchy_exact()) return peaks_ ? peaks_->superset(*behind_, *ahead_) : all_states();
    const auto settled = std::span(behind_->measured());
    const auto end =
        std::ranges::partition_point(settled, [&](StateId state) { return within_limit(state); });
    // A node's long arcs may come within the limit later than the node.
    if (!task_.weights.graph().has_turns()) return {settled.begin(), end};
    const auto below_floor = [&](StateId state) { return cost_through(state) < floor_; };
    return {std::ranges::partition_point(settled, below_floor), end};
  }

  void find_candidates() {
    const auto& [weights, trip, budget, workspace] = task_;
    // The less has been measured, the fewer states are listed with the peaks.
    if (weights.hierarchy_exact() && limits_.effort == Effort::quick)
      workspace.to_destination.forget_measured();
    ahead_ = &workspace.to_destination.up_to(limit_, weights, trip, Side::to_destination, budget);
    behind_ = &workspace.from_start.back_up_to(limit_, weights, trip, *ahead_, budget);
    if (budget.spent()) return;
    const bool states_are_nodes = !weights.graph().has_turns();
    for (const StateId state : new_states()) {
      if (!within_limit(state)) continue;
      offer({cost_through(state), state, kNo<ArcId>});
      if (states_are_nodes)
        weights.for_each_out(state, [&](const Transition& out) { offer_if_long(state, out); });
    }
    if (states_are_nodes) {
      for (const Transition& out : trip.origins.front().transitions) offer_if_long(kNo<StateId>, out);
    }
    if (weights.hierarchy_exact())
      budget.count_settled(ahead_->measured().size() + behind_->measured().size());
  }

  bool is_tried(StateId state) {
    return !peaks_ || state == kNo<StateId> || peaks_->has(state, *behind_, *ahead_);
  }

  /// Nothing when the plateau is too short, has been seen, or is not tried at this effort. Which states are
  /// candidates beside the peaks depends on the hierarchy, so those leave no mark and cost no steps.
  std::optional<Plateau> plateau_at(const Candidate& candidate) {
    const auto [total, state, arc] = candidate;
    const auto& [weights, trip, budget, workspace] = task_;
    if (arc != kNo<ArcId>) {
      if (!is_tried(state)) return std::nullopt;
      return Plateau{state, {{static_cast<StateId>(weights.graph().head(arc)), arc, weights.arc(arc)}}};
    }
    if (workspace.on_plateau.contains(state)) return std::nullopt;
    // A search lists mostly states that are plainly no peaks, and a hierarchy mostly peaks of short plateaus.
    const bool peak_first = !weights.hierarchy_exact();
    if (peak_first && !(budget.settle_for_distances() && is_tried(state))) return std::nullopt;

    workspace.seen.clear();
    workspace.seen.insert(state);
    Plateau plateau;
    plateau.first = extend(state, Side::from_start, total, plateau.transitions);
    std::ranges::reverse(plateau.transitions);
    const StateId last = extend(state, Side::to_destination, total, plateau.transitions);
    workspace.seen.clear();
    const bool is_long =
        total <= best_cost_ || least_spanning_part(plateau.first, last) >= limits_.local_optimum;
    if (peaks_ && !is_long) return std::nullopt;
    if (!peak_first && !is_tried(state)) return std::nullopt;

    workspace.on_plateau.insert(plateau.first);
    for (const Transition& transition : plateau.transitions) workspace.on_plateau.insert(transition.state);
    budget.spend(plateau.transitions.size() + 1);
    if (!is_long) return std::nullopt;
    return plateau;
  }

  /// Appends, last first, the transitions of a best path from an origin to the state, and returns that
  /// origin.
  std::optional<OriginId> walk_back(StateId state, std::vector<Transition>& transitions) const {
    const auto& origins = task_.trip.origins;
    while (state != kNo<StateId> && task_.workspace.seen.insert(state)) {
      for (const OriginId origin : origins.ids()) {
        for (const Transition& transition : origins[origin].transitions) {
          if (transition.state != state || transition.cost != behind_->at(state)) continue;
          transitions.push_back(transition);
          return origin;
        }
      }
      const Transition transition = tight_transition(state, Side::from_start);
      transitions.push_back({state, transition.arc, transition.cost});
      state = transition.state;
    }
    return std::nullopt;
  }

  std::optional<Path> path_through(const Plateau& plateau) const {
    task_.workspace.seen.clear();
    std::vector<Transition> transitions;
    const auto origin =
        plateau.first == kNo<StateId> ? std::optional(OriginId{}) : walk_back(plateau.first, transitions);
    if (!origin) return std::nullopt;
    std::ranges::reverse(transitions);
    const std::size_t plateau_begins = transitions.size();
    transitions.insert(transitions.end(), plateau.transitions.begin(), plateau.transitions.end());
    const std::size_t plateau_ends = transitions.size();
    while (task_.trip.goal(transitions.back().state) == nullptr) {
      const Transition transition = tight_transition(transitions.back().state, Side::to_destination);
      if (transition.state == kNo<StateId> || !task_.workspace.seen.insert(transition.state))
        return std::nullopt;
      transitions.push_back(transition);
    }
    task_.budget.spend(transitions.size());
    auto path = loopless_path(task_, *origin, transitions);
    if (path && runs_out_and_back(task_, transitions, {plateau_begins, plateau_ends}, *behind_, *ahead_))
      return std::nullopt;
    return path;
  }

  Task task_;
  AlternativeLimits limits_;
  Cost best_cost_ = 0, last_limit_ = 0;
  /// Candidates have been queued from below the floor, and distances are exact up to the limit.
  Cost floor_ = 0, limit_ = 0;
  Cost widenings_ = 0;
  /// To the destination, and from the start.
  Distances *ahead_ = nullptr, *behind_ = nullptr;
  /// Absent when every state is tried.
  std::optional<Peaks> peaks_;
  MinHeap<Candidate> candidates_;
  std::set<std::vector<ArcId>> given_;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_plateaus(const Task& task, const AlternativeLimits& limits) {
  return std::make_unique<PlateauRanking>(task, limits);
}

}  // namespace ksp
