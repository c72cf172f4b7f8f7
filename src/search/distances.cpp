#include "search/distances.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "graph/shortcuts.hpp"

namespace ksp {
namespace {

/// A few tens of kilobytes of the thread's stack.
constexpr unsigned kDeepestMeasuring = 200;

}  // namespace

std::vector<Seed> seeds_of(std::span<const Goal> goals) {
  std::vector<Seed> seeds;
  seeds.reserve(goals.size());
  for (const Goal& goal : goals) seeds.push_back({goal.state, goal.cost});
  return seeds;
}

std::vector<Seed> seeds_of(const Trip& trip, Side side) {
  if (side == Side::to_destination) return seeds_of(trip.goals);
  std::vector<Seed> seeds;
  for (const Origin& origin : trip.origins) {
    for (const Transition& transition : origin.transitions)
      seeds.push_back({transition.state, transition.cost});
  }
  return seeds;
}

HierarchyDistances::HierarchyDistances(std::size_t states) : Distances(states), queue_(states) {}

void HierarchyDistances::start(const Hierarchy& hierarchy, Side side, std::span<const Seed> seeds) {
  for (const auto state : searched_) queue_.forget_around(state);
  for (auto* touched : {&searched_, &measured_}) {
    for (const auto state : *touched) slots_[state] = 0;
    touched->clear();
  }
  const bool forward = side == Side::from_start;
  const UpwardArcs& climb = forward ? hierarchy.outgoing : hierarchy.incoming;
  upward_ = forward ? &hierarchy.incoming : &hierarchy.outgoing;

  const auto reach = [&](StateId state, Cost cost) {
    Cost& slot = slots_[state];
    if (slot == 0) {
      searched_.push_back(state);
      queue_.add(state);
    }
    slot = std::min(slot - 1, cost) + 1;
  };
  for (const Seed& seed : seeds) reach(seed.state, seed.cost);
  // Arcs lead to higher ids only, so the order of ids settles each state after all that lead to it.
  queue_.drain([&](StateId state) {
    const Cost distance = slots_[state] - 1;
    ShortcutRow row(climb, state);
    for (row.prefetch(); !row.empty(); row.pop_front()) {
      const auto [upper, cost] = row.front();
      reach(upper, distance + cost);
    }
  });
}

/// The search up from the seeds meets each of them, and no arc down to one is part of a best walk.
std::vector<StateId> HierarchyDistances::peaks() {
  const auto is_peak = [&](StateId state) {
    const Cost distance = at(state);
    for (ShortcutRow row(*upward_, state); !row.empty(); row.pop_front()) {
      const auto [upper, cost] = row.front();
      if (at(upper) + cost == distance) return false;
    }
    return true;
  };
  std::vector<StateId> states;
  std::ranges::copy_if(searched_, std::back_inserter(states), is_peak);
  return states;
}

/// The state's slot once it is final. 0 if that takes more than `depth` nested calls: the state at which they
/// ran out is then waiting. Recursion beats a stack of our own here, since the processor foresees returns.
Cost HierarchyDistances::measure_within(StateId state, unsigned depth) {  // NOLINT(misc-no-recursion)
  if (depth == 0) [[unlikely]] {
    waiting_.push_back(state);
    return 0;
  }
  // `best` carries kFinal, as the slots that it is made from do.
  Cost best = kFinal | std::min(slots_[state] - 1, kInfinite);
  ShortcutRow row(*upward_, state);
  // The time goes to waiting for memory and to mistaken branches, so vector gathers gain nothing.
  for (row.prefetch(); !row.empty(); row.pop_front()) {
    const auto [upper, cost] = row.front();
    Cost slot = slots_[upper];
    if ((slot & kFinal) == 0) [[unlikely]] {
      slot = measure_within(upper, depth - 1);
      if (slot == 0) return 0;
    }
    best = std::min(best, slot + cost);
  }
  measured_.push_back(state);
  slots_[state] = best;
  return best;
}

Cost HierarchyDistances::measure(StateId state) {
  waiting_.clear();
  for (;;) {
    const StateId next = waiting_.empty() ? state : waiting_.back();
    const Cost slot = measure_within(next, kDeepestMeasuring);
    if (slot == 0) continue;
    if (waiting_.empty()) return slot & ~kFinal;
    waiting_.pop_back();
  }
}

SearchedDistances::SearchedDistances(std::size_t states) : Distances(states) {}

void SearchedDistances::start(const Weights& weights, Side side, std::span<const Seed> seeds,
                              Distances* guide, double guide_scale) {
  for (const auto state : reached_) slots_[state] = 0;
  reached_.clear();
  measured_.clear();
  peaks_.clear();
  unknown_to_guide_.clear();
  queue_.clear();
  weights_ = &weights;
  side_ = side;
  guide_ = guide;
  guide_scale_ = guide_scale;
  for (const Seed& seed : seeds) reach(seed.state, seed.cost, seed.state);
}

void SearchedDistances::reach(StateId state, Cost cost, StateId highest) {
  Cost& slot = slots_[state];
  if ((slot & kFinal) != 0 || cost >= slot - 1) return;
  Cost rest = guide_ != nullptr ? guide_->at(state) : 0;
  if (rest >= kInfinite) return unknown_to_guide_.push_back({cost, state, highest});
  if (guide_scale_ != 1)
    rest = static_cast<Cost>(
        std::min(static_cast<double>(rest) * guide_scale_, static_cast<double>(kMaxTotalCost)));
  if (slot == 0) reached_.push_back(state);
  slot = cost + 1;
  queue_.push({cost + rest, state, highest});
}

void SearchedDistances::ask_guide_again() {
  for (const auto [cost, state, highest] : std::exchange(unknown_to_guide_, {})) reach(state, cost, highest);
}

StateId SearchedDistances::advance() {
  if (queue_.empty()) return kNo<StateId>;
  const Queued least = queue_.take();
  const StateId state = least.state;
  if (least.highest == state) peaks_.push_back(state);
  const Cost cost = slots_[state] - 1;
  slots_[state] = cost | kFinal;
  measured_.push_back(state);
  const auto relax = [&](const Transition& transition) {
    reach(transition.state, cost + transition.cost, std::max(least.highest, transition.state));
  };
  for_each_towards(opposite(side_), *weights_, state, relax);
  while (!queue_.empty() && (slots_[queue_.top().state] & kFinal) != 0) queue_.pop();
  return state;
}

bool SearchedDistances::grow_to(Cost wanted_horizon, Budget& budget) {
  while (horizon() < std::min(wanted_horizon, kInfinite)) {
    if (!budget.settle_for_distances()) return false;
    advance();
  }
  return true;
}

}  // namespace ksp
