#include "analysis/equilibrium/user_equilibrium.hpp"

#include <algorithm>
#include <utility>

#include "analysis/equilibrium/cheapest_routes.hpp"
#include "analysis/equilibrium/forks.hpp"

namespace ksp {
namespace {

/// Balancing the known routes further than this share of the gap is wasted, as new routes will upset them.
constexpr double kShareOfGap = 0.02;
/// And so is balancing them far below the gap that is wanted.
constexpr double kShareOfWantedGap = 0.2;

/// A new route that saves less than this share of the last gap can wait. A gap above the wide one is soon
/// gone.
constexpr double kLeastSavingOfGap = 0.2, kWideGap = 0.1;

/// As a Router does, lets the pairs without a route try the roads for local traffic at their junctions.
bool retry_by_local_roads(std::vector<LoadedPair>& pairs, Places& places, const Contraction& contraction,
                          const LoadedNetwork& network, const SolverSettings& settings) {
  const auto by_local_roads = [&](PlaceId id) {
    Place place = places[id];
    place.by_local_roads = true;
    return places.add(place);
  };
  std::vector<LoadedPair*> unrouted;
  std::vector<LoadedPair> retried;
  for (LoadedPair& pair : pairs) {
    if (!pair.routes.empty() || pair.from == kNo<PlaceId>) continue;
    if (!places[pair.from].at_junction() && !places[pair.to].at_junction()) continue;
    unrouted.push_back(&pair);
    retried.push_back({by_local_roads(pair.from), by_local_roads(pair.to), pair.demand});
  }
  if (retried.empty()) return true;
  if (!CheapestRoutes(network, contraction, places, retried).add_to_pairs(settings)) return false;
  for (std::size_t i = 0; i < retried.size(); ++i) *unrouted[i] = std::move(retried[i]);
  return true;
}

bool load_all_or_nothing(std::vector<LoadedPair>& pairs, Places& places, const Contraction& contraction,
                         LoadedNetwork& network, const SolverSettings& settings) {
  if (!CheapestRoutes(network, contraction, places, pairs).add_to_pairs(settings)) return false;
  if (network.weights->graph().has_turns() &&
      !retry_by_local_roads(pairs, places, contraction, network, settings))
    return false;
  load_afresh(pairs, network.loads);
  return true;
}

}  // namespace

std::optional<Convergence> find_user_equilibrium(std::vector<LoadedPair>& pairs, Places& places,
                                                 const Contraction& contraction, LoadedNetwork& network,
                                                 const SolverSettings& settings) {
  if (!load_all_or_nothing(pairs, places, contraction, network, settings)) return std::nullopt;
  CheapestRoutes cheapest(network, contraction, places, pairs);
  for (Convergence reached{.iterations = 1};; ++reached.iterations) {
    const std::optional<TripCosts> costs =
        cheapest.add_to_pairs(settings, kLeastSavingOfGap * std::min(reached.gap, kWideGap));
    if (!costs) return std::nullopt;
    reached.gap = costs->gap();
    if (settings.ends_with(reached)) {
      load_afresh(pairs, network.loads);
      return reached;
    }
    const double tolerance =
        std::max(kShareOfGap * costs->excess, kShareOfWantedGap * settings.gap * costs->least);
    Forks(pairs, network.loads).balance(network.loads, tolerance, settings.interrupt);
  }
}

}  // namespace ksp
