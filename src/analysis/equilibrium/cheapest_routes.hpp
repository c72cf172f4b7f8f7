#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/equilibrium/loaded_routes.hpp"
#include "search/one_to_many.hpp"
#include "weights/contraction.hpp"

namespace ksp {

/// Sums of trips times cost.
struct TripCosts {
  /// If every trip took its pair's cheapest route, and what they pay beyond that.
  double least = 0, excess = 0;

  double gap() const { return excess > 0 ? excess / least : excess; }
};

/// Finds every pair's cheapest route under load, with one search for each block of origins. All that it is
/// given must outlive it, and the pairs must keep their ends.
class CheapestRoutes {
 public:
  CheapestRoutes(const LoadedNetwork& network, const Contraction& contraction, const Places& places,
                 std::span<LoadedPair> pairs);

  /// Drops the routes without flow, and gives each pair its cheapest route if that saves more than this share
  /// of the cost. The route gets no flow, or all of it if it is the pair's first. Returns nothing when
  /// interrupted.
  std::optional<TripCosts> add_to_pairs(const SolverSettings& settings, double least_saving = 0);

 private:
  /// The distinct starts, or the distinct destinations.
  struct Ends {
    std::vector<PlaceId> places;
    /// By place, its position among those.
    IdVector<PlaceId, std::uint32_t> position;
    /// At no flow.
    std::vector<End> terminals;
  };

  Ends ends_on(Side side) const;
  std::vector<End> under_load(const Ends& ends, Side side, CostScale scaled) const;
  /// Notes the cost of each pair's cheapest known route, and returns one that no useful link exceeds.
  double weigh_known_routes(const SolverSettings& settings);
  /// With a hierarchy if the graph can have one, and at the finest scale that it holds.
  std::pair<Weights, CostScale> weights_under_load(double dearest, const SolverSettings& settings) const;
  /// The same as add_to_pairs(), for those of one origin, which is the search's source `lane`.
  TripCosts add_from_origin(std::size_t origin, OneToMany& search, std::size_t lane, CostScale scaled,
                            double least_saving);
  void offer(std::size_t pair, const std::vector<ArcId>& arcs);
  void lower_least_cost(std::size_t pair, double cost);

  const LoadedNetwork& network_;
  const Contraction& contraction_;
  const Places& places_;
  std::span<LoadedPair> pairs_;
  Ends origins_, destinations_;
  Buckets<std::size_t> pairs_by_origin_;
  /// By pair: what its trips pay beyond its least cost.
  std::vector<double> excess_;
};

}  // namespace ksp
