#include "analysis/replacement_paths.hpp"

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

namespace ksp {
namespace {

constexpr std::uint32_t kNotListed = kNo<std::uint32_t>;
/// Most detours are found in fewer steps than this, and need no look at whether the start is sealed in.
constexpr std::size_t kStepsBeforeProbing = 48;

bool same_seed(const Seed& a, const Seed& b) { return a.state == b.state && a.cost == b.cost; }

/// Whether a path that has still to drive `arcs` takes this transition.
bool transition_follows(const Graph& graph, const Transition& transition, std::span<const ArcId> arcs) {
  if (transition.arc != kNo<ArcId>) {
    if (arcs.empty() || arcs.front() != transition.arc) return false;
    arcs = arcs.subspan(1);
  }
  return !graph.has_turns() || (!arcs.empty() && graph.states.arc[transition.state] == arcs.front());
}

}  // namespace

void ReplacementPaths::Search::clear() {
  reached.clear();
  queue.clear();
}

void ReplacementPaths::Search::offer(const Step& step) {
  if (step.key >= key(step.state)) return;
  reached.insert(step.state);
  best[step.state] = step;
  queue.push(step);
}

ReplacementPaths::ReplacementPaths(const Graph& graph, const Roads& roads)
    : roads_(roads),
      by_hierarchy_(graph.state_count()),
      by_search_(graph.state_count()),
      listed_(roads.count()),
      turn_(roads.count()),
      shared_(graph.state_count()),
      trial_(graph.state_count()),
      on_route_(graph.state_count()),
      after_origin_(graph.state_count()),
      approach_(graph.state_count()),
      probed_(graph.state_count()) {}

std::vector<Path> ReplacementPaths::find(const std::shared_ptr<const Weights>& weights, const Trip& trip,
                                         std::span<const ArcId> route, std::span<const RoadId> closed,
                                         bool with_arcs) {
  trip_ = &trip;
  route_ = route;
  measure_from_start(weights);
  listed_.clear();
  held_.resize(std::max(held_.size(), closed.size()));
  for (std::uint32_t turn = 0; turn < closed.size(); ++turn) {
    listed_.insert(closed[turn]);
    turn_[closed[turn]] = turn;
    held_[turn].clear();
  }
  mark_route();

  std::vector<Path> paths(closed.size());
  shared_.clear();
  for (auto turn = static_cast<std::uint32_t>(closed.size()); turn-- > 0;) {
    closed_ = turn;
    if (turn + 1 == closed.size()) {
      for (const Goal& goal : trip.goals) reach(goal.state, goal.cost, kNo<StateId>, goal.arc, true);
    } else {
      for (const Step& step : held_[turn + 1]) shared_.offer(step);
    }
    begin_closure();
    search_closure();
    paths[turn].cost = best_;
    if (with_arcs && best_ < kInfinite) paths[turn].arcs = best_arcs();
  }
  return paths;
}

void ReplacementPaths::measure_from_start(const std::shared_ptr<const Weights>& weights) {
  std::vector<Seed> seeds = seeds_of(*trip_, Side::from_start);
  if (weights == weights_ && std::ranges::equal(seeds, seeds_, same_seed)) return;
  weights_ = weights;
  seeds_ = std::move(seeds);
  after_origin_.clear();
  for (const Seed& seed : seeds_) after_origin_.insert(seed.state);
  if (weights_->hierarchy_exact()) {
    by_hierarchy_.start(weights_->hierarchy(), Side::from_start, seeds_);
    from_start_ = &by_hierarchy_;
  } else {
    Budget unlimited(kInfinite);
    by_search_.start(*weights_, Side::from_start, seeds_, nullptr);
    by_search_.grow_to(kInfinite, unlimited);
    from_start_ = &by_search_;
  }
}

/// Follows the route's arcs through the states, for as long as this trip allows them.
void ReplacementPaths::mark_route() {
  on_route_.clear();
  Approach approach;
  std::optional<Transition> taken;
  const auto consider = [&](const Transition& transition) {
    if (transition_follows(weights_->graph(), transition, route_.subspan(approach.arcs))) taken = transition;
  };
  for (const Origin& origin : trip_->origins) std::ranges::for_each(origin.transitions, consider);
  while (taken && !trip_->is_barred(taken->state)) {
    const Transition transition = *std::exchange(taken, std::nullopt);
    approach.cost += transition.cost;
    if (transition.arc != kNo<ArcId>) ++approach.arcs;
    if (const std::uint32_t turn = turn_of(transition.arc); turn != kNotListed)
      approach.clear_from = std::max(approach.clear_from, turn + 1);
    if (on_route_.insert(transition.state)) approach_[transition.state] = approach;
    if (trip_->goal(transition.state) == nullptr) weights_->for_each_out(transition.state, consider);
  }
}

std::uint32_t ReplacementPaths::turn_of(ArcId arc) const {
  if (arc == kNo<ArcId>) return kNotListed;
  const RoadId road = roads_.of(arc);
  return listed_.contains(road) ? turn_[road] : kNotListed;
}

/// Hands a way to the destination, of this cost, to the search that may take it.
void ReplacementPaths::reach(StateId state, Cost cost, StateId next, ArcId arc, bool shared) {
  const Cost before = from_start_->at(state);
  if (before >= kInfinite) return;
  const Step step{before + cost, state, next, arc};
  if (step.key >= shared_.key(state)) return;
  if (trip_->is_barred(state) || (next != kNo<StateId> && trip_->goal(state) != nullptr)) return;

  const std::uint32_t turn = turn_of(arc);
  if (shared && turn > closed_) {
    shared_.offer(step);
  } else {
    if (shared) held_[turn].push_back(step);
    if (turn == closed_) return;
    trial_.offer(step);
  }
  try_to_finish(step);
}

void ReplacementPaths::follow(Search& search) {
  const Step step = search.queue.take();
  const bool shared = &search == &shared_;
  if (step.key > search.key(step.state) || (!shared && step.key >= shared_.key(step.state))) return;
  const Cost cost = step.key - from_start_->at(step.state);
  weights_->for_each_in(step.state, [&](const Transition& transition) {
    reach(transition.state, cost + transition.cost, step.state, transition.arc, shared);
  });
}

/// Offers the paths that get to the step's state by the route, or straight from an origin.
void ReplacementPaths::try_to_finish(const Step& step) {
  const bool on_route = on_route_.contains(step.state) && approach_[step.state].clear_from <= closed_;
  if (!on_route && !after_origin_.contains(step.state)) return;
  const Cost rest = step.key - from_start_->at(step.state);
  if (on_route) {
    const Approach& approach = approach_[step.state];
    offer_path(approach.cost + rest, route_.first(approach.arcs), step.state);
  }
  for (const Origin& origin : trip_->origins) {
    for (const Transition& transition : origin.transitions) {
      if (transition.state != step.state || turn_of(transition.arc) == closed_) continue;
      offer_path(transition.cost + rest, {&transition.arc, transition.arc == kNo<ArcId> ? 0U : 1U},
                 step.state);
    }
  }
}

void ReplacementPaths::offer_path(Cost cost, std::span<const ArcId> first_arcs, StateId joined) {
  if (cost >= best_) return;
  best_ = cost;
  first_arcs_ = first_arcs;
  joined_ = joined;
}

/// Takes up what the earlier closures have found.
void ReplacementPaths::begin_closure() {
  best_ = kInfinite;
  for (const Path& direct : trip_->direct) {
    if (std::ranges::none_of(direct.arcs, [&](ArcId arc) { return turn_of(arc) == closed_; }))
      offer_path(direct.cost, direct.arcs, kNo<StateId>);
  }
  for (const Seed& seed : seeds_) {
    if (shared_.reached.contains(seed.state)) try_to_finish(shared_.best[seed.state]);
  }
  trial_.clear();
  const auto waiting = std::span(held_).first(closed_);
  for (const auto& steps : waiting) {
    for (const Step& step : steps) {
      if (step.key >= best_ || step.key >= trial_.key(step.state)) continue;
      trial_.offer(step);
      try_to_finish(step);
    }
  }
}

void ReplacementPaths::search_closure() {
  probed_.clear();
  probe_.clear();
  probe_met_ = false;
  for (const Origin& origin : trip_->origins) {
    for (const Transition& transition : origin.transitions) {
      if (turn_of(transition.arc) != closed_ && probed_.insert(transition.state))
        probe_.push_back(transition.state);
    }
  }
  for (std::size_t steps = 0;; ++steps) {
    Search& search = shared_.least_key() < trial_.least_key() ? shared_ : trial_;
    if (search.least_key() >= best_) return;
    follow(search);
    const bool path_known = best_ < kInfinite && joined_ != kNo<StateId>;
    if (steps >= kStepsBeforeProbing && !path_known && start_is_sealed()) return;
  }
}

/// One step of a walk from the start. If the closure seals that in, the walk runs out long before the search
/// from the destination would have covered the rest of the graph.
bool ReplacementPaths::start_is_sealed() {
  if (probe_met_) return false;
  if (probe_.empty()) return true;
  const StateId state = probe_.back();
  probe_.pop_back();
  const Goal* goal = trip_->goal(state);
  probe_met_ = shared_.reached.contains(state) || trial_.reached.contains(state) ||
               (goal != nullptr && turn_of(goal->arc) != closed_);
  weights_->for_each_out(state, [&](const Transition& transition) {
    if (turn_of(transition.arc) != closed_ && probed_.insert(transition.state))
      probe_.push_back(transition.state);
  });
  return false;
}

std::vector<ArcId> ReplacementPaths::best_arcs() const {
  std::vector<ArcId> arcs(first_arcs_.begin(), first_arcs_.end());
  // A shared step leads only to shared ones, and a trial one to either kind.
  const Search* search = &trial_;
  for (StateId state = joined_; state != kNo<StateId>;) {
    if (shared_.key(state) <= trial_.key(state)) search = &shared_;
    assert(search->reached.contains(state));
    const Step& step = search->best[state];
    if (step.arc != kNo<ArcId>) arcs.push_back(step.arc);
    state = step.next;
  }
  return arcs;
}

}  // namespace ksp
