#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "describe/answer.hpp"

/// A matched route is a list of stretches. It becomes the engine's kind of route by being cut into legs.
namespace ksp {

/// The part of an arc that was driven.
struct Stretch {
  ArcId arc{};
  Centimetres from{}, to{};
  /// Where `from` lies, when the route turns round there without a turn of the graph.
  std::optional<LatLon> turning_point;
};

/// A point on a list of stretches.
struct RoutePosition {
  std::size_t stretch = 0;
  /// From the start of that stretch's arc.
  Centimetres offset{};
  LatLon point;

  bool is_before(const RoutePosition& other) const {
    return stretch != other.stretch ? stretch < other.stretch : offset < other.offset;
  }
};

struct CutRoute {
  /// With one route, whose legs end at the stops and wherever it turns round inside a road.
  Answer answer;
  /// Which of the answer's places each stop is.
  std::vector<std::size_t> stop_places;
};

/// The route from the first of two or more stops to the last. One that lies behind the stop before it is
/// moved up to that.
CutRoute cut_route(const std::shared_ptr<const Weights>& weights, std::span<const Stretch> stretches,
                   std::span<const RoutePosition> stops);

/// One leg over the stretches, less every part that is driven out and straight back again.
Leg leg_without_spurs(const Weights& weights, std::span<const Stretch> stretches);

}  // namespace ksp
