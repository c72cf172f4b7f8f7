#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "import/added/added_roads.hpp"
#include "import/added/joins.hpp"
#include "profiles/lanes.hpp"
#include "text/strings.hpp"
#include "text/wkt.hpp"

namespace ksp {
namespace {

using osm::Extract;

std::string way_words(const Extract::Way& way) {
  const std::string& name = way.name.empty() ? way.ref : way.name;
  return name.empty() ? fmt::format("way {}", way.id) : fmt::format("way {} {}", way.id, excerpt(name));
}

std::vector<osm::Tag> tags_in(const Rows& row) {
  std::vector<osm::Tag> tags;
  for (std::size_t i = 0; i < row.header().size(); ++i) {
    std::string_view value = row.field(i);
    if (value == "true") value = "yes";
    if (value == "false") value = "no";
    if (!value.empty()) tags.push_back({row.header()[i], value});
  }
  return tags;
}

std::vector<PlaneLine> lines_in_degrees(const Rows& row, std::string_view geometry) {
  const auto parts = parse_wkt_lines(geometry);
  if (!parts || parts->empty()) row.fail_row("the feature has no line of two points or more");
  for (const PlaneLine& part : *parts) {
    if (!std::ranges::all_of(part, [](PlanePoint point) { return on_earth({point.y, point.x}); }))
      row.fail_row("the coordinates are not a longitude and a latitude in degrees");
  }
  return *parts;
}

class OsmRoadAdder {
 public:
  OsmRoadAdder(Extract& extract, std::vector<std::string>& notes)
      : extract_(extract),
        notes_(notes),
        next_way_id_(std::min<std::int64_t>(0, extract.ways.front().id) - 1),
        next_node_id_(std::min<std::int64_t>(0, extract.node_ids.empty() ? 0 : extract.node_ids.front()) -
                      1) {}

  void add(Rows& rows) {
    while (rows.next()) read_feature(rows);
    find_nearby_ways();
    std::size_t nodes = extract_.nodes.size();
    join_ends(added_lines_, nearby_lines_, nodes, notes_);
    position_of_new_.resize(nodes - first_new_node_, kNo<NodeId>);
    for (std::size_t i = 0; i < nearby_ways_.size(); ++i) give_nodes(*nearby_ways_[i], nearby_lines_[i]);
    for (std::size_t i = 0; i < added_ways_.size(); ++i) give_nodes(added_ways_[i], added_lines_[i]);
    extract_.ways.insert(extract_.ways.begin(), added_ways_.rbegin(), added_ways_.rend());
  }

 private:
  void read_feature(const Rows& row) {
    const std::vector<osm::Tag> stored = tags_in(row);
    const osm::Tags tags(stored);
    const std::string where = row.lines().where(row.line());
    const osm::WayVerdict verdict = extract_.rule_book.read_way(tags);
    for (const PlaneLine& part : lines_in_degrees(row, tags["geometry"])) {
      // Every profile gives a line the same id.
      const std::int64_t id = next_way_id_--;
      if (const auto* unused = std::get_if<osm::Unused>(&verdict)) {
        if (*unused == osm::Unused::not_a_road || *unused == osm::Unused::unbuilt)
          row.fail_row(R"(the line needs the tags of an open road, such as "highway": "primary")");
        notes_.push_back(fmt::format("{}: the road is not for the {} profile, and was not added", where,
                                     name_of(extract_.profile)));
        continue;
      }
      Extract::Way way{.id = id,
                       .rules = std::get<osm::WayRules>(verdict),
                       .name = std::string(tags["name"]),
                       .ref = std::string(tags["ref"])};
      way.half_lanes = osm::half_lanes(tags, way.rules);
      way.signs = osm::signs_of(tags);
      if (way.rules.rule != kNo<RuleId> && part.front().y < 0)
        way.rules.rule = extract_.rule_book.in_the_south(way.rules.rule);
      RoadLine line{.words = way_words(way), .where = where};
      for (const PlanePoint point : part) line.points.push_back({fixed({point.y, point.x})});
      added_ways_.push_back(std::move(way));
      added_lines_.push_back(std::move(line));
    }
  }

  void find_nearby_ways() {
    const LooseEnds ends(added_lines_);
    const auto& nodes = extract_.nodes;
    const auto is_near = [&](std::uint32_t a, std::uint32_t b) {
      return ends.may_reach(nodes[a].point, nodes[b].point);
    };
    for (Extract::Way& way : extract_.ways) {
      const auto own = extract_.nodes_of(way);
      if (way.rules.road_class == RoadClass::ferry || way.rules.is_only_seen() ||
          std::ranges::adjacent_find(own, is_near) == own.end())
        continue;
      RoadLine line{.words = way_words(way)};
      for (const std::uint32_t node : own)
        line.points.push_back({nodes[node].point, NodeId{node}, nodes[node].present()});
      nearby_ways_.push_back(&way);
      nearby_lines_.push_back(std::move(line));
    }
  }

  NodeId add_node(FixedPoint point) {
    extract_.node_ids.push_back(next_node_id_--);
    extract_.nodes.push_back({.point = point, .seen = Extract::Node::Seen::bare});
    return static_cast<NodeId>(extract_.nodes.size() - 1);
  }

  NodeId node_of(const LinePoint& point) {
    if (point.node == kNo<NodeId>) return add_node(point.point);
    if (index(point.node) < first_new_node_) return point.node;
    NodeId& position = position_of_new_[index(point.node) - first_new_node_];
    if (position == kNo<NodeId>) position = add_node(point.point);
    return position;
  }

  void give_nodes(Extract::Way& way, const RoadLine& line) {
    way.first_node = static_cast<std::uint32_t>(extract_.way_nodes.size());
    way.node_count = static_cast<std::uint32_t>(line.points.size());
    for (const LinePoint& point : line.points)
      extract_.way_nodes.push_back(static_cast<std::uint32_t>(node_of(point)));
  }

  Extract& extract_;
  std::vector<std::string>& notes_;
  std::int64_t next_way_id_, next_node_id_;
  const std::size_t first_new_node_ = extract_.nodes.size();
  /// In the extract, of the nodes that joining has made.
  std::vector<NodeId> position_of_new_;
  std::vector<Extract::Way> added_ways_;
  std::vector<Extract::Way*> nearby_ways_;
  /// One for each of those ways.
  std::vector<RoadLine> added_lines_, nearby_lines_;
};

}  // namespace

void add_osm_roads(const std::filesystem::path& file, osm::Extract& extract,
                   std::vector<std::string>& notes) {
  AddedFile added(file);
  OsmRoadAdder(extract, notes).add(added.features.rows);
}

}  // namespace ksp
