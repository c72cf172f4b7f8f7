#pragma once

#include <memory>
#include <set>
#include <tuple>
#include <vector>

#include "base/lru.hpp"
#include "routing/clock/loosest.hpp"
#include "states/rulings.hpp"

namespace ksp {

/// What all the timelines of one graph share: when its rules may change, and the weights that were last made
/// for them. Threads may share it.
struct Calendar {
  /// The rules must outlive it.
  explicit Calendar(const std::vector<osm::Rule>& all);

  /// The latest minute of the day, up to this one, at which any rule may change.
  int last_change_by(int minute) const {
    const auto later = minutes.upper_bound(minute);
    return later == minutes.begin() ? 0 : *std::prev(later);
  }

  /// The rulings of `timed`, in a situation that has a time.
  std::shared_ptr<const Rulings> timed_rulings(Situation situation);

  const std::vector<osm::Rule>& rules;
  /// Those that need a clock, in order.
  std::vector<RuleId> timed;
  /// The minutes of the day at which they may change.
  std::set<int> minutes;

  Lru<Situation, std::shared_ptr<const Rulings>> rulings;
  /// By the weights that they were made from, the vehicle, and the rulings of `timed`.
  Lru<std::tuple<std::shared_ptr<const Weights>, Vehicle, Rulings>, std::shared_ptr<const Weights>> weights;
  Lru<Periods, std::shared_ptr<const Loosest>> loosest;
};

/// The weights of one request at every moment. Threads may share it.
class WeightsTimeline {
 public:
  /// `weights` are those of the situation, whose time is the *anchor*. `contraction` may be null; it and the
  /// calendar must outlive the timeline.
  WeightsTimeline(Calendar& calendar, const Situation& situation, std::shared_ptr<const Weights> weights,
                  LazyContraction* contraction, Customising customising);

  /// Whether its weights have speeds by time, which at() leaves as they are.
  bool has_speeds() const { return !weights_->figures().timed_speeds.empty(); }
  Moment anchor() const { return anchor_; }
  /// The moments after `from`, up to and with `to`, at which a rule changes for this vehicle.
  std::vector<Moment> changes(Moment from, Moment to) const;
  std::shared_ptr<const Weights> at(Moment moment) const;
  /// The same for a vehicle that is still on an arc that has been shut behind it, since it `entered`.
  std::shared_ptr<const Weights> leaving(ArcId arc, Moment entered, Moment moment) const;
  std::shared_ptr<const Loosest> loosest(const Periods& all) const;

 private:
  std::shared_ptr<const Rulings> timed_rulings(Moment moment) const {
    return calendar_.timed_rulings(situation_.at(moment));
  }
  std::shared_ptr<const Weights> under(Rulings timed) const;

  Calendar& calendar_;
  const Situation situation_;
  const Moment anchor_;
  const std::shared_ptr<const Weights> weights_;
  LazyContraction* const contraction_;
  const Customising customising_;
};

}  // namespace ksp
