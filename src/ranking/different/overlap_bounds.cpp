#include "ranking/different/overlap_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ksp {
namespace {

/// The first toll, as a share of what the road costs, and the first factor by which it moves.
constexpr double kFirstToll = 0.3, kFirstTollFactor = 2.5;
/// A search goes on past the start by its cost over this.
constexpr Cost kOvershootDivisor = 8;
/// A table's memory counts in the budget as a step for this many of the graph's states.
constexpr std::size_t kStatesPerStep = 16;

}  // namespace

OverlapBounds::OverlapBounds(const Task& task, const SharedRoad& shared, double scale)
    : task_(task),
      shared_(shared),
      tolls_(shared.size(), kFirstToll * scale),
      factors_(shared.size(), kFirstTollFactor),
      rose_(shared.size()) {}

/// Rounded down, which keeps the bound true.
Cost OverlapBounds::Table::toll(const SharedRoad::Use& use) const {
  double sum = 0;
  for (const auto path : use.paths) sum += tolls[path];
  return static_cast<Cost>(std::min(sum * static_cast<double>(use.weight), double{kMaxTotalCost}));
}

/// Dijkstra's search back from the goals. The workspace's slots get each state's successor.
void OverlapBounds::search(Table& table) const {
  const Trip& trip = task_.trip;
  MinHeap<std::pair<Cost, StateId>> queue;
  const auto reach = [&](StateId state, Cost cost, StateId successor) {
    if (cost >= table.at(state) || trip.is_barred(state)) return;
    table.reached[state] = cost + 1;
    task_.workspace.state_slot[state] = static_cast<std::uint32_t>(successor);
    queue.emplace(cost, state);
  };
  for (const Goal& goal : trip.goals) {
    reach(goal.state, goal.cost + table.toll(shared_.of_goal(goal.arc)), kNo<StateId>);
  }
  const std::vector<Seed> starts = seeds_of(trip, Side::from_start);
  Cost stop_at = kInfinite;
  while (!queue.empty()) {
    const Cost cost = queue.top().first;
    const StateId state = queue.take().second;
    if (cost > table.at(state)) continue;
    if (cost > stop_at || !task_.budget.settle()) {
      table.horizon = cost;
      return;
    }
    for (const Seed& start : starts) {
      if (start.state == state) stop_at = std::min(stop_at, start.cost + cost + cost / kOvershootDivisor);
    }
    task_.weights.for_each_in(state, [&](const Transition& transition) {
      if (trip.goal(transition.state) != nullptr) return;
      reach(transition.state, cost + transition.cost + table.toll(shared_.of_transition(transition.arc)),
            state);
    });
  }
}

/// What the best walk under the table's tolls shares with each earlier path, near enough to steer by.
std::vector<Cost> OverlapBounds::shares_of_best(const Table& table) const {
  std::vector<Cost> shares(shared_.size());
  const auto take = [&](const SharedRoad::Use& use) {
    for (const auto path : use.paths) shares[path] += use.weight;
  };
  Transition first{kNo<StateId>};
  Cost least = kInfinite;
  for (const Origin& origin : task_.trip.origins) {
    for (const Transition& transition : origin.transitions) {
      const Cost cost =
          transition.cost + table.toll(shared_.of_start(transition.arc)) + table.at(transition.state);
      if (table.reached[transition.state] == 0 || cost >= least) continue;
      least = cost;
      first = transition;
    }
  }
  if (first.state == kNo<StateId>) return shares;
  take(shared_.of_start(first.arc));
  for (StateId state = first.state; state != kNo<StateId>;) {
    const auto successor = static_cast<StateId>(task_.workspace.state_slot[state]);
    if (successor == kNo<StateId>) take(shared_.of_goal(task_.trip.goal(state)->arc));
    task_.weights.for_each_out(state, [&](const Transition& transition) {
      if (transition.state == successor) take(shared_.of_transition(transition.arc));
    });
    state = successor;
  }
  return shares;
}

void OverlapBounds::tighten() {
  const std::size_t states = task_.weights.graph().state_count();
  task_.budget.spend(states / kStatesPerStep);
  Table& table = tables_.emplace_back(Table{tolls_, ZeroedArray<StateId, Cost>(states)});
  search(table);
  const std::vector<Cost> shares = shares_of_best(table);
  for (std::size_t i = 0; i < tolls_.size(); ++i) {
    const bool rises = shares[i] > shared_.allowances()[i];
    // A toll that turns round has passed its best value, so it moves by less.
    if (tables_.size() > 1 && rises != rose_[i]) factors_[i] = std::sqrt(factors_[i]);
    rose_[i] = rises;
    tolls_[i] = rises ? tolls_[i] * factors_[i] : tolls_[i] / factors_[i];
  }
}

Cost OverlapBounds::at(StateId state, std::span<const Cost> shares) const {
  // More than doubles can lose in these sums.
  constexpr double kRoundingMargin = 1 - 1e-9;
  const auto allowances = shared_.allowances();
  double best = 0;
  for (const Table& table : tables_) {
    const Cost tolled = table.at(state);
    if (tolled >= kInfinite) return kInfinite;
    double bound = static_cast<double>(tolled) * kRoundingMargin;
    for (std::size_t i = 0; i < shares.size(); ++i) {
      bound -= table.tolls[i] * static_cast<double>(allowances[i] - shares[i]);
    }
    best = std::max(best, bound);
  }
  return static_cast<Cost>(best);
}

}  // namespace ksp
