#pragma once

#include <cstddef>
#include <cstdint>

#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "weights/editor.hpp"
#include "weights/edits.hpp"
#include "weights/pulse.hpp"

namespace ksp {

struct MatchedSpeeds {
  /// Those of one edge are together. Of two for one segment, only the later row's is here.
  std::vector<MatchedSpeed> speeds;
  std::size_t unmatched_rows = 0;
};

/// Finds the rows' segments in one pass over an OSM graph, on the arcs that are open or that a rule may open.
/// Throws UsageError for a speed that is none.
MatchedSpeeds match_speeds(const Graph& graph, std::span<const SegmentSpeed> rows,
                           std::span<const LinkSpeed> link_rows, Pulse& pulse);

}  // namespace ksp
