#include "map/road_tiles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "base/error.hpp"
#include "graph/spatial_index.hpp"
#include "map/tile_parts.hpp"

namespace ksp {
namespace {

/// Roads just outside a tile show in it, being wider than a line.
constexpr int kTileMargin = 8 * kTilePixel;
constexpr int kFirstZoomWithNames = 12;
/// By RoadClass: the first zoom that has it.
constexpr std::array<int, 11> kFirstZoomOfClass{0, 0, 5, 8, 9, 10, 12, 13, 13, 14, 7};
/// At every zoom, a town has all its roads and a region its streets: from afar, islands have nothing else.
constexpr std::size_t kEdgesOfTown = 20'000, kEdgesOfRegion = 200'000;

/// How a road is drawn. Edges that look alike are joined into one line.
struct RoadLook {
  RoadClass road_class = RoadClass::residential;
  std::uint8_t flags = 0;
  std::size_t name = 0;
  auto operator<=>(const RoadLook&) const = default;
};

struct TileEdge {
  RoadLook look;
  EdgeId edge{};
  auto operator<=>(const TileEdge&) const = default;
};

RoadClass class_of_edge(const Graph& graph, EdgeId edge) {
  if (!graph.has_ways()) return RoadClass::residential;
  return std::min(graph.labels.way_class[graph.way(forward_arc(edge))], RoadClass::ferry);
}

/// The edges that this zoom shows, most important first, and those that look alike together.
std::vector<TileEdge> edges_by_look(const Graph& graph, const std::vector<EdgeId>& edges, int zoom) {
  RoadClass always = RoadClass::motorway;
  if (!graph.from_osm() || graph.edge_count() <= kEdgesOfRegion) always = RoadClass::residential;
  if (graph.edge_count() <= kEdgesOfTown) always = RoadClass::ferry;
  std::vector<TileEdge> shown;
  for (const EdgeId edge : edges) {
    RoadLook look{class_of_edge(graph, edge)};
    if (look.road_class > always && zoom < kFirstZoomOfClass[index(look.road_class)]) continue;
    if (graph.has_ways()) {
      const WayId way = graph.way(forward_arc(edge));
      look.flags = graph.labels.way_flags[way] & (way_flag::kLink | way_flag::kTunnel);
      if (zoom >= kFirstZoomWithNames) {
        look.name = graph.name(way).empty() ? graph.labels.way_ref[way] : graph.labels.way_name[way];
      }
    }
    shown.push_back({look, edge});
  }
  std::ranges::sort(shown);
  return shown;
}

/// Joins edges end to end, using each once. Longer lines come first, so a full tile thins out evenly.
std::vector<std::vector<ArcId>> join_into_lines(const Graph& graph, std::span<const TileEdge> edges) {
  std::vector<std::pair<NodeId, ArcId>> exits;
  for (const TileEdge& item : edges) {
    for (const ArcId arc : {forward_arc(item.edge), backward_arc(item.edge)}) {
      exits.emplace_back(graph.tail(arc), arc);
    }
  }
  std::ranges::sort(exits);
  std::vector<bool> used(edges.size());
  const auto claim = [&](ArcId arc) {
    const auto i = std::ranges::lower_bound(edges, edge_of(arc), {}, &TileEdge::edge) - edges.begin();
    const bool free = !used[i];
    used[i] = true;
    return free;
  };
  const auto extend = [&](std::vector<ArcId>& line) {
    for (;;) {
      const auto here =
          std::ranges::equal_range(exits, graph.head(line.back()), {}, &std::pair<NodeId, ArcId>::first);
      const auto next = std::ranges::find_if(here, claim, &std::pair<NodeId, ArcId>::second);
      if (next == here.end()) return;
      line.push_back(next->second);
    }
  };
  std::vector<std::vector<ArcId>> lines;
  for (const TileEdge& item : edges) {
    if (!claim(forward_arc(item.edge))) continue;
    std::vector<ArcId>& line = lines.emplace_back(1, backward_arc(item.edge));
    extend(line);
    std::ranges::reverse(line);
    for (ArcId& arc : line) arc = opposite(arc);
    extend(line);
  }
  std::ranges::stable_sort(lines, std::greater<>(), &std::vector<ArcId>::size);
  return lines;
}

/// Collects a tile's roads as JSON.
class TileWriter {
 public:
  TileWriter(const Graph& graph, TileId tile, std::size_t max_points)
      : graph_(graph), tile_(tile), points_left_(max_points) {
    roads_json_.begin_array();
  }

  bool full() const { return points_left_ < 2; }

  void add(const RoadLook& look, std::span<const ArcId> line) {
    trace(line);
    if (full() || !worth_drawing()) return;
    points_.resize(std::min(points_.size(), points_left_));
    points_left_ -= points_.size();
    roads_json_.begin_array()
        .integer(index(look.road_class))
        .integer(look.flags)
        .integer(name_position(look));
    write_steps(roads_json_, points_);
    roads_json_.end_array();
  }

  /// Writes the members `names` and `roads`.
  void finish(JsonWriter& json) {
    roads_json_.end_array();
    json.key("names").begin_array();
    for (const std::string_view name : names_) json.text(name);
    json.end_array().key("roads").literal(roads_);
  }

 private:
  /// Projects the line, without the points that lie too close to the one before to be seen.
  void trace(std::span<const ArcId> line) {
    const double tiles = std::ldexp(1, tile_.z);
    double near_x = (tile_.x + 0.5) / tiles;
    TilePoint point;
    bool kept = false;
    points_.clear();
    for (const ArcId arc : line) {
      for (std::size_t i = points_.empty() ? 0 : 1, size = graph_.shape_size(arc); i < size; ++i) {
        const MapPoint world = mercator(degrees(graph_.shape_node(arc, i).point));
        // The short way round, so that a road over 180° does not cross the whole map.
        near_x = world.x + std::round(near_x - world.x);
        point = point_in_tile(tile_, {near_x, world.y});
        kept = points_.empty() || is_visible_step(tile_, points_.back(), point);
        if (kept) points_.push_back(point);
      }
    }
    if (!kept) points_.push_back(point);
  }

  /// Not when it misses the tile, or is a speck on a pixel that has one already.
  bool worth_drawing() {
    const auto [west, east] = std::ranges::minmax(points_, {}, &TilePoint::x);
    const auto [north, south] = std::ranges::minmax(points_, {}, &TilePoint::y);
    if (std::min(east.x, south.y) < -kTileMargin || std::max(west.x, north.y) > kTileExtent + kTileMargin) {
      return false;
    }
    if (tile_.z >= kFullDetailZoom || std::max(east.x - west.x, south.y - north.y) > kTilePixel) return true;
    return specks_.insert(west.x / kTilePixel * kTileExtent + north.y / kTilePixel).second;
  }

  std::size_t name_position(const RoadLook& look) {
    if (!graph_.has_ways() || tile_.z < kFirstZoomWithNames || graph_.labels.text[look.name].empty())
      return 0;
    const auto [entry, added] = name_positions_.try_emplace(look.name, name_positions_.size() + 1);
    if (added) names_.push_back(graph_.labels.text[look.name]);
    return entry->second;
  }

  const Graph& graph_;
  TileId tile_;
  std::size_t points_left_;
  std::vector<TilePoint> points_;
  std::unordered_set<std::int64_t> specks_;
  std::unordered_map<std::size_t, std::size_t> name_positions_;
  std::vector<std::string_view> names_{""};
  std::string roads_;
  JsonWriter roads_json_{roads_};
};

/// With its margin. The top and bottom rows reach to the poles, as mercator() puts those on their rim.
Box box_of_tile(TileId tile) {
  const double tiles = std::ldexp(1, tile.z), margin = static_cast<double>(kTileMargin) / kTileExtent;
  const auto corner = [&](double x, double y) {
    const double lat = std::atan(std::sinh(std::numbers::pi * (1 - 2 * y / tiles))) * 180 / std::numbers::pi;
    return fixed({y < 0 ? 90 : y > tiles ? -90 : lat, std::clamp(x / tiles * 360 - 180, -180.0, 180.0)});
  };
  return {corner(tile.x - margin, tile.y + 1 + margin), corner(tile.x + 1 + margin, tile.y - margin)};
}

/// The range of the values without the outermost hundredth at either end, nor those far from the middle half.
/// An extract cut by whole ways and relations has roads that stray a long way.
std::pair<double, double> middle_range(std::vector<double>& values) {
  std::ranges::sort(values);
  const std::size_t outliers = values.size() / 100;
  const double low = values[values.size() / 4], high = values[values.size() * 3 / 4];
  const double reach = high > low ? 1.5 * (high - low) : 360;
  return {*std::ranges::lower_bound(values, std::max(values[outliers], low - reach)),
          *std::prev(std::ranges::upper_bound(values,
                                              std::min(values[values.size() - 1 - outliers], high + reach)))};
}

}  // namespace

MapPoint mercator(LatLon point) {
  constexpr double kRim = 85.051128;
  const double lat = std::clamp(point.lat, -kRim, kRim) * std::numbers::pi / 180;
  return {point.lon / 360 + 0.5, 0.5 - std::atanh(std::sin(lat)) / (2 * std::numbers::pi)};
}

std::array<double, 4> home_view(const Graph& graph) {
  constexpr std::size_t kSamples = 2'000;
  std::vector<double> lats, lons, eastward_lons;
  for (std::size_t i = 0; i < graph.node_count(); i += graph.node_count() / kSamples + 1) {
    const LatLon point = degrees(graph.shapes.node[static_cast<NodeId>(i)]);
    lats.push_back(point.lat);
    lons.push_back(point.lon);
    eastward_lons.push_back(point.lon < 0 ? point.lon + 360 : point.lon);
  }
  const auto [south, north] = middle_range(lats);
  const auto [west, east] = middle_range(lons);
  const auto [far_west, far_east] = middle_range(eastward_lons);
  if (east - west > 180 && far_east - far_west < east - west) return {far_west, south, far_east, north};
  return {west, south, east, north};
}

const std::vector<EdgeId>& RoadTiles::main_edges() const {
  std::call_once(main_edges_found_, [&] {
    std::array<std::size_t, kFirstZoomOfClass.size()> counts{}, strides{}, seen{};
    for (const EdgeId edge : ids<EdgeId>(graph_.edge_count())) ++counts[index(class_of_edge(graph_, edge))];
    // Whole classes while they fit, then an even sample of the next.
    for (std::size_t i = 0, room = max_edges_; i < counts.size() && room > 0; ++i) {
      strides[i] = (counts[i] + room - 1) / room;
      room -= std::min(room, counts[i]);
    }
    for (const EdgeId edge : ids<EdgeId>(graph_.edge_count())) {
      const std::size_t i = index(class_of_edge(graph_, edge));
      if (strides[i] > 0 && seen[i]++ % strides[i] == 0) main_edges_.push_back(edge);
    }
  });
  return main_edges_;
}

std::vector<EdgeId> RoadTiles::edges_of(TileId tile) const {
  struct TooFull {};
  const Box box = box_of_tile(tile);
  std::vector<EdgeId> edges;
  try {
    for_each_edge_in(graph_, box, [&](EdgeId edge) {
      if (edges.size() == max_edges_) throw TooFull{};
      edges.push_back(edge);
    });
  } catch (const TooFull&) {
    const auto inside = [&](ArcId arc) { return box_holds(box, graph_.shapes.node[graph_.head(arc)]); };
    edges.clear();
    for (const EdgeId edge : main_edges()) {
      if (inside(forward_arc(edge)) || inside(backward_arc(edge))) edges.push_back(edge);
    }
  }
  return edges;
}

std::string RoadTiles::json(TileId tile) const {
  if (!graph_.has_coordinates()) throw UsageError("this graph has no coordinates, so it has no map");
  if (tile.z < 0 || tile.z > limits::kTileZoom || std::min(tile.x, tile.y) < 0 ||
      std::max(tile.x, tile.y) >= 1 << tile.z) {
    throw UsageError(fmt::format("there is no tile {}/{}/{}: z runs from 0 to {}, and x and y stay below 2^z",
                                 tile.z, tile.x, tile.y, limits::kTileZoom));
  }
  std::vector<EdgeId> edges = edges_of(tile);
  if (!graph_.has_shapes()) {
    // A plain graph gives each direction of a road an edge of its own; one line serves both.
    std::unordered_set<std::uint64_t> pairs;
    std::erase_if(edges, [&](EdgeId edge) {
      const auto [low, high] =
          std::minmax({index(graph_.tail(forward_arc(edge))), index(graph_.head(forward_arc(edge)))});
      return !pairs.insert(low << 32U | high).second;
    });
  }
  const std::vector<TileEdge> shown = edges_by_look(graph_, edges, tile.z);
  TileWriter writer(graph_, tile, max_points_);
  for (auto first = shown.begin(); first != shown.end() && !writer.full();) {
    const auto last =
        std::find_if(first, shown.end(), [&](const TileEdge& e) { return e.look != first->look; });
    for (const auto& line : join_into_lines(graph_, {first, last})) writer.add(first->look, line);
    first = last;
  }
  std::string text;
  JsonWriter json(text);
  writer.finish(json.begin_object().key("extent").integer(kTileExtent));
  const Box box = box_of_tile(tile);
  write_tile_water(json.key("water"), graph_.water, tile, box);
  write_tile_localities(json.key("localities"), graph_.localities, box);
  write_tile_numbers(json.key("numbers"), graph_, edges, box);
  json.end_object();
  return text;
}

}  // namespace ksp
