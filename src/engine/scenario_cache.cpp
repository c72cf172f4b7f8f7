#include "engine/scenario_cache.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace ksp {

namespace {

std::array<const PackedIntegers*, 8> columns_of(const CostChanges& changes) {
  return {&changes.arc_closed,    &changes.transition_closed, &changes.arc_time,
          &changes.first_segment, &changes.segment_closed,    &changes.segment_length,
          &changes.segment_time,  &changes.segment_duration};
}

bool same_values(const PackedIntegers* a, const PackedIntegers* b) {
  if (a->count != b->count) return false;
  for (std::size_t i = 0; a->data != b->data && i < a->count; ++i) {
    if (a->get(i) != b->get(i)) return false;
  }
  return true;
}

bool same_costs(const Weights& a, const Weights& b) {
  return &a.graph() == &b.graph() && a.metric() == b.metric() && a.edited() == b.edited() &&
         std::ranges::equal(columns_of(a.changes()), columns_of(b.changes()), same_values);
}

/// An estimate.
std::size_t bytes_of_hierarchy(const Graph& graph) {
  constexpr std::size_t kBytesForState = 40;
  return kBytesForState * graph.state_count();
}

std::size_t bytes_of_scenario(const SharedScenario& shared, const Graph& original) {
  const Weights& weights = *shared.scenario.weights;
  std::size_t bytes = shared.hierarchy->begun() ? bytes_of_hierarchy(original) : 0;
  if (&weights.graph() != &original) bytes += weights.graph().costs.time.byte_size();
  for (const PackedIntegers* column : columns_of(weights.changes())) bytes += column->byte_size();
  return bytes;
}

}  // namespace

std::shared_ptr<const SharedScenario> ScenarioCache::get(const RouteRequest& request,
                                                         const std::function<void()>& before_long_work,
                                                         const Interrupt& interrupt) {
  Entry entry{.key = request.map_key()};
  if (auto kept = find(entry.key)) {
    check_work_limit(kept->scenario, request.options());
    return kept;
  }
  if (before_long_work && request.edits_map()) before_long_work();

  // Outside the lock, which every request takes; two threads may then both make the first one.
  Scenario made = scenario_for(graph_, request, interrupt);
  auto hierarchy = hierarchy_for(made);
  made.weights = hierarchy->unprepared();
  auto scenario =
      std::make_shared<const SharedScenario>(SharedScenario{std::move(made), std::move(hierarchy)});
  entry.scenario = scenario;
  keep(std::move(entry));
  return scenario;
}

std::shared_ptr<const SharedScenario> ScenarioCache::find(const Key& key) {
  std::list<Entry> dropped;
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(entries_, key, &Entry::key);
  if (found == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found);
  // An entry grows when it is prepared.
  dropped = trim();
  return found->scenario;
}

std::shared_ptr<SharedHierarchy> ScenarioCache::hierarchy_for(const Scenario& scenario) {
  std::vector<std::shared_ptr<SharedHierarchy>> kept;
  {
    const std::lock_guard lock(mutex_);
    for (const Entry& entry : entries_) kept.push_back(entry.scenario->hierarchy);
  }
  for (const auto& hierarchy : kept) {
    if (same_costs(*hierarchy->unprepared(), *scenario.weights)) return hierarchy;
  }
  return std::make_shared<SharedHierarchy>(scenario.weights);
}

void ScenarioCache::keep(Entry entry) {
  std::list<Entry> dropped;
  const std::lock_guard lock(mutex_);
  if (std::ranges::find(entries_, entry.key, &Entry::key) != entries_.end()) return;
  entries_.push_front(std::move(entry));
  dropped = trim();
}

std::list<ScenarioCache::Entry> ScenarioCache::trim() {
  const std::size_t room =
      std::max(limits::kKeptScenarioBytes, limits::kKeptHierarchies * bytes_of_hierarchy(graph_));
  std::size_t bytes = 0;
  auto entry = entries_.begin();
  for (std::size_t count = 0; entry != entries_.end() && count < limits::kKeptScenarios; ++count, ++entry) {
    bytes += bytes_of_scenario(*entry->scenario, graph_);
    for (const auto& setting : entry->key) bytes += sizeof setting + setting.value.contents.size();
    if (count > 0 && bytes > room) break;
  }
  std::list<Entry> dropped;
  dropped.splice(dropped.end(), entries_, entry, entries_.end());
  return dropped;
}

Scenario scenario_for(const Graph& graph, const RouteRequest& request, const Interrupt& interrupt) {
  std::vector<std::string> file_warnings;
  Scenario made = make_scenario(graph, request.options_with_files(file_warnings), interrupt);
  made.warnings.insert(made.warnings.begin(), file_warnings.begin(), file_warnings.end());
  return made;
}

}  // namespace ksp
