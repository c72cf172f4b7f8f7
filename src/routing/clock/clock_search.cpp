#include "routing/clock/clock_search.hpp"

#include <algorithm>
#include <utility>

#include "describe/measure.hpp"
#include "routing/clock/advice.hpp"

namespace ksp {
namespace {

/// The share of the work limit, and the least number of spurs, that one route may spend on ways that wait.
constexpr std::uint64_t kPatienceDivisor = 100;
constexpr std::size_t kLeastMisses = 16;
/// Where costs do not bound the time, changes count up to twice the longest route's time, and this much more.
constexpr Moment kLookAhead = 30 * kMinuteMs;
constexpr Cost kLongestReach = 366 * kDayMs;

}  // namespace

std::vector<Milliseconds> leg_times_of(const Weights& weights, const Schedule& schedule,
                                       const Itinerary& itinerary) {
  const Route route = measure_route(weights, schedule.places, itinerary);
  std::vector<Milliseconds> times(route.legs.size());
  std::ranges::transform(route.legs, times.begin(), &Leg::duration);
  return times;
}

std::vector<Moment> leg_departures(const Schedule& schedule, const std::vector<Milliseconds>& leg_times) {
  std::vector<Moment> departures(leg_times.size());
  Moment clock = schedule.anchor;
  for (std::size_t leg = 0; leg < leg_times.size(); ++leg) {
    departures[leg] = clock + span_of(schedule.stays[leg]);
    clock = departures[leg] + span_of(leg_times[leg]);
  }
  if (!schedule.backwards) return departures;
  for (Moment& departure : departures) departure -= clock - schedule.anchor;
  return departures;
}

ClockSearch::ClockSearch(std::unique_ptr<Itineraries> frozen, const Weights& weights,
                         const WeightsTimeline& timeline, const Schedule& schedule,
                         std::deque<BoundsMemory>& memory, Budget& budget, std::uint64_t work_limit)
    : frozen_(std::move(frozen)),
      weights_(weights),
      timeline_(timeline),
      schedule_(schedule),
      memory_(memory),
      budget_(budget),
      patience_(work_limit / kPatienceDivisor) {
  for (const Milliseconds stay : schedule.stays) stays_ += span_of(stay);
  if (!timeline.has_speeds()) return;
  frozen_.reset();
  reach_ = reach_of(1);
  begin_round();
}

Moment ClockSearch::furthest_reach() const { return stays_ + 2 * longest_ + kLookAhead; }

Moment ClockSearch::reach_of(Cost cost) const {
  if (weights_.metric() != Metric::time) return furthest_reach();
  // No route takes longer than it costs.
  return stays_ + static_cast<Moment>(std::min({cost, cost_limit_, kLongestReach}));
}

std::pair<Moment, Moment> ClockSearch::window_of(Moment reach) const {
  const Moment anchor = schedule_.anchor;
  return schedule_.backwards ? std::pair(anchor - reach, anchor) : std::pair(anchor, anchor + reach);
}

bool ClockSearch::may_meet_change(Cost cost) const {
  const auto [from, to] =
      window_of(cost < kInfinite ? reach_of(cost) : std::min(furthest_reach(), reach_of(cost)));
  return !timeline_.changes(from, to).empty();
}

void ClockSearch::note_duration(const Itinerary& itinerary) {
  if (weights_.metric() == Metric::time && !given_.empty()) {
    longest_ = std::max(longest_, static_cast<Moment>(itinerary.cost));
    return;
  }
  std::vector<Milliseconds> times = leg_times_of(weights_, schedule_, itinerary);
  Moment duration = 0;
  for (const Milliseconds time : times) duration += span_of(time);
  longest_ = std::max(longest_, duration);
  if (given_.empty()) leg_times_ = std::move(times);
}

bool ClockSearch::note_given(const Itinerary& itinerary) {
  if (itinerary.cost < given_cost_) return false;
  if (itinerary.cost > std::exchange(given_cost_, itinerary.cost)) given_.clear();
  std::vector<ArcId> arcs;
  for (const Path& leg : itinerary.legs) {
    arcs.insert(arcs.end(), leg.arcs.begin(), leg.arcs.end());
    arcs.push_back(kNo<ArcId>);
  }
  if (std::ranges::find(given_, arcs) != given_.end()) return false;
  given_.push_back(std::move(arcs));
  return true;
}

std::optional<Itinerary> ClockSearch::next() {
  if (frozen_) {
    auto itinerary = next_frozen();
    if (frozen_) return itinerary;
  }
  const bool is_best = given_.empty();
  auto itinerary = next_by_clock();
  if (is_best && !budget_.spent())
    advice_ = advice_on_opening(round_->trip, *round_->bounds, itinerary, budget_);
  return itinerary;
}

std::optional<Itinerary> ClockSearch::next_frozen() {
  auto itinerary = frozen_->next();
  if (!itinerary && budget_.spent()) return std::nullopt;
  if (itinerary) note_duration(*itinerary);
  if (!may_meet_change(itinerary ? itinerary->cost : kInfinite)) {
    if (itinerary) note_given(*itinerary);
    return itinerary;
  }
  frozen_.reset();
  reach_ = itinerary ? reach_of(itinerary->cost) : furthest_reach();
  begin_round();
  return std::nullopt;
}

void ClockSearch::begin_round() {
  const auto [from, to] = window_of(reach_);
  round_ = std::make_unique<Round>(timeline_, schedule_, from, to, may_return_);
  steps_at_round_ = budget_.used();
  const Bounds& bounds = round_->bounds.emplace(round_->trip, slack_, memory_, budget_);
  round_->ranking.emplace(round_->trip, bounds, budget_, concessions_);
}

bool ClockSearch::cover(Moment reach) {
  if (reach <= reach_) return true;
  reach_ = reach;
  const auto [from, to] = window_of(reach_);
  if (round_->roads.serves(from, to)) return true;
  begin_round();
  return false;
}

bool ClockSearch::tighten_bounds(Cost cost) {
  const Cost least = round_->bounds->least();
  if (!round_->roads.is_guided() || cost < least + slack_) return true;
  if (budget_.used() - steps_at_round_ < steps_on_loose_bounds_) return true;
  steps_on_loose_bounds_ *= 2;
  slack_ = std::min(4 * (cost - least), kMaxTotalCost);
  begin_round();
  return false;
}

void ClockSearch::concede() {
  const std::set<LateOpening>& late = round_->ranking->late_openings();
  concessions_.kept_off.insert(late.begin(), late.end());
  // The waits were only for higher speed limits.
  if (late.empty()) concessions_.waits = false;
  begin_round();
}

std::optional<Itinerary> ClockSearch::next_by_clock() {
  std::uint64_t steps_before = budget_.used();
  std::size_t misses = 0;
  while (!budget_.spent()) {
    TimedRanking& ranking = *round_->ranking;
    const auto least = ranking.least_left();
    if (!least) {
      if (!cover(furthest_reach())) continue;
      if (!given_.empty() || may_return_ || schedule_.places.size() == 2) break;
      may_return_ = true;
      begin_round();
      continue;
    }
    if (!cover(reach_of(*least)) || !tighten_bounds(*least)) continue;
    const std::size_t misses_before = ranking.misses();
    auto itinerary = ranking.advance();
    misses += ranking.misses() - misses_before;
    if (itinerary) {
      note_duration(*itinerary);
      if (cover(reach_of(itinerary->cost)) && note_given(*itinerary)) return itinerary;
    } else if (misses >= kLeastMisses && budget_.used() - steps_before > patience_) {
      concede();
      steps_before = budget_.used();
      misses = 0;
    }
  }
  return std::nullopt;
}

std::optional<Itinerary> ClockSearch::timed(const Itinerary& itinerary) {
  if (!round_) begin_round();
  for (;;) {
    cover(reach_of(cost_limit_ < kLongestReach ? cost_limit_ : itinerary.cost));
    const TimedPath path(round_->trip, round_->trip.moves_of(itinerary));
    budget_.spend(path.moves().size());
    if (path.moves().empty() || path.first_needless()) return std::nullopt;
    Itinerary result = round_->trip.itinerary_of(path.moves());
    note_duration(result);
    if (cover(reach_of(result.cost))) return result;
  }
}

}  // namespace ksp
