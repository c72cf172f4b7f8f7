#include "inputs/zones.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <utility>

#include "text/coordinates.hpp"
#include "text/geojson_rows.hpp"
#include "text/numerals.hpp"
#include "text/rows.hpp"
#include "text/strings.hpp"
#include "text/wkt.hpp"

namespace ksp {
namespace {

enum CentroidColumn : std::uint8_t {
  kCentroidZone,
  kCentroidNode,
  kCentroidLat,
  kCentroidLon,
  kCentroidShape
};

const CsvLayout& centroids_layout() {
  static const CsvLayout layout{
      .columns = {{"zone_id", {{"zoneid", "zone", "taz", "tazid", "zoneno"}, {"id", "geoid"}, {"name"}}},
                  {"node_id", {{"nodeid", "node", "centroidnode", "centroidid"}}},
                  {"lat", {{"lat", "latitude"}, {"y", "ycoord"}}},
                  {"lon", {{"lon", "lng", "long", "longitude"}, {"x", "xcoord"}}},
                  {"geometry", {{"centroid"}, {"geometry", "wkt", "geom"}}}},
      .needs = {{kCentroidZone, kCentroidNode},
                {kCentroidZone, kCentroidLat, kCentroidLon},
                {kCentroidZone, kCentroidShape}}};
  return layout;
}

Waypoint centroid_in(const Rows& row) {
  if (!row.value(kCentroidNode).empty()) return {std::string(row.id(kCentroidNode))};
  LatLon point;
  if (row.has(kCentroidLat) && row.has(kCentroidLon)) {
    const auto lat = parse_degrees(row.text(kCentroidLat), Axis::latitude);
    if (!lat) row.fail(kCentroidLat, "is not a latitude");
    const auto lon = parse_degrees(row.text(kCentroidLon), Axis::longitude);
    if (!lon) row.fail(kCentroidLon, "is not a longitude");
    point = {*lat, *lon};
  } else {
    if (!row.has(kCentroidShape)) row.fail(kCentroidNode, "is not a node");
    const auto shape = parse_wkt_place(row.text(kCentroidShape));
    if (!shape) row.fail(kCentroidShape, "is neither a point nor a polygon with an area");
    point = {shape->y, shape->x};
  }
  if (!on_earth(point)) row.fail_row(why_not_on_earth(point));
  return {point};
}

}  // namespace

std::string zone_key(std::string_view zone) {
  // "12e3" may well be a name.
  const auto number = zone.find_first_of("eE ") == std::string_view::npos ? parse_whole(zone) : std::nullopt;
  return number ? std::to_string(*number) : std::string(zone);
}

Zones::Zones(const Graph& graph) : source_("the network") {
  const Labels& labels = graph.labels;
  for (std::size_t zone = 0; zone < labels.zone_node.size(); ++zone) {
    centroids_.emplace(zone_key(labels.zone_name[zone]), Waypoint{graph.node_label(labels.zone_node[zone])});
  }
}

Zones::Zones(std::unique_ptr<ByteSource> centroids) : source_(centroids->name()) {
  centroids = unpacked(std::move(centroids));
  const bool json = first_mark(*centroids) == '{';
  LineReader lines(std::move(centroids), json ? limits::kNetworkDocumentBytes : limits::kLineBytes);
  const auto add_all = [&](Rows&& row) {
    row.find_columns(centroids_layout().columns);
    if (!row.has(kCentroidZone)) lines.fail_file("no property is named zone_id");
    // GIS programs number a layer's features as "id", beside the zones' own ids.
    const std::string key = bare_column_name(row.name_of(kCentroidZone));
    if (key == "id" || key == "name")
      row.warn_of_unused({.suspects = {"*zone*", "*taz*", "*code", "geoid*"}}, warnings_);
    while (row.next()) {
      // A network's node table has nodes that are no zone's.
      if (row.value(kCentroidZone).empty()) continue;
      if (centroids_.size() == limits::kZones) {
        row.fail_row(fmt::format("more zones than the limit of {}", limits::kZones));
      }
      const Waypoint centroid = centroid_in(row);
      const auto [entry, added] = centroids_.emplace(zone_key(row.id(kCentroidZone)), centroid);
      if (!added && entry->second.where != centroid.where) row.fail(kCentroidZone, "already has a centroid");
    }
  };
  if (json) {
    add_all(read_geojson_rows(lines, FeatureKind::points_or_areas).rows);
  } else {
    add_all(CsvRows(lines, centroids_layout()));
  }
  if (centroids_.empty()) lines.fail_file("there are no zones below the header");
}

std::optional<Waypoint> Zones::find(std::string_view zone) const {
  const auto found = centroids_.find(zone_key(zone));
  if (found == centroids_.end()) return std::nullopt;
  Waypoint centroid = found->second;
  centroid.is_zone = true;
  return centroid;
}

std::shared_ptr<const Zones> zones_of(const Graph& graph,
                                      const std::optional<std::filesystem::path>& centroids) {
  return centroids ? std::make_shared<Zones>(file_bytes(*centroids)) : std::make_shared<Zones>(graph);
}

}  // namespace ksp
