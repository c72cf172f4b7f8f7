#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// The positions, in order, that hold any of the sorted values. Of a column with groups it reads little more
/// than the anchors. Throws as PackedIntegers::get().
std::vector<std::size_t> positions_of(const PackedIntegers& column, std::span<const std::int64_t> wanted);
/// The arcs, in order, of the OSM ways or the plain graph's numbered links with these sorted ids.
std::vector<ArcId> arcs_with_ids(const Graph& graph, std::span<const std::int64_t> wanted);

}  // namespace ksp
