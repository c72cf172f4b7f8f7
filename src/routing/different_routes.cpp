#include "routing/different_routes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "describe/measure.hpp"
#include "ranking/exact/default_ranking.hpp"
#include "routing/footprint.hpp"

namespace ksp {
namespace {

/// The candidates of a leg that are ranked before more are known to be needed.
constexpr std::size_t kFirstCandidateBatch = 16;
/// With stops: the most that a leg gets for each route that is asked for.
constexpr std::size_t kQuickLegCandidates = 8, kLegCandidates = 24;

}  // namespace

std::deque<Itinerary> DifferentRoutes::find(Itinerary best, Cost cost_limit) {
  cost_limit_ = cost_limit;
  limits_ = {.slack = cost_limit - best.cost,
             .local_optimum = local_optimum_for(best.cost),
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
      found = by_growing_effort(best);
    }
  }
  if (found.empty()) found.push_back(std::move(best));
  return found;
}

std::deque<Itinerary> DifferentRoutes::choose(std::vector<Itinerary> candidates) {
  const double most = options_.overlap_limit();
  std::deque<Itinerary> chosen;
  std::vector<Footprint> earlier;
  for (Itinerary& candidate : candidates) {
    Footprint route(weights_, measure_route(weights_, places_, candidate), Footprint::Sharing::both_ways,
                    workspace_);
    const auto allows = [&](const Footprint& other) { return route.differs_from(other, most); };
    if (chosen.size() == options_.k || !(options_.choice_set || std::ranges::all_of(earlier, allows)))
      continue;
    earlier.push_back(std::move(route));
    chosen.push_back(std::move(candidate));
  }
  return chosen;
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

std::deque<Itinerary> DifferentRoutes::take_different(const Rank& rank_leg) {
  std::vector<Footprint> earlier;
  return take(rank_leg, kFirstCandidateBatch, [&](const Itinerary& candidate) {
    Footprint route(weights_, measure_route(weights_, places_, candidate), Footprint::Sharing::both_ways,
                    workspace_);
    budget_.spend(route.size() / 2);
    const auto allows = [&](const Footprint& other) {
      budget_.spend(other.size() / 8);
      return route.differs_from(other, limits_.max_overlap);
    };
    if (!std::ranges::all_of(earlier, allows)) return false;
    earlier.push_back(std::move(route));
    return true;
  });
}

std::vector<LegCandidate> DifferentRoutes::candidates_for(const Itinerary& best, std::size_t leg,
                                                          RankAlternatives rank) {
  std::vector<LegCandidate> candidates;
  const auto add = [&](const Path& path) {
    const Route route = measure_route(weights_, places_.subspan(leg, 2), {path.cost, {path}});
    candidates.push_back({path, {weights_, route, Footprint::Sharing::both_ways, workspace_}});
    budget_.spend(path.arcs.size());
  };
  const Path& own = best.legs[leg];
  add(own);

  const StateId arrived =
      leg == 0 ? kNo<StateId> : carried_over(weights_, places_[leg], best.legs[leg - 1].last);
  Trip trip = make_trip(weights_, places_[leg], places_[leg + 1], {arrived});
  if (leg + 1 < best.legs.size())
    restrict_arrival(trip, weights_, places_[leg + 1], carried_over(weights_, places_[leg + 1], own.last));

  // With more effort, a leg may also take slack that the others leave unused.
  const double share = static_cast<double>(own.cost) / static_cast<double>(std::max<Cost>(best.cost, 1));
  const bool is_quick = limits_.effort == Effort::quick;
  AlternativeLimits limits = limits_;
  limits.slack = share_of(limits_.slack, is_quick ? share : std::min(1.0, 2 * share));
  limits.local_optimum = local_optimum_for(own.cost);
  const auto ranking = with_direct_paths(rank({weights_, trip, budget_, workspace_}, limits), trip, budget_);
  const std::size_t most = (is_quick ? kQuickLegCandidates : kLegCandidates) * options_.k;
  while (candidates.size() < most) {
    const auto path = ranking->next();
    if (!path || path->cost > own.cost + limits.slack) break;
    if (path->arcs != own.arcs) add(*path);
  }
  return candidates;
}

std::deque<Itinerary> DifferentRoutes::combine_legs(const Itinerary& best, RankAlternatives rank) {
  std::vector<std::vector<LegCandidate>> legs;
  legs.reserve(best.legs.size());
  for (std::size_t leg = 0; leg < best.legs.size(); ++leg) legs.push_back(candidates_for(best, leg, rank));
  LegChoices choices(legs, limits_.max_overlap, cost_limit_, budget_);
  std::size_t count = 1;
  while (count < options_.k && choices.add_route()) ++count;

  std::deque<Itinerary> chosen;
  for (const LegChoices::Choice& choice : std::move(choices).cheapest()) {
    Itinerary& itinerary = chosen.emplace_back();
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      itinerary.legs.push_back(legs[leg][choice[leg]].path);
      itinerary.cost += itinerary.legs.back().cost;
    }
  }
  return chosen;
}

std::deque<Itinerary> DifferentRoutes::by_growing_effort(const Itinerary& best) {
  const bool penalties = options_.algorithm == Algorithm::penalty;
  const auto rank = penalties ? rank_by_penalties : rank_by_plateaus;
  std::deque<Itinerary> most;
  for (const Effort effort : {Effort::quick, Effort::wide, Effort::thorough}) {
    // Penalties know two efforts.
    const bool skipped = penalties && effort == Effort::wide;
    if (skipped || most.size() == options_.k || budget_.spent()) continue;
    limits_.effort = effort;
    auto chosen = places_.size() > 2 ? combine_legs(best, rank)
                                     : take_different([&](const Task& task) { return rank(task, limits_); });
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
  std::vector<Footprint> earlier;
  return take(rank_by_postponed_deviations, kFirstCandidateBatch, [&](const Itinerary& candidate) {
    Footprint route(weights_, measure_route(weights_, places_, candidate), Footprint::Sharing::one_way,
                    workspace_);
    budget_.spend(route.size() * (earlier.size() + 1));
    const auto allows = [&](const Footprint& other) {
      return route.takes_at_most(limits_.max_overlap, other);
    };
    if (!std::ranges::all_of(earlier, allows)) return false;
    earlier.push_back(std::move(route));
    return true;
  });
}

}  // namespace ksp
