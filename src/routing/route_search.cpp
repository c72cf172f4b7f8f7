#include "routing/route_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "describe/measure.hpp"
#include "describe/route_names.hpp"
#include "ranking/exact/default_ranking.hpp"
#include "ranking/explanation.hpp"
#include "ranking/textbook/textbook.hpp"
#include "routing/different_routes.hpp"

namespace ksp {
namespace {

constexpr std::uint64_t kFastWorkLimit = 50'000'000, kTextbookWorkLimit = 1'000'000'000;
/// Overlaps that take less than this, a few milliseconds, are measured whatever the limits.
constexpr std::uint64_t kOverlapStepsAtOnce = 50'000;
/// The paths of a leg that are ranked before more are known to be needed.
constexpr std::size_t kFirstLegBatch = 16;

/// More than any leg costs, and small enough to add to a trip's cost.
constexpr Cost kNoStretchLimit = kInfinite / 2;

Algorithm algorithm_to_run(const Options& options) {
  if (options.explain && options.algorithm == Algorithm::automatic) return Algorithm::yen;
  // Different routes begin with the very best, which a heuristic may miss.
  if (options.wants_different() && options.algorithm == Algorithm::vanhove_fack) return Algorithm::automatic;
  return options.algorithm;
}

std::uint64_t work_limit_of(const Options& options, Algorithm algorithm) {
  const bool fast =
      algorithm == Algorithm::automatic || algorithm == Algorithm::penalty || algorithm == Algorithm::exact;
  return options.work_limit.value_or(fast ? kFastWorkLimit : kTextbookWorkLimit);
}

Cost stretched(Cost best, std::optional<double> stretch) {
  // Doubles hold 1.4 as a little less; a route at exactly 1.4 times the best is within the limit.
  const long double extra = stretch ? (*stretch * (1 + 2e-16L) - 1) * best : kInfinite;
  return best + (extra < kNoStretchLimit ? static_cast<Cost>(extra) : kNoStretchLimit);
}

Schedule schedule_of(std::vector<Place> places, const Options& options) {
  const std::size_t stops = places.size() - 2;
  const std::vector<Milliseconds>& given = options.stays;
  if (given.size() > 1 && given.size() != stops) {
    throw UsageError(
        fmt::format("stop-minutes has {} values for {} stop{}; give one for all, or one for each",
                    given.size(), stops, stops == 1 ? "" : "s"));
  }
  std::vector<Milliseconds> stays(places.size());
  for (std::size_t stop = 0; stop < stops && !given.empty(); ++stop)
    stays[stop + 1] = given[stop % given.size()];
  const auto& time = options.situation.depart;
  return {std::move(places), std::move(stays), time ? moment_of(*time) : 0, options.arrives};
}

bool goes_anywhere(const std::vector<Place>& places) {
  return !std::ranges::all_of(places, [&](const Place& place) { return place.same_spot(places.front()); });
}

bool same_arcs(const Itinerary& a, const Itinerary& b) {
  return std::ranges::equal(a.legs, b.legs, {}, &Path::arcs, &Path::arcs);
}

}  // namespace

RouteSearch::RouteSearch(std::shared_ptr<const Weights> weights, std::vector<Place> places,
                         const Options& options, const Interrupt& interrupt, Workspace& workspace,
                         OverlapMeter& meter, RouteMeasurer& measurer,
                         std::deque<BoundsMemory>& bounds_memory)
    : weights_(std::move(weights)),
      schedule_(schedule_of(std::move(places), options)),
      options_(options),
      algorithm_(algorithm_to_run(options)),
      budget_(work_limit_of(options, algorithm_), interrupt),
      workspace_(workspace),
      meter_(meter),
      measurer_(measurer),
      overlap_budget_(work_limit_of(options, algorithm_), interrupt) {
  for (Place& place : places_) place.straight_on = options.continue_straight;
  if (options.timeline && goes_anywhere(places_)) {
    clock_ = std::make_shared<ClockSearch>(shortest(), *weights_, *options.timeline, schedule_, bounds_memory,
                                           budget_, work_limit_of(options, Algorithm::automatic));
    source_ = clock_;
  } else {
    source_ = shortest();
  }
  auto best = next();
  if (uses_clock()) note_moments(best ? leg_times_of(*weights_, schedule_, *best) : clock_->leg_times());
  if (best) {
    best_cost_ = best->cost;
    cost_limit_ = stretched(best_cost_, options_.stretch_limit());
    if (clock_) clock_->stop_at(cost_limit_);
    if (options_.explain) choose_explanations(*best);
    ready_.push_back(*std::move(best));
    if (options_.wants_different()) find_different();
  }
  meter_.start(*weights_);
  measurer_.start(*weights_);
}

void RouteSearch::note_moments(const std::vector<Milliseconds>& leg_times) {
  if (leg_times.empty()) return;
  const std::vector<Moment> departures = leg_departures(schedule_, leg_times);
  moments_.push_back(departures.front());
  for (std::size_t leg = 0; leg < departures.size(); ++leg)
    moments_.push_back(departures[leg] + span_of(leg_times[leg]));
}

std::unique_ptr<Ranking> RouteSearch::rank_leg(const Trip& trip, std::size_t leg) {
  const Task task{*weights_, trip, budget_, workspace_};
  TextbookSettings settings{.expected = options_.wants_different() ? 1 : options_.k};
  if (options_.explain && explanations_.empty()) {
    const std::size_t room = Explanation::kMostArcs / (places_.size() - 1);
    const auto explanation = std::make_shared<Explanation>(Explanation{.room = room});
    leg_explanations_.emplace_back(leg, explanation);
    settings.explanation = explanation.get();
  }
  switch (algorithm_) {
    case Algorithm::yen:
      return rank_yen(task, settings);
    case Algorithm::martins_pascoal:
      return rank_martins_pascoal(task, settings);
    case Algorithm::reoptimize:
      return rank_reoptimize(task, settings);
    case Algorithm::vanhove_fack:
      return rank_vanhove_fack(task, settings);
    case Algorithm::automatic:
    case Algorithm::penalty:
    case Algorithm::exact:
      break;
  }
  return rank_by_postponed_deviations(task);
}

/// A leg is ranked once for each way of arriving at its ends. The ranking that gave the best route is shown.
void RouteSearch::choose_explanations(const Itinerary& best) {
  explanations_.resize(best.legs.size());
  for (const auto& [leg, explanation] : leg_explanations_) {
    const Path& path = best.legs[leg];
    if (!explanations_[leg] || explanation->best == std::pair(path.cost, path.last))
      explanations_[leg] = explanation;
  }
  leg_explanations_.clear();
}

std::unique_ptr<Itineraries> RouteSearch::shortest() {
  std::size_t batch = options_.explain ? options_.k : std::min(options_.k, kFirstLegBatch);
  if (options_.wants_different()) batch = 1;
  return rank_itineraries(
      *weights_, places_, [this](const Trip& trip, std::size_t leg) { return rank_leg(trip, leg); }, batch,
      budget_);
}

Ended RouteSearch::ended_by(const std::optional<Itinerary>& refused) const {
  if (refused) return Ended::stretch;
  return budget_.spent() ? Ended::work_limit : Ended::exhausted;
}

std::optional<Itinerary> RouteSearch::next() {
  std::optional<Itinerary> itinerary;
  if (!ready_.empty()) {
    itinerary = std::move(ready_.front());
    ready_.pop_front();
  } else if (source_) {
    itinerary = source_->next();
    if (!itinerary || itinerary->cost > cost_limit_) {
      ended_ = ended_by(itinerary);
      itinerary.reset();
      source_.reset();
    }
  }
  return itinerary;
}

std::deque<Itinerary> RouteSearch::different_under(const Weights& weights) {
  same_weights_.emplace(workspace_.to_destination);
  const auto rank = [&](const Trip& trip, std::size_t) {
    return rank_by_postponed_deviations({weights, trip, budget_, workspace_});
  };
  auto best = rank_itineraries(weights, places_, rank, 1, budget_)->next();
  if (!best) return {};
  const Cost limit = stretched(best->cost, options_.stretch_limit());
  return DifferentRoutes(weights, places_, options_, budget_, workspace_).find(*std::move(best), limit);
}

/// The candidates are those of the map as it stands at the start of the trip, halfway and at its end. Each is
/// then driven by the clock.
std::deque<Itinerary> RouteSearch::different_by_clock(const Itinerary& best) {
  const std::vector<Milliseconds> times = leg_times_of(*weights_, schedule_, best);
  const std::vector<Moment> departures = leg_departures(schedule_, times);
  const Moment start = departures.front(), end = departures.back() + span_of(times.back());
  std::vector<std::shared_ptr<const Weights>> tried;
  std::vector<Itinerary> candidates{best};
  for (const Moment moment : {start, (start + end) / 2, end}) {
    auto weights = options_.timeline->at(moment);
    // The anchor's may have a hierarchy by now, and have its speeds by time applied.
    if (weights == options_.timeline->at(schedule_.anchor)) weights = weights_;
    if (std::ranges::count(tried, weights) > 0) continue;
    tried.push_back(weights);
    for (const Itinerary& frozen : different_under(*weights)) {
      const auto is_same = [&](const Itinerary& other) { return same_arcs(frozen, other); };
      if (std::ranges::any_of(candidates, is_same)) continue;
      auto timed = clock_->timed(frozen);
      if (timed && timed->cost <= cost_limit_) candidates.push_back(*std::move(timed));
    }
  }
  std::ranges::stable_sort(candidates, {}, &Itinerary::cost);
  return DifferentRoutes(*weights_, places_, options_, budget_, workspace_).choose(std::move(candidates));
}

void RouteSearch::find_different() {
  source_.reset();
  if (clock_ && (clock_->uses_clock() || clock_->may_meet_change(cost_limit_))) {
    clock_->leave_frozen();
    ready_ = different_by_clock(ready_.front());
  } else {
    ready_ = DifferentRoutes(*weights_, places_, options_, budget_, workspace_)
                 .find(std::move(ready_.front()), cost_limit_);
  }
  if (weights_->graph().has_ways() && ready_.size() > 1) {
    std::vector<Route> routes;
    routes.reserve(ready_.size());
    for (const Itinerary& itinerary : ready_) routes.push_back(measure_route(*weights_, places_, itinerary));
    names_ = distinguishing_names(weights_->graph(), routes);
  }
  ended_ = Ended::count;
  if (ready_.size() == options_.k) return;
  if (uses_clock()) {
    ended_ = budget_.spent() ? Ended::work_limit : Ended::none_different;
    return;
  }
  // The limit that stopped the list is the one that bars the cheapest route not on it.
  const auto all = shortest();
  std::optional<Itinerary> other = all->next();
  for (std::size_t i = 0; i < ready_.size() && other; ++i) other = all->next();
  ended_ = other && other->cost <= cost_limit_ ? Ended::none_different : ended_by(other);
  if (budget_.spent()) ended_ = Ended::work_limit;
}

Route RouteSearch::measure(Itinerary itinerary) {
  Route route = measurer_.measure(places_, std::move(itinerary));
  if (named_ < names_.size()) route.name = std::move(names_[named_++]);
  route.situation = options_.situation;
  if (!options_.situation.depart || !weights_->graph().from_osm()) return route;
  std::vector<Milliseconds> times(route.legs.size());
  std::ranges::transform(route.legs, times.begin(), &Leg::duration);
  const std::vector<Moment> departures = leg_departures(schedule_, times);
  for (std::size_t leg = 0; leg < departures.size(); ++leg) route.legs[leg].departs = departures[leg];
  return route;
}

void RouteSearch::add_overlap(Route& route) {
  route.overlap = meter_.measure(route);
  meter_.add();
  overlap_steps_ += meter_.take_steps();
  if (overlap_steps_ >= kOverlapStepsAtOnce) overlap_budget_.spend(std::exchange(overlap_steps_, 0));
}

void RouteSearch::describe(Answer& answer) const {
  answer.algorithm = algorithm_;
  answer.diverse = options_.wants_different();
  answer.approximate = algorithm_ == Algorithm::vanhove_fack;
  answer.settled = budget_.settled();
  answer.explanations = explanations_;
  if (!uses_clock()) return;
  answer.hints.clear();
  if (const auto& advice = clock_->advice()) answer.hints.push_back(*advice);
  answer.approximate = algorithm_ == Algorithm::exact;
  if (options_.wants_different() || algorithm_ == Algorithm::automatic) return;
  answer.algorithm = Algorithm::automatic;
  answer.explanations.clear();
  answer.hints.push_back(fmt::format(
      "the map changes during this trip, which only the algorithm auto can follow; for {}, add frozen",
      options_.explain ? "explain" : name_of(algorithm_)));
}

}  // namespace ksp
