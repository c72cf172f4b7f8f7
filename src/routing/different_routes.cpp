#include "routing/different_routes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "describe/measure.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// The candidates of a leg that are ranked before more are known to be needed.
constexpr std::size_t kFirstCandidateBatch = 16;
/// A part of a different route that costs less than the best route over this must be a best way.
constexpr Cost kLocalOptimumDivisor = 10;

/// A stretch of one arc that a route drives, in the weight of sharing_weight().
struct DrivenStretch {
  ArcId arc;
  Cost from, to;
};

std::vector<DrivenStretch> driven_stretches(const Weights& weights, const Route& route) {
  const Graph& graph = weights.graph();
  std::vector<DrivenStretch> stretches;
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      const ArcId arc = leg.arcs[i];
      if (graph.has_shapes()) {
        const auto [from, to] = driven_part(graph, leg, i);
        stretches.push_back({arc, from.count(), to.count()});
      } else {
        stretches.push_back({arc, 0, sharing_weight(weights, arc)});
      }
    }
  }
  return stretches;
}

/// Whether the new route takes at most `share` of the earlier one, by directed arc. Both are sorted by arc.
bool takes_at_most(double share, std::span<const DrivenStretch> route,
                   std::span<const DrivenStretch> earlier) {
  Cost total = 0;
  for (const DrivenStretch& stretch : earlier) total += stretch.to - stretch.from;
  Cost taken = 0;
  for (const DrivenStretch& stretch : route) {
    Cost most = 0;
    for (const DrivenStretch& other :
         std::ranges::equal_range(earlier, stretch.arc, {}, &DrivenStretch::arc)) {
      const Cost from = std::max(stretch.from, other.from);
      const Cost to = std::min(stretch.to, other.to);
      if (from < to) most = std::max(most, to - from);
    }
    taken += most;
  }
  return taken <= share_of(total, share);
}

}  // namespace

std::deque<Itinerary> DifferentRoutes::find(Itinerary best, Cost cost_limit) {
  cost_limit_ = cost_limit;
  limits_ = {.slack = cost_limit - best.cost,
             .local_optimum = (best.cost + kLocalOptimumDivisor - 1) / kLocalOptimumDivisor,
             .wanted = options_.k,
             .max_overlap = options_.overlap_limit(),
             .penalty_factor = options_.penalty_factor};
  std::deque<Itinerary> found;
  if (options_.k > 1) {
    if (options_.algorithm == Algorithm::exact) {
      found = proved();
    } else if (options_.choice_set && options_.algorithm != Algorithm::penalty) {
      found = choice_set();
    } else {
      found = by_growing_effort();
    }
  }
  if (found.empty()) found.push_back(std::move(best));
  return found;
}

std::deque<Itinerary> DifferentRoutes::take(const Rank& rank_leg, std::size_t first_batch,
                                            const Admit& admit) {
  const auto rank = [&](const Trip& trip, std::size_t) {
    return rank_leg({weights_, trip, budget_, workspace_});
  };
  const auto candidates = rank_itineraries(weights_, places_, rank, first_batch, budget_);
  std::deque<Itinerary> chosen;
  while (chosen.size() < options_.k) {
    auto candidate = candidates->next();
    if (!candidate || candidate->cost > cost_limit_) break;
    if (!admit || admit(*candidate)) chosen.push_back(*std::move(candidate));
  }
  return chosen;
}

bool DifferentRoutes::holds_little_of(const Route& route, std::span<const Route> earlier) {
  const Graph& graph = weights_.graph();
  IdSet<ArcId>& taken = workspace_.marked_arcs;
  taken.clear();
  for (const Leg& leg : route.legs) {
    for (const ArcId arc : leg.arcs) taken.insert(arc);
  }
  return std::ranges::all_of(earlier, [&](const Route& other) {
    Cost total = 0;
    Cost shared = 0;
    const auto stretches = driven_stretches(weights_, other);
    for (const auto& [arc, from, to] : stretches) {
      // Routes that leave one point in opposite directions share nothing of its road.
      const bool whole_road = graph.has_shapes() && to - from == sharing_weight(weights_, arc);
      total += to - from;
      if (taken.contains(arc) || (whole_road && taken.contains(opposite(arc)))) shared += to - from;
    }
    budget_.spend(stretches.size() / 8);
    return shared <= share_of(total, limits_.max_overlap);
  });
}

/// Two routes may share only so much of the shorter one, so the limit holds for the length of each.
std::deque<Itinerary> DifferentRoutes::take_different(const Rank& rank_leg) {
  std::vector<Route> earlier;
  meter_.start(weights_);
  return take(rank_leg, kFirstCandidateBatch, [&](const Itinerary& candidate) {
    for (const Path& leg : candidate.legs) budget_.spend(leg.arcs.size() / 2);
    Route route = measure_route(weights_, places_, candidate);
    if (meter_.measure(route) > limits_.max_overlap || !holds_little_of(route, earlier)) return false;
    meter_.add();
    earlier.push_back(std::move(route));
    return true;
  });
}

std::deque<Itinerary> DifferentRoutes::by_growing_effort() {
  const bool penalties = options_.algorithm == Algorithm::penalty;
  const auto rank = penalties ? rank_by_penalties : rank_by_plateaus;
  std::deque<Itinerary> most;
  for (const Effort effort : {Effort::quick, Effort::wide, Effort::thorough}) {
    // Penalties know two efforts.
    const bool skipped = penalties && effort == Effort::wide;
    if (skipped || most.size() == options_.k || budget_.spent()) continue;
    limits_.effort = effort;
    auto chosen = take_different([&](const Task& task) { return rank(task, limits_); });
    if (chosen.size() > most.size()) most = std::move(chosen);
  }
  return most;
}

/// Each leg gets a set just large enough for K combinations. With larger ones, the cheapest K combinations
/// would hold only the legs' cheapest paths, which are much alike.
std::deque<Itinerary> DifferentRoutes::choice_set() {
  const auto legs = static_cast<double>(places_.size() - 1);
  limits_.wanted = static_cast<std::size_t>(std::ceil(std::pow(static_cast<double>(options_.k), 1 / legs)));
  for (;;) {
    // One more than there are paths, so that no leg is ranked twice.
    auto chosen = take([&](const Task& task) { return rank_choice_set(task, limits_); }, limits_.wanted + 1);
    if (chosen.size() == options_.k || limits_.wanted >= options_.k || budget_.spent()) return chosen;
    limits_.wanted = std::min(2 * limits_.wanted, options_.k);
  }
}

std::deque<Itinerary> DifferentRoutes::proved() {
  if (limits_.max_overlap >= 1) return take(rank_by_postponed_deviations, kFirstCandidateBatch);
  if (places_.size() == 2) {
    return take(
        [&](const Task& task) { return rank_with_limited_overlap(task, places_[0], places_[1], limits_); },
        kFirstCandidateBatch);
  }
  // With stops, every trip is looked at in order of cost.
  std::vector<std::vector<DrivenStretch>> earlier;
  return take(rank_by_postponed_deviations, kFirstCandidateBatch, [&](const Itinerary& candidate) {
    auto route = driven_stretches(weights_, measure_route(weights_, places_, candidate));
    std::ranges::sort(route, {}, &DrivenStretch::arc);
    budget_.spend(route.size() * (earlier.size() + 1));
    const auto allows = [&](const auto& other) { return takes_at_most(limits_.max_overlap, route, other); };
    if (!std::ranges::all_of(earlier, allows)) return false;
    earlier.push_back(std::move(route));
    return true;
  });
}

}  // namespace ksp
