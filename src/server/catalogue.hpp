#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "map/road_tiles.hpp"
#include "server/limits.hpp"
#include "server/named_vehicle.hpp"
#include "server/time_allowance.hpp"

namespace ksp::server {

/// A graph and what all requests on it share, whatever their vehicle.
struct SharedMap {
  explicit SharedMap(const Graph& served);

  const Engine engine;
  const RoadTiles tiles;
  /// What a map should show first; absent without coordinates.
  const std::optional<std::array<double, 4>> view;
};

/// What a request's profile stands for: a graph, and perhaps a named vehicle on it. Threads may share it.
class ServedGraph {
 public:
  ServedGraph(std::string profile_name, std::shared_ptr<const SharedMap> on,
              std::optional<NamedVehicle> driven = std::nullopt)
      : profile(std::move(profile_name)), map(std::move(on)), vehicle(std::move(driven)) {}

  /// The graph's, also for a named vehicle.
  const std::string profile;
  const std::shared_ptr<const SharedMap> map;
  const std::optional<NamedVehicle> vehicle;
  const Engine& engine = map->engine;
  const Graph& graph = engine.graph();
  const RoadTiles& tiles = map->tiles;
  const std::optional<std::array<double, 4>>& view = map->view;

  /// What a request calls it.
  const std::string& name() const { return vehicle ? vehicle->name : profile; }
  /// Leaves weights that have yet to be made to the lanes for long work. Throws Error, and Overrun.
  Planner planner(const RouteRequest& request, TimeAllowance& allowance) const;
  /// Call this before looking up a name. It leaves the first reading of them to the same lanes.
  void expect_names(const TimeAllowance& allowance) const;
};

/// A plain graph goes by its file's name, without the ending.
std::string profile_served_as(const std::string& file, const Graph& graph);

/// The graphs of a server, one for each profile. Each request works on a copy, whose graphs stay as they are
/// and stay alive. Other threads may make copies while one changes the original, but may not read it.
class Catalogue {
 public:
  Catalogue() = default;
  Catalogue(const Catalogue& other);
  Catalogue& operator=(const Catalogue&) = delete;

  /// Throws UsageError when the profile is taken.
  void add(const std::string& file, const Graph& graph);
  /// Makes the vehicle ready, and returns the warnings about it. Throws UsageError.
  std::vector<std::string> add_vehicle(NamedVehicle vehicle);
  /// The profile must be one that is served. Its vehicles are ready before the graph goes into service.
  void replace(const std::string& profile, const Graph& graph);

  auto graphs() const {
    return std::views::transform(graphs_, [](const auto& served) -> const ServedGraph& { return *served; });
  }
  auto vehicles() const {
    return std::views::transform(vehicles_,
                                 [](const auto& served) -> const NamedVehicle& { return *served->vehicle; });
  }
  /// Takes a vehicle's name, and other words for a profile too, such as OSRM's "driving". Throws UsageError.
  const ServedGraph& find(std::string_view profile) const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<const ServedGraph>> graphs_, vehicles_;
};

/// What answering a request takes, besides the request.
struct Context {
  const Catalogue& catalogue;
  const Limits& limits;
  TimeAllowance& allowance;
  /// Set by answer_with().
  mutable const ServedGraph* answering = nullptr;

  /// Chooses the graph that answers: the profile's, or without one the first. Throws UsageError.
  const ServedGraph& answer_with(std::optional<std::string_view> profile) const;
  /// Call this as an answer grows. Throws Refusal when it is too large, and Overrun.
  void check_answer(std::size_t bytes) const;
};

}  // namespace ksp::server
