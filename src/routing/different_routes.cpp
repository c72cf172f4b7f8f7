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

/// The road that a route drives, to be compared with one other route's. Weights are sharing_weight()'s.
/// It uses the workspace's set of arcs and their slots.
class Footprint {
 public:
  /// Whether routes that drive one road in opposite directions share it. Only roads with shapes can be.
  enum class Sharing : std::uint8_t { one_way, both_ways };

  Footprint(const Weights& weights, const Route& route, Sharing sharing, Workspace& workspace)
      : workspace_(&workspace) {
    const Graph& graph = weights.graph();
    for (const Leg& leg : route.legs) {
      for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
        Stretch stretch = driven_stretch(weights, leg, i);
        if (sharing == Sharing::both_ways && graph.has_shapes()) face_forwards(graph, stretch);
        weight_ += stretch.to - stretch.from;
        stretches_.push_back(stretch);
      }
    }
  }

  std::size_t size() const { return stretches_.size(); }
  /// Whether it takes at most `share` of the other's weight. A road that it drives twice counts twice.
  bool takes_at_most(double share, const Footprint& other) const {
    return part_on(other).weight <= share_of(other.weight_, share);
  }
  /// Whether at most `share` of it lies on the other. Without any weight, its arcs are counted.
  bool lies_at_most(double share, const Footprint& other) const {
    const Part part = part_on(other);
    return weight_ > 0 ? part.weight <= share_of(weight_, share) : part.arcs <= share_of(size(), share);
  }

 private:
  struct Stretch {
    ArcId arc;
    Cost from, to;
  };
  struct Part {
    Cost weight = 0;
    std::size_t arcs = 0;
  };

  static Stretch driven_stretch(const Weights& weights, const Leg& leg, std::size_t i) {
    const Graph& graph = weights.graph();
    if (!graph.has_shapes()) return {leg.arcs[i], 0, sharing_weight(weights, leg.arcs[i])};
    const auto [from, to] = driven_part(graph, leg, i);
    return {leg.arcs[i], from.count(), to.count()};
  }

  static void face_forwards(const Graph& graph, Stretch& stretch) {
    if (!is_backward(stretch.arc)) return;
    const Cost length = graph.length(stretch.arc).count();
    stretch = {opposite(stretch.arc), length - stretch.to, length - stretch.from};
  }

  Part part_on(const Footprint& other) const {
    // The other's stretches of each arc, as a list. A route with stops may have several.
    IdSet<ArcId>& driven = workspace_->marked_arcs;
    auto& last_on = workspace_->arc_slot;
    const auto none = static_cast<std::uint32_t>(other.size());
    std::vector<std::uint32_t> previous(none);
    driven.clear();
    for (std::uint32_t i = 0; i < none; ++i) {
      const ArcId arc = other.stretches_[i].arc;
      previous[i] = driven.insert(arc) ? none : last_on[arc];
      last_on[arc] = i;
    }
    Part part;
    for (const Stretch& own : stretches_) {
      if (!driven.contains(own.arc)) continue;
      Cost most = 0;
      for (std::uint32_t i = last_on[own.arc]; i != none; i = previous[i]) {
        const Cost from = std::max(own.from, other.stretches_[i].from);
        const Cost to = std::min(own.to, other.stretches_[i].to);
        if (from < to) most = std::max(most, to - from);
      }
      part.weight += most;
      ++part.arcs;
    }
    return part;
  }

  Workspace* workspace_;
  std::vector<Stretch> stretches_;
  Cost weight_ = 0;
};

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

std::deque<Itinerary> DifferentRoutes::choose(std::vector<Itinerary> candidates) {
  const double most = options_.overlap_limit();
  std::deque<Itinerary> chosen;
  std::vector<Footprint> earlier;
  for (Itinerary& candidate : candidates) {
    Footprint route(weights_, measure_route(weights_, places_, candidate), Footprint::Sharing::both_ways,
                    workspace_);
    const auto allows = [&](const Footprint& other) {
      return route.lies_at_most(most, other) && other.lies_at_most(most, route);
    };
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

/// Two routes may share only so much of the shorter one, so the limit holds for the length of each.
std::deque<Itinerary> DifferentRoutes::take_different(const Rank& rank_leg) {
  std::vector<Footprint> earlier;
  return take(rank_leg, kFirstCandidateBatch, [&](const Itinerary& candidate) {
    Footprint route(weights_, measure_route(weights_, places_, candidate), Footprint::Sharing::both_ways,
                    workspace_);
    budget_.spend(route.size() / 2);
    const auto allows = [&](const Footprint& other) {
      budget_.spend(other.size() / 8);
      return route.lies_at_most(limits_.max_overlap, other) && other.lies_at_most(limits_.max_overlap, route);
    };
    if (!std::ranges::all_of(earlier, allows)) return false;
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
