#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "ranking/different/alternatives.hpp"
#include "ranking/itineraries.hpp"
#include "routing/leg_choices.hpp"
#include "routing/options.hpp"

namespace ksp {

/// Chooses the routes of Options::diverse and Options::choice_set, all at once. It borrows all that it is
/// given.
class DifferentRoutes {
 public:
  DifferentRoutes(const Weights& weights, std::span<const Place> places, const Options& options,
                  Budget& budget, Workspace& workspace)
      : weights_(weights), places_(places), options_(options), budget_(budget), workspace_(workspace) {}

  /// Up to K itineraries in order of cost, the first as cheap as `best` and none dearer than `cost_limit`.
  std::deque<Itinerary> find(Itinerary best, Cost cost_limit);
  /// The same choice among itineraries that are given in order of cost.
  std::deque<Itinerary> choose(std::vector<Itinerary> candidates);

 private:
  using Rank = std::function<std::unique_ptr<Ranking>(const Task& task)>;
  using Admit = std::function<bool(const Itinerary& candidate)>;

  /// The first K combinations of the legs' paths that are within the cost limit and are admitted.
  std::deque<Itinerary> take(const Rank& rank_leg, std::size_t first_batch, const Admit& admit = {});
  /// The same, admitting those that share little with the ones before.
  std::deque<Itinerary> take_different(const Rank& rank_leg);

  using RankAlternatives = std::unique_ptr<Ranking> (*)(const Task& task, const AlternativeLimits& limits);
  /// The best route's own path first, and then others that fit between its legs before and after.
  std::vector<LegCandidate> candidates_for(const Itinerary& best, std::size_t leg, RankAlternatives rank);
  /// For a trip with stops.
  std::deque<Itinerary> combine_legs(const Itinerary& best, RankAlternatives rank);

  std::deque<Itinerary> by_growing_effort(const Itinerary& best);
  std::deque<Itinerary> choice_set();
  std::deque<Itinerary> proved();

  const Weights& weights_;
  std::span<const Place> places_;
  const Options& options_;
  Budget& budget_;
  Workspace& workspace_;
  TripDistances::SameWeights same_weights_{workspace_.from_start};
  AlternativeLimits limits_;
  Cost cost_limit_ = 0;
};

}  // namespace ksp
