#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/id_list.hpp"
#include "import/plain/node_index.hpp"
#include "text/coordinates.hpp"
#include "text/geojson_rows.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

enum NodeFileColumn : std::uint8_t {
  kNodeFileId,
  kNodeFileLon,
  kNodeFileLat,
  kNodeFileShape,
  kNodeFileZone,
  kNodeFileType,
  kNodeFileCentroid
};

const CsvLayout& node_file_layout() {
  static const CsvLayout layout{
      .columns = {{"id", {{"nodeid", "node", "vertexid", "vertex"}, {"id"}, {"osmid", "vid", "n"}, {"name"}}},
                  {"lon", {{"lon", "lng", "long", "longitude"}, {"x", "xcoord", "xcoordinate"}}},
                  {"lat", {{"lat", "latitude"}, {"y", "ycoord", "ycoordinate"}}},
                  {"geometry", {{"geometry"}, {"wkt", "geom"}}},
                  {"zone_id", {{"zoneid"}}},
                  {"node_type", {{"nodetype"}}},
                  {"is_centroid", {{"iscentroid"}}}},
      .needs = {{kNodeFileId, kNodeFileLat, kNodeFileLon}, {kNodeFileId, kNodeFileShape}}};
  return layout;
}

bool is_centroid(const Rows& row) {
  return lower_case(row.value(kNodeFileType)) == "centroid" ||
         (row.has(kNodeFileCentroid) && parse_truth(row.value(kNodeFileCentroid)) == true);
}

/// Matches a file's points with a network's nodes.
class NodePlacer {
 public:
  NodePlacer(const LineReader& lines, PlainImport& result)
      : lines_(lines), result_(result), points_(result.network.node_count()), placed_(points_.size()) {}

  void place(std::string_view id, PlanePoint point, std::size_t line) {
    const auto node = node_with_id(result_.network, id);
    if (!node) {
      ++strangers_;
      return;
    }
    constexpr double kSamePlace = 1e-7;
    const PlanePoint before = std::exchange(points_[index(*node)], point);
    if (placed_[index(*node)] &&
        std::max(std::abs(before.x - point.x), std::abs(before.y - point.y)) > kSamePlace) {
      throw InputError(
          fmt::format("{}: node {} is listed again, at another place", lines_.where(line), excerpt(id)));
    }
    placed_[index(*node)] = true;
    if (off_earth_.empty() && !on_earth({point.y, point.x})) {
      off_earth_ = fmt::format("{}: the coordinates are not degrees, and were left out: {}",
                               lines_.where(line), why_not_on_earth({point.y, point.x}));
    }
  }

  void finish(NodeRows need) {
    const auto missing = std::count(placed_.begin(), placed_.end(), false);
    if (missing == 0) {
      result_.survey.nodes = std::move(points_);
      if (need == NodeRows::optional) return;
      result_.notes.push_back(
          fmt::format("coordinates are from {}{}", lines_.name(),
                      strangers_ == 0 ? "" : fmt::format("; the graph lacks {} of its nodes", strangers_)));
      return;
    }
    const PlainNetwork& network = result_.network;
    const auto first = std::find(placed_.begin(), placed_.end(), false) - placed_.begin();
    const auto id =
        network.node_ids.empty() ? network.node_names[first] : std::to_string(network.node_ids[first]);
    const auto cause = fmt::format("no coordinates for {} of the graph's {} nodes, the first being {}",
                                   missing, placed_.size(), excerpt(id));
    if (need == NodeRows::required && off_earth_.empty()) lines_.fail_file(cause);
    result_.notes.push_back(off_earth_.empty() ? cause : off_earth_);
  }

 private:
  const LineReader& lines_;
  PlainImport& result_;
  std::vector<PlanePoint> points_;
  std::vector<bool> placed_;
  std::size_t strangers_ = 0;
  std::string off_earth_;
};

/// Chooses the node that stands for each zone: one whose type is centroid, else the one with the zone's own
/// id, else the first.
class ZoneChooser {
 public:
  explicit ZoneChooser(PlainImport& result) : result_(result) {}

  void offer(const Rows& row) {
    const auto number = id_number(row.value(kNodeFileZone));
    const std::string zone = number ? std::to_string(*number) : std::string(row.value(kNodeFileZone));
    const auto node = node_with_id(result_.network, row.text(kNodeFileId));
    if (zone.empty() || !node) return;
    const Choice offered{*node, is_centroid(row) ? 2 : node_with_id(result_.network, zone) == node ? 1 : 0};
    const auto [choice, added] = choices_.try_emplace(zone, offered);
    if (offered.claim > choice->second.claim) choice->second = offered;
    if (!added && choice->second.claim < 2) shared_ = true;
  }

  void finish() {
    for (const auto& [zone, choice] : choices_) result_.network.zones.push_back({zone, choice.node});
    if (choices_.empty()) return;
    result_.notes.push_back(fmt::format(
        "the nodes name {} zones{}", choices_.size(),
        shared_
            ? "; a zone of several nodes is at its centroid, or else the node with its id, or else its first"
            : ""));
  }

 private:
  struct Choice {
    NodeId node{};
    int claim = 0;
  };

  PlainImport& result_;
  std::map<std::string, Choice> choices_;
  bool shared_ = false;
};

enum class NodeFileKind : std::uint8_t { dimacs, tntp, table };

/// Leaves the reader at the first line that the kind's own reader needs.
NodeFileKind sniff_node_file(LineReader& lines, bool x_then_y) {
  std::vector<std::string_view> words;
  auto kind = NodeFileKind::table;
  std::size_t before = 0;
  lines.hold();
  while (const auto line = lines.held_enough() ? std::nullopt : lines.next()) {
    split_words(*line, words);
    const auto numbers = std::ranges::count_if(words, [](auto word) { return parse_real(word).has_value(); });
    const bool dimacs = words.size() == 4 && numbers == 3 && lower_case(words[0]) == "v";
    if (dimacs || (x_then_y && numbers >= 3 && parse_whole(words[0]))) {
      kind = dimacs ? NodeFileKind::dimacs : NodeFileKind::tntp;
      before = lines.line() - 1;
      break;
    }
    // TNTP's own header says nothing new, and its files mix tabs and spaces as no table does.
    const bool customary =
        x_then_y && words.size() == 3 && lower_case(words[1]) == "x" && lower_case(words[2]) == "y";
    if (!customary && CsvReader::is_header(*line, node_file_layout()) && !line->starts_with("c ")) break;
  }
  lines.rewind();
  while (lines.line() < before) lines.next();
  return kind;
}

void place_listed_nodes(LineReader& lines, bool dimacs, NodePlacer& placer) {
  std::vector<std::string_view> words;
  std::optional<bool> millionths;
  while (const auto line = lines.next()) {
    split_words(*line, words);
    if (words.empty() || std::string_view("cC#%~`").find(words[0][0]) != std::string_view::npos) continue;
    const std::size_t id = dimacs ? 1 : 0;
    const bool fits = dimacs ? words.size() == 4 && (words[0] == "v" || words[0] == "V") : words.size() >= 3;
    const auto x = fits ? parse_real(words[id + 1]) : std::nullopt;
    const auto y = fits ? parse_real(words[id + 2]) : std::nullopt;
    if (!x || !y)
      lines.fail(fmt::format("expected \"{}NODE X Y\", but found {}", dimacs ? "v " : "", excerpt(*line)));
    // DIMACS has whole millionths of a degree, but some files in its form have degrees with decimals.
    if (!millionths)
      millionths = dimacs && (!on_earth({*y, *x}) || line->find_first_of(".,") == std::string_view::npos);
    const LatLon scaled{*y / 1e6, *x / 1e6};
    const LatLon point = *millionths && on_earth(scaled) ? scaled : LatLon{*y, *x};
    placer.place(words[id], {point.lon, point.lat}, lines.line());
  }
}

/// Nothing if the row has none.
std::optional<PlanePoint> node_point_in(const Rows& row) {
  if (row.value(kNodeFileLat).empty() && row.value(kNodeFileLon).empty()) {
    if (row.value(kNodeFileShape).empty()) return std::nullopt;
    const auto point = parse_wkt_point(row.value(kNodeFileShape));
    if (!point) row.fail(kNodeFileShape, "is not of the form POINT (X Y)");
    return point;
  }
  const auto lat = parse_degrees(row.text(kNodeFileLat), Axis::latitude);
  if (!lat) row.fail(kNodeFileLat, "is not a latitude");
  const auto lon = parse_degrees(row.text(kNodeFileLon), Axis::longitude);
  if (!lon) row.fail(kNodeFileLon, "is not a longitude");
  return PlanePoint{*lon, *lat};
}

void place_node_rows(Rows& row, NodeRows need, PlainImport& result) {
  NodePlacer placer(row.lines(), result);
  ZoneChooser zones(result);
  while (row.next()) {
    const auto point = node_point_in(row);
    if (point) placer.place(row.text(kNodeFileId), *point, row.line());
    if (row.has(kNodeFileZone)) zones.offer(row);
    const auto centroid =
        is_centroid(row) ? node_with_id(result.network, row.text(kNodeFileId)) : std::nullopt;
    if (centroid) result.survey.centroids.push_back(*centroid);
  }
  placer.finish(need);
  zones.finish();
  row.warn_of_unused(
      {.suspects = {"*zone*", "*taz*", "*centroid*", "*through*", "*thru*", "*penalt*", "*delay*"}},
      result.notes);
}

void read_geojson_nodes(LineReader& lines, PlainImport& result) {
  FeatureRows features = read_geojson_rows(lines, FeatureKind::points);
  Rows& rows = features.rows;
  rows.find_columns(node_file_layout().columns);
  if (!rows.has(kNodeFileId)) lines.fail_file("the points have no property named id or node_id");
  // Such properties may be left from before the layer was projected anew.
  rows.ignore(kNodeFileLat);
  rows.ignore(kNodeFileLon);
  if (!features.crs.empty()) result.survey.units.coordinates = coordinates_of_crs(features.crs);
  place_node_rows(rows, NodeRows::required, result);
}

}  // namespace

void read_node_rows(Rows& rows, NodeRows need, PlainImport& result) {
  rows.find_columns(node_file_layout().columns);
  if (!rows.has(kNodeFileLat) || !rows.has(kNodeFileLon)) {
    rows.ignore(kNodeFileLat);
    rows.ignore(kNodeFileLon);
    if (!rows.has(kNodeFileShape)) return;
  }
  if (rows.has(kNodeFileId)) place_node_rows(rows, need, result);
}

void read_node_file(std::unique_ptr<ByteSource> source, bool x_then_y, PlainImport& result) {
  PlainFile file(std::move(source));
  LineReader& lines = file.lines;
  if (file.format == PlainFormat::geojson) return read_geojson_nodes(lines, result);
  const auto kind = sniff_node_file(lines, x_then_y);
  if (kind == NodeFileKind::table) {
    CsvRows rows(lines, node_file_layout());
    return read_node_rows(rows, NodeRows::required, result);
  }
  NodePlacer placer(lines, result);
  place_listed_nodes(lines, kind == NodeFileKind::dimacs, placer);
  placer.finish(NodeRows::required);
}

}  // namespace ksp
