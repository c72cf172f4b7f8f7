#include "describe/attributes.hpp"

#include <array>
#include <cmath>
#include <set>
#include <span>
#include <utility>

namespace ksp {
namespace {

/// In the order of RoadClass.
constexpr std::array<std::string_view, 11> kRoadClassNames{"motorway", "trunk",       "primary", "secondary",
                                                           "tertiary", "residential", "service", "track",
                                                           "path",     "steps",       "ferry"};
/// A change of direction by less is no turn, and one by more is a U-turn.
constexpr double kLeastCountedTurn = 45, kMostCountedTurn = 170;
constexpr int kMetreDecimals = 2, kSecondDecimals = 3, kPathSizeDecimals = 6;

struct RouteTally {
  std::array<Centimetres, kRoadClassNames.size()> class_length{};
  std::array<Milliseconds, kRoadClassNames.size()> class_time{};
  Centimetres toll, tunnel, bridge, unpaved;
  std::uint64_t left_turns = 0, right_turns = 0, u_turns = 0, signals = 0, roundabouts = 0;
  double path_size_length = 0, path_size_cost = 0;
};

bool has_way_flag(const Graph& graph, ArcId arc, WayFlags flag) {
  return graph.from_osm() && (graph.labels.way_flags[graph.way(arc)] & flag) != 0;
}

void tally_roads(const Graph& graph, std::span<const DrivenLink> links, RouteTally& tally) {
  bool on_roundabout = false;
  for (const DrivenLink& link : links) {
    const std::size_t road_class = index(graph.labels.way_class[graph.way(link.arc)]);
    tally.class_length[road_class] += link.length;
    tally.class_time[road_class] += link.duration;
    if (has_way_flag(graph, link.arc, way_flag::kToll)) tally.toll += link.length;
    if (has_way_flag(graph, link.arc, way_flag::kTunnel)) tally.tunnel += link.length;
    if (has_way_flag(graph, link.arc, way_flag::kBridge)) tally.bridge += link.length;
    if (has_way_flag(graph, link.arc, way_flag::kUnpaved)) tally.unpaved += link.length;
    const bool was_on = std::exchange(on_roundabout, has_way_flag(graph, link.arc, way_flag::kRoundabout));
    if (on_roundabout && !was_on) ++tally.roundabouts;
    const bool passes_head = &link != &links.back() && link.offset + link.length == graph.length(link.arc);
    if (passes_head && knows_road_details(graph) && graph.labels.node_signal[graph.head(link.arc)]) {
      ++tally.signals;
    }
  }
}

/// Towards the arc's first point that is some way off, as a kerb's curve would mislead.
double leaving_bearing(const Graph& graph, ArcId arc) {
  constexpr double kSomeWayM = 10;
  const LatLon start = degrees(graph.shape_node(arc, 0).point);
  const auto point = [&](std::size_t i) { return degrees(graph.shape_node(arc, i).point); };
  std::size_t i = 1;
  while (i + 1 < graph.shape_size(arc) && distance_m(start, point(i)) < kSomeWayM) ++i;
  return bearing(start, point(i));
}

/// Whether three or more roads meet at the node. Outside OSM each direction may be an edge of its own.
bool is_crossroads(const Graph& graph, NodeId node) {
  std::set<std::size_t> roads;
  graph.for_each_arc(
      node, [&](ArcId arc) { roads.insert(graph.from_osm() ? index(arc) : index(graph.head(arc))); });
  return roads.size() >= 3;
}

void tally_turns(const Graph& graph, const Leg& leg, RouteTally& tally) {
  for (std::size_t i = 1; i < leg.arcs.size(); ++i) {
    const ArcId from = leg.arcs[i - 1];
    const ArcId to = leg.arcs[i];
    if (has_way_flag(graph, from, way_flag::kRoundabout) || has_way_flag(graph, to, way_flag::kRoundabout))
      continue;
    // Clockwise is positive.
    const double turned = leaving_bearing(graph, to) - leaving_bearing(graph, opposite(from)) + 180;
    const double angle = std::remainder(turned, 360);
    if (std::abs(angle) < kLeastCountedTurn) continue;
    if (to != opposite(from) && !is_crossroads(graph, graph.head(from))) continue;
    if (std::abs(angle) > kMostCountedTurn) {
      ++tally.u_turns;
    } else if (angle > 0) {
      ++tally.right_turns;
    } else {
      ++tally.left_turns;
    }
  }
}

std::vector<Attribute> listed_attributes(const Graph& graph, const RouteTally& tally) {
  std::vector<Attribute> listed;
  const auto add_length = [&](std::string_view kind, Centimetres length) {
    listed.push_back({std::string(kind) + "_m", length.count(), kMetreDecimals});
  };
  const auto add_share = [&](const char* name, double share) {
    const auto scaled = std::llround(share * std::pow(10, kPathSizeDecimals));
    listed.push_back({name, static_cast<std::uint64_t>(scaled), kPathSizeDecimals});
  };
  if (graph.from_osm()) {
    for (std::size_t i = 0; i < kRoadClassNames.size(); ++i) {
      add_length(kRoadClassNames[i], tally.class_length[i]);
      listed.push_back(
          {std::string(kRoadClassNames[i]) + "_s", tally.class_time[i].count(), kSecondDecimals});
    }
    add_length("toll", tally.toll);
    add_length("tunnel", tally.tunnel);
    if (knows_road_details(graph)) {
      add_length("bridge", tally.bridge);
      add_length("unpaved", tally.unpaved);
      listed.push_back({"signals", tally.signals});
    }
    listed.push_back({"roundabouts", tally.roundabouts});
  }
  if (graph.has_coordinates()) {
    listed.push_back({"left_turns", tally.left_turns});
    listed.push_back({"right_turns", tally.right_turns});
    listed.push_back({"u_turns", tally.u_turns});
  }
  if (graph.has_lengths()) add_share("path_size_length", tally.path_size_length);
  add_share("path_size_cost", tally.path_size_cost);
  return listed;
}

std::vector<LinkFigures> listed_link_figures(const Weights& weights, std::span<const DrivenLink> links) {
  const Graph& graph = weights.graph();
  std::vector<LinkFigures> listed;
  const auto add = [&](std::string_view name, int decimals, auto value_of) {
    LinkFigures& figures = listed.emplace_back(LinkFigures{.name = name, .decimals = decimals});
    for (const DrivenLink& link : links) figures.values.push_back(value_of(link));
  };
  add("links", 0, [](const DrivenLink& link) { return index(link.arc); });
  add("link_cost", weights.decimals(), [](const DrivenLink& link) { return link.cost; });
  if (graph.has_two_metrics()) {
    add("link_duration_s", kSecondDecimals, [](const DrivenLink& link) { return link.duration.count(); });
  }
  if (graph.has_lengths()) {
    add("link_distance_m", kMetreDecimals, [](const DrivenLink& link) { return link.length.count(); });
  }
  return listed;
}

}  // namespace

std::string_view road_class_name(RoadClass road_class) { return kRoadClassNames.at(index(road_class)); }

RouteAttributes::RouteAttributes(const Answer& answer) : weights_(answer.weights) {
  std::size_t rank = 0;
  for (const Route& route : answer.routes) {
    ++rank;
    for (const DrivenLink& link : driven_links(*answer.weights, route)) {
      Users& users = users_[part_of(link)];
      if (std::exchange(users.last, rank) != rank) ++users.count;
    }
  }
}

/// As for Route::path_size, a road with a shape is shared in either direction.
RouteAttributes::Part RouteAttributes::part_of(const DrivenLink& link) const {
  const Graph& graph = weights_->graph();
  if (!graph.has_shapes() || !is_backward(link.arc)) return {link.arc, link.offset, link.length};
  return {opposite(link.arc), graph.length(link.arc) - link.offset - link.length, link.length};
}

std::vector<Attribute> RouteAttributes::of(const Route& route) const {
  const Graph& graph = weights_->graph();
  const std::vector<DrivenLink> links = driven_links(*weights_, route);
  RouteTally tally;
  if (graph.from_osm()) tally_roads(graph, links, tally);
  if (graph.has_coordinates()) {
    for (const Leg& leg : route.legs) tally_turns(graph, leg, tally);
  }
  double own_length = 0;
  double own_cost = 0;
  for (const DrivenLink& link : links) {
    const auto users = static_cast<double>(users_.at(part_of(link)).count);
    own_length += link.length.as_double() / users;
    own_cost += static_cast<double>(link.cost) / users;
  }
  tally.path_size_length = route.length > 0_m ? own_length / route.length.as_double() : 1;
  tally.path_size_cost = route.cost > 0 ? own_cost / static_cast<double>(route.cost) : 1;
  return listed_attributes(graph, tally);
}

std::vector<Attribute> RouteAttributes::blank(const Graph& graph) { return listed_attributes(graph, {}); }

std::vector<LinkFigures> link_figures(const Answer& answer, const Route& route) {
  return listed_link_figures(*answer.weights, driven_links(*answer.weights, route));
}

std::vector<LinkFigures> blank_link_figures(const Weights& weights) {
  return listed_link_figures(weights, {});
}

}  // namespace ksp
