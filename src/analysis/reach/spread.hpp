#pragma once

#include <memory>
#include <vector>

#include "routing/snapping/locate.hpp"
#include "search/ends.hpp"

namespace ksp {

/// An arc that routes enter within the limit. Its offsets count from the end that is nearer to the point: its
/// tail for routes from the point, and its head for routes to it.
struct EnteredArc {
  ArcId arc;
  /// Where routes enter it, which is not 0 only on the point's own road.
  Centimetres offset;
  /// Between the point and there, and between the point and its far end.
  Cost near_cost, far_cost;
};

struct ReachedJunction {
  NodeId node;
  Cost cost;
};

/// The roads within some cost of a point. It takes time for those roads only. For one thread.
class Spread {
 public:
  /// `side` is from_start for routes from the point, which must have a place. The weights must outlive it.
  /// Here and in junctions(), an interrupt throws an Error with Status::gave_up, as does the end of the
  /// budget.
  Spread(const Weights& weights, const LocatedPoint& point, Side side, Cost limit, Budget budget);
  ~Spread();
  Spread(const Spread&) = delete;
  Spread& operator=(const Spread&) = delete;

  const Weights& weights() const { return weights_; }
  Side side() const { return side_; }
  const std::vector<EnteredArc>& arcs() const { return arcs_; }
  /// The offset at which a limit stops routes on the arc. It is at most a metre short.
  Centimetres furthest_on(const EnteredArc& entered, Cost limit) const;
  /// Each with the cost of its best route, the nearest first.
  std::vector<ReachedJunction> junctions();
  /// The states that a hierarchy would have spared it.
  std::uint64_t searched() const { return budget_.settled(); }

 private:
  class Try;

  Cost cost_between(ArcId arc, Centimetres from, Centimetres to) const;
  void flood(std::size_t attempt);
  Cost junction_cost(NodeId node);

  const Weights& weights_;
  Side side_;
  Cost limit_;
  Budget budget_;
  /// The point as it snapped, and then perhaps by local roads and moved off its fragment. As for a route, a
  /// later try counts only where no earlier one leads.
  std::vector<std::unique_ptr<Try>> tries_;
  std::vector<EnteredArc> arcs_;
  /// The junctions that some try passes within the limit. One may be there twice.
  std::vector<NodeId> passed_;
};

}  // namespace ksp
