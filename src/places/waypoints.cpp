#include "places/waypoints.hpp"

#include <fmt/core.h>

#include <array>
#include <memory>
#include <string>

#include "base/error.hpp"
#include "text/choices.hpp"
#include "text/coordinates.hpp"
#include "text/map_links.hpp"

namespace ksp {

Waypoint typed_waypoint(std::string_view what, std::string_view text) {
  if (reads_as_name(text)) return {.where = std::string(text), .text_is = PointText::name};
  try {
    return {.where = parse_lat_lon(text)};
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", what, error.what()));
  }
}

Waypoint looked_up(Waypoint point, const Gazetteer& gazetteer) {
  if (point.text_is == PointText::node) return point;
  const std::string text = std::get<std::string>(point.where);
  const Graph& graph = gazetteer.graph();
  const bool may_be_node = point.text_is == PointText::node_or_name;
  point.text_is = PointText::node;
  if (may_be_node && graph.find_node(text)) return point;
  if (may_be_node && graph.has_coordinates() && is_link(text)) return {.where = parse_lat_lon(text)};
  if (may_be_node && !(gazetteer.has_names() && reads_as_name(text))) return point;
  try {
    point.name = std::make_shared<const NameMatch>(gazetteer.find(text));
  } catch (const UsageError&) {
    // Where nodes have names too, the text is as likely one of those, and the router says that it is missing.
    if (may_be_node && graph.labels.node_name.size() > 0) return point;
    throw;
  }
  point.where = degrees(point.name->taken.point);
  return point;
}

std::optional<RoadSide> side_of_approach(std::string_view approach) {
  constexpr std::array<std::string_view, 4> kWords{"curb", "kerb", "opposite", "unrestricted"};
  constexpr std::array kSides{RoadSide::right, RoadSide::right, RoadSide::left, RoadSide::either};
  if (approach.empty()) return RoadSide::either;
  const auto found = find_choice(approach, kWords);
  return found ? std::optional(kSides[*found]) : std::nullopt;
}

void mirror_sides(std::span<Waypoint> points) {
  for (Waypoint& point : points) {
    if (point.side != RoadSide::either)
      point.side = point.side == RoadSide::left ? RoadSide::right : RoadSide::left;
  }
}

}  // namespace ksp
