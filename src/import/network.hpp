#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/buckets.hpp"
#include "base/geo.hpp"
#include "base/ids.hpp"
#include "base/progress.hpp"
#include "base/units.hpp"
#include "graph/graph.hpp"
#include "profiles/signs.hpp"

/// What the readers hand to build_graph(). Ids here index these vectors; the graph numbers things anew.
namespace ksp {

namespace osm {
class Rule;
}

/// An OSM extract, reduced to one profile's roads.
struct RoadNetwork {
  /// A node where roads meet or end, or that has a barrier, a signal or a turning circle.
  struct Junction {
    std::int64_t id = 0;
    FixedPoint point;
    /// No route passes it, though one may start or end there.
    bool blocked = false;
    bool signal = false;
    /// A route may turn back here although the road goes on.
    bool turning_place = false;
    RuleId rule = kNo<RuleId>;
    bool mini_roundabout = false;
  };

  struct Way {
    std::int64_t id = 0;
    std::string name, ref;
    RoadClass road_class = RoadClass::residential;
    WayFlags flags = 0;
    /// May be null.
    std::shared_ptr<const osm::WaySigns> signs;
  };

  struct Direction {
    bool open = false;
    /// For local traffic: destination-only, private, or leading to a gate that is.
    bool local = false;
    /// Local, and not for all who are going there.
    bool private_use = false;
    /// The bike is pushed or carried.
    bool pushed = false;
    bool ferry = false;
    /// It is closed, and is there only to be seen from a truck.
    bool for_cars_only = false;
    /// It runs against the order of its way's nodes.
    bool against_way = false;
    /// Its duration is a share of a ferry's, and does not come from a speed.
    bool fixed_time = false;
    /// Twice its lanes, since two directions may share one; 0 if the tags do not say.
    std::uint8_t half_lanes = 0;
    RuleId rule = kNo<RuleId>;
    /// Set for a closed direction too.
    WayId way{};
    Milliseconds duration{};
    /// The duration with the profile's penalties: what the time metric minimises.
    Cost cost = 0;
  };

  /// No two edges run over the same nodes. `from` equals `to` only with at least two nodes between.
  struct Edge {
    NodeId from{}, to{};
    /// The nodes between the two junctions, as a range of `inner_nodes`.
    std::size_t first_inner = 0, inner_count = 0;
    /// The sum of segment_length() over the segments.
    Centimetres length{};
    /// Forward, then backward. At least one is open until the rules are applied, or is for cars only.
    std::array<Direction, 2> directions;
  };

  /// A sequence that no route may contain: two or more arcs, each starting where the one before ends.
  struct Restriction {
    std::vector<ArcId> arcs;
    /// With a rule, it holds only while that amounts to the osm::TurnRule `kind`.
    RuleId rule = kNo<RuleId>;
    std::uint8_t kind = 0;
    /// The OSM id of one with a rule.
    std::int64_t relation = 0;
    auto operator<=>(const Restriction&) const = default;
  };

  std::shared_ptr<const Settings> settings;
  std::vector<Junction> junctions;
  /// In order of id.
  std::vector<Way> ways;
  std::vector<Edge> edges;
  std::vector<ShapeNode> inner_nodes;
  std::vector<Restriction> restrictions;
  /// By RuleId. Whatever has one stands here as open to all; see states/rulings.hpp.
  std::vector<std::shared_ptr<const osm::Rule>> rules;
  /// By the OSM id of a motorway junction.
  std::map<std::int64_t, std::string> exit_numbers;
  /// As Graph::map_time.
  std::uint32_t map_time = 0;
  Localities localities;
  Water water;

  Direction& direction(ArcId arc) { return edges[index(edge_of(arc))].directions[is_backward(arc) ? 1 : 0]; }
  const Direction& direction(ArcId arc) const {
    return edges[index(edge_of(arc))].directions[is_backward(arc) ? 1 : 0];
  }
};

/// A graph of nodes and arcs that come with their costs.
struct PlainNetwork {
  struct Edge {
    NodeId from{}, to{};
    /// Times ten to the power `cost_decimals`; kInfinite closes the direction.
    Cost cost = kInfinite, reverse_cost = kInfinite;
  };

  /// An arc is twice an edge's position, plus one against the edge.
  struct Movement {
    ArcId from{}, to{};
    /// kForever for a movement that is only for other travellers.
    Milliseconds penalty{};
  };

  struct Zone {
    std::string id;
    NodeId centroid{};
  };

  std::size_t node_count() const { return node_ids.empty() ? node_names.size() : node_ids.size(); }

  /// One of the two has an entry for each node, all different.
  std::vector<std::int64_t> node_ids;
  std::vector<std::string> node_names;
  /// Empty, or one for each node.
  std::vector<FixedPoint> points;
  /// Empty, or for each node whether it may only start or end a route.
  std::vector<bool> ends_only;

  /// Parallel edges and self-loops are fine.
  std::vector<Edge> edges;
  /// At most one of the two has an entry for each edge. With neither, edges are numbered from 1.
  std::vector<std::int64_t> edge_ids;
  std::vector<std::string> edge_names;
  int cost_decimals = 0;

  /// Whether costs are times, and lengths a second metric. No edge then has two different costs.
  bool two_metrics = false;
  /// For each edge, with shapes or two metrics. Otherwise lengths are those of straight lines.
  std::vector<Centimetres> lengths;
  /// For each edge, with two metrics, unless the costs are milliseconds.
  std::vector<Milliseconds> durations;
  /// Empty, or for each edge the points between its ends. Needs `points`.
  Buckets<FixedPoint> inner;
  /// Empty, or the name of each edge's street.
  std::vector<std::string> streets;
  /// An arc that any of them comes from may take no other.
  std::vector<Movement> movements;
  std::vector<Zone> zones;
  /// In place of `points`, where the coordinates are not degrees; see Shapes::drawing.
  std::vector<FixedPoint> drawing;
  bool derived_from_osm = false;
  /// Each is empty, or has an entry for each edge. They hold for both directions, unless `reverse_figures`
  /// has others.
  ByLinkFigure<std::vector<double>> figures, reverse_figures;
};

struct BuildOptions {
  /// Without one the graph is ready far sooner, and each query is slower.
  bool hierarchy = true;
  Progress progress;
  /// The one metric that gets a hierarchy.
  std::optional<Metric> only_metric;
};

/// Both throw InputError, without a file name, when the network passes a limit or its sums could overflow.
Graph build_graph(RoadNetwork network, const BuildOptions& options = {});
Graph build_graph(PlainNetwork network, const BuildOptions& options = {});

}  // namespace ksp
