#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "routing/clock/timed_ranking.hpp"

namespace ksp {

/// The routes of a trip in order of cost, each judged by the clock. While no change can have met a route,
/// they come from the ordinary search, at no extra cost. From then on TimedRanking finds them, within a
/// window of time that widens as they get longer.
class ClockSearch final : public Itineraries {
 public:
  /// `frozen` ranks the routes under `weights`, which are the anchor's. `work_limit` is the budget's. It
  /// borrows all references.
  ClockSearch(std::unique_ptr<Itineraries> frozen, const Weights& weights, const WeightsTimeline& timeline,
              const Schedule& schedule, std::deque<BoundsMemory>& memory, Budget& budget,
              std::uint64_t work_limit);

  std::optional<Itinerary> next() override;
  /// Changes that only a route of more than this cost could meet are of no interest.
  void stop_at(Cost cost_limit) { cost_limit_ = cost_limit; }
  /// Whether a route of up to this cost may meet a change.
  bool may_meet_change(Cost cost) const;
  /// Ends the ordinary search, and so frees its workspace.
  void leave_frozen() { frozen_.reset(); }
  /// The route with its figures by the clock; nothing if it is not legal and loopless.
  std::optional<Itinerary> timed(const Itinerary& itinerary);

  /// Whether it has left the ordinary search.
  bool uses_clock() const { return frozen_ == nullptr; }
  /// False once it has given up on routes that dawdle until a road opens.
  bool proved() const { return concessions_.waits && concessions_.kept_off.empty(); }
  /// How long each leg takes of the last route that was in the running for the best; empty if none was.
  const std::vector<Milliseconds>& leg_times() const { return leg_times_; }
  /// For the user, if a road that is shut when the trip gets to it would have made it much quicker.
  const std::optional<std::string>& advice() const { return advice_; }

 private:
  /// All that holds for one window.
  struct Round {
    Round(const WeightsTimeline& timeline, const Schedule& schedule, Moment from, Moment to, bool may_return)
        : roads(timeline, from, to), trip(roads, schedule, may_return) {}
    TimedRoads roads;
    TimedTrip trip;
    std::optional<Bounds> bounds;
    std::optional<TimedRanking> ranking;
  };

  std::optional<Itinerary> next_frozen();
  std::optional<Itinerary> next_by_clock();
  /// How far from the anchor a change can bear on the routes of up to this cost.
  Moment reach_of(Cost cost) const;
  /// The same for routes of any cost, as far as they are looked for.
  Moment furthest_reach() const;
  std::pair<Moment, Moment> window_of(Moment reach) const;
  /// False if the ranking has to begin again, as it has.
  bool cover(Moment reach);
  /// The same, if the bounds are too loose for routes of this cost.
  bool tighten_bounds(Cost cost);
  void begin_round();
  /// Begins again, and keeps off what the routes have been waiting for.
  void concede();
  void note_duration(const Itinerary& itinerary);
  /// False for one that has been handed out.
  bool note_given(const Itinerary& itinerary);

  std::unique_ptr<Itineraries> frozen_;
  const Weights& weights_;
  const WeightsTimeline& timeline_;
  const Schedule& schedule_;
  std::deque<BoundsMemory>& memory_;
  Budget& budget_;
  /// The steps that one route may spend on ways that wait.
  const std::uint64_t patience_;
  Cost cost_limit_ = kInfinite;
  /// As in Bounds: at first half a minute, or 300 m.
  Cost slack_ = 30'000;
  /// A round goes on beyond its slack until it has taken as long as tighter bounds would.
  std::uint64_t steps_at_round_ = 0, steps_on_loose_bounds_ = 20'000;

  Moment stays_ = 0, longest_ = 0, reach_ = 0;
  Concessions concessions_;
  bool may_return_ = false;
  std::unique_ptr<Round> round_;
  /// The cost of the last route that was handed out, and the arcs of all at that cost.
  Cost given_cost_ = 0;
  std::vector<std::vector<ArcId>> given_;
  std::vector<Milliseconds> leg_times_;
  std::optional<std::string> advice_;
};

/// How long each leg takes, by the clock or else under the weights.
std::vector<Milliseconds> leg_times_of(const Weights& weights, const Schedule& schedule,
                                       const Itinerary& itinerary);
/// When a route whose legs take so long sets out on each of them.
std::vector<Moment> leg_departures(const Schedule& schedule, const std::vector<Milliseconds>& leg_times);

}  // namespace ksp
