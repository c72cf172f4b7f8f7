#include "routing/clock/timeline.hpp"

#include <algorithm>
#include <utility>

#include "weights/ruled.hpp"

namespace ksp {
namespace {

constexpr std::size_t kKeptSituations = 1024, kKeptPeriods = 256;
/// For the weights of periods, and as much again for the loosest.
constexpr std::size_t kKeptPeriodBytes = 96'000'000;

}  // namespace

Calendar::Calendar(const std::vector<osm::Rule>& all)
    : rules(all), rulings(kKeptSituations), weights(kKeptPeriods), loosest(kKeptPeriods) {
  for (const auto rule : ids<RuleId>(rules.size())) {
    const std::vector<int> own = rules[index(rule)].minutes_of_change();
    if (!own.empty()) timed.push_back(rule);
    minutes.insert(own.begin(), own.end());
  }
}

std::shared_ptr<const Rulings> Calendar::timed_rulings(Situation situation) {
  LocalTime& time = situation.depart.value();
  time.minute = last_change_by(time.minute);
  if (const auto kept = rulings.find(situation)) return *kept;
  Rulings made;
  made.reserve(timed.size());
  for (const RuleId rule : timed) made.push_back(rules[index(rule)].in(situation));
  return rulings.add(situation, std::make_shared<const Rulings>(std::move(made)));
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

std::vector<Moment> WeightsTimeline::changes(Moment from, Moment to) const {
  std::vector<Moment> moments;
  for (Moment midnight = rounded_down(from, kDayMs); midnight <= to; midnight += kDayMs) {
    for (const int minute : calendar_.minutes) {
      const Moment moment = midnight + minute * kMinuteMs;
      if (moment <= from || moment > to) continue;
      if (*timed_rulings(moment - kMinuteMs) != *timed_rulings(moment)) moments.push_back(moment);
    }
  }
  return moments;
}

std::shared_ptr<const Weights> WeightsTimeline::under(Rulings timed) const {
  if (timed == *timed_rulings(anchor_)) return weights_;
  auto key = std::tuple(weights_, situation_.vehicle, std::move(timed));
  if (const auto kept = calendar_.weights.find(key)) return *kept;
  Rulings rulings = rulings_in(calendar_.rules, situation_);
  for (std::size_t i = 0; i < calendar_.timed.size(); ++i)
    rulings[index(calendar_.timed[i])] = std::get<Rulings>(key)[i];
  auto made = calendar_.weights.add(std::move(key),
                                    std::make_shared<const Weights>(with_rulings(*weights_, rulings)));
  calendar_.weights.trim(kKeptPeriodBytes,
                         [](const auto& /*key*/, const auto& kept) { return bytes_of(*kept); });
  return made;
}

std::shared_ptr<const Weights> WeightsTimeline::at(Moment moment) const {
  return under(*timed_rulings(moment));
}

std::shared_ptr<const Weights> WeightsTimeline::leaving(ArcId arc, Moment entered, Moment moment) const {
  Rulings timed = *timed_rulings(moment);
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
  auto made = calendar_.loosest.add(
      all, std::make_shared<const Loosest>(loosest_of(all, contraction_, customising_)));
  calendar_.loosest.trim(
      kKeptPeriodBytes, [](const Periods& /*key*/, const auto& kept) { return kept->weights->most_bytes(); });
  return made;
}

}  // namespace ksp
