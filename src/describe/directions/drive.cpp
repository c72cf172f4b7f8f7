#include "describe/directions/drive.hpp"

#include "describe/driven_links.hpp"

namespace ksp::directions {
namespace {

/// Of the segment that goes on from an offset.
double bearing_from(const Graph& graph, ArcId arc, Centimetres offset) {
  const std::size_t size = graph.shape_size(arc);
  FixedPoint from = graph.shape_node(arc, 0).point;
  Centimetres passed{};
  for (std::size_t i = 1;; ++i) {
    const FixedPoint to = graph.shape_node(arc, i).point;
    if (i + 1 < size) passed += segment_length(from, to);
    if (i + 1 == size || passed > offset) return bearing(degrees(from), degrees(to));
    from = to;
  }
}

}  // namespace

Drive::Drive(const Answer& answer, const Route& route, std::size_t first, std::size_t last,
             Passages& passages)
    : places(answer.places), start(places[first]), end(places[last]) {
  for (std::size_t waypoint = first; waypoint < last; ++waypoint) {
    const Leg& leg = route.legs[waypoint];
    stretches.reserve(stretches.size() + leg.arcs.size());
    const bool from_junction = !stretches.empty() && !leg.arcs.empty() && places[waypoint].at_junction();
    const Passage* behind =
        from_junction ? &passages.between(stretches.back().arc, leg.arcs.front()) : nullptr;
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      const Passage* ahead =
          i + 1 < leg.arcs.size() ? &passages.between(leg.arcs[i], leg.arcs[i + 1]) : nullptr;
      if (i > 0 && ahead != nullptr && leg.timed.empty()) {
        stretches.push_back({leg.arcs[i], 0_m, ahead->length, ahead->duration, behind, waypoint});
      } else {
        const DrivenLink link = driven_link(*answer.weights, leg, i);
        stretches.push_back({link.arc, link.offset, link.length, link.duration, behind, waypoint});
      }
      behind = ahead;
    }
  }
}

double bearing_at_start(const Graph& graph, const Drive::Stretch& stretch) {
  return bearing_from(graph, stretch.arc, stretch.offset);
}

double bearing_at_end(const Graph& graph, const Drive::Stretch& stretch) {
  const Centimetres left = graph.length(stretch.arc) - stretch.offset - stretch.length;
  return std::fmod(bearing_from(graph, opposite(stretch.arc), left) + 180, 360);
}

}  // namespace ksp::directions
