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

Drive::Drive(const Answer& answer, const Route& route, std::size_t first, std::size_t last)
    : places(answer.places), start(places[first]), end(places[last]) {
  for (std::size_t waypoint = first; waypoint < last; ++waypoint) {
    const Leg& leg = route.legs[waypoint];
    stretches.reserve(stretches.size() + leg.arcs.size());
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      const DrivenLink link = driven_link(*answer.weights, leg, i);
      const bool from_junction = i > 0 || places[waypoint].at_junction();
      stretches.push_back({link.arc, link.offset, link.length, link.duration, from_junction, waypoint});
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
