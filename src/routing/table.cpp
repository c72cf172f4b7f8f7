#include "routing/table.hpp"

#include "describe/measure.hpp"

namespace ksp {
namespace {

/// Distances to the place from everywhere.
Distances& distances_to(const Weights& weights, const Place& target, Budget& budget, Workspace& workspace) {
  return workspace.to_destination.up_to(kInfinite, weights, Trip{.goals = goals_at(weights, target)},
                                        Side::to_destination, budget);
}

/// Cutting a loop out of a walk makes it no dearer, so the best walk's cost is the best route's.
std::optional<TableCell> cell_from_distances(const Trip& trip, Distances& distances) {
  Cost best = trip.direct.empty() ? kInfinite : trip.direct.front().cost;
  for (const Seed& seed : seeds_of(trip, Side::from_start))
    best = std::min(best, seed.cost + distances.at(seed.state));
  return best < kInfinite ? std::optional(TableCell{best, Milliseconds(best)}) : std::nullopt;
}

std::optional<TableCell> cell_from_route(const Task& task, const std::array<Place, 2>& ends,
                                         Distances& distances) {
  task.workspace.postponed.start(task.weights, task.trip, distances, task.budget,
                                 task.trip.direct.empty() ? kInfinite : task.trip.direct.front().cost);
  auto path = task.workspace.postponed.next();
  if (!path && task.trip.direct.empty()) return std::nullopt;
  if (!path) path = task.trip.direct.front();
  const Route route = measure_route(task.weights, ends, {path->cost, {*path}});
  return TableCell{route.cost, route.duration, route.length};
}

}  // namespace

void fill_cells(const Weights& weights, std::span<const Place> places, std::span<const std::size_t> sources,
                std::span<const std::size_t> targets, bool with_lengths, Budget& budget, Workspace& workspace,
                std::span<std::optional<TableCell>> cells) {
  const Graph& graph = weights.graph();
  const bool cost_is_duration =
      graph.has_two_metrics() && weights.metric() == Metric::time && !weights.has_penalties();
  for (std::size_t column = 0; column < targets.size(); ++column) {
    const Place& target = places[targets[column]];
    Distances* distances = nullptr;
    for (std::size_t row = 0; row < sources.size(); ++row) {
      std::optional<TableCell>& cell = cells[row * targets.size() + column];
      if (cell) continue;
      if (distances == nullptr) distances = &distances_to(weights, target, budget, workspace);
      const std::array ends{places[sources[row]], target};
      const Trip trip = make_trip(weights, ends[0], ends[1]);
      cell = cost_is_duration && !with_lengths
                 ? cell_from_distances(trip, *distances)
                 : cell_from_route({weights, trip, budget, workspace}, ends, *distances);
      if (!budget.spend(kStepsPerCell)) return;
    }
  }
}

}  // namespace ksp
