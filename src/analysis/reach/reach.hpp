#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/reach/areas.hpp"
#include "engine/engine.hpp"
#include "text/json_writer.hpp"

/// What lies within some minutes of a point, or of each zone. docs/tables.md describes the formats.
namespace ksp {

namespace limits {
inline constexpr std::size_t kReachLimits = 20;
inline constexpr double kReachMinutes = 1e9;
}  // namespace limits

struct ReachSettings {
  /// In a graph with one cost they are in that cost.
  std::vector<double> minutes;
  /// Whether routes lead to the point, and not from it.
  bool inbound = false;
};

/// The numbers in lists with commas between. Throws UsageError.
std::vector<double> parse_minutes(std::span<const std::string> lists);
/// The same, each once and the least first. Throws UsageError for none, too many, or one out of range.
std::vector<double> checked_minutes(std::vector<double> minutes);
/// The greatest cost within each.
std::vector<Cost> costs_within(const Weights& weights, std::span<const double> minutes);
/// The request for a planner that serves here: by true travel time. Throws UsageError for an option that
/// cannot.
RouteRequest for_reach(RouteRequest request);
/// Throws UsageError unless it is csv, json, geojson or html, and the graph can give it.
void check_reach_format(const Graph& graph, Format format);

/// For one thread. Its functions throw an Error with Status::gave_up past the work limit or when interrupted.
class Reach {
 public:
  /// The planner is from for_reach(), and must outlive it. Throws UsageError.
  Reach(const Planner& planner, const Waypoint& point, ReachSettings settings,
        const Interrupt& interrupt = {});

  /// It has the point's place. Unless its status is ok, the point is off the network or blocked, and nothing
  /// is within reach.
  const Answer& snapped() const { return snapped_; }
  std::vector<std::string> warnings() const;
  /// Rising.
  const std::vector<double>& minutes() const { return settings_.minutes; }

  /// Those within the largest limit, the nearest first.
  std::vector<ReachedJunction> junctions();
  /// One for each limit, or none if nothing is within reach or the graph has no coordinates.
  std::vector<MultiPolygon> areas() const;
  void write(Format format, const Sink& sink);

 private:
  void write_csv(const Sink& sink);
  void write_head(JsonWriter& json) const;
  std::string as_json();
  std::string as_geojson(const std::vector<MultiPolygon>& found) const;
  std::string as_page() const;

  const Planner& planner_;
  ReachSettings settings_;
  Interrupt interrupt_;
  std::vector<Cost> limits_;
  Answer snapped_;
  std::optional<Spread> spread_;
};

}  // namespace ksp
