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
  constexpr std::array kSides{RoadSide::curb, RoadSide::curb, RoadSide::opposite, RoadSide::either};
  if (approach.empty()) return RoadSide::either;
  const auto found = find_choice(approach, kWords);
  return found ? std::optional(kSides[*found]) : std::nullopt;
}

RoadSide parse_approach(std::string_view approach, std::string_view what) {
  if (const auto side = side_of_approach(approach)) return *side;
  throw UsageError(fmt::format("{} must be curb, opposite or empty, not '{:.80}'", what, approach));
}

void set_sides(std::span<Waypoint> points, std::span<const RoadSide> sides, std::string_view what) {
  if (sides.empty()) return;
  if (sides.size() != 1 && sides.size() != points.size()) {
    throw UsageError(fmt::format("{} has {} values for {} points; give one for each, or one for all", what,
                                 sides.size(), points.size()));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i].side != RoadSide::either)
      throw UsageError(fmt::format("{} cannot be given for points that have one of their own", what));
    points[i].side = sides[sides.size() == 1 ? 0 : i];
  }
}

void set_approaches(std::span<Waypoint> points, std::span<const std::string> approaches,
                    std::string_view what) {
  std::vector<RoadSide> sides;
  sides.reserve(approaches.size());
  for (const std::string& approach : approaches) sides.push_back(parse_approach(approach, what));
  set_sides(points, sides, what);
}

}  // namespace ksp
