#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ranking/ranking.hpp"

namespace ksp {

/// A path for each leg of a trip with any number of stops.
struct Itinerary {
  Cost cost = 0;
  std::vector<Path> legs;
};

class Itineraries {
 public:
  virtual ~Itineraries() = default;
  /// The next one, cheapest first; nothing once none is left or the budget is spent.
  virtual std::optional<Itinerary> next() = 0;
};

/// Makes the ranking for the trip of the given leg. Asked twice for one trip, it must give the same paths.
/// Only one ranking is in use at a time.
using RankLeg = std::function<std::unique_ptr<Ranking>(const Trip& trip, std::size_t leg)>;

/// What arriving in `state` carries over to the next leg: the state itself, or kNo when that leg is as free
/// as a new start.
StateId carried_over(const Weights& weights, const Place& stop, StateId state);
/// Leaves only the paths of a trip to the stop that carry `carried` over.
void restrict_arrival(Trip& trip, const Weights& weights, const Place& stop, StateId carried);

/// The combinations of the legs' paths that open no forbidden turn at a stop. `first_batch` is how many
/// paths of a leg to rank before any more are needed. The costs and the budget must outlive the result.
std::unique_ptr<Itineraries> rank_itineraries(const Weights& weights, std::span<const Place> places,
                                              RankLeg rank_leg, std::size_t first_batch, Budget& budget);

}  // namespace ksp
