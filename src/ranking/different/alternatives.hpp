#pragma once

#include "ranking/workspace.hpp"

/// Rankings of the best path and of others that differ from it by more than a side street. They are the
/// candidates from which visibly different routes are chosen.
namespace ksp {

/// How many candidates to look at: the likeliest, many more, or all. None depends on a hierarchy.
enum class Effort : std::uint8_t { quick, wide, thorough };

struct AlternativeLimits {
  /// How much more than the trip's best path another may cost.
  Cost slack = 0;
  /// Any part of a path that costs less than this must be a best way between its ends.
  Cost local_optimum = 0;
  /// How many routes the caller hopes to choose.
  std::size_t wanted = 0;
  Effort effort = Effort::quick;
  /// The most of an earlier path that a later one may take.
  double max_overlap = 1;
  /// What an arc costs after one use, over its own cost. Absent for seven sixths.
  std::optional<double> penalty_factor;
};

/// AlternativeLimits::local_optimum for a trip whose best path costs this: a tenth, rounded up.
inline Cost local_optimum_for(Cost best) { return (best + 9) / 10; }

/// One path for each plateau: a stretch on both the tree of best paths from the start and the tree of best
/// paths to the destination. Every part of such a path that does not span the plateau is a best way. A path
/// that runs out to its plateau and back alongside itself is left out.
std::unique_ptr<Ranking> rank_by_plateaus(const Task& task, const AlternativeLimits& limits);

/// Link penalisation: search, make the arcs of the path dearer, and search again. Ignores
/// `local_optimum`. When the budget runs out it hands out the paths found so far.
std::unique_ptr<Ranking> rank_by_penalties(const Task& task, const AlternativeLimits& limits);

/// Up to `wanted` paths that drivers might take. Heeds only that and `slack`. When the budget runs out it
/// hands out the paths found so far.
std::unique_ptr<Ranking> rank_choice_set(const Task& task, const AlternativeLimits& limits);

/// Each path is the cheapest that takes at most `max_overlap`, which must be less than 1, of every earlier
/// one. Heeds only that and `slack`. The places are the trip's ends.
std::unique_ptr<Ranking> rank_with_limited_overlap(const Task& task, const Place& from, const Place& to,
                                                   const AlternativeLimits& limits);

/// The most that an alternative may cost, given the best path from the trip's origins.
inline Cost alternative_limit(const Trip& trip, const Path& best, const AlternativeLimits& limits) {
  return std::min(best.cost, trip.direct.empty() ? kInfinite : trip.direct.front().cost) + limits.slack;
}

}  // namespace ksp
