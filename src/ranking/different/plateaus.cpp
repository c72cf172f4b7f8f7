#include <set>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/out_and_back.hpp"
#include "ranking/different/walk.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

constexpr std::size_t kQuickParts = 4;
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

  bool within_limit(StateId state) const {
    const Cost ahead = ahead_->at(state);
    return ahead <= limit_ && ahead + behind_->at(state) <= limit_;
  }

  /// The states of the hierarchy above the best path. They are the separators that it crosses or passes,
  /// which most alternatives cross too. Those above the top state of each of a few parts are the widest of
  /// them.
  std::vector<StateId> likely_states() const {
    const Graph& graph = task_.weights.graph();
    const std::vector<ArcId>& arcs = *given_.begin();
    const std::size_t part = limits_.effort == Effort::quick ? arcs.size() / kQuickParts + 1 : 1;
    for (std::size_t first = 0; first < arcs.size(); first += part) {
      StateId top{};
      for (const ArcId arc : std::span(arcs).subspan(first, std::min(part, arcs.size() - first))) {
        top =
            std::max(top, graph.has_turns() ? graph.fresh_state(arc) : static_cast<StateId>(graph.head(arc)));
      }
      ahead_->at(top);
    }
    std::vector<StateId> states = ahead_->measured();
    std::erase_if(states, [&](StateId state) { return !within_limit(state); });
    return states;
  }

  std::vector<StateId> all_states() const {
    IdSet<StateId>& seen = task_.workspace.seen;
    seen.clear();
    std::vector<StateId> states;
    const auto visit = [&](const Transition& transition) {
      if (seen.insert(transition.state) && within_limit(transition.state)) states.push_back(transition.state);
    };
    for (const Origin& origin : task_.trip.origins) std::ranges::for_each(origin.transitions, visit);
    for (std::size_t i = 0; i < states.size() && task_.budget.spend(1); ++i)
      task_.weights.for_each_out(states[i], visit);
    return states;
  }

  /// The first transition out of the state, or into it, that `accept` takes; its state is kNo when there is
  /// none.
  template <class Accept>
  Transition first_transition(StateId state, Side towards, Accept accept) const {
    Transition found{kNo<StateId>};
    const auto visit = [&](const Transition& transition) {
      if (found.state == kNo<StateId> && accept(transition)) found = transition;
    };
    if (towards == Side::to_destination)
      task_.weights.for_each_out(state, visit);
    else
      task_.weights.for_each_in(state, visit);
    return found;
  }

  /// The next transition of the best path from the state to one end of the trip that enters no state seen
  /// before.
  Transition tight_transition(StateId state, Side towards) const {
    Distances& distances = towards == Side::to_destination ? *ahead_ : *behind_;
    const Cost distance = distances.at(state);
    return first_transition(state, towards, [&](const Transition& transition) {
      return transition.cost + distances.at(transition.state) == distance &&
             (transition.cost > 0 || !task_.workspace.seen.contains(transition.state));
    });
  }

  /// Extends a plateau from `state` to one side, appending its transitions; returns its last state.
  StateId extend(StateId state, Side towards, Cost total, std::vector<Transition>& transitions) const {
    for (;;) {
      const Transition transition = tight_transition(state, towards);
      if (transition.state == kNo<StateId> ||
          ahead_->at(transition.state) + behind_->at(transition.state) != total ||
          !task_.workspace.on_plateau.insert(transition.state)) {
        return state;
      }
      transitions.push_back(
          {towards == Side::to_destination ? transition.state : state, transition.arc, transition.cost});
      state = transition.state;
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

  void add_if_long(StateId from, Cost behind, const Transition& transition) {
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

  void find_candidates() {
    const auto& [weights, trip, budget, workspace] = task_;
    // The likely states are told from what has been measured.
    workspace.to_destination.forget();
    ahead_ = &workspace.to_destination.further_up_to(limit_, weights, trip, budget);
    // A state gave its candidate when it was reached, but a node's long arcs may come within the limit later.
    const bool states_are_nodes = !weights.graph().has_turns();
    const std::size_t done = behind_ == nullptr || states_are_nodes ? 0 : behind_->measured().size();
    if (behind_ == nullptr) {
      behind_ = &workspace.from_start.back_up_to(limit_, weights, trip, *ahead_, budget);
      workspace.on_plateau.clear();
    } else {
      workspace.from_start.further_back_up_to(limit_, budget);
    }
    if (budget.spent()) return;
    const std::vector<StateId> states = !weights.hierarchy_exact()           ? behind_->measured()
                                        : limits_.effort == Effort::thorough ? all_states()
                                                                             : likely_states();
    for (const StateId state : std::span(states).subspan(done)) {
      offer({behind_->at(state) + ahead_->at(state), state, kNo<ArcId>});
      if (states_are_nodes)
        task_.weights.for_each_out(
            state, [&](const Transition& transition) { add_if_long(state, behind_->at(state), transition); });
    }
    if (states_are_nodes) {
      for (const Transition& transition : trip.origins.front().transitions)
        add_if_long(kNo<StateId>, 0, transition);
    }
    if (weights.hierarchy_exact())
      budget.count_settled(ahead_->measured().size() + behind_->measured().size());
  }

  /// Nothing when the plateau is too short, or has been seen.
  std::optional<Plateau> plateau_at(const Candidate& candidate) const {
    const auto [total, state, arc] = candidate;
    if (arc != kNo<ArcId>) {
      return Plateau{state,
                     {{static_cast<StateId>(task_.weights.graph().head(arc)), arc, task_.weights.arc(arc)}}};
    }
    if (!task_.workspace.on_plateau.insert(state)) return std::nullopt;
    task_.workspace.seen.clear();
    Plateau plateau;
    plateau.first = extend(state, Side::from_start, total, plateau.transitions);
    std::ranges::reverse(plateau.transitions);
    const StateId last = extend(state, Side::to_destination, total, plateau.transitions);
    task_.budget.spend(plateau.transitions.size() + 1);
    if (total > best_cost_ && least_spanning_part(plateau.first, last) < limits_.local_optimum)
      return std::nullopt;
    return plateau;
  }

  /// Appends, last first, the transitions of a best path from an origin to the state, and returns that
  /// origin.
  std::optional<OriginId> explanation_back(StateId state, std::vector<Transition>& transitions) const {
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
    const auto origin = plateau.first == kNo<StateId> ? std::optional(OriginId{})
                                                      : explanation_back(plateau.first, transitions);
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
    if (path && has_spur(task_, transitions, {plateau_begins, plateau_ends}, *behind_, *ahead_))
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
  MinHeap<Candidate> candidates_;
  std::set<std::vector<ArcId>> given_;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_plateaus(const Task& task, const AlternativeLimits& limits) {
  return std::make_unique<PlateauRanking>(task, limits);
}

}  // namespace ksp
