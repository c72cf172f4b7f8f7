#include "ranking/itineraries.hpp"

#include "base/min_heap.hpp"

namespace ksp {
namespace {

class SingleLeg final : public Itineraries {
 public:
  SingleLeg(Trip trip, const RankLeg& rank_leg, const Budget& budget)
      : trip_(std::move(trip)), ranking_(with_direct_paths(rank_leg(trip_, 0), trip_, budget)) {}

  std::optional<Itinerary> next() override {
    auto path = ranking_->next();
    if (!path) return std::nullopt;
    Itinerary itinerary{path->cost};
    itinerary.legs.push_back(*std::move(path));
    return itinerary;
  }

 private:
  Trip trip_;
  std::unique_ptr<Ranking> ranking_;
};

/// Each way of arriving at a stop is a vertex of a layered graph whose arcs are the legs' paths. Its K best
/// walks come from the recursive enumeration of Jiménez and Marzal, which ranks each leg only as far as
/// needed.
class StopCombiner final : public Itineraries {
 public:
  StopCombiner(const Weights& weights, std::span<const Place> places, RankLeg rank_leg,
               std::size_t first_batch, Budget& budget)
      : weights_(weights),
        places_(places.begin(), places.end()),
        rank_leg_(std::move(rank_leg)),
        first_batch_(first_batch),
        budget_(budget) {
    reset();
  }

  std::optional<Itinerary> next() override {
    const Ending* ending = best_ending(0, 0, given_);
    if (ending == nullptr && given_ == 0 && !may_return_ && weights_.graph().has_turns() &&
        !budget_.spent()) {
      may_return_ = true;
      reset();
      ending = best_ending(0, 0, 0);
    }
    if (ending == nullptr) return std::nullopt;
    ++given_;
    Itinerary itinerary{ending->cost};
    for (std::size_t stop = 0, arrival = 0; stop + 1 < places_.size(); ++stop) {
      itinerary.legs.push_back(layers_[stop][arrival].legs[ending->arrival].paths[ending->path]);
      budget_.spend(itinerary.legs.back().arcs.size() / 8 + 1);
      arrival = ending->arrival;
      ending = &layers_[stop + 1][arrival].endings[ending->rest];
    }
    return itinerary;
  }

 private:
  /// A way from a stop to the destination: a path to one arrival at the next stop, then one of its endings.
  struct Ending {
    Cost cost;
    std::size_t arrival, path, rest;
    auto operator<=>(const Ending&) const = default;
  };
  struct RankedLeg {
    std::vector<Path> paths;
    bool complete = false;
  };
  struct Arrival {
    StateId state;
    /// By arrival at the next stop; empty until first needed.
    std::vector<RankedLeg> legs;
    std::vector<Ending> endings;
    /// How many endings have had their successors queued.
    std::size_t expanded = 0;
    MinHeap<Ending> queue;
  };

  void reset() {
    layers_.assign(places_.size(), {Arrival{kNo<StateId>}});
    for (std::size_t stop = 1; stop + 1 < places_.size(); ++stop) {
      const auto add_arrival = [&](StateId last) {
        const StateId state = carried_over(weights_, places_[stop], last);
        if (std::ranges::count(layers_[stop], state, &Arrival::state) == 0) layers_[stop].push_back({state});
      };
      for (const Goal& goal : goals_at(weights_, places_[stop])) add_arrival(goal.state);
      // A leg may begin on an arc that is closed behind it, and so is no goal.
      for (const Arrival& before : layers_[stop - 1]) {
        for (const Path& path : make_trip(weights_, places_[stop - 1], places_[stop], {before.state}).direct)
          add_arrival(path.last);
      }
    }
    layers_.back().front().endings.push_back({});
  }

  /// Rankings share one workspace, so a leg that needs more paths is ranked again, to four times as many.
  const Path* leg_path(std::size_t stop, Arrival& from, std::size_t to, std::size_t rank) {
    RankedLeg& leg = from.legs[to];
    if (rank == leg.paths.size() && !leg.complete && !budget_.spent()) {
      Trip trip = make_trip(weights_, places_[stop], places_[stop + 1],
                            {from.state, may_return_ && from.state != kNo<StateId>});
      if (stop + 2 < places_.size())
        restrict_arrival(trip, weights_, places_[stop + 1], layers_[stop + 1][to].state);
      const auto ranking = with_direct_paths(rank_leg_(trip, stop), trip, budget_);
      for (std::size_t i = 0; i < std::max(first_batch_, 4 * rank) && !leg.complete; ++i) {
        auto path = ranking->next();
        leg.complete = !path;
        if (path && i >= rank) leg.paths.push_back(*std::move(path));
      }
    }
    return rank < leg.paths.size() ? &leg.paths[rank] : nullptr;
  }

  /// Asked for ranks in order. Nothing when there is none, or the budget ran out before it was proved.
  const Ending* best_ending(std::size_t stop, std::size_t arrival, std::size_t rank) {
    Arrival& from = layers_[stop][arrival];
    if (rank < from.endings.size()) return &from.endings[rank];
    if (stop + 1 == places_.size()) return nullptr;
    const auto offer = [&](std::size_t to, std::size_t path_rank, std::size_t rest_rank) {
      const Path* path = leg_path(stop, from, to, path_rank);
      const Ending* rest = path != nullptr ? best_ending(stop + 1, to, rest_rank) : nullptr;
      if (rest != nullptr) from.queue.push({path->cost + rest->cost, to, path_rank, rest_rank});
    };
    if (from.legs.empty()) {
      from.legs.resize(layers_[stop + 1].size());
      for (std::size_t to = 0; to < from.legs.size(); ++to) offer(to, 0, 0);
    } else if (from.expanded < from.endings.size()) {
      const Ending last = from.endings[from.expanded++];
      offer(last.arrival, last.path, last.rest + 1);
      if (last.rest == 0) offer(last.arrival, last.path + 1, 0);
    }
    if (from.queue.empty() || budget_.spent()) return nullptr;
    return &from.endings.emplace_back(from.queue.take());
  }

  const Weights& weights_;
  std::vector<Place> places_;
  RankLeg rank_leg_;
  std::size_t first_batch_;
  Budget& budget_;
  /// Set when no combination of loopless legs is legal.
  bool may_return_ = false;
  /// By place.
  std::vector<std::vector<Arrival>> layers_;
  std::size_t given_ = 0;
};

}  // namespace

StateId carried_over(const Weights& weights, const Place& stop, StateId state) {
  const Graph& graph = weights.graph();
  if (!graph.has_turns() || state == kNo<StateId>) return kNo<StateId>;
  state = state_after_stop(weights, state);
  const bool constrained = stop.at_junction() ? weights.has_flag(state, state_flag::kConstrained) ||
                                                    weights.closes_transition_from(state)
                                              : state != graph.fresh_state(graph.states.arc[state]);
  return constrained || stop.straight_on ? state : kNo<StateId>;
}

void restrict_arrival(Trip& trip, const Weights& weights, const Place& stop, StateId carried) {
  const auto keep = [&](StateId state) { return carried_over(weights, stop, state) == carried; };
  restrict_goals(trip, keep);
  std::erase_if(trip.direct, [&](const Path& path) { return !keep(path.last); });
}

std::unique_ptr<Itineraries> rank_itineraries(const Weights& weights, std::span<const Place> places,
                                              RankLeg rank_leg, std::size_t first_batch, Budget& budget) {
  if (places.size() == 2)
    return std::make_unique<SingleLeg>(make_trip(weights, places[0], places[1]), rank_leg, budget);
  return std::make_unique<StopCombiner>(weights, places, std::move(rank_leg), first_batch, budget);
}

}  // namespace ksp
