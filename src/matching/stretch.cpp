#include "matching/stretch.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "search/trip.hpp"

namespace ksp {
namespace {

/// The stretches must join at junctions.
Leg leg_over(const Weights& weights, std::span<const Stretch> stretches) {
  Leg leg;
  if (stretches.empty()) return leg;
  const Graph& graph = weights.graph();
  leg.skipped_before = stretches.front().from;
  leg.skipped_after = graph.length(stretches.back().arc) - stretches.back().to;
  for (const Stretch& stretch : stretches) {
    const Weights::Segment part = weights.part(stretch.arc, stretch.from, stretch.to);
    leg.length += part.length;
    leg.duration += part.duration;
    leg.cost += part.cost;
    if (!leg.arcs.empty()) {
      leg.duration += weights.turn_time(leg.arcs.back(), stretch.arc);
      leg.cost += weights.turn_cost(leg.arcs.back(), stretch.arc);
    }
    leg.arcs.push_back(stretch.arc);
  }
  return leg;
}

Place place_along(const Graph& graph, ArcId arc, Centimetres offset, LatLon point) {
  const Centimetres length = graph.length(arc);
  Place place{.edge = edge_of(arc), .offset = is_backward(arc) ? length - offset : offset, .point = point};
  if (offset == 0_m) place.node = graph.tail(arc);
  if (offset == length) place.node = graph.head(arc);
  return place;
}

/// Drops the stretches at either end that are only touched.
std::span<const Stretch> without_touched_ends(std::span<const Stretch> part) {
  while (!part.empty() && part.front().from == part.front().to) part = part.subspan(1);
  while (!part.empty() && part.back().from == part.back().to) part = part.first(part.size() - 1);
  return part;
}

}  // namespace

CutRoute cut_route(const std::shared_ptr<const Weights>& weights, std::span<const Stretch> stretches,
                   std::span<const RoutePosition> stops) {
  assert(stops.size() >= 2);
  CutRoute cut{.answer = {.metric = weights->metric(), .weights = weights}, .stop_places = {0}};
  std::vector<Place>& places = cut.answer.places;
  Route& route = cut.answer.routes.emplace_back();
  RoutePosition here = stops.front();
  const auto add_place = [&] {
    places.push_back(place_along(weights->graph(), stretches[here.stretch].arc, here.offset, here.point));
  };
  std::vector<Stretch> part;
  const auto drive_to = [&](const RoutePosition& end) {
    const auto passed = stretches.subspan(here.stretch, end.stretch - here.stretch + 1);
    part.assign(passed.begin(), passed.end());
    part.front().from = here.offset;
    part.back().to = end.offset;
    const Leg& leg = route.legs.emplace_back(leg_over(*weights, without_touched_ends(part)));
    route.cost += leg.cost;
    route.duration += leg.duration;
    route.length += leg.length;
    here = end;
    add_place();
  };

  add_place();
  for (const RoutePosition& asked : stops.subspan(1)) {
    const RoutePosition stop = asked.is_before(here) ? here : asked;
    for (std::size_t next = here.stretch + 1; next <= stop.stretch; ++next) {
      const auto& turn = stretches[next].turning_point;
      if (!turn) continue;
      // A stop may be the very place of the turn.
      const RoutePosition tip{next - 1, stretches[next - 1].to, *turn};
      if (here.is_before(tip)) drive_to(tip);
      here = {next, stretches[next].from, *turn};
    }
    drive_to(stop);
    cut.stop_places.push_back(places.size() - 1);
  }
  return cut;
}

Leg leg_without_spurs(const Weights& weights, std::span<const Stretch> stretches) {
  std::vector<Stretch> kept;
  for (Stretch next : stretches) {
    if (!kept.empty() && next.arc == opposite(kept.back().arc)) {
      const Centimetres both_ways = std::min(kept.back().to - kept.back().from, next.to - next.from);
      kept.back().to -= both_ways;
      next.from += both_ways;
      if (kept.back().from == kept.back().to) kept.pop_back();
      if (next.from == next.to) continue;
    }
    if (!kept.empty() && next.arc == kept.back().arc && next.from == kept.back().to) {
      kept.back().to = next.to;
    } else {
      kept.push_back(next);
    }
  }
  return leg_over(weights, without_touched_ends(kept));
}

}  // namespace ksp
