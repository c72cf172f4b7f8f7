#pragma once

#include <span>
#include <vector>

#include "describe/answer.hpp"
#include "describe/arc_log.hpp"
#include "ranking/itineraries.hpp"

namespace ksp {

/// The itinerary with its lengths and durations. `places` has one more entry than it has legs.
Route measure_route(const Weights& weights, std::span<const Place> places, Itinerary itinerary);

/// Measures many routes under the same costs, each by the stretches that it shares with those before it.
class RouteMeasurer {
 public:
  /// Forgets all routes. The costs must outlive the calls to measure().
  void start(const Weights& weights);
  /// As measure_route().
  Route measure(std::span<const Place> places, Itinerary itinerary);

 private:
  struct Sums {
    Centimetres length;
    /// With the turn from each logged arc into the next.
    Milliseconds duration;
  };

  const Weights* weights_ = nullptr;
  ArcLog log_;
  /// Over the log up to each arc, and up to its end.
  std::vector<Sums> before_, after_;
};

/// The offsets between which a leg in an OSM graph drives its `i`th arc.
inline std::pair<Centimetres, Centimetres> driven_part(const Graph& graph, const Leg& leg, std::size_t i) {
  return {i == 0 ? leg.skipped_before : 0_m,
          graph.length(leg.arcs[i]) - (i + 1 == leg.arcs.size() ? leg.skipped_after : 0_m)};
}

}  // namespace ksp
