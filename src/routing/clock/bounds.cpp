#include "routing/clock/bounds.hpp"

#include <algorithm>

namespace ksp {
namespace {

/// Half as much again, and ten minutes or six kilometres.
Cost cap_for(Cost least) { return std::min(least + least / 2 + 600'000, kInfinite); }

}  // namespace

Bounds::Bounds(const TimedTrip& trip, Cost slack, std::deque<BoundsMemory>& memory, Budget& budget)
    : trip_(trip), slack_(slack), weights_(trip.roads().shared_loosest().for_query({})) {
  const std::size_t count = trip.stages().size();
  while (memory.size() < count) memory.emplace_back(weights_->graph().state_count());
  stages_.resize(count);
  for (std::size_t i = 0; i < count && least_ < kInfinite; ++i) {
    const std::size_t stage = trip.backwards() ? i : count - 1 - i;
    stages_[stage] = measure(trip.stages()[stage], memory[stage], budget);
    stages_[stage].beyond = least_;
    least_ = std::min(least_ + stages_[stage].least, kInfinite);
  }
}

Bounds::StageBounds Bounds::measure(const TimedTrip::Stage& stage, BoundsMemory& memory,
                                    Budget& budget) const {
  const StateGraph& states = weights_->graph().states;
  StageBounds bounds;
  std::vector<Seed> starts, ends;
  for (const Visit& visit : stage.firsts) {
    const Cost cost = trip_.roads().least_cost(trip_.part_of(visit));
    if (cost >= kInfinite) continue;
    if (visit.last) bounds.least = std::min(bounds.least, cost);
    for (const auto i : range_of(states.first_transition, visit.state)) {
      if (weights_->transition_open(i))
        starts.push_back({states.transition_head[i], cost + weights_->turn(i)});
    }
  }
  for (const Visit& visit : stage.lasts) {
    const Cost cost = trip_.roads().least_cost(trip_.part_of(visit));
    if (cost < kInfinite && !visit.first) ends.push_back({visit.state, cost});
  }

  const Side side = trip_.backwards() ? Side::from_start : Side::to_destination;
  const std::vector<Seed>& near = trip_.backwards() ? starts : ends;
  const std::vector<Seed>& far = trip_.backwards() ? ends : starts;
  const auto look_at_far_end = [&] {
    for (const Seed& seed : far)
      bounds.least = std::min(bounds.least, seed.cost + bounds.distances->at(seed.state));
    bounds.cap = bounds.guide != nullptr ? std::min(bounds.least + slack_, kInfinite) : cap_for(bounds.least);
  };
  if (weights_->hierarchy_exact()) {
    memory.hierarchy.start(weights_->hierarchy(), side, near);
    bounds.distances = &memory.hierarchy;
    look_at_far_end();
    return bounds;
  }
  constexpr int kStatesBetweenLooks = 64;
  SearchedDistances& searched = memory.searched;
  if (trip_.roads().is_guided()) {
    memory.hierarchy.start(weights_->hierarchy(), opposite(side), far);
    bounds.guide = &memory.hierarchy;
  }
  searched.start(*weights_, side, near, bounds.guide, guide_scale());
  bounds.distances = &searched;
  for (look_at_far_end(); searched.horizon() < bounds.cap && !budget.spent(); look_at_far_end()) {
    for (int i = 0; i < kStatesBetweenLooks && budget.settle_for_distances(); ++i) searched.advance();
  }
  trip_.roads().shared_loosest().count_searched(searched.measured().size());
  return bounds;
}

Cost Bounds::distance_of(const StageBounds& stage, StateId state) const {
  const Cost distance = stage.distances->at(state);
  if (stage.guide == nullptr) return std::min(distance, stage.cap);
  const Cost guided = stage.guide->at(state);
  if (guided >= kInfinite) return 0;
  const auto behind = static_cast<Cost>(static_cast<double>(guided) * guide_scale());
  return behind >= stage.cap ? 0 : std::min(distance, stage.cap - behind);
}

Cost Bounds::after(const Visit& visit) const {
  const StageBounds& stage = stages_[visit.stage];
  if (trip_.backwards() ? visit.first : visit.last) return stage.beyond;
  const Cost distance = distance_of(stage, visit.state);
  if (trip_.backwards()) return stage.beyond + distance;
  // A distance to the destination begins with the state's own arc.
  return stage.beyond + distance - std::min(distance, weights_->arc(trip_.arc_of(visit)));
}

}  // namespace ksp
