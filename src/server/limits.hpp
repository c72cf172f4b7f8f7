#pragma once

#include <chrono>
#include <cstddef>
#include <limits>

#include "base/limits.hpp"

namespace ksp::limits {

/// The request line and the headers together.
inline constexpr std::size_t kHttpHeaderBytes = 64'000;
/// Name and value pairs in a query string or a form.
inline constexpr std::size_t kHttpParameters = 10'000;
inline constexpr std::size_t kNearestPlaces = 100;
inline constexpr std::size_t kMatchPoints = 10'000;
/// Answers that clients have yet to read, in multiples of the largest that one may be.
inline constexpr std::size_t kUnsentAnswers = 4;

}  // namespace ksp::limits

namespace ksp::server {

/// The limits that whoever runs the server may change. docs/http.md lists them.
struct Limits {
  std::size_t k = 1'000;
  /// Start, stops and destination together.
  std::size_t points = limits::kWaypoints;
  /// Of a square table. One of any shape may have as many cells.
  std::size_t table_points = 500;
  std::size_t body_bytes = 2'000'000;
  std::size_t response_bytes = 64'000'000;
  std::size_t connections = 512;
  /// From a request's last byte to its answer.
  std::chrono::milliseconds time{10'000};
  /// For a client to begin a request, again to finish it, and again to take each part of the answer.
  std::chrono::milliseconds client_time{15'000};
  /// For a point of OSRM's services that has no radius of its own.
  double osrm_radius_m = std::numeric_limits<double>::infinity();

  std::size_t table_cells() const { return table_points * table_points; }
};

}  // namespace ksp::server
