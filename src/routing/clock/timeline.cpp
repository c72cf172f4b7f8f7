#include "routing/clock/timeline.hpp"

#include <algorithm>
#include <utility>

#include "weights/ruled.hpp"

namespace ksp {
namespace {

constexpr std::size_t kKeptMoments = 48, kKeptLoosest = 4;

}  // namespace

Calendar::Calendar(const std::vector<osm::Rule>& all)
    : rules(all), weights(kKeptMoments), loosest(kKeptLoosest) {
  for (const auto rule : ids<RuleId>(rules.size())) {
    const std::vector<int> minutes = rules[index(rule)].minutes_of_change();
    if (!minutes.empty()) timed.push_back(rule);
    for (const int minute : minutes) changing_at[minute].push_back(rule);
  }
}

WeightsTimeline::WeightsTimeline(Calendar& calendar, const Situation& situation,
                                 std::shared_ptr<const Weights> weights, LazyContraction* contraction,
                                 Customising customising)
    : calendar_(calendar),
      situation_(situation),
      anchor_(moment_of(situation.depart.value_or(LocalTime{}))),
      weights_(std::move(weights)),
      contraction_(contraction),
      customising_(customising) {}

bool WeightsTimeline::changes_at(Moment moment, const std::vector<RuleId>& rules) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = changes_.find(moment); known != changes_.end()) return known->second;
  const Situation before = situation_.at(moment - kMinuteMs);
  const Situation now = situation_.at(moment);
  const auto differs = [&](RuleId id) {
    const osm::Rule& rule = calendar_.rules[index(id)];
    return rule.in(before) != rule.in(now);
  };
  return changes_[moment] = std::ranges::any_of(rules, differs);
}

std::vector<Moment> WeightsTimeline::changes(Moment from, Moment to) const {
  std::vector<Moment> moments;
  for (Moment midnight = rounded_down(from, kDayMs); midnight <= to; midnight += kDayMs) {
    for (const auto& [minute, rules] : calendar_.changing_at) {
      const Moment moment = midnight + minute * kMinuteMs;
      if (from < moment && moment <= to && changes_at(moment, rules)) moments.push_back(moment);
    }
  }
  return moments;
}

Rulings WeightsTimeline::timed_rulings(Moment moment) const {
  const std::lock_guard lock(mutex_);
  const auto [known, added] = rulings_.try_emplace(rounded_down(moment, kMinuteMs));
  if (!added) return known->second;
  const Situation then = situation_.at(moment);
  known->second.reserve(calendar_.timed.size());
  for (const RuleId rule : calendar_.timed) known->second.push_back(calendar_.rules[index(rule)].in(then));
  return known->second;
}

std::shared_ptr<const Weights> WeightsTimeline::under(Rulings timed) const {
  if (timed == timed_rulings(anchor_)) return weights_;
  auto key = std::tuple(weights_, situation_.vehicle, std::move(timed));
  if (const auto kept = calendar_.weights.find(key)) return *kept;
  Rulings rulings = rulings_in(calendar_.rules, situation_);
  for (std::size_t i = 0; i < calendar_.timed.size(); ++i)
    rulings[index(calendar_.timed[i])] = std::get<Rulings>(key)[i];
  return calendar_.weights.add(std::move(key),
                               std::make_shared<const Weights>(with_rulings(*weights_, rulings)));
}

std::shared_ptr<const Weights> WeightsTimeline::at(Moment moment) const {
  return under(timed_rulings(moment));
}

std::shared_ptr<const Weights> WeightsTimeline::leaving(ArcId arc, Moment entered, Moment moment) const {
  Rulings timed = timed_rulings(moment);
  const RuleTable::Arcs& ruled = weights_->graph().rules.arcs;
  if (const auto position = position_in_sorted(ruled.arc, arc)) {
    const RuleId rule = ruled.rule[*position];
    const std::size_t direction = ruled.against_way[*position] ? 1 : 0;
    const auto found = std::ranges::find(calendar_.timed, rule);
    if (found != calendar_.timed.end()) {
      timed[found - calendar_.timed.begin()].travel[direction] =
          calendar_.rules[index(rule)].in(situation_.at(entered)).travel[direction];
    }
  }
  return under(std::move(timed));
}

std::shared_ptr<const Loosest> WeightsTimeline::loosest(const Periods& all) const {
  if (const auto kept = calendar_.loosest.find(all)) return *kept;
  return calendar_.loosest.add(all,
                               std::make_shared<const Loosest>(loosest_of(all, contraction_, customising_)));
}

}  // namespace ksp
