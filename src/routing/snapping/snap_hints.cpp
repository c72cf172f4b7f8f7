#include "routing/snapping/snap_hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <variant>

#include "routing/snapping/snapping.hpp"

namespace ksp {
namespace {

/// How much further than the nearest road another may be, and how many of them are tried.
constexpr double kAboutAsNearM = 25;
constexpr std::size_t kMostRivalRoads = 8;
/// A much cheaper trip saves a fifth of the cost, and at least one of these.
constexpr Cost kSavedShareDivisor = 5;
constexpr Milliseconds kLeastSavedTime = 60_s;
constexpr Centimetres kLeastSavedLength = 500_m;

/// Whether the two edges meet and can both be driven both ways, so that it matters little which is taken.
bool freely_joined(const Weights& weights, EdgeId one, EdgeId other) {
  const Graph& graph = weights.graph();
  const ArcId a = forward_arc(one);
  const ArcId b = forward_arc(other);
  const auto two_way = [&](ArcId arc) { return weights.permits(arc) && weights.permits(opposite(arc)); };
  const auto ends_b = [&](NodeId node) { return node == graph.tail(b) || node == graph.head(b); };
  return two_way(a) && two_way(b) && (ends_b(graph.tail(a)) || ends_b(graph.head(a)));
}

/// The nearest place on each other road that the point may have meant. Mostly there is none, and then no
/// search is made.
std::vector<Place> rival_places(const Weights& weights, const Waypoint& point, const Place& taken,
                                const Options& options) {
  const auto* asked = std::get_if<LatLon>(&point.where);
  if (asked == nullptr || point.bearing || point.side != RoadSide::either) return {};
  const double radius_m = std::min(taken.snap_m + kAboutAsNearM, point.radius_m.value_or(options.radius_m));
  NearbyPlaces nearby(weights, *asked, radius_m, std::nullopt);
  std::vector<Place> rivals;
  while (rivals.size() < kMostRivalRoads) {
    const auto place = nearby.next();
    if (!place) break;
    const bool known = place->edge == taken.edge || std::ranges::count(rivals, place->edge, &Place::edge) > 0;
    if (known || in_tunnel(weights.graph(), *place) || freely_joined(weights, place->edge, taken.edge))
      continue;
    rivals.push_back(*place);
  }
  return rivals;
}

struct RivalCost {
  Place place;
  Cost cost;
};

/// The rival that makes the cheapest leg to `other` (on the side `to_destination`) or from it, if that costs
/// at most `limit`. One search from `other` serves all of them.
std::optional<RivalCost> cheapest_rival(const Weights& weights, const std::vector<Place>& rivals,
                                        const Place& other, Side side, Cost limit, Budget& budget,
                                        Workspace& workspace) {
  const bool rivals_start = side == Side::to_destination;
  std::vector<Trip> trips;
  Trip all =
      rivals_start ? Trip{.goals = goals_at(weights, other)} : Trip{.origins = origins_at(weights, other)};
  for (const Place& rival : rivals) {
    const Trip& trip = trips.emplace_back(rivals_start ? make_trip(weights, rival, other)
                                                       : make_trip(weights, other, rival));
    if (rivals_start) {
      for (const Origin& origin : trip.origins) all.origins.push_back(origin);
    } else {
      all.goals.insert(all.goals.end(), trip.goals.begin(), trip.goals.end());
    }
  }
  Distances& distances = workspace.to_destination.up_to(limit, weights, all, side, budget);

  std::optional<RivalCost> best;
  for (std::size_t i = 0; i < rivals.size(); ++i) {
    Cost cost = trips[i].direct.empty() ? kInfinite : trips[i].direct.front().cost;
    for (const Seed& seed : seeds_of(trips[i], rivals_start ? Side::from_start : Side::to_destination)) {
      cost = std::min(cost, seed.cost + distances.at(seed.state));
    }
    if (cost <= limit && (!best || cost < best->cost)) best = {rivals[i], cost};
  }
  return best;
}

}  // namespace

std::vector<std::string> snap_hints(std::span<const Waypoint> points, const Answer& answer,
                                    const Options& options, Budget& budget, Workspace& workspace) {
  const Weights& weights = *answer.weights;
  if (!weights.graph().has_turns() || !weights.graph().has_two_metrics()) return {};
  const Route& best = answer.routes.front();
  const Cost least = answer.metric == Metric::time ? kLeastSavedTime.count() : kLeastSavedLength.count();
  const Cost wanted_saving = std::max(best.cost / kSavedShareDivisor, least);

  std::vector<std::string> hints;
  for (const bool start : {true, false}) {
    const std::size_t end = start ? 0 : points.size() - 1;
    const Cost leg_cost = (start ? best.legs.front() : best.legs.back()).cost;
    if (leg_cost < wanted_saving || (start && options.heading)) continue;
    const auto rivals = rival_places(weights, points[end], answer.places[end], options);
    if (rivals.empty()) continue;
    const auto rival = cheapest_rival(weights, rivals, answer.places[start ? 1 : end - 1],
                                      start ? Side::to_destination : Side::from_start,
                                      leg_cost - wanted_saving, budget, workspace);
    if (!rival) continue;
    hints.push_back(
        fmt::format("the {} was put on a road {:.0f} m away, but one {:.0f} m away, at {:.6f},{:.6f}, gives "
                    "a trip that costs "
                    "{}% less; if that road is meant, move the point there{}",
                    start ? "start" : "destination", answer.places[end].snap_m, rival->place.snap_m,
                    rival->place.point->lat, rival->place.point->lon,
                    100 * (leg_cost - rival->cost) / best.cost, start ? " or give a heading" : ""));
  }
  return hints;
}

}  // namespace ksp
