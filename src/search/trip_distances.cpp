#include "search/trip_distances.hpp"

#include <utility>

namespace ksp {

Distances& TripDistances::up_to(Cost limit, const Weights& weights, const Trip& trip, Side side,
                                Budget& budget) {
  if (weights.hierarchy_exact()) return by_hierarchy(weights, side, seeds_of(trip, side));
  by_search(weights, trip, side).grow_to(limit + 1, budget);
  return searched_;
}

Distances& TripDistances::back_up_to(Cost limit, const Weights& weights, const Trip& trip, Distances& ahead,
                                     Budget& budget) {
  if (weights.hierarchy_exact()) return up_to(limit, weights, trip, Side::from_start, budget);
  Ends ends{Side::from_start, seeds_of(trip, Side::from_start), seeds_of(trip, Side::to_destination)};
  if (ends == searched_ends_) {
    searched_.ask_guide_again();
  } else {
    searched_.start(weights, ends.side, ends.near, &ahead);
    if (same_weights_) searched_ends_ = std::move(ends);
  }
  searched_.grow_to(limit + 1, budget);
  return searched_;
}

HierarchyDistances& TripDistances::by_hierarchy(const Weights& weights, Side side, std::vector<Seed> seeds) {
  Ends ends{side, std::move(seeds), {}};
  if (ends == hierarchy_ends_) return hierarchy_;
  hierarchy_.start(weights.hierarchy(), side, ends.near);
  if (same_weights_) hierarchy_ends_ = std::move(ends);
  return hierarchy_;
}

SearchedDistances& TripDistances::by_search(const Weights& weights, const Trip& trip, Side side) {
  const Side other = opposite(side);
  Ends ends{side, seeds_of(trip, side), seeds_of(trip, other)};
  if (ends == searched_ends_) return searched_;
  const double scale = weights.hierarchy_scale();
  Distances* guide = nullptr;
  if (!weights.hierarchy().empty() && scale > 0 && !trip.origins.empty()) {
    // The guide's distances, these costs included, are multiplied by the scale.
    const Cost divisor = scale > 1 ? static_cast<Cost>(scale) + 1 : 1;
    std::vector<Seed> far = ends.far;
    for (Seed& seed : far) seed.cost /= divisor;
    guide = &by_hierarchy(weights, other, std::move(far));
  }
  searched_.start(weights, side, ends.near, guide, scale);
  if (same_weights_) searched_ends_ = std::move(ends);
  return searched_;
}

}  // namespace ksp
