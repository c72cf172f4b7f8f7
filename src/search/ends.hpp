#pragma once

#include <vector>

#include "search/distances.hpp"

namespace ksp {

/// How long a stretch of a route is, and how long it takes. Each is 0 in a graph that does not know it.
struct Extent {
  Centimetres length;
  Milliseconds duration;

  friend Extent operator+(Extent a, Extent b) { return {a.length + b.length, a.duration + b.duration}; }
};

/// That of an arc between two offsets, and of the turn into `next` unless that is kNo. Together they cost
/// `cost`.
Extent extent_of(const Weights& weights, ArcId arc, Centimetres from, Centimetres to, StateId next,
                 Cost cost);
/// That of a transition, which leads into `head`.
Extent extent_of(const Weights& weights, ArcId arc, StateId head, Cost cost);

/// A state by which routes leave or reach a place, and what they drive between the two.
struct Terminal {
  StateId state;
  Cost cost = 0;
  ArcId arc = kNo<ArcId>;
  Extent extent{};
};

/// One end of many routes.
using End = std::vector<Terminal>;

/// The place as the start of routes, or as their destination. Routes that pass no state are not served: see
/// Trip::direct.
End end_at(const Weights& weights, const Place& place, Side side);
/// An end for each state, in the order of their ids.
std::vector<End> every_state(const Graph& graph);
std::vector<Seed> seeds_of(const End& end);

}  // namespace ksp
