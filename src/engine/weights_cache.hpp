#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "base/lru.hpp"
#include "engine/route_request.hpp"
#include "routing/clock/timeline.hpp"
#include "routing/router_pool.hpp"
#include "states/rulings.hpp"
#include "weights/shared_weights.hpp"

namespace ksp {

namespace limits {
/// What one graph keeps of its latest weights. A large graph has room for kKeptHierarchies customised ones,
/// and the very latest are kept whatever their size.
inline constexpr std::size_t kKeptWeights = 512;
inline constexpr std::size_t kKeptWeightsBytes = 384'000'000;
inline constexpr std::size_t kKeptHierarchies = 3;
}  // namespace limits

/// The weights that a request asks for.
struct RequestedWeights {
  /// Requests that come to the same weights have the same one.
  std::shared_ptr<SharedWeights> shared;
  /// Its warnings include those of the request's files.
  EditReport report;
  /// Each option that changes the map, for people to read: "avoid-way 301, 302", "speeds rush.csv".
  std::vector<std::string> changes;
  /// For the graph that they lie over.
  std::shared_ptr<RouterPool> routers;
  std::size_t bytes = 0;
  /// If they have one moment's speeds by time: the weights with those of all moments. Otherwise null.
  std::shared_ptr<const Weights> all_day;
};

/// The weights with the request's edits, its files included.
Weights with_requested_edits(const Weights& weights, const RouteRequest& request, EditReport& report,
                             const Interrupt& interrupt);

/// The weights that were last used on one graph. Threads may share it.
class WeightsCache {
 public:
  WeightsCache(const Graph& graph, Customising customising);

  const Graph& graph() const { return own_.graph; }

  /// If they have to be made, and that is more than a moment's work, `before_long_work` is called first; it
  /// may be empty, and may throw. Throws as with_edits().
  std::shared_ptr<const RequestedWeights> get(const RouteRequest& request,
                                              const std::function<void()>& before_long_work,
                                              const Interrupt& interrupt);

  /// Of the weights, the vehicles' rulings, and the moments of speeds by time, each with its name.
  std::vector<std::pair<std::string_view, CacheCounts>> counts() const {
    return {{"weights", kept_.counts()}, {"rulings", rulings_.counts()}, {"time_slots", slots_.counts()}};
  }

  /// Makes later requests for equal weights share these, and their hierarchy, however long they go unused.
  void pin(std::shared_ptr<SharedWeights> weights);

  /// For a situation, and the weights that get() gave for it. Null if they never change. It must not outlive
  /// the cache.
  std::shared_ptr<const WeightsTimeline> timeline(const Situation& situation,
                                                  const RequestedWeights& requested);

 private:
  /// Null for those of the graph's default vehicle.
  using SharedRulings = std::shared_ptr<const Rulings>;
  struct Key {
    std::vector<RouteRequest::MapSetting> settings;
    SharedRulings rulings;

    bool operator==(const Key& other) const;
  };
  /// A graph to lay weights over.
  struct Ground {
    explicit Ground(Graph from) : graph(std::move(from)) {}
    const Graph graph;
    LazyContraction contraction{graph};
    const std::shared_ptr<RouterPool> routers = std::make_shared<RouterPool>(graph);
  };

  void read_rules();
  const Rulings& default_rulings();
  SharedRulings rulings_for(Situation situation);
  /// As get(), but with speeds by time not yet applied.
  std::shared_ptr<const RequestedWeights> get_all_day(const RouteRequest& request,
                                                      const std::function<void()>& before_long_work,
                                                      const Interrupt& interrupt);
  Ground& ground_for(const SharedRulings& rulings);
  /// Those that are kept for equal weights, or else new ones.
  std::shared_ptr<SharedWeights> share(Weights weights, Ground& ground);
  /// Null if the weights can have no hierarchy.
  LazyContraction* contraction_for(const Weights& weights, Ground& ground) const;
  void trim();

  const Customising customising_;
  Ground own_;
  /// For a graph that lacks_ruled_states(), once a request needs them.
  std::optional<Ground> upgraded_;
  std::once_flag upgrading_;

  std::once_flag reading_rules_, ruling_by_default_;
  std::vector<osm::Rule> rules_;
  Rulings by_default_;
  std::optional<Calendar> calendar_;
  Lru<Situation, SharedRulings> rulings_;
  std::mutex pinning_;
  std::vector<std::shared_ptr<SharedWeights>> pinned_;
  Lru<Key, std::shared_ptr<const RequestedWeights>> kept_{limits::kKeptWeights};
  /// By RequestedWeights::all_day and slot_start().
  Lru<std::pair<std::shared_ptr<const RequestedWeights>, Moment>, std::shared_ptr<const RequestedWeights>>
      slots_{limits::kKeptHierarchies};
};

}  // namespace ksp
