#include "weights/true_time.hpp"

#include <utility>

namespace ksp {

Weights without_preferences(const Weights& weights) {
  const Graph& graph = weights.graph();
  if (!graph.from_osm() || !weights.has_penalties()) return weights;
  WeightFigures figures = weights.figures();
  Column<ArcId, Cost> durations;
  static_cast<PackedIntegers&>(durations) = figures.free_duration.flattened();
  figures.free_time = PatchedColumn(durations);
  figures.has_penalties = false;

  SegmentFigures& segments = figures.segments;
  static_cast<PackedIntegers&>(segments.time) = segments.duration;
  Patches<ArcId, Cost> edited;
  for (const auto arc : ids<ArcId>(segments.first.empty() ? 0 : graph.arc_count())) {
    const auto own = weights.own_segments(arc);
    if (own.empty()) continue;
    Cost sum = 0;
    for (const auto position : own) sum += segments.time[position];
    edited.emplace_back(arc, sum);
  }
  figures.time = figures.free_time.with(edited);
  return {graph, weights.metric(), std::move(figures)};
}

}  // namespace ksp
