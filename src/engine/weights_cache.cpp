#include "engine/weights_cache.hpp"

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>

#include "states/state_builder.hpp"
#include "weights/ruled.hpp"
#include "weights/timed_speeds.hpp"
#include "weights/true_time.hpp"

namespace ksp {
namespace {

constexpr std::size_t kRememberedSituations = 1024;

/// The settings of one option stand together, as in RouteRequest::map_key().
std::vector<std::string> changes_in_words(const std::vector<RouteRequest::MapSetting>& settings) {
  constexpr std::size_t kLongestChange = 200;
  std::vector<std::string> changes;
  const OptionSpec* last = nullptr;
  for (const auto& [spec, value] : settings) {
    const bool is_first = std::exchange(last, spec) != spec;
    if (is_first) changes.emplace_back(spec->name);
    std::string& change = changes.back();
    const std::string shown =
        spec->is_file() ? std::filesystem::path(value.name).filename().string() : value.contents;
    if (shown.empty() || change.ends_with("…")) continue;
    change += is_first ? " " : ", ";
    change += change.size() + shown.size() > kLongestChange ? "…" : shown;
  }
  return changes;
}

}  // namespace

Weights with_requested_edits(const Weights& weights, const RouteRequest& request, EditReport& report,
                             const Interrupt& interrupt) {
  const Options options = request.options_with_files(report.warnings);
  return with_edits(weights, options.edits, report, {options.limit_beside_search(), interrupt});
}

bool WeightsCache::Key::operator==(const Key& other) const {
  const bool same_rulings =
      rulings == other.rulings || (rulings && other.rulings && *rulings == *other.rulings);
  return same_rulings && settings == other.settings;
}

WeightsCache::WeightsCache(const Graph& graph, Customising customising)
    : customising_(customising), own_(graph), rulings_(kRememberedSituations) {}

std::shared_ptr<const RequestedWeights> WeightsCache::get(const RouteRequest& request,
                                                          const std::function<void()>& before_long_work,
                                                          const Interrupt& interrupt) {
  auto all_day = get_all_day(request, before_long_work, interrupt);
  const Situation& situation = request.options().situation;
  const std::shared_ptr<const Weights>& weights = all_day->shared->given();
  if (!situation.depart || weights->figures().timed_speeds.empty()) return all_day;
  const auto key =
      std::pair(all_day, slot_start(weights->figures().timed_speeds, moment_of(*situation.depart)));
  if (const auto kept = slots_.find(key)) return *kept;
  if (before_long_work) before_long_work();
  const auto made = std::make_shared<RequestedWeights>(*all_day);
  made->all_day = weights;
  made->shared = std::make_shared<SharedWeights>(
      with_speeds_at(*weights, key.second), contraction_for(*weights, ground_for(rulings_for(situation))),
      customising_);
  return slots_.add(key, made);
}

std::shared_ptr<const RequestedWeights> WeightsCache::get_all_day(
    const RouteRequest& request, const std::function<void()>& before_long_work, const Interrupt& interrupt) {
  const Options& options = request.options();
  Key key{request.map_key(), rulings_for(options.situation)};
  if (const auto kept = kept_.find(key)) {
    check_area_steps((*kept)->report, options.limit_beside_search());
    // Weights grow when they get a hierarchy.
    if ((*kept)->shared->has_own_hierarchy()) trim();
    return *kept;
  }
  if (before_long_work && (request.edits_map() || key.rulings)) before_long_work();

  // No lock is held here, so two threads may both make the first.
  Ground& ground = ground_for(key.rulings);
  Weights weights(ground.graph, options.metric);
  if (key.rulings) weights = with_rulings(weights, *key.rulings);
  const auto made = std::make_shared<RequestedWeights>();
  weights = with_requested_edits(weights, request, made->report, interrupt);
  if (!options.prefers_quiet_roads) weights = without_preferences(weights);
  made->changes = changes_in_words(key.settings);
  made->routers = ground.routers;
  made->bytes = bytes_of(weights);
  for (const auto& setting : key.settings) made->bytes += sizeof setting + setting.value.contents.size();
  made->shared = share(std::move(weights), ground);
  auto kept = kept_.add(std::move(key), made);
  trim();
  return kept;
}

std::shared_ptr<const WeightsTimeline> WeightsCache::timeline(const Situation& situation,
                                                              const RequestedWeights& requested) {
  if (!situation.depart) return nullptr;
  read_rules();
  if (calendar_->timed.empty() && !requested.all_day) return nullptr;
  std::shared_ptr<const Weights> weights = requested.all_day ? requested.all_day : requested.shared->given();
  LazyContraction* contraction = contraction_for(*weights, ground_for(rulings_for(situation)));
  return std::make_shared<const WeightsTimeline>(*calendar_, situation, std::move(weights), contraction,
                                                 customising_);
}

void WeightsCache::read_rules() {
  std::call_once(reading_rules_, [&] {
    rules_ = rules_of(own_.graph);
    calendar_.emplace(rules_);
  });
}

const Rulings& WeightsCache::default_rulings() {
  std::call_once(ruling_by_default_, [&] { by_default_ = rulings_in(rules_, Situation{}); });
  return by_default_;
}

WeightsCache::SharedRulings WeightsCache::rulings_for(Situation situation) {  // NOLINT(misc-no-recursion)
  if (own_.graph.rules.empty() || situation == Situation{}) return nullptr;
  read_rules();
  if (situation.depart) situation.depart->minute = calendar_->last_change_by(situation.depart->minute);
  if (const auto known = rulings_.find(situation)) return *known;
  Rulings rulings;
  if (situation.depart) {
    const SharedRulings untimed = rulings_for({.vehicle = situation.vehicle});
    rulings = untimed ? *untimed : default_rulings();
    const SharedRulings timed = calendar_->timed_rulings(situation);
    for (std::size_t i = 0; i < timed->size(); ++i) rulings[index(calendar_->timed[i])] = (*timed)[i];
  } else {
    rulings = rulings_in(rules_, situation);
  }
  // Other moments of the trip need the states of other rulings.
  const bool needs_states = situation.depart && own_.graph.lacks_ruled_states() && !calendar_->timed.empty();
  // Another vehicle's are seldom the default's, and weights that equal the graph's keep its hierarchy anyway.
  const bool worth_comparing = situation.vehicle == Vehicle{} || own_.graph.lacks_ruled_states();
  if (worth_comparing && !needs_states && rulings == default_rulings())
    return rulings_.add(situation, nullptr);
  for (const SharedRulings& known : rulings_.values()) {
    if (known && *known == rulings) return rulings_.add(situation, known);
  }
  return rulings_.add(situation, std::make_shared<const Rulings>(std::move(rulings)));
}

WeightsCache::Ground& WeightsCache::ground_for(const SharedRulings& rulings) {
  if (!rulings || !own_.graph.lacks_ruled_states()) return own_;
  std::call_once(upgrading_, [&] { upgraded_.emplace(with_ruled_states(own_.graph)); });
  return *upgraded_;
}

std::shared_ptr<SharedWeights> WeightsCache::share(Weights weights, Ground& ground) {
  std::unique_lock lock(pinning_);
  std::vector<std::shared_ptr<SharedWeights>> known = pinned_;
  lock.unlock();
  for (const auto& kept : kept_.values()) known.push_back(kept->shared);
  for (const auto& shared : known) {
    if (same_weights(*shared->given(), weights)) return shared;
  }
  LazyContraction* contraction = contraction_for(weights, ground);
  return std::make_shared<SharedWeights>(std::move(weights), contraction, customising_);
}

LazyContraction* WeightsCache::contraction_for(const Weights& weights, Ground& ground) const {
  // A graph that was imported without a hierarchy has no order to make one by.
  return own_.graph.hierarchies[index(weights.metric())].empty() ? nullptr : &ground.contraction;
}

void WeightsCache::pin(std::shared_ptr<SharedWeights> weights) {
  const std::lock_guard lock(pinning_);
  pinned_.push_back(std::move(weights));
}

void WeightsCache::trim() {
  const std::size_t hierarchy_bytes = kHierarchyBytesAState * own_.graph.state_count();
  const std::size_t room = std::max(limits::kKeptWeightsBytes, limits::kKeptHierarchies * hierarchy_bytes);
  kept_.trim(room, [&](const Key&, const std::shared_ptr<const RequestedWeights>& kept) {
    return kept->bytes + (kept->shared->has_own_hierarchy() ? hierarchy_bytes : 0);
  });
}

}  // namespace ksp
