#include "describe/directions/junction.hpp"

#include <algorithm>
#include <string>

namespace ksp::directions {
namespace {

/// Mappers often bend a road's last few metres to meet a junction, so its direction is taken further out.
constexpr double kSightM = 20;

double bearing_from_junction(const Graph& graph, ArcId arc) {
  const LatLon start = degrees(graph.shape_node(arc, 0).point);
  LatLon reached = start;
  double left_m = kSightM;
  for (std::size_t i = 1, size = graph.shape_size(arc); i < size; ++i) {
    const LatLon next = degrees(graph.shape_node(arc, i).point);
    const double length_m = distance_m(reached, next);
    if (length_m >= left_m) return bearing(start, between(reached, next, left_m / length_m));
    left_m -= length_m;
    reached = next;
  }
  return bearing(start, reached);
}

/// A ref may list several numbers: "A 1;IC 2". Mappers write one number as "A 1", "A1" and "A-1".
std::vector<std::string> road_numbers_in(std::string_view ref) {
  std::vector<std::string> numbers(1);
  for (const char letter : ref) {
    if (letter == ';') {
      numbers.emplace_back();
    } else if (letter != ' ' && letter != '-') {
      numbers.back() += letter;
    }
  }
  return numbers;
}

bool share_a_ref(std::string_view some, std::string_view others) {
  if (some.empty() || others.empty()) return false;
  if (some == others) return true;
  const auto ours = road_numbers_in(some);
  return std::ranges::find_first_of(ours, road_numbers_in(others)) != ours.end();
}

}  // namespace

Street::Street(const Weights& weights, ArcId arc) {
  const Graph& graph = weights.graph();
  const WayId way = graph.way(arc);
  name = graph.name(way);
  ref = graph.ref(way);
  road_class = graph.labels.way_class[way];
  flags = graph.labels.way_flags[way];
  pushed = weights.figures().pushed[arc];
}

std::string_view mode_name(const Graph& graph, const Street& street) {
  if (street.is_ferry()) return "ferry";
  if (street.pushed) return "pushing bike";
  if (graph.profile == Profile::bike) return "cycling";
  return graph.profile == Profile::foot ? "walking" : "driving";
}

bool Street::same_as(const Street& other) const {
  if (!name.empty() && name == other.name) return true;
  // On a highway people follow the number, whatever its bridges and tunnels are called.
  const bool by_number = name.empty() || other.name.empty() || (is_highway() && other.is_highway());
  return by_number && shares_a_number(other);
}

bool Street::shares_a_number(const Street& other) const { return share_a_ref(ref, other.ref); }

Junction::Junction(const Weights& weights, ArcId arriving, ArcId leaving)
    : point(weights.graph().shape_node(leaving, 0).point) {
  const Graph& graph = weights.graph();
  graph.for_each_arc(graph.tail(leaving), [&](ArcId arc) {
    branches.push_back({arc, Street(weights, arc), bearing_from_junction(graph, arc)});
  });
  std::ranges::sort(branches, {}, [](const Branch& branch) { return std::pair(branch.bearing, branch.arc); });
  const auto position = [&](ArcId arc) {
    return std::ranges::find(branches, arc, &Branch::arc) - branches.begin();
  };
  in = position(opposite(arriving));
  out = position(leaving);
  branches[in].street = Street(weights, arriving);
  if (in == out) branches[out].street = Street(weights, leaving);
  for (Branch& branch : branches) branch.angle = wrap_degrees(branch.bearing - from().bearing - 180);

  // By the clock, a route may drive a road that is shut under these weights.
  const bool knows_turns = weights.permits(arriving);
  for (Branch& branch : branches) {
    if (&branch == &onto()) {
      branch.enterable = true;
    } else if (knows_turns) {
      branch.enterable = weights.transition_into(graph.fresh_state(arriving), branch.arc).has_value();
    } else {
      branch.enterable = weights.permits(branch.arc) && &branch != &from();
    }
    const bool is_for_others =
        !weights.permits(branch.arc) &&
        (graph.may_be_open(branch.arc) || position_in_sorted(graph.signs.for_cars_only, branch.arc));
    branch.inviting = branch.enterable || (is_for_others && &branch != &from());
  }
  is_mini_roundabout =
      graph.profile != Profile::foot && position_in_sorted(graph.signs.mini_roundabouts, graph.tail(leaving));
}

}  // namespace ksp::directions
