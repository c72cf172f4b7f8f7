#pragma once

#include <limits>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/analysis.hpp"

/// From what one or two runs put on the links, to the rows and totals of ksp-flows.
namespace ksp {

namespace limits {
/// A comparison lists no zones if the trips have more origins than this.
inline constexpr std::size_t kComparedOrigins = 100'000;
}  // namespace limits

inline constexpr double kNotKnown = std::numeric_limits<double>::quiet_NaN();

/// What one run puts on the network.
struct Loading {
  struct Link {
    ArcId arc{};
    double flow = 0;
    /// Summed over its trips, for the part that each drives. The time includes the turn at its end.
    double time = 0, distance = 0;
    /// At equilibrium only.
    double cost = kNotKnown, capacity = kNotKnown, volume_to_capacity = kNotKnown, free_cost = kNotKnown;
  };
  struct Equilibrium {
    double gap = 0, iterations = 0, objective = 0;
    bool converged = false;
  };

  /// In order of their arcs. At equilibrium all that are open; otherwise at least those with flow.
  std::vector<Link> links;
  /// The names of the two sums, which state their units. A distance that the graph lacks has none.
  std::string_view time_name, distance_name;
  double time = kNotKnown, distance = kNotKnown;
  /// Trips times cost, and the demand without a route.
  double cost = kNotKnown, unrouted_demand = kNotKnown;
  std::optional<Equilibrium> equilibrium;
};

/// "vehicle_hours"; or "vehicle_time" in a graph that does not know its unit of cost.
std::string_view time_name_of(const Graph& graph);
inline constexpr std::string_view kKilometresName = "vehicle_km", kOwnDistanceName = "vehicle_distance";

/// How a comparison bears on the trips from each origin.
class ZoneChanges {
 public:
  void add(const PairResult& result);
  /// The demand that had a route, and has none now.
  double cut_off() const { return cut_off_; }
  /// Those that lose most come first.
  std::vector<ZoneChange> ranked() const;

 private:
  std::unordered_map<std::string, ZoneChange> zones_;
  bool too_many_ = false;
  double cut_off_ = 0;
};

/// Gives a report of kind `flows` its columns, rows and further totals. `unchanged` is null without a
/// comparison.
void add_flows(RoadReport& report, const Loading& now, const Loading* unchanged);

}  // namespace ksp
