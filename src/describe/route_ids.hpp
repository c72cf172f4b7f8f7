#pragma once

#include <cstdint>
#include <vector>

#include "describe/answer.hpp"

/// The ids of what a route passes, for either kind of graph. Where a plain graph has names instead, these are
/// positions in Labels::node_name and Labels::edge_name.
namespace ksp {

std::vector<std::int64_t> node_numbers(const Answer& answer, const Route& route);
/// OSM ways, or a plain graph's arcs.
std::vector<std::int64_t> road_numbers(const Answer& answer, const Route& route);

}  // namespace ksp
