#pragma once

#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "routing/clock/timeline.hpp"
#include "weights/timed_speeds.hpp"

namespace ksp {

/// When a part of an arc is driven, and at what cost.
struct Crossing {
  Moment entered = 0, left = 0;
  Cost cost = 0;
};

/// The roads and turns at each moment of a window of time. Outside it they stand as at its nearer end. For
/// one thread; the timeline must outlive it.
class TimedRoads {
 public:
  TimedRoads(const WeightsTimeline& timeline, Moment from, Moment to);

  const Graph& graph() const { return loosest().graph(); }
  /// Its transitions include all that onward() takes.
  const Weights& loosest() const { return *loosest_->weights->given(); }
  SharedWeights& shared_loosest() const { return *loosest_->weights; }
  bool is_guided() const { return loosest_->is_guided; }
  /// The moments within the window at which a rule changes, in order.
  const std::vector<Moment>& changes() const { return changes_; }
  /// Whether it would be the same for this window.
  bool serves(Moment from, Moment to) const;
  /// Whether costs change at other moments too.
  bool costs_follow_speeds() const { return timeline_.has_speeds() && loosest().metric() == Metric::time; }
  bool changes_at(NodeId junction) const { return loosest_->changing[index(junction)]; }
  const Weights& at(Moment moment) const { return *periods_[period_of(moment)]; }

  /// Nothing if the arc is shut when it is entered.
  std::optional<Crossing> entering(const ArcPart& part, Moment entered) const;
  std::optional<Crossing> leaving(const ArcPart& part, Moment left) const;
  /// kInfinite if it is shut throughout.
  Cost least_cost(const ArcPart& part) const;

  /// The weights for the end of an arc that was entered earlier, and may have been shut since.
  const Weights& at_end_of(ArcId arc, Moment entered, Moment moment);
  /// The state in which a route goes on into `next` at this moment; kNo if it may not.
  StateId onward(StateId state, Moment entered, ArcId next, Moment moment);
  /// `transition` is one between the two arcs.
  Milliseconds turn_time(std::size_t transition, ArcId from, ArcId to, Moment moment);

 private:
  Moment start_of(std::size_t period) const { return period == 0 ? from_ : changes_[period - 1]; }
  std::size_t period_of(Moment moment) const;
  std::pair<Moment, Moment> hours_of(Moment from, Moment to) const;
  /// For a part that is entered at the moment or, `backwards`, left at it.
  Weights::Segment figures_of(const Weights& weights, const ArcPart& part, Moment moment,
                              bool backwards) const;

  const WeightsTimeline& timeline_;
  std::vector<Moment> changes_;
  /// Before the first change, and after each.
  std::vector<std::shared_ptr<const Weights>> periods_;
  std::shared_ptr<const Loosest> loosest_;
  /// By arc, the period in which it was entered, and that in which it is left.
  std::map<std::tuple<ArcId, std::size_t, std::size_t>, std::shared_ptr<const Weights>> shut_behind_;
  Moment from_;
  /// As in Periods.
  std::pair<Moment, Moment> hours_;
};

/// The state itself or, if the weights have ruled it out, the one of its arc that takes its place.
StateId standing_in(const Weights& weights, StateId state);

}  // namespace ksp
