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
#include "server/time_allowance.hpp"

namespace ksp::server {

/// A graph and what all requests on it share. Threads may share it.
class ServedGraph {
 public:
  ServedGraph(std::string profile_name, const Graph& served);

  const std::string profile;
  const Engine engine;
  const Graph& graph = engine.graph();
  const RoadTiles tiles;
  /// What a map should show first; absent without coordinates.
  const std::optional<std::array<double, 4>> view;
  /// Whether traffic keeps left.
  const bool keeps_left;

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
  void add(const std::string& file, Graph graph);
  /// The profile must be one that is served.
  void replace(const std::string& profile, Graph graph);

  auto graphs() const {
    return std::views::transform(graphs_, [](const auto& served) -> const ServedGraph& { return *served; });
  }
  /// Takes other words for a profile too, such as OSRM's "driving". Throws UsageError.
  const ServedGraph& find(std::string_view profile) const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<const ServedGraph>> graphs_;
};

/// What answering a request takes, besides the request.
struct Context {
  const Catalogue& catalogue;
  const Limits& limits;
  TimeAllowance& allowance;

  /// Call this as an answer grows. Throws Refusal when it is too large, and Overrun.
  void check_answer(std::size_t bytes) const;
};

}  // namespace ksp::server
