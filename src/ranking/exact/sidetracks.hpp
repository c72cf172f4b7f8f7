#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "ranking/exact/tight_tree.hpp"

namespace ksp {

/// How many transitions of a path lie before a vertex.
using Position = std::uint32_t;

/// A move that leaves a spur.
struct Sidetrack {
  /// The least that a path which takes it costs over one that keeps to the tree from the spur's start on.
  Cost extra;
  /// Counted from the spur's start.
  Position position;
  MoveId move;
  auto operator<=>(const Sidetrack&) const = default;
};

/// The sidetracks of spurs, each list in order and only as long as has been asked for.
///
/// Nearly every spur just follows the tree, and a thousand paths leave the tree by only a hundred or so
/// moves. So all spurs that follow the tree after the same move share one list.
class SidetrackLists {
 public:
  enum class ListId : std::uint32_t {};
  struct Spur {
    IdRange<RunId> runs;
    /// The state before its first; kNo for none.
    StateId behind = kNo<StateId>;
    /// How many of its positions have sidetracks: all those before any needless loop.
    Position length = 0;
  };

  /// Forgets all lists. The tree and the runs may go on growing.
  void start(const TightTree& tree, const Runs& runs);
  ListId add(const Spur& spur);
  /// For a spur that follows the tree after the move, and has no needless loop.
  ListId add_or_share(const Spur& spur, MoveId after_move);
  /// Nothing past the list's end. Ranks must be asked for without gaps.
  std::optional<Sidetrack> at(ListId id, std::uint32_t rank) {
    List& list = lists_[id];
    if (rank == list.picked.size() && list.batch > 0) pick_sidetracks(list);
    return rank < list.picked.size() ? std::optional(list.picked[rank]) : std::nullopt;
  }

 private:
  struct List {
    Spur spur;
    std::vector<Sidetrack> picked;
    /// How many to pick next time; 0 when none is left.
    std::uint32_t batch = 0;
  };

  void pick_sidetracks(List& list) const;

  const TightTree* tree_ = nullptr;
  const Runs* runs_ = nullptr;
  /// Those from `next_list_` on keep their memory for the next query.
  IdVector<ListId, List> lists_;
  ListId next_list_{};
  /// kNo where no spur has followed the move yet.
  IdVector<MoveId, ListId> list_after_;
};

}  // namespace ksp
