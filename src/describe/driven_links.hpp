#pragma once

#include <vector>

#include "describe/answer.hpp"

namespace ksp {

/// One arc of a route. Its figures are for the part that is driven, with the turn at its end, so that they
/// add up to the route's. Users know an arc as a link, and by its position in the graph.
struct DrivenLink {
  ArcId arc;
  /// Along the arc, to where the driven part begins.
  Centimetres offset{};
  Centimetres length{};
  Milliseconds duration{};
  Cost cost = 0;
};

/// The leg's `i`th.
DrivenLink driven_link(const Weights& weights, const Leg& leg, std::size_t i);
/// In order, through all the legs. A stop inside a link lists that link twice.
std::vector<DrivenLink> driven_links(const Weights& weights, const Route& route);

}  // namespace ksp
