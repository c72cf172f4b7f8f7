#include <set>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/best_ways.hpp"
#include "ranking/different/out_and_back.hpp"
#include "ranking/different/peaks.hpp"
#include "ranking/different/walk.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// Without an exact hierarchy, distances cost a search of all that lies within the limit. Most trips have
/// their alternatives well below it, so the search widens in this many steps.
constexpr Cost kSearchWidenings = 20;

class PlateauRanking final : public Ranking {
 public:
  PlateauRanking(const Task& task, const AlternativeLimits& limits) : task_(task), limits_(limits) {}

  std::optional<Path> next() override {
    if (given_.empty()) {
      auto best = rank_by_postponed_deviations(task_)->next();
      if (!best) return std::nullopt;
      best_cost_ = best->cost;
      last_limit_ = alternative_limit(task_.trip, *best, limits_);
      if (limits_.effort != Effort::thorough) peaks_.emplace(task_);
      if (limits_.effort == Effort::wide) peaks_->anchor(*best);
      task_.workspace.on_plateau.clear();
      given_.insert(best->arcs);
      return best;
    }
    while (!task_.budget.spent()) {
      if (candidates_.empty()) {
        if (!widen()) break;
        continue;
      }
      if (!find_plateau(candidates_.take())) continue;
      auto path = path_through(plateau_);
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
    StateId first, last;
    /// From `first` on.
    std::vector<Transition> transitions;
  };

  bool within_limit(StateId state) const { return ways_.is_within(limit_, state); }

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

  /// Moves one end of a plateau a step further and appends that transition, unless the plateau ends there.
  bool extend(StateId& end, Side towards, Cost total, std::vector<Transition>& transitions) {
    const auto [next, arc, cost] = ways_.step(end, towards);
    if (next == kNo<StateId> || ways_.cost_through(next) != total) return false;
    if (task_.workspace.on_plateau.contains(next) || !task_.workspace.seen.insert(next)) return false;
    transitions.push_back({towards == Side::to_destination ? next : end, arc, cost});
    end = next;
    return true;
  }

  /// Makes `plateau_` the state's. Among peaks only its highest state stands for a plateau: false for others.
  bool grow_plateau(StateId state, Cost total) {
    task_.workspace.seen.clear();
    task_.workspace.seen.insert(state);
    auto& [first, last, transitions] = plateau_;
    first = last = state;
    transitions.clear();
    onward_.clear();
    for (bool backwards = true, forwards = true; backwards || forwards;) {
      backwards = backwards && extend(first, Side::from_start, total, transitions);
      forwards = forwards && extend(last, Side::to_destination, total, onward_);
      if (peaks_ && std::max(first, last) > state) return false;
    }
    std::ranges::reverse(transitions);
    transitions.insert(transitions.end(), onward_.begin(), onward_.end());
    return true;
  }

  /// The least cost of a part of the path that spans the plateau. In an OSM graph a part may end anywhere on
  /// a road; in a plain graph it takes a whole arc more at each end.
  Cost least_spanning_part(StateId first, StateId last) {
    const Graph& graph = task_.weights.graph();
    const Cost inner = ways_.behind().at(last) - ways_.behind().at(first);
    if (graph.has_turns()) {
      const Goal* goal = task_.trip.goal(last);
      return inner + (goal != nullptr ? goal->cost : task_.weights.arc(graph.states.arc[last]));
    }
    const Transition before = ways_.step(first, Side::from_start);
    return inner + (before.state == kNo<StateId> ? ways_.behind().at(first) : before.cost) +
           ways_.step(last, Side::to_destination).cost;
  }

  void offer_if_long(StateId from, const Transition& transition) {
    const Cost behind = from == kNo<StateId> ? 0 : ways_.behind().at(from);
    const Cost total = behind + transition.cost + ways_.ahead().at(transition.state);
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
    if (peaks_ && peaks_->can_be_listed()) return peaks_->superset(ways_.behind(), ways_.ahead());
    if (task_.weights.hierarchy_exact()) return all_states();
    const auto settled = std::span(ways_.behind().measured());
    const auto end =
        std::ranges::partition_point(settled, [&](StateId state) { return within_limit(state); });
    // A node's long arcs may come within the limit later than the node.
    if (!task_.weights.graph().has_turns()) return {settled.begin(), end};
    const auto below_floor = [&](StateId state) { return ways_.cost_through(state) < floor_; };
    return {std::ranges::partition_point(settled, below_floor), end};
  }

  void find_candidates() {
    const auto& [weights, trip, budget, workspace] = task_;
    ways_.reach(limit_);
    if (budget.spent()) return;
    const bool states_are_nodes = !weights.graph().has_turns();
    for (const StateId state : new_states()) {
      if (!within_limit(state)) continue;
      offer({ways_.cost_through(state), state, kNo<ArcId>});
      if (states_are_nodes)
        weights.for_each_out(state, [&](const Transition& out) { offer_if_long(state, out); });
    }
    if (states_are_nodes) {
      for (const Transition& out : trip.origins.front().transitions) offer_if_long(kNo<StateId>, out);
    }
    if (weights.hierarchy_exact())
      budget.count_settled(ways_.ahead().measured().size() + ways_.behind().measured().size());
  }

  bool is_tried(StateId state) {
    return !peaks_ || state == kNo<StateId> || peaks_->has(state, ways_.behind(), ways_.ahead());
  }

  /// Sets `plateau_`. False when that is too short, has been seen, or is not tried at this effort. Which
  /// states are candidates beside the peaks depends on the hierarchy, so those leave no mark and cost no
  /// steps.
  bool find_plateau(const Candidate& candidate) {
    const auto [total, state, arc] = candidate;
    const auto& [weights, trip, budget, workspace] = task_;
    if (arc != kNo<ArcId>) {
      const auto head = static_cast<StateId>(weights.graph().head(arc));
      plateau_ = {state, head, {{head, arc, weights.arc(arc)}}};
      return is_tried(state);
    }
    if (workspace.on_plateau.contains(state) || !grow_plateau(state, total)) return false;
    workspace.seen.clear();
    const bool is_long =
        total <= best_cost_ || least_spanning_part(plateau_.first, plateau_.last) >= limits_.local_optimum;
    if (peaks_ && !(is_long && is_tried(state))) return false;
    workspace.on_plateau.insert(plateau_.first);
    for (const Transition& transition : plateau_.transitions) workspace.on_plateau.insert(transition.state);
    budget.spend(plateau_.transitions.size() + 1);
    return is_long;
  }

  std::optional<Path> path_through(const Plateau& plateau) {
    task_.workspace.seen.clear();
    std::vector<Transition> transitions;
    const auto origin =
        plateau.first == kNo<StateId> ? OriginId{} : ways_.walk_to(plateau.first, transitions);
    if (!origin) return std::nullopt;
    const IdRange<std::size_t> positions{transitions.size(), transitions.size() + plateau.transitions.size()};
    transitions.insert(transitions.end(), plateau.transitions.begin(), plateau.transitions.end());
    if (!ways_.walk_on(transitions)) return std::nullopt;
    task_.budget.spend(transitions.size());
    auto path = loopless_path(task_, *origin, transitions);
    if (path && runs_out_and_back(task_, transitions, positions, ways_.behind(), ways_.ahead()))
      return std::nullopt;
    return path;
  }

  Task task_;
  AlternativeLimits limits_;
  Cost best_cost_ = 0, last_limit_ = 0;
  /// Candidates have been queued from below the floor, and distances are exact up to the limit.
  Cost floor_ = 0, limit_ = 0;
  Cost widenings_ = 0;
  BestWays ways_{task_};
  /// Absent when every state is tried.
  std::optional<Peaks> peaks_;
  MinHeap<Candidate> candidates_;
  Plateau plateau_{};
  std::vector<Transition> onward_;
  std::set<std::vector<ArcId>> given_;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_plateaus(const Task& task, const AlternativeLimits& limits) {
  return std::make_unique<PlateauRanking>(task, limits);
}

}  // namespace ksp
