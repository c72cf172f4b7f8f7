#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "routing/footprint.hpp"

namespace ksp {

/// One of the ways to drive a leg.
struct LegCandidate {
  Path path;
  Footprint footprint;
};

/// Chooses a candidate for each leg, for each of several routes, so that no two routes share too much.
///
/// The cheapest combinations differ in one leg only, and one leg's alternative often lies on another leg's
/// road. So this is a local search: it swaps one leg at a time, and keeps the swaps that add less than a
/// falling threshold to the excess over the limits. It is the same on every run.
class LegChoices {
 public:
  /// A position in each leg's candidates.
  using Choice = std::vector<std::size_t>;

  /// The first route is the first candidate of each leg. The candidates must outlive this.
  LegChoices(const std::vector<std::vector<LegCandidate>>& legs, double most_shared, Cost cost_limit,
             Budget& budget);

  /// May change all earlier routes but the first. False, with nothing changed, if no further one is found.
  bool add_route();
  /// The routes, once each is as cheap as swapping single legs can make it.
  std::vector<Choice> cheapest() &&;

 private:
  /// Road that the same candidates drive.
  using Piece = std::uint32_t;
  struct Tour {
    Choice choice;
    Cost cost = 0, weight = 0;
    /// How often it drives each piece.
    std::vector<std::uint16_t> drives;
    /// How much of it lies on each route.
    std::vector<Cost> lies_on;
  };

  void cut_into_pieces();
  void append_best_route();
  /// `times` is 1 to add the leg's chosen candidate to the route, or -1 to take it away.
  void drive(std::size_t route, std::size_t leg, int times);
  void swap_leg(std::size_t route, std::size_t leg, std::size_t candidate);
  /// How far the route is past its limits, on cost and against each other route; 0 when it keeps them.
  double excess_of(std::size_t route) const;
  /// Swaps legs of the routes from `first` on, until all keep the limits. False if they never do.
  bool search(std::size_t first, std::size_t swaps);

  const std::vector<std::vector<LegCandidate>>& legs_;
  double most_shared_;
  Cost cost_limit_;
  Budget& budget_;
  std::vector<Cost> piece_weights_;
  /// By leg and candidate.
  std::vector<std::vector<std::vector<Piece>>> pieces_;
  /// Each candidate of the legs that have several, as a leg and a position.
  std::vector<std::pair<std::size_t, std::size_t>> swaps_;
  std::vector<Tour> routes_;
  std::minstd_rand random_;  // NOLINT(bugprone-random-generator-seed)
};

}  // namespace ksp
