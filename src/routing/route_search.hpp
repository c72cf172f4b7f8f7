#pragma once

#include <deque>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "describe/measure.hpp"
#include "describe/overlap.hpp"
#include "ranking/itineraries.hpp"
#include "ranking/workspace.hpp"
#include "routing/clock/clock_search.hpp"
#include "routing/router.hpp"

namespace ksp {

/// The search between one set of snapped places. It keeps the workspace and the meters to itself while it
/// lives.
class RouteSearch {
 public:
  /// Searches as far as the best route. The options must outlive it.
  RouteSearch(std::shared_ptr<const Weights> weights, std::vector<Place> places, const Options& options,
              const Interrupt& interrupt, Workspace& workspace, OverlapMeter& meter, RouteMeasurer& measurer,
              std::deque<BoundsMemory>& bounds_memory);
  RouteSearch(const RouteSearch&) = delete;
  RouteSearch& operator=(const RouteSearch&) = delete;

  bool has_route() const { return best_cost_ < kInfinite; }
  /// False when there is certainly no route.
  bool may_have_route() const { return has_route() || budget_.spent(); }

  /// When the best route is at each place, or would be if nothing changed. Empty unless it may meet a change.
  const std::vector<Moment>& moments() const { return moments_; }

  /// The next itinerary that the options admit; nothing once the list has ended.
  std::optional<Itinerary> next();
  /// These are called for each itinerary in turn.
  Route measure(Itinerary itinerary);
  void add_overlap(Route& route);
  /// Whether add_overlap() has reached the work limit, after which the list must end.
  bool overlaps_reached_limit() const { return overlap_budget_.spent(); }
  Ended ended() const { return is_proved() ? ended_ : Ended::work_limit; }
  /// False if a route that dawdles until a road opens may have been left out.
  bool is_proved() const { return !clock_ || clock_->proved(); }
  void renew_budget() {
    budget_.renew();
    overlap_budget_.renew();
  }
  /// Fills in what the answer says of the search.
  void describe(Answer& answer) const;

 private:
  std::unique_ptr<Itineraries> shortest();
  std::unique_ptr<Ranking> rank_leg(const Trip& trip, std::size_t leg);
  void choose_explanations(const Itinerary& best);
  void find_different();
  std::deque<Itinerary> different_by_clock(const Itinerary& best);
  /// Different routes as they would be under these weights throughout.
  std::deque<Itinerary> different_under(const Weights& weights);
  void note_moments(const std::vector<Milliseconds>& leg_times);
  bool uses_clock() const { return clock_ && clock_->uses_clock(); }
  /// Why the list ends, given the next itinerary, which costs too much, or that there is none.
  Ended ended_by(const std::optional<Itinerary>& refused) const;

  std::shared_ptr<const Weights> weights_;
  Schedule schedule_;
  std::vector<Place>& places_ = schedule_.places;
  const Options& options_;
  /// The one that runs, which may not be the one asked for.
  Algorithm algorithm_;
  Budget budget_;
  Workspace& workspace_;
  std::optional<TripDistances::SameWeights> same_weights_{std::in_place, workspace_.to_destination};
  OverlapMeter& meter_;
  RouteMeasurer& measurer_;
  /// Overlaps have a work limit of their own, so that routes found at the search's limit still get theirs.
  Budget overlap_budget_;
  std::uint64_t overlap_steps_ = 0;

  Cost best_cost_ = kInfinite, cost_limit_ = kInfinite;
  /// Found and not yet handed out.
  std::deque<Itinerary> ready_;
  /// Those of different routes, and how many of them measure() has given out.
  std::vector<std::string> names_;
  std::size_t named_ = 0;
  /// Null once it has no more to give.
  std::shared_ptr<Itineraries> source_;
  /// The source, if the map changes with time.
  std::shared_ptr<ClockSearch> clock_;
  std::vector<Moment> moments_;
  Ended ended_ = Ended::exhausted;
  /// Those of every ranking, with its leg, until one has been chosen for each leg.
  std::vector<std::pair<std::size_t, std::shared_ptr<Explanation>>> leg_explanations_;
  std::vector<std::shared_ptr<const Explanation>> explanations_;
};

}  // namespace ksp
