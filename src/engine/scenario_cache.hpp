#pragma once

#include <cstddef>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/route_request.hpp"
#include "engine/shared_hierarchy.hpp"
#include "routing/scenario.hpp"

namespace ksp {

namespace limits {
/// What one graph keeps of its latest scenarios. A large graph has room for kKeptHierarchies prepared ones,
/// and the very latest is kept whatever its size.
inline constexpr std::size_t kKeptScenarios = 32;
inline constexpr std::size_t kKeptScenarioBytes = 128'000'000;
inline constexpr std::size_t kKeptHierarchies = 3;
}  // namespace limits

/// A scenario that requests share. Its warnings include those of its files.
struct SharedScenario {
  Scenario scenario;
  /// Scenarios whose changes come to the same have the same one.
  std::shared_ptr<SharedHierarchy> hierarchy;
};

/// make_scenario(), with the request's files and their warnings.
Scenario scenario_for(const Graph& graph, const RouteRequest& request, const Interrupt& interrupt);

/// The scenarios that were last used on one graph, which must outlive them. Threads may share it.
class ScenarioCache {
 public:
  explicit ScenarioCache(const Graph& graph) : graph_(graph) {}

  /// The request's scenario. If that has to be made, and takes a pass over the graph, `before_long_work` is
  /// called first; it may be empty, and may throw. `interrupt` is as for make_scenario().
  std::shared_ptr<const SharedScenario> get(const RouteRequest& request,
                                            const std::function<void()>& before_long_work,
                                            const Interrupt& interrupt);

 private:
  using Key = std::vector<RouteRequest::MapSetting>;
  struct Entry {
    Key key;
    std::shared_ptr<const SharedScenario> scenario;
  };

  std::shared_ptr<const SharedScenario> find(const Key& key);
  /// One that is kept for equal costs, or else a new one.
  std::shared_ptr<SharedHierarchy> hierarchy_for(const Scenario& scenario);
  void keep(Entry entry);
  /// Under the lock. Returns what it drops, to be freed outside it.
  std::list<Entry> trim();

  const Graph& graph_;
  std::mutex mutex_;
  /// The last used comes first.
  std::list<Entry> entries_;
};

}  // namespace ksp
