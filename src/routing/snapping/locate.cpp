#include "routing/snapping/locate.hpp"

#include <algorithm>

#include "describe/blocked.hpp"
#include "routing/snapping/fragments.hpp"
#include "routing/snapping/homes.hpp"
#include "routing/snapping/snapping.hpp"

namespace ksp {
namespace {

/// Whether the import found that routes come to the place from far, and go far from it.
bool imported_as_no_trap(const Graph& graph, const Place& place) {
  if (graph.states.reach.empty()) return false;
  unsigned flags = 0;
  const auto add_arc = [&](ArcId arc) {
    for (const auto state : range_of(graph.states.first_state, arc)) flags |= graph.states.reach[state];
  };
  if (!graph.has_turns()) {
    flags = graph.states.reach[static_cast<StateId>(place.node)];
  } else {
    add_arc(forward_arc(place.edge));
    add_arc(backward_arc(place.edge));
  }
  return flags == (reach_flag::kLeadsFar | reach_flag::kComesFromFar);
}

/// Finds where the point would move, and what it would pass.
void find_refuge(const Weights& weights, const Waypoint& point, const Options& options, Budget& budget,
                 LocatedPoint& located) {
  const WeightFigures& figures = weights.figures();
  const bool as_imported =
      figures.arc_closed.blank() && figures.transition_closed.blank() && !figures.turn_time.is_patched();
  if (as_imported && located.place->asked && imported_as_no_trap(weights.graph(), *located.place)) return;
  std::vector<Place> places{*located.place};
  Fragments fragments(weights, {&point, 1}, options, places, budget);
  bool moved = false;
  while (fragments.is_off_network(0)) {
    located.pieces.push_back(fragments.small_piece(0));
    if (!fragments.may_move(0) || !fragments.move(0)) break;
    moved = true;
  }
  if (!moved) return;
  located.blocked_by = blockage_of(weights, point, places[0], options, budget);
  if (!located.blocked_by) located.refuge = places[0];
}

LocatedPoint locate(const Weights& weights, const Waypoint& point, const Options& options,
                    const Interrupt& interrupt) {
  Answer snapped;
  snap_all(weights, {&point, 1}, options, snapped, interrupt);
  if (snapped.status != Status::ok) return {snapped.status, snapped.message};
  Budget budget(options.limit_beside_search(), interrupt);
  leave_traps(weights, {&point, 1}, options, snapped.places, budget);
  LocatedPoint located{.blocked_by = blockage_of(weights, point, snapped.places[0], options, budget)};
  if (!located.blocked_by) {
    located.place = snapped.places[0];
    find_refuge(weights, point, options, budget, located);
  } else {
    located.status = Status::no_route;
  }
  if (located.blocked_by) located.message = blocked_words("the point", *located.blocked_by);
  if (budget.spent()) return {Status::gave_up, "the work limit came before a road was found for the point"};
  return located;
}

}  // namespace

void leave_traps(const Weights& weights, std::span<const Waypoint> points, const Options& options,
                 std::vector<Place>& places, Budget& budget) {
  // An older graph does not know its traps, and searching round every point would slow each query by half.
  if (weights.graph().states.reach.empty()) return;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!places[i].asked || points[i].pinned || imported_as_no_trap(weights.graph(), places[i])) continue;
    std::vector<Place> own{places[i]};
    Fragments fragments(weights, points.subspan(i, 1), options, own, budget);
    if (fragments.is_trapped(0) && fragments.move(0)) places[i] = own[0];
  }
}

std::vector<LocatedPoint> locate_each(const Weights& weights, std::span<const Waypoint> points,
                                      const Options& options, const Interrupt& interrupt) {
  std::vector<LocatedPoint> located;
  located.reserve(points.size());
  for (const Waypoint& point : points) {
    located.push_back(locate(weights, point, options, interrupt));
    if (located.back().status == Status::gave_up && interrupt && interrupt())
      throw Error(Status::gave_up, "interrupted while finding the points' roads");
  }
  return located;
}

bool needs_router(const LocatedPoint& a, const LocatedPoint& b) {
  if (a.pieces.empty() || b.pieces.empty()) return false;
  const auto is_trapped = [](const LocatedPoint& point) { return point.pieces.front() == kNo<NodeId>; };
  return is_trapped(a) || is_trapped(b) || std::ranges::find_first_of(a.pieces, b.pieces) != a.pieces.end();
}

}  // namespace ksp
