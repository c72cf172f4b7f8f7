#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/ids.hpp"
#include "base/units.hpp"

namespace ksp {

/// What a textbook algorithm did on one trip, in terms of junctions and the arcs between them.
///
/// A path is given from the first junction that it reaches. When the destination lies inside an edge, the
/// last arc is driven only as far as that. Position i of a path is the tail of its ith arc.
struct Explanation {
  /// Recording stops after this many iterations, or once an answer's explanations hold this many arcs.
  static constexpr std::size_t kMostIterations = 100, kMostArcs = 1'000'000;
  static constexpr std::uint32_t kNoVertex = ~std::uint32_t{0};

  /// The search from one spur node.
  struct Spur {
    std::size_t position = 0;
    /// The arcs by which earlier paths, and this one, leave the same root.
    std::vector<ArcId> removed;
    /// The spur path; empty when there is none.
    std::vector<ArcId> arcs;
    /// Of the whole candidate.
    Cost cost = 0;
  };

  /// A candidate in the heap.
  struct Waiting {
    Cost cost = 0;
    /// The position in `iterations` of the path that it leaves; nothing for the best path from an origin.
    std::optional<std::size_t> iteration;
    /// That of its spur node.
    std::size_t position = 0;
  };

  struct Iteration {
    std::vector<ArcId> arcs;
    Cost cost = 0;
    /// Its place among the loopless paths, from 1; nothing when it has a loop that can be cut out.
    std::optional<std::size_t> rank;
    /// The position of the deviation vertex.
    std::size_t deviation = 0;
    /// The pseudo-tree's arcs out of the deviation vertex and of each vertex before it, from there backwards,
    /// but for the arc by which this path deviates.
    std::vector<ArcId> deviation_arcs;
    /// In the order searched.
    std::vector<Spur> spurs;
    /// The heap afterwards, in the order in which it would be emptied: its first kMostIterations candidates.
    std::vector<Waiting> heap;
    std::size_t heap_size = 0;
  };

  /// A vertex of the pseudo-tree.
  struct Vertex {
    /// That by which it is reached; at a root of the tree, kNo.
    ArcId arc;
    NodeId node;
    std::uint32_t parent;
    /// The position in `iterations` of the path that added it.
    std::uint32_t iteration;
    /// None where a path ends.
    std::vector<std::uint32_t> children;
  };

  std::vector<Iteration> iterations;
  /// Of the paths in `iterations`. Each path's new vertices are consecutive, and follow their parents.
  std::vector<Vertex> tree;
  /// The search went on beyond what is recorded.
  bool cut = false;
  /// The budget ran out in the last iteration, so some of its spur nodes may be missing.
  bool interrupted = false;
  /// How many more arcs may be recorded.
  std::size_t room = kMostArcs;
  /// The trip's paths that pass no junction, which no algorithm has to find.
  std::size_t direct_paths = 0;
  /// The cost and the last state of the first loopless path, by which the ranking can be recognised.
  std::optional<std::pair<Cost, StateId>> best;
};

}  // namespace ksp
