#pragma once

#include <array>
#include <span>
#include <vector>

#include "search/ends.hpp"

namespace ksp {

/// Finds what shortcuts stand for, which a hierarchy does not store. It works on demand and remembers, so it
/// takes time only for the roads under the shortcuts that are asked about. For one thread.
///
/// A shortcut is a transition, or two shortcuts that meet at a state below both its ends. The path of one
/// that leaves u begins with a transition, and then climbs to that middle state m:
///
///     u ..................> w
///      \             m ---'         So one search, up from the heads of u's transitions and among the states
///       \      . ---'               below u, finds the middles of all u's shortcuts.
///        x ---'
class Unpacker {
 public:
  /// The weights must outlive it, and their hierarchy must be exact.
  explicit Unpacker(const Weights& weights);

  /// The shortcut must lie on a best path. It leads up if `side` is from_start, and else down. Both functions
  /// throw InputError if it stands for no path, which only a forged file can bring about.
  Extent extent(Side side, StateId lower, StateId upper);
  /// Appends its arcs, from its lower end or from its upper.
  void append_arcs(Side side, StateId lower, StateId upper, bool from_lower, std::vector<ArcId>& arcs);

 private:
  enum class PieceId : std::uint32_t {};
  /// A shortcut.
  struct Piece {
    StateId lower, upper;
    /// kNo for a transition, which drives `arc`.
    StateId middle = kNo<StateId>;
    ArcId arc = kNo<ArcId>;
    /// Between the middle and `lower`, and between the middle and `upper`; kNo until they are looked up.
    PieceId near_half = kNo<PieceId>, far_half = kNo<PieceId>;
    Side side;
    bool measured = false;
    Extent extent{};
    /// Its place in `kept_arcs_`, once it has been asked for.
    std::uint32_t first_kept = 0, kept_count = 0;
  };
  struct Label {
    StateId state, previous;
    ArcId arc;
    Cost cost;
  };

  PieceId find(Side side, StateId lower, StateId upper);
  /// Adds a piece for each of the state's shortcuts that stands for a path.
  void add_row(Side side, StateId lower);
  void search_below(Side side, StateId lower, Cost limit);
  /// The piece, with its halves.
  const Piece& split(PieceId id);
  void unpack(PieceId whole, bool from_lower, std::vector<ArcId>& arcs);

  const Weights& weights_;
  IdVector<PieceId, Piece> pieces_;
  /// By side: one more than the first piece of the state's row, or 0.
  std::array<ZeroedArray<StateId, std::uint32_t>, 2> rows_;
  std::vector<PieceId> unmeasured_;
  /// Each with whether it is passed from its lower end.
  std::vector<std::pair<PieceId, bool>> unwritten_;
  /// Each shortcut's from its lower end. The routes of a demand table take the same few again and again.
  std::vector<ArcId> kept_arcs_;

  std::vector<Label> labels_;
  /// One more than the state's position in `labels_`, or 0.
  ZeroedArray<StateId, std::uint32_t> label_of_;
  MinHeap<StateId> queue_;
};

/// The shortcuts that a search from that side climbs.
inline const UpwardArcs& climbed_from(Side side, const Hierarchy& hierarchy) {
  return side == Side::from_start ? hierarchy.outgoing : hierarchy.incoming;
}

}  // namespace ksp
