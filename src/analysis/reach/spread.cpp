#include "analysis/reach/spread.hpp"

#include <algorithm>
#include <utility>

namespace ksp {
namespace {

[[noreturn]] void give_up_spreading() {
  throw Error(Status::gave_up, "the search reached its work limit before it found all that is within reach");
}

}  // namespace

/// Distances between one place and every state.
class Spread::Try {
 public:
  Try(const Weights& weights, const Place& at, Side side, Cost limit, Budget& budget)
      : place(at), weights_(weights), graph_(weights.graph()), side_(side), budget_(budget) {
    const std::vector<Seed> seeds = seeds_of(end_at(weights, place, side));
    if (weights.hierarchy_exact()) {
      by_hierarchy_.emplace(graph_.state_count()).start(weights.hierarchy(), side, seeds);
      distances_ = &*by_hierarchy_;
      return;
    }
    searched_.emplace(graph_.state_count()).start(weights, side, seeds, nullptr);
    distances_ = &*searched_;
    if (!searched_->grow_to(limit + 1, budget)) give_up_spreading();
  }

  /// The cost between the place and the near end of a permitted arc, with the turn there. Beyond the limit it
  /// may be kInfinite.
  Cost to_arc(ArcId arc) const {
    const NodeId near = side_ == Side::from_start ? graph_.tail(arc) : graph_.head(arc);
    if (!graph_.has_turns()) return near == place.node ? 0 : distances_->at(static_cast<StateId>(near));
    const StateGraph& states = graph_.states;
    Cost best = kInfinite;
    if (side_ == Side::from_start) {
      for (const auto state : range_of(states.first_state, arc)) best = std::min(best, distances_->at(state));
      return best;
    }
    if (near == place.node) return 0;
    for (const auto transition : range_of(states.first_transition, graph_.fresh_state(arc))) {
      if (const Cost turn = weights_.turn(transition); turn < kInfinite)
        best = std::min(best, turn + distances_->at(states.transition_head[transition]));
    }
    return best;
  }

  /// The cost of the best route between the place and a junction. It is kInfinite only if there is none, but
  /// beyond the limit it may be too high.
  Cost to_junction(const Place& junction) {
    const Side other = opposite(side_);
    const End end = end_at(weights_, junction, other);
    const Cost direct = direct_cost(junction);
    return searching_on([&] {
      Cost best = direct;
      for (const Terminal& terminal : end)
        best = std::min(best, distances_->at(terminal.state) + terminal.cost);
      return best;
    });
  }

  bool ever_enters(ArcId arc) {
    return searching_on([&] { return to_arc(arc); }) < kInfinite;
  }

  const Place place;

 private:
  /// Of a route that passes no state.
  Cost direct_cost(const Place& junction) const {
    if (place.at_junction()) return place.node == junction.node ? 0 : kInfinite;
    const ArcId arc = forward_arc(place.edge);
    if (side_ == Side::to_destination ||
        (junction.node != graph_.head(arc) && junction.node != graph_.tail(arc)))
      return kInfinite;
    const Trip trip = make_trip(weights_, place, junction);
    return trip.direct.empty() ? kInfinite : trip.direct.front().cost;
  }

  /// What `cost()` gives once it is finite, or the search has nothing left.
  template <class CostNow>
  Cost searching_on(CostNow cost) {
    Cost found = cost();
    for (; found >= kInfinite && searched_ && searched_->advance() != kNo<StateId>; found = cost()) {
      if (!budget_.settle_for_distances()) give_up_spreading();
    }
    return found;
  }

  const Weights& weights_;
  const Graph& graph_;
  Side side_;
  Budget& budget_;
  std::optional<HierarchyDistances> by_hierarchy_;
  std::optional<SearchedDistances> searched_;
  Distances* distances_ = nullptr;
};

Spread::Spread(const Weights& weights, const LocatedPoint& point, Side side, Cost limit, Budget budget)
    : weights_(weights), side_(side), limit_(limit), budget_(std::move(budget)) {
  for (const auto& snapped : {point.place, point.refuge}) {
    if (!snapped) continue;
    Place local = *snapped;
    local.by_local_roads = true;
    tries_.push_back(std::make_unique<Try>(weights, *snapped, side, limit, budget_));
    if (seeds_of(end_at(weights, local, side)) != seeds_of(end_at(weights, *snapped, side)))
      tries_.push_back(std::make_unique<Try>(weights, local, side, limit, budget_));
  }
  for (std::size_t attempt = 0; attempt < tries_.size(); ++attempt) flood(attempt);
}

Spread::~Spread() = default;

Cost Spread::cost_between(ArcId arc, Centimetres from, Centimetres to) const {
  const Centimetres length = weights_.graph().length(arc);
  return (side_ == Side::from_start ? weights_.part(arc, from, to)
                                    : weights_.part(arc, length - to, length - from))
      .cost;
}

void Spread::flood(std::size_t attempt) {
  const Graph& graph = weights_.graph();
  const Place& place = tries_[attempt]->place;
  const auto earlier = std::span(tries_).first(attempt);
  std::vector<bool> is_passed(graph.node_count());
  std::vector<NodeId> waiting;
  const auto pass = [&](NodeId node) {
    if (is_passed[index(node)]) return;
    is_passed[index(node)] = true;
    waiting.push_back(node);
    passed_.push_back(node);
  };
  // Each road is named by its direction away from the point.
  const auto driven = [&](ArcId away) { return side_ == Side::from_start ? away : opposite(away); };

  if (place.at_junction()) pass(place.node);
  for (const ArcId away : {forward_arc(place.edge), backward_arc(place.edge)}) {
    if (place.at_junction() || !weights_.permits(driven(away))) continue;
    if (place.only_arc != kNo<ArcId> && place.only_arc != driven(away)) continue;
    const Centimetres offset = offset_along(graph, place, away);
    arcs_.push_back({driven(away), offset, 0, cost_between(driven(away), offset, graph.length(away))});
    if (arcs_.back().far_cost <= limit_) pass(graph.head(away));
  }
  while (!waiting.empty()) {
    if (!budget_.spend(1)) give_up_spreading();
    const NodeId node = waiting.back();
    waiting.pop_back();
    graph.for_each_arc(node, [&](ArcId away) {
      const ArcId arc = driven(away);
      const Cost near_cost = weights_.permits(arc) ? tries_[attempt]->to_arc(arc) : kInfinite;
      if (near_cost > limit_) return;
      const Cost far_cost = near_cost + weights_.arc(arc);
      if (far_cost <= limit_) pass(graph.head(away));
      if (std::ranges::none_of(earlier, [&](const auto& other) { return other->ever_enters(arc); }))
        arcs_.push_back({arc, 0_m, near_cost, far_cost});
    });
  }
}

Centimetres Spread::furthest_on(const EnteredArc& entered, Cost limit) const {
  Centimetres within = entered.offset;
  Centimetres beyond = weights_.graph().length(entered.arc);
  if (entered.far_cost <= limit) return beyond;
  while (beyond - within > 1_m) {
    const Centimetres middle = (within + beyond) / 2;
    const bool fits = entered.near_cost + cost_between(entered.arc, entered.offset, middle) <= limit;
    (fits ? within : beyond) = middle;
  }
  return within;
}

Cost Spread::junction_cost(NodeId node) {
  for (std::size_t attempt = 0; attempt < tries_.size(); ++attempt) {
    Try& now = *tries_[attempt];
    if (!now.place.by_local_roads) {
      if (const Cost cost = now.to_junction({.node = node}); cost < kInfinite) return cost;
    }
    const bool has_own_local_try = attempt + 1 < tries_.size() && tries_[attempt + 1]->place.by_local_roads;
    if (has_own_local_try) continue;
    if (const Cost cost = now.to_junction({.node = node, .by_local_roads = true}); cost < kInfinite)
      return cost;
  }
  return kInfinite;
}

std::vector<ReachedJunction> Spread::junctions() {
  std::ranges::sort(passed_);
  passed_.erase(std::ranges::unique(passed_).begin(), passed_.end());
  std::vector<ReachedJunction> reached;
  for (const NodeId node : passed_) {
    if (!budget_.spend(1)) give_up_spreading();
    if (const Cost cost = junction_cost(node); cost <= limit_) reached.push_back({node, cost});
  }
  std::ranges::stable_sort(reached, {}, &ReachedJunction::cost);
  return reached;
}

}  // namespace ksp
