#include "analysis/shared_choices.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "describe/driven_links.hpp"
#include "describe/measure.hpp"

namespace ksp {
namespace {

bool takes_closed_turn(const Weights& weights, const Route& route) {
  const Graph& graph = weights.graph();
  if (weights.figures().transition_closed.blank()) return false;
  ArcId last = kNo<ArcId>;
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      const bool turns = last != kNo<ArcId> && (i > 0 || leg.skipped_before == 0_m);
      const auto transition =
          turns ? weights.transition_into(graph.fresh_state(last), leg.arcs[i]) : std::nullopt;
      if (transition && !weights.transition_open(*transition)) return true;
      last = leg.arcs[i];
    }
  }
  return false;
}

/// The route with its figures under the answer's weights; nothing if those close it.
std::optional<Route> route_in(const Answer& answer, const Route& route) {
  const Weights& weights = *answer.weights;
  if (takes_closed_turn(weights, route)) return std::nullopt;
  Itinerary itinerary{};
  for (const Leg& leg : route.legs) {
    Path& path = itinerary.legs.emplace_back(Path{.arcs = leg.arcs});
    for (const DrivenLink& link : driven_links(weights, Route{.legs = {leg}})) {
      if (link.cost >= kInfinite) return std::nullopt;
      path.cost += link.cost;
    }
    itinerary.cost += path.cost;
  }
  Route measured = measure_route(weights, answer.places, std::move(itinerary));
  measured.overlap = route.overlap;
  measured.path_size = route.path_size;
  return measured;
}

bool same_roads(const Route& a, const Route& b) {
  return std::ranges::equal(a.legs, b.legs, {}, &Leg::arcs, &Leg::arcs);
}

}  // namespace

void share_choice_set(Answer& unchanged, Answer& edited, OverlapMeter& meter) {
  std::vector<Route>& all = unchanged.routes;
  const std::size_t own = all.size();
  for (const Route& route : edited.routes) {
    const auto is_it = [&](const Route& other) { return same_roads(route, other); };
    if (std::none_of(all.begin(), all.begin() + own, is_it))
      all.push_back(route_in(unchanged, route).value());
  }
  std::ranges::stable_sort(all, {}, &Route::cost);
  meter.measure_all(*unchanged.weights, all);

  edited.routes.clear();
  for (const Route& route : all) {
    if (auto open = route_in(edited, route)) edited.routes.push_back(*std::move(open));
  }
  std::ranges::stable_sort(edited.routes, {}, &Route::cost);
}

}  // namespace ksp
