#pragma once

#include <algorithm>
#include <vector>

#include "search/distances.hpp"

namespace ksp {

/// The memory for distances to one end of a trip, and the choice of how to get them.
class TripDistances {
 public:
  explicit TripDistances(std::size_t states) : hierarchy_(states), searched_(states) {}

  /// While one of these lives the costs must stay the same, and the hierarchy's distances to one end are
  /// worked out only once. Different routes take several rankings of one trip.
  class SameCosts {
   public:
    explicit SameCosts(TripDistances& distances) : distances_(distances) { distances.same_costs_ = true; }
    SameCosts(const SameCosts&) = delete;
    SameCosts& operator=(const SameCosts&) = delete;
    ~SameCosts() {
      distances_.same_costs_ = false;
      distances_.forget();
    }

   private:
    TripDistances& distances_;
  };

  /// Makes the next distances by the hierarchy begin with nothing measured.
  void forget() { known_seeds_.clear(); }

  /// Exact distances for every state on a path of the trip that costs at most `limit`. Others may be
  /// kInfinite, as may any when the budget runs out.
  Distances& up_to(Cost limit, const Weights& weights, const Trip& trip, Side side, Budget& budget) {
    if (weights.hierarchy_exact()) return by_hierarchy(weights, side, seeds_of(trip, side));
    by_search(weights, trip, side).grow_to(limit + 1, budget);
    return searched_;
  }

  /// The same, going on from where a ranking of this very trip has just left the search to its destination.
  Distances& further_up_to(Cost limit, const Weights& weights, const Trip& trip, Budget& budget) {
    if (weights.hierarchy_exact()) return up_to(limit, weights, trip, Side::to_destination, budget);
    searched_.grow_to(limit + 1, budget);
    return searched_;
  }

  /// The same from the start, given `ahead`, the distances to the destination up to this limit. As those are
  /// exact, a search that they guide settles no state beyond it.
  Distances& back_up_to(Cost limit, const Weights& weights, const Trip& trip, Distances& ahead,
                        Budget& budget) {
    if (weights.hierarchy_exact()) return up_to(limit, weights, trip, Side::from_start, budget);
    searched_.start(weights, Side::from_start, seeds_of(trip, Side::from_start), &ahead);
    searched_.grow_to(limit + 1, budget);
    return searched_;
  }

  /// Goes on from back_up_to() without an exact hierarchy, once `ahead` has grown to the new limit.
  void further_back_up_to(Cost limit, Budget& budget) {
    searched_.ask_guide_again();
    searched_.grow_to(limit + 1, budget);
  }

  HierarchyDistances& by_hierarchy(const Weights& weights, Side side, std::span<const Seed> seeds) {
    if (!seeds.empty() && side == known_side_ && std::ranges::equal(seeds, known_seeds_)) return hierarchy_;
    forget();
    hierarchy_.start(weights.hierarchy(), side, seeds);
    known_side_ = side;
    if (same_costs_) known_seeds_.assign(seeds.begin(), seeds.end());
    return hierarchy_;
  }

  /// Begun, and not yet grown. A trip without origins gets a search of the whole graph.
  SearchedDistances& by_search(const Weights& weights, const Trip& trip, Side side) {
    const Side other = side == Side::from_start ? Side::to_destination : Side::from_start;
    const bool guided =
        !weights.hierarchy().empty() && weights.hierarchy_scale() > 0 && !trip.origins.empty();
    std::vector<Seed> far_end = seeds_of(trip, other);
    // The guide's distances, these costs included, are multiplied by the scale.
    if (const double scale = weights.hierarchy_scale(); scale > 1) {
      for (Seed& seed : far_end) seed.cost /= static_cast<Cost>(scale) + 1;
    }
    searched_.start(weights, side, seeds_of(trip, side),
                    guided ? &by_hierarchy(weights, other, far_end) : nullptr, weights.hierarchy_scale());
    return searched_;
  }

 private:
  HierarchyDistances hierarchy_;
  SearchedDistances searched_;
  bool same_costs_ = false;
  /// What `hierarchy_` was started with, while it may be used again.
  Side known_side_ = Side::to_destination;
  std::vector<Seed> known_seeds_;
};

}  // namespace ksp
