#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "matching/lattice.hpp"
#include "matching/match.hpp"
#include "routing/router.hpp"

namespace ksp {

namespace limits {
/// The most that may be stated for all of a trace's fixes.
inline constexpr double kAccuracyM = 100;
}  // namespace limits

/// Throws UsageError unless traces can be matched to this graph, with this accuracy.
void check_matching(const Graph& graph, std::optional<double> accuracy_m);

/// Turns GPS traces into legal routes. It owns the search memory, so use one for each thread, and keep it.
class Matcher {
 public:
  /// `accuracy_m` stands in for fixes that state none; without it, it is estimated from each trace. Throws as
  /// check_matching() does.
  explicit Matcher(std::shared_ptr<const Weights> weights, std::optional<double> accuracy_m = {});

  /// Whatever is wrong with the trace is in the match's status. An interrupt gives `gave_up`.
  Match match(std::span<const Fix> fixes, const Interrupt& interrupt = {});

 private:
  Match match_with(std::span<const Fix> fixes, const Timeline& timeline, double accuracy_m, Budget& budget);
  /// Fills `roads_` with the nearest open ones.
  void find_roads(const MatchModel& model, std::size_t observation);
  /// Gives the piece the fixes of one anchor, and each of them its place.
  void place_fixes(const Anchor& anchor, std::span<const std::size_t> fixes, Match& match);

  std::shared_ptr<const Weights> weights_;
  std::optional<double> accuracy_m_;
  NearbyRoads nearby_;
  Lattice lattice_;
  std::vector<RoadPoint> roads_;
};

}  // namespace ksp
