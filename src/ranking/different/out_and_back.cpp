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
  LatLon point;
  /// From the start, along the path.
  double metres;
  Cost cost;
};

std::vector<Milestone> milestones_of(const Graph& graph, std::span<const Transition> transitions) {
  std::vector<Milestone> milestones;
  Milestone last{};
  for (const Transition& transition : transitions) {
    if (transition.arc != kNo<ArcId>) {
      last.point = degrees(graph.shapes.node[graph.head(transition.arc)]);
      last.metres += metres(graph.length(transition.arc));
    } else {
      last.point = degrees(graph.shapes.node[graph.tail(graph.states.arc[transition.state])]);
    }
    last.cost += transition.cost;
    milestones.push_back(last);
  }
  return milestones;
}

Cost gain(Cost from, Cost to) { return to - std::min(from, to); }

}  // namespace

bool runs_out_and_back(const Task& task, std::span<const Transition> transitions,
                       IdRange<std::size_t> plateau, Distances& behind, Distances& ahead) {
  const Graph& graph = task.weights.graph();
  if (!graph.has_coordinates()) return false;
  const std::vector<Milestone> milestones = milestones_of(graph, transitions);
  const double east_scale = std::cos(milestones.front().point.lat * std::numbers::pi / 180);
  task.budget.spend(plateau.first * (transitions.size() - plateau.last) / 64);
  for (std::size_t p = 0; p < plateau.first; ++p) {
    const Milestone& out = milestones[p];
    for (std::size_t q = plateau.last; q < transitions.size(); ++q) {
      const Milestone& back = milestones[q];
      const double north = (back.point.lat - out.point.lat) * kMetresPerDegreeOfLatitude;
      if (std::abs(north) > kWidestGapM) continue;
      const double east =
          wrap_degrees(back.point.lon - out.point.lon) * east_scale * kMetresPerDegreeOfLatitude;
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
