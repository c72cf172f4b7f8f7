#include "ranking/different/out_and_back.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace ksp {
namespace {

/// The two ends of an excursion lie at most this far apart, and the way between them is this many times
/// longer.
constexpr double kWidestGapM = 200, kLeastWinding = 6;
constexpr double kMetresPerDegreeOfLatitude = kEarthRadiusM * std::numbers::pi / 180;

/// The junction at the end of one of a path's transitions.
struct Milestone {
  /// In metres from the first.
  double east, north;
  /// From the start, along the path.
  double metres;
  Cost cost;
};

std::vector<Milestone> milestones_of(const Graph& graph, std::span<const Transition> transitions) {
  const auto point_after = [&](const Transition& transition) {
    const bool drives = transition.arc != kNo<ArcId>;
    const NodeId node = drives ? graph.head(transition.arc) : graph.tail(graph.states.arc[transition.state]);
    return degrees(graph.shapes.node[node]);
  };
  const LatLon first = point_after(transitions.front());
  const double east_scale = std::cos(first.lat * std::numbers::pi / 180);
  std::vector<Milestone> milestones;
  milestones.reserve(transitions.size());
  Milestone last{};
  for (const Transition& transition : transitions) {
    const LatLon point = point_after(transition);
    last.east = wrap_degrees(point.lon - first.lon) * east_scale * kMetresPerDegreeOfLatitude;
    last.north = (point.lat - first.lat) * kMetresPerDegreeOfLatitude;
    if (transition.arc != kNo<ArcId>) last.metres += metres(graph.length(transition.arc));
    last.cost += transition.cost;
    milestones.push_back(last);
  }
  return milestones;
}

/// The rectangle that holds all places within the widest gap of some milestones.
struct Surroundings {
  explicit Surroundings(std::span<const Milestone> run) {
    for (const Milestone& milestone : run) {
      west = std::min(west, milestone.east - kWidestGapM);
      east = std::max(east, milestone.east + kWidestGapM);
      south = std::min(south, milestone.north - kWidestGapM);
      north = std::max(north, milestone.north + kWidestGapM);
    }
  }
  bool hold(const Milestone& other) const {
    return west <= other.east && other.east <= east && south <= other.north && other.north <= north;
  }

  double west = HUGE_VAL, east = -HUGE_VAL, south = HUGE_VAL, north = -HUGE_VAL;
};

Cost gain(Cost from, Cost to) { return to - std::min(from, to); }

}  // namespace

bool runs_out_and_back(const Task& task, std::span<const Transition> transitions,
                       IdRange<std::size_t> plateau, Distances& behind, Distances& ahead) {
  const Graph& graph = task.weights.graph();
  if (!graph.has_coordinates()) return false;
  const std::vector<Milestone> milestones = milestones_of(graph, transitions);
  task.budget.spend(plateau.first * (transitions.size() - plateau.last) / 64);
  const auto after_plateau = std::span(milestones).subspan(plateau.last);
  const Surroundings way_back(after_plateau);
  for (std::size_t p = 0; p < plateau.first; ++p) {
    const Milestone& out = milestones[p];
    if (!way_back.hold(out)) continue;
    for (std::size_t q = plateau.last; q < transitions.size(); ++q) {
      const Milestone& back = milestones[q];
      const double north = back.north - out.north;
      const double east = back.east - out.east;
      const double widest = std::min(kWidestGapM, (back.metres - out.metres) / kLeastWinding);
      if (north * north + east * east >= widest * widest) continue;
      const StateId from = transitions[p].state;
      const StateId to = transitions[q].state;
      const Cost progress =
          std::max(gain(behind.at(from), behind.at(to)), gain(ahead.at(to), ahead.at(from)));
      if (back.cost - out.cost > 2 * progress) return true;
    }
  }
  return false;
}

}  // namespace ksp
