#pragma once

#include "ranking/exact/postponed.hpp"
#include "search/trip_distances.hpp"

namespace ksp {

struct TextbookMemory;

/// One thread's search memory for one graph. It serves one ranking at a time.
struct Workspace {
  explicit Workspace(const Graph& graph)
      : to_destination(graph.state_count()),
        from_start(graph.state_count()),
        postponed(graph),
        root(graph),
        seen(graph.state_count()),
        on_plateau(graph.state_count()),
        state_slot(graph.state_count()),
        marked_arcs(graph.arc_count()),
        arc_slot(graph.arc_count()) {}

  TripDistances to_destination, from_start;
  PostponedDeviations postponed;
  Root root;
  IdSet<StateId> seen, on_plateau;
  /// A number for each state that the ranking at work has put in a set; the rest hold leftovers.
  ZeroedArray<StateId, std::uint32_t> state_slot;
  IdSet<ArcId> marked_arcs;
  /// The same for each marked arc.
  ZeroedArray<ArcId, std::uint32_t> arc_slot;
  /// Null until a textbook algorithm runs.
  std::shared_ptr<TextbookMemory> textbook;
};

/// All that a ranking borrows.
struct Task {
  const Weights& weights;
  const Trip& trip;
  Budget& budget;
  Workspace& workspace;
};

/// What an arc weighs when routes share it: its length in centimetres, or in a plain graph its cost.
inline Cost sharing_weight(const Weights& weights, ArcId arc) {
  const Graph& graph = weights.graph();
  return graph.has_shapes() ? graph.length(arc).count() : weights.figures().free_time[arc];
}

/// The largest whole weight that is at most `share` of the total.
inline Cost share_of(Cost total, double share) {
  // Doubles hold 0.7 as a little less; exactly seven tenths is within the limit.
  return static_cast<Cost>(share * (1 + 2e-16L) * total);
}

}  // namespace ksp
