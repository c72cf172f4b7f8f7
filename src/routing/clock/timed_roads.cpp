#include "routing/clock/timed_roads.hpp"

#include <algorithm>

#include "search/trip.hpp"

namespace ksp {
namespace {

bool is_ruled_out(const Weights& weights, StateId state) {
  return weights.has_flag(state, state_flag::kRuledOut);
}

}  // namespace

StateId standing_in(const Weights& weights, StateId state) {
  if (!is_ruled_out(weights, state)) return state;
  const StateId twin = state_after_stop(weights, state);
  return is_ruled_out(weights, twin) ? weights.graph().fresh_state(weights.graph().states.arc[state]) : twin;
}

TimedRoads::TimedRoads(const WeightsTimeline& timeline, Moment from, Moment to)
    : timeline_(timeline),
      changes_(timeline.changes(from, to)),
      periods_{timeline.at(from)},
      from_(from),
      hours_(hours_of(from, to)) {
  periods_.reserve(changes_.size() + 1);
  for (const Moment change : changes_) periods_.push_back(timeline.at(change));
  loosest_ = timeline.loosest({periods_, hours_.first, hours_.second});
}

std::pair<Moment, Moment> TimedRoads::hours_of(Moment from, Moment to) const {
  if (!timeline_.has_speeds()) return {};
  constexpr Moment kHourMs = 60 * kMinuteMs;
  const Moment week = rounded_down(from, 7 * kDayMs);
  return {rounded_down(from - week, kHourMs), rounded_down(to - week, kHourMs) + kHourMs};
}

bool TimedRoads::serves(Moment from, Moment to) const {
  return hours_of(from, to) == hours_ && timeline_.changes(from, to) == changes_;
}

Weights::Segment TimedRoads::figures_of(const Weights& weights, const ArcPart& part, Moment moment,
                                        bool backwards) const {
  Weights::Segment figures = weights.part(part.arc, part.from, part.to);
  if (figures.cost >= kInfinite || !timeline_.has_speeds()) return figures;
  figures.duration = time_on(weights, part, moment, backwards);
  if (costs_follow_speeds()) figures.cost = figures.duration.count();
  return figures;
}

std::size_t TimedRoads::period_of(Moment moment) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(changes_, moment) - changes_.begin());
}

std::optional<Crossing> TimedRoads::entering(const ArcPart& part, Moment entered) const {
  const Weights::Segment figures = figures_of(at(entered), part, entered, false);
  if (figures.cost >= kInfinite) return std::nullopt;
  return Crossing{entered, entered + span_of(figures.duration), figures.cost};
}

std::optional<Crossing> TimedRoads::leaving(const ArcPart& part, Moment left) const {
  // Where a speed limit drops, no moment of entering may end just then. The slower speed is then taken.
  std::optional<Crossing> slower;
  for (std::size_t period = period_of(left) + 1; period-- > 0;) {
    const Weights::Segment figures = figures_of(*periods_[period], part, left, true);
    if (figures.cost >= kInfinite) continue;
    const Crossing crossing{left - span_of(figures.duration), left, figures.cost};
    if (period_of(crossing.entered) == period) return crossing;
    if (period_of(crossing.entered) > period) break;
    if (!slower && entering(part, crossing.entered)) slower = crossing;
  }
  return slower;
}

Cost TimedRoads::least_cost(const ArcPart& part) const {
  Cost least = kInfinite;
  for (const auto& weights : periods_) {
    const Cost cost = weights->part(part.arc, part.from, part.to).cost;
    const bool is_timed = cost < kInfinite && costs_follow_speeds();
    least =
        std::min(least, is_timed ? least_time_on(*weights, part, hours_.first, hours_.second).count() : cost);
  }
  return least;
}

const Weights& TimedRoads::at_end_of(ArcId arc, Moment entered, Moment moment) {
  if (at(moment).permits(arc)) return at(moment);
  auto& weights = shut_behind_[{arc, period_of(entered), period_of(moment)}];
  if (!weights) weights = timeline_.leaving(arc, start_of(period_of(entered)), start_of(period_of(moment)));
  return *weights;
}

StateId TimedRoads::onward(StateId state, Moment entered, ArcId next, Moment moment) {
  if (!changes_at(graph().junction(state))) return loosest().state_by_turn(state, next);
  if (!at(moment).permits(next)) return kNo<StateId>;
  const Weights& now = at_end_of(graph().states.arc[state], entered, moment);
  const StateId stand_in = standing_in(now, state);
  const StateId reached = now.state_by_turn(stand_in, next);
  if (reached == kNo<StateId> || stand_in == state || stand_in == state_after_stop(now, state))
    return reached;
  // A ban over several roads has been lifted since the route began it. It holds as it stood then.
  for (std::size_t period = period_of(moment); period-- > 0;) {
    const Weights& then = *periods_[period];
    if (!is_ruled_out(then, state) && then.permits(next)) return then.state_by_turn(state, next);
  }
  return reached;
}

Milliseconds TimedRoads::turn_time(std::size_t transition, ArcId from, ArcId to, Moment moment) {
  const Milliseconds least = loosest().figures().turn_time[transition];
  if (!changes_at(graph().tail(to))) return least;
  // The road behind may have been shut since it was entered.
  std::size_t open_in = period_of(moment);
  while (open_in > 0 && !periods_[open_in]->permits(from)) --open_in;
  return std::max(least, at_end_of(from, start_of(open_in), moment).turn_time(from, to));
}

}  // namespace ksp
