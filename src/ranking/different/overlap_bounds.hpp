#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ranking/different/shared_road.hpp"

namespace ksp {

/// Lower bounds on the rest of a path that may share only so much more with each earlier path, by Lagrangian
/// relaxation.
///
/// Put a toll on each earlier path, and find every state's least cost to the destination with the tolls. A
/// path that keeps to its allowances pays at most toll × allowance, so without the tolls it costs at least
/// that least cost less that sum. Any tolls give a true bound; good ones make sharing just not worth its
/// while.
class OverlapBounds {
 public:
  /// `scale` is a typical cost for a unit of weight.
  OverlapBounds(const Task& task, const SharedRoad& shared, double scale);

  /// One more search with tolls, which are then moved towards better ones.
  void tighten();
  bool empty() const { return tables_.empty(); }
  /// For a path at the state that has shared this much with each earlier path so far.
  Cost at(StateId state, std::span<const Cost> shares) const;

 private:
  struct Table {
    /// By earlier path, for each unit of weight.
    std::vector<double> tolls;
    /// One more than the least cost found; 0 where the search has not been.
    ZeroedArray<StateId, Cost> reached;
    /// The search stopped here, so no state that it left costs less.
    Cost horizon = kInfinite;

    Cost toll(const SharedRoad::Use& use) const;
    Cost at(StateId state) const { return std::min(reached[state] - 1, horizon); }
  };

  void search(Table& table) const;
  std::vector<Cost> shares_of_best(const Table& table) const;

  Task task_;
  const SharedRoad& shared_;
  std::vector<Table> tables_;
  /// For the next search: each path's toll, the factor by which it moves, and which way it moved last.
  std::vector<double> tolls_, factors_;
  std::vector<bool> rose_;
};

}  // namespace ksp
