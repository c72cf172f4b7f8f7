#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// The paths found so far on one trip, and how much of each a further path may take. Sharing is by directed
/// arc, and weighed as sharing_weight() says. It uses the workspace's set of arcs and their slots.
class SharedRoad {
 public:
  /// What a step of a path takes of the earlier ones.
  struct Use {
    Cost weight = 0;
    /// The positions of the earlier paths that take the same step.
    std::span<const std::uint32_t> paths;
  };

  /// `share` is the most of each earlier path that a later one may take.
  SharedRoad(const Task& task, const Place& from, const Place& to, double share);

  void add(const Path& path);
  std::size_t size() const { return allowances_.size(); }
  /// For each earlier path, the weight that may be shared with it.
  std::span<const Cost> allowances() const { return allowances_; }

  /// For a transition between two states.
  Use of_transition(ArcId arc) const {
    if (!task_.workspace.marked_arcs.contains(arc)) return {};
    return roads_[task_.workspace.arc_slot[arc]].use();
  }
  /// For a transition from an origin, and for what remains at a goal. Either may drive a part of its arc, or
  /// none.
  Use of_start(ArcId arc) const;
  Use of_goal(ArcId arc) const { return find(goals_, arc); }

 private:
  struct Road {
    ArcId arc;
    Cost weight;
    std::vector<std::uint32_t> paths;

    Use use() const { return {weight, paths}; }
  };

  static Use find(const std::vector<Road>& roads, ArcId arc);
  /// These note that the path being added takes the road, and return the weight.
  Cost add_part(std::vector<Road>& parts, ArcId arc, Centimetres length);
  Cost add_whole(ArcId arc);
  Cost add_user(Road& road) const;

  Task task_;
  Place from_, to_;
  double share_;
  std::vector<Road> roads_, starts_, goals_;
  std::vector<Cost> allowances_;
};

}  // namespace ksp
