#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "describe/answer.hpp"
#include "ranking/workspace.hpp"

namespace ksp {

/// The road that a route drives, to be compared with other routes'. Weights are sharing_weight()'s.
/// Comparing uses the workspace's set of arcs and their slots.
class Footprint {
 public:
  /// Whether routes that drive one road in opposite directions share it. Only roads with shapes can be.
  enum class Sharing : std::uint8_t { one_way, both_ways };
  struct Stretch {
    ArcId arc;
    Cost from, to;
  };

  Footprint(const Weights& weights, const Route& route, Sharing sharing, Workspace& workspace);

  std::size_t size() const { return stretches_.size(); }
  const std::vector<Stretch>& stretches() const { return stretches_; }
  /// Whether it takes at most `share` of the other's weight. A road that it drives twice counts twice.
  bool takes_at_most(double share, const Footprint& other) const;
  /// Two routes may share only so much of the shorter one, so the limit holds for the length of each.
  bool differs_from(const Footprint& other, double most_shared) const {
    return lies_at_most(most_shared, other) && other.lies_at_most(most_shared, *this);
  }

 private:
  struct Part {
    Cost weight = 0;
    std::size_t arcs = 0;
  };

  /// Whether at most `share` of it lies on the other. Without any weight, its arcs are counted.
  bool lies_at_most(double share, const Footprint& other) const;
  Part part_on(const Footprint& other) const;
  static Stretch driven_stretch(const Weights& weights, const Leg& leg, std::size_t i);
  static void face_forwards(const Graph& graph, Stretch& stretch);

  Workspace* workspace_;
  std::vector<Stretch> stretches_;
  Cost weight_ = 0;
};

}  // namespace ksp
