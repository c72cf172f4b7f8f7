#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routing/router.hpp"
#include "server/limits.hpp"

/// The HTTP interface of OSRM.
namespace ksp::server::osrm {

enum class Service : std::uint8_t { route, nearest, table, match };
enum class Geometries : std::uint8_t { polyline, polyline6, geojson };
enum class Overview : std::uint8_t { simplified, full, none, by_legs };

struct Annotations {
  bool nodes = false, distance = false, duration = false, datasources = false, weight = false, speed = false;
  bool any() const { return nodes || distance || duration || datasources || weight || speed; }
};

/// A request to one of the services, with OSRM's defaults.
struct ServiceRequest {
  Service service = Service::route;
  std::string profile;
  /// With their radiuses and bearings, and their sides as they are where traffic keeps right.
  std::vector<Waypoint> points;
  /// Bits of way_flag.
  std::uint8_t exclude = 0;
  bool generate_hints = true, skip_waypoints = false;
  /// For routes and tables.
  Annotations annotations;

  // Routes and matches.
  std::size_t alternatives = 0;
  bool steps = false, continue_straight = false;
  Geometries geometries = Geometries::polyline;
  Overview overview = Overview::simplified;
  /// The points at which legs begin and end, in order.
  std::vector<std::size_t> waypoints;

  // Matches. Seconds, one for each point or none.
  std::vector<double> timestamps;

  // Nearest.
  std::size_t number = 1;

  // Tables.
  std::vector<std::size_t> sources, destinations;
  /// Metres a second.
  std::optional<double> fallback_speed;
  bool fallback_from_snapped = false;
  double scale_factor = 1;
};

/// Whether the path begins with one of OSRM's services, or has their shape: /service/v1/...
bool is_osrm_target(std::string_view target);

/// Throws Refusal for whatever is malformed, past a limit, or not something that we can honour.
ServiceRequest parse_target(std::string_view target, const Limits& limits);
/// The same for a POST, whose JSON body holds the coordinates and the options.
ServiceRequest parse_post(std::string_view target, std::string_view body, const Limits& limits);

}  // namespace ksp::server::osrm
