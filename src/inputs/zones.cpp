#include "inputs/zones.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "inputs/demand_volumes.hpp"
#include "places/waypoints.hpp"
#include "text/coordinates.hpp"
#include "text/geojson_rows.hpp"
#include "text/numerals.hpp"
#include "text/rows.hpp"
#include "text/strings.hpp"
#include "text/wkt.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

enum CentroidColumn : std::uint8_t {
  kCentroidZone,
  kCentroidNode,
  kCentroidLat,
  kCentroidLon,
  kCentroidShape,
  kCentroidApproach
};

const CsvLayout& centroids_layout() {
  static const CsvLayout layout{
      .columns = {{"zone_id", {{"zoneid", "zone", "taz", "tazid", "zoneno"}, {"id", "geoid"}, {"name"}}},
                  {"node_id", {{"nodeid", "node", "centroidnode", "centroidid"}}},
                  {"lat", {{"lat", "latitude"}, {"y", "ycoord"}}},
                  {"lon", {{"lon", "lng", "long", "longitude"}, {"x", "xcoord"}}},
                  {"geometry", {{"centroid"}, {"geometry", "wkt", "geom"}}},
                  {"approach", {{"approach", "approaches"}}}},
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

RoadSide side_in(const Rows& row) {
  const auto side = side_of_approach(row.value(kCentroidApproach));
  if (!side) row.fail(kCentroidApproach, "is not curb, opposite or empty");
  return *side;
}

/// The position of the column with that very name, or else of the only one that is spelt much like it.
std::size_t position_named(const Rows& row, const std::string& name) {
  const auto& header = row.header();
  const auto is_alike = [&](const std::string& other) {
    return bare_column_name(other) == bare_column_name(name);
  };
  if (std::ranges::count(header, name) == 1) return std::ranges::find(header, name) - header.begin();
  const auto alike = std::ranges::count_if(header, is_alike);
  if (alike == 1) return std::ranges::find_if(header, is_alike) - header.begin();
  row.lines().fail_file(fmt::format("{} named {}; the columns are {:.400}",
                                    alike == 0 ? "no column is" : "several columns are", excerpt(name),
                                    list_words(header, "and")));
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
    const std::string_view id = labels.zone_name[zone];
    if (positions_.emplace(zone_key(id), zones_.size()).second)
      zones_.push_back({std::string(id), Waypoint{graph.node_label(labels.zone_node[zone])}});
  }
}

Zones::Zones(std::unique_ptr<ByteSource> centroids, const ZoneColumns& columns) : source_(centroids->name()) {
  centroids = unpacked(std::move(centroids));
  const bool json = first_mark(*centroids) == '{';
  LineReader lines(std::move(centroids), json ? limits::kNetworkDocumentBytes : limits::kLineBytes);
  if (json) {
    auto features = read_geojson_rows(lines, FeatureKind::points_or_areas);
    add_rows(features.rows, columns);
  } else {
    CsvRows rows(lines, centroids_layout());
    add_rows(rows, columns);
  }
  if (zones_.empty()) lines.fail_file("there are no zones below the header");
}

void Zones::add_rows(Rows& row, const ZoneColumns& columns) {
  row.find_columns(centroids_layout().columns);
  if (!row.has(kCentroidZone)) row.lines().fail_file("no property is named zone_id");
  // GIS programs number a layer's features as "id", beside the zones' own ids.
  const std::string key = bare_column_name(row.name_of(kCentroidZone));
  const bool plain_ids = key == "id" || key == "name";
  if (plain_ids) row.warn_of_unused({.suspects = {"*zone*", "*taz*", "*code", "geoid*"}}, warnings_);
  if (columns.approach)
    row.warn_of_unused({.suspects = {"*approach*", "side", "*curb*", "*kerb*", "bearing", "heading"}},
                       warnings_);
  const std::size_t amount_at = columns.amount ? position_named(row, *columns.amount) : kNoField;
  VolumeReader amounts(row.lines(), row.delimiter());

  std::size_t nameless = 0, without_amount = 0;
  while (row.next()) {
    if (row.value(kCentroidZone).empty()) {
      ++nameless;
      continue;
    }
    if (zones_.size() == limits::kZones)
      row.fail_row(fmt::format("more zones than the limit of {}", limits::kZones));
    Zone zone{std::string(row.id(kCentroidZone)), centroid_in(row)};
    if (columns.approach) zone.point.side = side_in(row);
    if (columns.amount && says_nothing(row.field(amount_at))) {
      ++without_amount;
    } else if (columns.amount) {
      const auto [value, fault] = amounts.read(row.field(amount_at));
      if (!fault.empty())
        row.fail_row(fmt::format("{} in column {} {}", excerpt(row.field(amount_at)),
                                 excerpt(*columns.amount), fault));
      zone.amount = value;
    }
    const auto [entry, added] = positions_.emplace(zone_key(zone.id), zones_.size());
    if (added) {
      zones_.push_back(std::move(zone));
      continue;
    }
    const Waypoint& earlier = zones_[entry->second].point;
    if (earlier.where != zone.point.where) row.fail(kCentroidZone, "already has a centroid");
    if (columns.amount || earlier.side != zone.point.side) row.fail(kCentroidZone, "is listed twice");
  }
  amounts.finish(warnings_);
  // A network's node table has nodes that are no zone's.
  if (nameless > 0 && (plain_ids || columns.amount))
    warnings_.push_back(fmt::format("{}: {} rows have no id, and were left out", source_, nameless));
  if (without_amount > 0) {
    warnings_.push_back(fmt::format("{}: {} zones have no value for {}, which counts as 0", source_,
                                    without_amount, excerpt(*columns.amount)));
  }
}

std::optional<Waypoint> Zones::find(std::string_view zone) const {
  const auto found = positions_.find(zone_key(zone));
  if (found == positions_.end()) return std::nullopt;
  Waypoint centroid = zones_[found->second].point;
  centroid.is_zone = true;
  return centroid;
}

std::shared_ptr<const Zones> zones_of(const Graph& graph,
                                      const std::optional<std::filesystem::path>& centroids) {
  return centroids ? std::make_shared<Zones>(file_bytes(*centroids)) : std::make_shared<Zones>(graph);
}

}  // namespace ksp
