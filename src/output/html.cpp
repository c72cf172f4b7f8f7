#include "output/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <set>
#include <vector>

#include "describe/details.hpp"
#include "map/map_page.hpp"
#include "map/road_tiles.hpp"
#include "output/output_buffer.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

/// The start of the empty element in web/page.html that takes the data.
constexpr std::string_view kSavedDataTag = R"(<script id="saved" type="application/json">)";

/// Points along the lines, or else the corners of the graph. A longitude may lie outside the world, to keep a
/// line over 180° in one piece.
std::vector<MapPoint> points_to_show(const Graph& graph, std::span<const std::vector<FixedPoint>> lines) {
  constexpr double kLongestStep = 0.5 / (1 << kFullDetailZoom);
  std::vector<MapPoint> points;
  const auto near_last = [&](FixedPoint place) {
    MapPoint point = mercator(degrees(place));
    if (!points.empty()) point.x += std::round(points.back().x - point.x);
    return point;
  };
  for (const auto& line : lines) {
    points.push_back(near_last(line.front()));
    for (const FixedPoint place : line) {
      const MapPoint from = points.back(), to = near_last(place);
      const auto steps = static_cast<int>(std::ceil(std::hypot(to.x - from.x, to.y - from.y) / kLongestStep));
      for (int i = 1; i <= steps; ++i) {
        points.push_back({from.x + (to.x - from.x) * i / steps, from.y + (to.y - from.y) * i / steps});
      }
    }
  }
  if (!points.empty()) return points;
  const auto [west, south, east, north] = home_view(graph);
  return {mercator({south, west}), mercator({north, east})};
}

/// Where the routes run, or else where the waypoints are.
std::vector<std::vector<FixedPoint>> lines_to_show(const Answer& answer) {
  std::vector<std::vector<FixedPoint>> lines;
  for (const Route& route : answer.routes) geometry(answer, route, lines.emplace_back());
  if (!lines.empty()) return lines;
  for (const Place& place : answer.places) lines.push_back({fixed(*place.point)});
  return lines;
}

/// The closest zoom at which the points fit in one tile's width.
int zoom_that_fits(const std::vector<MapPoint>& points) {
  const auto [west, east] = std::ranges::minmax(points, {}, &MapPoint::x);
  const auto [north, south] = std::ranges::minmax(points, {}, &MapPoint::y);
  const double span = std::max(east.x - west.x, south.y - north.y);
  int zoom = kFullDetailZoom;
  while (zoom > 0 && std::ldexp(span, zoom) > 1) --zoom;
  return zoom;
}

/// The tiles within `reach` tiles' widths of a point.
std::set<TileId> tiles_around(const std::vector<MapPoint>& points, int zoom, double reach) {
  const int count = 1 << zoom;
  const auto tile_at = [&](double world, double offset) {
    return static_cast<int>(std::floor(world * count + offset));
  };
  std::set<TileId> tiles;
  for (const MapPoint& point : points) {
    for (int y = std::max(0, tile_at(point.y, -reach)); y <= std::min(count - 1, tile_at(point.y, reach));
         ++y) {
      for (int x = tile_at(point.x, -reach); x <= tile_at(point.x, reach); ++x) {
        tiles.insert({zoom, (x % count + count) % count, y});
      }
    }
  }
  return tiles;
}

/// A JSON object of tiles by "z/x/y": a wide area from afar, and a narrower one for each closer zoom. The
/// page enlarges a tile from further out where it lacks one.
std::string tiles_for_page(const Graph& graph, const std::vector<MapPoint>& points) {
  const int fitting = zoom_that_fits(points);
  const RoadTiles roads(graph);
  std::string text;
  JsonWriter json(text);
  json.begin_object();
  const int widest = std::max(0, fitting - 1);
  for (int zoom = widest; zoom <= kFullDetailZoom; ++zoom) {
    const std::size_t whole_zooms = text.size();
    for (const TileId tile : tiles_around(points, zoom, zoom <= fitting ? 1 : 0.75 / (zoom - fitting))) {
      json.key(fmt::format("{}/{}/{}", tile.z, tile.x, tile.y)).literal(roads.json(tile));
      if (text.size() > limits::kRoadBytesOnPage && zoom > widest) {
        text.resize(whole_zooms);
        json.end_object();
        return text;
      }
    }
  }
  json.end_object();
  return text;
}

void write_html(OutputBuffer& out, const Answer& answer, const BatchRow* /*row*/) {
  const Graph& graph = out.graph;
  check_routes_on_page(answer.routes.size());
  OutputSettings download{.ids = out.settings.ids, .unmatched_speeds = out.settings.unmatched_speeds};
  download.attributes = out.settings.attributes;
  download.links = out.settings.links;
  download.directions = out.settings.directions;
  // The cards take their badges from the attributes.
  OutputSettings shown{.ids = false, .warnings = out.settings.warnings, .attributes = graph.from_osm()};
  shown.directions = out.settings.directions ||
                     (graph.from_osm() && answer.routes.size() <= limits::kRoutesWithDirectionsOnPage);

  out.text += saved_page(graph, lines_to_show(answer), [&](JsonWriter& json) {
    const std::string_view different_kind = out.settings.choice_set ? "choice_set" : "different";
    json.key("kind").text(answer.diverse ? different_kind : "shortest");
    json.key("answer").literal(format_answer(graph, answer, shown));
    for (const Format format : {Format::geojson, Format::gpx}) {
      download.format = format;
      json.key(name_of(format)).text(format_answer(graph, answer, download));
    }
  });
}

}  // namespace

std::string saved_page(const Graph& graph, std::span<const std::vector<FixedPoint>> lines,
                       const std::function<void(JsonWriter&)>& add_members) {
  const std::string_view page = map_page();
  assert(page.find(kSavedDataTag) != std::string_view::npos);
  const std::size_t gap = page.find(kSavedDataTag) + kSavedDataTag.size();

  // The writer leaves no `<` in any text to end the script element with.
  std::string text(page.substr(0, gap));
  JsonWriter json(text);
  json.begin_object().key("graph").begin_object();
  json.key("profile").text(graph.profile ? name_of(*graph.profile) : "plain");
  json.key("kind").text(graph.from_osm() ? "osm" : "plain");
  json.key("derived_from_osm").boolean(graph.derived_from_osm);
  json.key("view").begin_array();
  for (const double side : home_view(graph)) json.literal(fmt::format("{}", side));
  json.end_array().end_object();
  add_members(json);
  json.key("tiles").literal(tiles_for_page(graph, points_to_show(graph, lines))).end_object();
  text += page.substr(gap);
  return text;
}

void check_routes_on_page(std::size_t routes) {
  if (routes <= limits::kRoutesOnPage) return;
  throw UsageError(fmt::format("a map page holds up to {} routes, not {}; ask for fewer, or for GeoJSON",
                               limits::kRoutesOnPage, routes));
}

const Writer kHtmlWriter{.body = write_html};

}  // namespace ksp
