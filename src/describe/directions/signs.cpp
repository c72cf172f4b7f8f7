#include "describe/directions/signs.hpp"

#include <algorithm>
#include <array>

#include "graph/spatial_index.hpp"
#include "text/strings.hpp"

namespace ksp::directions {
namespace {

constexpr std::size_t kMostLanes = 16;

Direction arrow_direction(std::string_view arrow, bool keeps_left) {
  constexpr std::array<std::string_view, 8> kArrows{"reverse", "sharp_right", "right", "slight_right",
                                                    "through", "slight_left", "left",  "sharp_left"};
  const auto* found = std::ranges::find(kArrows, arrow);
  if (found == kArrows.begin()) return keeps_left ? Direction::sharp_right : Direction::sharp_left;
  return found != kArrows.end() ? static_cast<Direction>(found - kArrows.begin()) : Direction::straight;
}

/// Steps to the left of straight on; negative to the right.
int leftness(Direction direction) {
  return static_cast<int>(direction) - static_cast<int>(Direction::straight);
}

/// How badly an arrow fits a turn. An arrow to its side fits better than one straight on, and one to the
/// other side does not fit.
std::optional<int> misfit(Direction arrow, Direction turn, bool runs_on) {
  constexpr int kAnyToItsSide = 3;
  const int apart = std::abs(leftness(arrow) - leftness(turn));
  if (arrow == Direction::straight && turn != arrow) {
    if (apart > 1) return std::nullopt;
    return runs_on ? 1 : kAnyToItsSide + 1;
  }
  if (turn == Direction::straight) return apart == 0 ? std::optional(0) : std::nullopt;
  return leftness(arrow) * leftness(turn) > 0 ? std::optional(2 * apart - (apart > 1 ? 1 : 0)) : std::nullopt;
}

std::vector<Lane> lanes_of(std::string_view markings, Direction turn, bool runs_on, bool keeps_left) {
  const std::vector<std::string_view> marked = split_at(markings, '|');
  if (marked.size() > kMostLanes) return {};
  if (turn == Direction::uturn) turn = arrow_direction("reverse", keeps_left);
  std::vector<Lane> lanes(marked.size());
  std::vector<std::optional<int>> misfits(marked.size());
  std::optional<int> least;
  for (std::size_t i = 0; i < marked.size(); ++i) {
    for (const std::string_view part : split_at(marked[i], ';')) {
      const std::string_view arrow = trimmed(part);
      const Direction direction = arrow_direction(arrow, keeps_left);
      const bool is_blank = direction == Direction::straight && arrow != "through";
      lanes[i].indications.push_back(
          is_blank ? "none" : direction_name(arrow == "reverse" ? Direction::uturn : direction));
      const auto own = misfit(direction, turn, runs_on);
      if (own && (!misfits[i] || *own < *misfits[i])) misfits[i] = own;
      if (own && (!least || *own < *least)) least = own;
    }
  }
  if (!least) return {};
  for (std::size_t i = 0; i < lanes.size(); ++i) lanes[i].valid = misfits[i] == least;
  return lanes;
}

double bearing_of_segment(const Graph& graph, ArcId arc, std::size_t segment) {
  return bearing(degrees(graph.shape_node(arc, segment).point),
                 degrees(graph.shape_node(arc, segment + 1).point));
}

}  // namespace

Sign sign_at(const Graph& graph, const Junction& junction, Turn turn) {
  const Signs& signs = graph.signs;
  Sign sign;
  if (const auto onto = position_in_sorted(signs.arc, junction.onto().arc)) {
    sign.destinations = signs.text[signs.destinations[*onto]];
    // A slip road's numbers are those of the exit at its start.
    if (junction.from().street.is_fast()) sign.exits = signs.text[signs.exits[*onto]];
  }
  const ArcId arriving = opposite(junction.from().arc);
  const auto from = position_in_sorted(signs.arc, arriving);
  const std::string_view markings = from ? signs.text[signs.lanes[*from]] : std::string_view();
  // Arrows speak of the end of their way.
  const auto is_same_way = [&](const Branch& branch) {
    return &branch != &junction.from() && graph.way(branch.arc) == graph.way(arriving);
  };
  if (markings.empty() || std::ranges::any_of(junction.branches, is_same_way)) return sign;
  const bool runs_on = turn.move == Move::fork && direction_of(junction.onto().angle) == Direction::straight;
  sign.lanes = lanes_of(markings, turn.direction, runs_on, graph.keeps_left());
  return sign;
}

std::string_view street_beside(const Graph& graph, ArcId arc) {
  constexpr double kBesideM = 20, kParallelAngle = 25;
  const std::size_t middle = (graph.shape_size(arc) - 2) / 2;
  const LatLon point = between(degrees(graph.shape_node(arc, middle).point),
                               degrees(graph.shape_node(arc, middle + 1).point), 0.5);
  const double heading = bearing_of_segment(graph, arc, middle);
  NearestSegments nearest(graph, point);
  for (auto near = nearest.next(); near && distance_m(point, near->point) <= kBesideM;
       near = nearest.next()) {
    const ArcId other = forward_arc(near->edge);
    const WayId way = graph.way(other);
    if (graph.name(way).empty() || graph.labels.way_class[way] > RoadClass::residential) continue;
    const double apart = std::abs(wrap_degrees(bearing_of_segment(graph, other, near->segment) - heading));
    if (std::min(apart, 180 - apart) <= kParallelAngle) return graph.name(way);
  }
  return {};
}

}  // namespace ksp::directions
