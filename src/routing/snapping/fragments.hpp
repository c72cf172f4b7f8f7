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
/// closures.
class Fragments {
 public:
  /// Whether the first point is only left and the last only reached, or every point is both.
  enum class Roles : std::uint8_t { start_to_destination, all_both_ways };

  /// `places` are the points as snapped, and are changed in place. None moves once the budget is spent.
  Fragments(const Weights& weights, std::span<const Waypoint> points, const Options& options,
            std::vector<Place>& places, Budget& budget, Roles roles = Roles::start_to_destination);

  bool may_move(std::size_t point) const { return !settled_[point]; }
  /// Moves the point on the smallest fragment to the nearest road within the radius that belongs to something
  /// at least twice as large. False when no point can move.
  bool move_one();
  /// If any point is on a real network, moves there every other that has one within the radius.
  void join_network();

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
    /// Absent when there is too much of it to look at whole.
    std::optional<SmallPiece> whole;
  };

  Connectedness connectedness_of(const Place& place, std::size_t point);
  /// Null for a place that is joined to no junction.
  const ConnectedPiece* piece_of(const Place& place);
  bool move(std::size_t point, Connectedness least);

  const Weights& weights_;
  std::span<const Waypoint> points_;
  const Options& options_;
  std::vector<Place>& places_;
  Budget& budget_;
  Roles roles_;
  std::vector<Connectedness> connectedness_;
  std::vector<bool> settled_;
  std::unordered_map<NodeId, std::shared_ptr<const ConnectedPiece>> pieces_;
};

}  // namespace ksp
