#pragma once

#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "routing/router.hpp"
#include "routing/snapping/small_piece.hpp"
#include "search/budget.hpp"

namespace ksp {

/// Moves points off the scraps of road that maps are full of: a car park drawn unconnected, a one-way stub at
/// the border, a street that a closure cuts off. It measures round the points, so it holds under any
/// closures. A point moves only to a place where a route can both arrive and go on, whatever its part in the
/// trip.
class Fragments {
 public:
  /// `places` are the points as snapped, and are changed in place. None moves once the budget is spent.
  Fragments(const Weights& weights, std::span<const Waypoint> points, const Options& options,
            std::vector<Place>& places, Budget& budget);

  bool may_move(std::size_t point) const { return !settled_[point]; }
  bool is_off_network(std::size_t point) const { return connectedness_[point] != kOnNetwork; }
  /// Whether it is in a large network, but with no way far out of it, or in.
  bool is_trapped(std::size_t point) const { return connectedness_[point] == kTrapped; }
  /// A junction that stands for the small piece that the point is on; kNo in a large one.
  NodeId small_piece(std::size_t point);
  /// Moves the point to the nearest road within the radius that belongs to something at least twice as large,
  /// or out of its trap. False when there is none.
  bool move(std::size_t point);
  /// The same for the point on the smallest fragment. False when no point can move.
  bool move_one();

 private:
  /// The length of a small connected piece (half of it in a one-way trap), or one of the two values below.
  using Connectedness = std::uint64_t;
  /// Part of a large piece, but with no way far out of it, or in.
  static constexpr Connectedness kTrapped = Connectedness{1} << 56U;
  static constexpr Connectedness kOnNetwork = 2 * kTrapped;

  /// What roads join, in whichever direction.
  struct ConnectedPiece {
    /// kTrapped for a large one.
    Connectedness length = 0;
    NodeId least_junction{};
    /// Absent when there is too much of it to look at whole.
    std::optional<SmallPiece> whole;
  };

  Connectedness connectedness_of(const Place& place);
  /// Whether a route can arrive at the place and go on from it.
  bool is_passable(const Place& place, const ConnectedPiece* piece) const;
  /// Null for a place that is joined to no junction.
  const ConnectedPiece* piece_of(const Place& place);

  const Weights& weights_;
  std::span<const Waypoint> points_;
  const Options& options_;
  std::vector<Place>& places_;
  Budget& budget_;
  std::vector<Connectedness> connectedness_;
  std::vector<bool> settled_;
  std::unordered_map<NodeId, std::shared_ptr<const ConnectedPiece>> pieces_;
};

}  // namespace ksp
