#include "routing/snapping/snapping.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include "search/trip.hpp"

namespace ksp {
namespace {

/// A point this close to a node is on it. Coordinates typed to six places are up to 8 cm out.
constexpr Centimetres kOnNode = 15_cm;
constexpr double kAnyDistance = std::numeric_limits<double>::infinity();
/// A point above a tunnel goes to a road on the surface that is at most this much further away.
constexpr double kTunnelHandicapM = 30;
/// How far to either side of a heading a road may run, in degrees.
constexpr double kHeadingTolerance = 60;

bool edge_has_flag(const Graph& graph, EdgeId edge, WayFlags flag) {
  return graph.has_ways() && (graph.labels.way_flags[graph.way(forward_arc(edge))] & flag) != 0;
}

bool is_dead_end(const Graph& graph, NodeId node) {
  const auto roads = range_of(graph.topology.first_out, node);
  return roads.last - roads.first == 1;
}

/// A coordinate that is exactly that of a node was taken from the map, and means that node.
bool names_a_node(const Graph& graph, const Place& place) {
  if (place.snap_m > metres(kOnNode)) return false;
  const ArcId arc = forward_arc(place.edge);
  for (std::size_t i = 0; i < graph.shape_size(arc); ++i) {
    if (graph.shape_node(arc, i).point == fixed(*place.point)) return true;
  }
  return false;
}

/// For a place with one direction: how far that is off the bearing, in degrees, and more than any if the
/// route would not drive the road at all. That is so for a start at the road's very end, and for a later
/// point at its very start.
double misfit(const Graph& graph, const Place& place, const Bearing& wanted, bool is_start) {
  constexpr double kNotDriven = 360;
  const ArcId driven = is_start ? place.only_arc : opposite(place.only_arc);
  if (offset_along(graph, place, driven) == graph.length(driven)) return kNotDriven;
  const double away =
      bearing(degrees(graph.shape_node(driven, 0).point), degrees(graph.shape_node(driven, 1).point));
  return std::abs(wrap_degrees(away - wanted.degrees - (is_start ? 0 : 180)));
}

/// At a junction several roads are equally near, and the bearing picks one. `nearby` has just given `best`.
Place along_bearing(const Graph& graph, Place best, NearbyPlaces& nearby, const Bearing& wanted,
                    bool is_start) {
  const auto at_an_end = [&](const Place& place) {
    return place.only_arc != kNo<ArcId> &&
           (place.offset == 0_m || place.offset == graph.length(place.only_arc));
  };
  const double nearest_m = best.snap_m;
  while (at_an_end(best)) {
    const auto place = nearby.next();
    if (!place || place->snap_m > nearest_m + metres(kOnNode)) break;
    if (at_an_end(*place) && misfit(graph, *place, wanted, is_start) < misfit(graph, best, wanted, is_start))
      best = *place;
  }
  return best;
}

std::optional<Place> likeliest_place(const Weights& weights, const Waypoint& point, bool is_start,
                                     const Options& options, Budget& budget) {
  const Graph& graph = weights.graph();
  NearbyPlaces nearby(weights, point, options, &budget);
  auto nearest = nearby.next();
  if (point.is_zone) {
    for (auto place = nearest; place; place = nearby.next()) {
      if (suits_a_zone(graph, *place)) return place;
    }
    return nearest;
  }
  if (nearest && point.bearing && (!in_tunnel(graph, *nearest) || names_a_node(graph, *nearest)))
    return along_bearing(graph, *nearest, nearby, *point.bearing, is_start);
  if (!nearest || !in_tunnel(graph, *nearest) || names_a_node(graph, *nearest)) return nearest;
  if (point.name && point.name->taken.is_street()) return nearest;
  while (const auto place = nearby.next()) {
    if (place->snap_m > nearest->snap_m + kTunnelHandicapM) break;
    if (!in_tunnel(graph, *place)) return place;
  }
  return nearest;
}

std::string rounded_distance(double metres) {
  return metres < 10'000 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.1f} km", metres / 1000);
}

std::string why_off_network(const Weights& weights, const Waypoint& waypoint, const Options& options,
                            const std::string& role, Budget& budget) {
  const LatLon point = std::get<LatLon>(waypoint.where);
  const double radius = waypoint.radius_m.value_or(options.radius_m);
  const auto nearest = NearbyPlaces(weights, point, kAnyDistance, std::nullopt, &budget).next();
  std::string message = fmt::format("{} ({},{}) ", role, point.lat, point.lon);
  if (budget.spent()) return message + fmt::format("has no open road within {} m", radius);
  if (!nearest) return message + "has no road to snap to: none is open";
  if (nearest->snap_m <= radius)
    return message + fmt::format("has no road with the given bearing within {} m", radius);
  message += fmt::format("is {} from the nearest {}road, beyond the radius of {} m",
                         rounded_distance(nearest->snap_m), weights.edited() ? "open " : "", radius);
  const LatLon swapped{point.lon, point.lat};
  if (on_earth(swapped) &&
      NearbyPlaces(weights, swapped, std::max(radius, Options{}.radius_m), std::nullopt, &budget).next()) {
    message += fmt::format("; swap latitude and longitude? {},{} is on the map", swapped.lat, swapped.lon);
  }
  return message;
}

}  // namespace

NearbyPlaces::NearbyPlaces(const Weights& weights, LatLon point, double radius_m,
                           std::optional<Bearing> heading, Budget* budget)
    : weights_(weights),
      point_(point),
      radius_m_(radius_m),
      heading_(heading),
      segments_(weights.graph(), point),
      budget_(budget) {}

NearbyPlaces::NearbyPlaces(const Weights& weights, const Waypoint& point, const Options& options,
                           Budget* budget)
    : NearbyPlaces(weights, std::get<LatLon>(point.where), point.radius_m.value_or(options.radius_m),
                   point.bearing, budget) {
  side_ = point.side;
}

bool NearbyPlaces::usable(ArcId arc, std::size_t segment) const {
  return homes_ ? may_be_home(weights_, arc) : weights_.segment_open(arc, segment);
}

std::optional<Place> NearbyPlaces::place_on(const SegmentPoint& nearest) const {
  const Graph& graph = weights_.graph();
  const ArcId arc = forward_arc(nearest.edge);
  const std::size_t segments = graph.shape_size(arc) - 1;
  const auto shape_point = [&](std::size_t i) { return graph.shape_node(arc, i).point; };
  const FixedPoint from = shape_point(nearest.segment), to = shape_point(nearest.segment + 1);
  bool forward = usable(arc, nearest.segment);
  bool backward = usable(opposite(arc), segments - 1 - nearest.segment);
  const bool two_way = forward && backward;
  const bool sided =
      side_ != RoadSide::either && two_way && distance_m(point_, nearest.point) > metres(kOnNode);
  if (sided) {
    const bool on_the_right =
        wrap_degrees(bearing(nearest.point, point_) - bearing(degrees(from), degrees(to))) > 0;
    const bool at_the_curb = on_the_right != graph.keeps_left();
    forward = at_the_curb == (side_ == RoadSide::curb);
    backward = !forward;
  }
  if (heading_) {
    const double off = std::abs(wrap_degrees(bearing(degrees(from), degrees(to)) - heading_->degrees));
    forward = forward && off <= heading_->tolerance;
    backward = backward && 180 - off <= heading_->tolerance;
  }
  if (!forward && !backward) return std::nullopt;

  Place place{.edge = nearest.edge, .point = nearest.point};
  const Centimetres length = segment_length(from, to);
  auto along = Centimetres::rounded(nearest.share * length.as_double());
  std::optional<std::size_t> on_node;
  if (std::min(along, length - along) <= kOnNode) {
    const bool at_end = nearest.share > 0.5;
    on_node = nearest.segment + (at_end ? 1 : 0);
    along = at_end ? length : 0_m;
    place.point = degrees(at_end ? to : from);
  }
  for (std::size_t i = 0; i < nearest.segment; ++i)
    along += segment_length(shape_point(i), shape_point(i + 1));
  place.offset = graph.offset_of_drawn(nearest.edge, along, graph.drawn_length(nearest.edge));
  if (edge_has_flag(graph, nearest.edge, way_flag::kFerry)) {
    const bool at_an_end = on_node == 0 || on_node == segments;
    if (!at_an_end || !is_dead_end(graph, on_node == 0 ? graph.tail(arc) : graph.head(arc)))
      return std::nullopt;
  }
  if ((heading_ || sided) && forward != backward && graph.has_turns()) {
    place.only_arc = forward ? arc : opposite(arc);
  } else if (on_node == 0 || on_node == segments) {
    place.node = on_node == 0 ? graph.tail(arc) : graph.head(arc);
  } else if (!graph.from_osm() && graph.length(arc) == 0_m) {
    // A link that is stated to have no length has no inside.
    place.node = 2 * along < graph.drawn_length(nearest.edge) ? graph.tail(arc) : graph.head(arc);
    place.point = degrees(graph.shapes.node[place.node]);
  }
  return place;
}

std::optional<Place> NearbyPlaces::next() {
  while (const auto nearest = segments_.next()) {
    if (budget_ != nullptr && !budget_->spend(1)) break;
    const double snap_m = distance_m(point_, nearest->point);
    // The slack is the rounding of stored coordinates, so that a radius of 0 finds a point on the road.
    if (snap_m > radius_m_ + 0.01) break;
    if (auto place = place_on(*nearest)) {
      place->snap_m = snap_m;
      place->asked = point_;
      return place;
    }
  }
  return std::nullopt;
}

bool in_tunnel(const Graph& graph, const Place& place) {
  return edge_has_flag(graph, place.edge, way_flag::kTunnel);
}

bool suits_a_zone(const Graph& graph, const Place& place) {
  return !edge_has_flag(graph, place.edge,
                        way_flag::kMotorway | way_flag::kLink | way_flag::kBridge | way_flag::kTunnel);
}

bool may_be_home(const Weights& weights, ArcId arc) {
  return weights.graph().may_be_open(arc) && weights.figures().closed_by[arc] != ClosedBy::avoid;
}

Waypoint with_heading(const Graph& graph, Waypoint start, double heading) {
  if (const auto* label = std::get_if<std::string>(&start.where)) {
    const auto node = graph.find_node(*label);
    if (!node || !graph.has_coordinates()) return start;
    start.where = degrees(graph.shapes.node[*node]);
    start.radius_m = metres(kOnNode);
  }
  if (!start.bearing) start.bearing = Bearing{std::fmod(heading, 360), kHeadingTolerance};
  return start;
}

void snap_all(const Weights& weights, std::span<const Waypoint> points, const Options& options,
              Answer& answer, const Interrupt& interrupt) {
  Budget budget(options.limit_beside_search(), interrupt);
  const Graph& graph = weights.graph();
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!points[i].name) continue;
    answer.names.resize(points.size());
    answer.names[i] = points[i].name;
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto fail = [&](Status status, std::string message) {
      answer.status = status;
      answer.message = std::move(message);
      answer.failed_point = i;
      answer.places.clear();
    };
    if (points[i].pinned) {
      answer.places.push_back(*points[i].pinned);
      continue;
    }
    if (const auto* label = std::get_if<std::string>(&points[i].where)) {
      const auto node = graph.find_node(*label);
      if (!node) {
        return fail(Status::off_network,
                    fmt::format("{}, node {:.80}, is not {}", waypoint_role(i, points.size()), *label,
                                graph.from_osm() ? "a junction or road end of this graph" : "in this graph"));
      }
      Place& place = answer.places.emplace_back(Place{.node = *node});
      if (graph.has_coordinates()) place.point = degrees(graph.shapes.node[*node]);
      continue;
    }
    const LatLon point = std::get<LatLon>(points[i].where);
    if (!graph.has_coordinates()) {
      return fail(Status::invalid,
                  "this graph has no coordinates; give node ids, or import it with a coordinates file");
    }
    if (!on_earth(point)) {
      return fail(Status::invalid, fmt::format("{} ({},{}) is not a latitude and longitude",
                                               waypoint_role(i, points.size()), point.lat, point.lon));
    }
    const auto place = likeliest_place(weights, points[i], i == 0, options, budget);
    if (budget.spent()) {
      answer.ended = Ended::work_limit;
      return fail(Status::gave_up, fmt::format("the work limit came before a road was found for {}",
                                               waypoint_role(i, points.size())));
    }
    if (!place)
      return fail(Status::off_network,
                  why_off_network(weights, points[i], options, waypoint_role(i, points.size()), budget));
    answer.places.push_back(*place);
  }
}

}  // namespace ksp
