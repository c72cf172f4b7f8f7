#include "ranking/exact/sidetracks.hpp"

#include <algorithm>
#include <cassert>

namespace ksp {
namespace {

/// Most lists have a few sidetracks taken, and some have hundreds, so batches start small and grow.
constexpr std::uint32_t kFirstBatch = 4, kBatchGrowth = 4, kLargestBatch = 256;

/// Appends to a sorted list the best `size` of the sidetracks offered that come after its last.
class BestSidetracks {
 public:
  BestSidetracks(std::vector<Sidetrack>& list, std::size_t size)
      : list_(list), begin_(list.size()), end_(list.size() + size) {}

  /// No extra from this one up can join them.
  Cost threshold() const { return threshold_; }
  bool full() const { return list_.size() == end_; }

  void offer(const Sidetrack& sidetrack) {
    if (sidetrack.extra >= threshold_ || (begin_ > 0 && sidetrack <= list_[begin_ - 1])) return;
    if (!full()) {
      list_.push_back(sidetrack);
    } else if (list_.back() < sidetrack) {
      return;
    }
    std::size_t place = list_.size() - 1;
    for (; place > begin_ && sidetrack < list_[place - 1]; --place) list_[place] = list_[place - 1];
    list_[place] = sidetrack;
    if (full()) threshold_ = list_.back().extra + 1;
  }

 private:
  std::vector<Sidetrack>& list_;
  std::size_t begin_, end_;
  Cost threshold_ = kInfinite;
};

}  // namespace

void SidetrackLists::start(const TightTree& tree, const Runs& runs) {
  tree_ = &tree;
  runs_ = &runs;
  next_list_ = {};
  list_after_.clear();
}

SidetrackLists::ListId SidetrackLists::add(const Spur& spur) {
  if (next_list_ == lists_.next_id()) lists_.emplace_back();
  List& list = lists_[next_list_];
  list.spur = spur;
  list.picked.clear();
  list.batch = kFirstBatch;
  next_list_ = after(next_list_);
  return id_before(next_list_);
}

SidetrackLists::ListId SidetrackLists::add_or_share(const Spur& spur, MoveId after_move) {
  if (index(after_move) >= list_after_.size()) list_after_.resize(tree_->moves.size(), kNo<ListId>);
  if (list_after_[after_move] == kNo<ListId>) list_after_[after_move] = add(spur);
  return list_after_[after_move];
}

/// One scan of the spur for the best sidetracks after those already picked.
///
/// This path left its parent at B, so its spur begins at C. Each figure is what a sidetrack adds:
///
///                      +5   +2   +9   +4   +3
///                      |    |    |    |    |
///     start -- A -- B ~C -- D -- E -- F -- G -- goal
///
/// A batch of four picks D, G, F and C. E waits for the next scan, which is made only if all four are taken.
/// A vertex whose least extra cannot beat the worst pick so far is passed over without a look at its moves.
void SidetrackLists::pick_sidetracks(List& list) const {
  const TightTree& tree = *tree_;
  const Spur& spur = list.spur;
  assert(list.batch > 0);
  BestSidetracks best(list.picked, list.batch);
  // What the spur adds, and its length, before the current run.
  Cost base = 0;
  Position position = 0;
  StateId behind = spur.behind;
  for (const RunId id : spur.runs) {
    if (position >= spur.length) break;
    const Run run = (*runs_)[id];
    const auto consider = [&](VertexId v) {
      const StateId previous = v == run.first ? behind : tree.states[id_before(v)];
      const MoveId taken = v == run.last ? run.exit : tree.tree_move[v];
      for (const MoveId move : tree.moves_of(v)) {
        if (move == taken || tree.turns_back(move, previous)) continue;
        best.offer({base + tree.moves[move].extra, position + places_between(run.first, v), move});
      }
    };
    // Least extras hold only inside a run: at its ends the spur may come or go by another transition than the
    // tree's.
    const VertexId last = after(run.first, std::min(run.size(), spur.length - position) - 1);
    consider(run.first);
    for (VertexId v = after(run.first); v < last; v = after(v)) {
      if (base + tree.least_extra[v] < best.threshold()) consider(v);
    }
    if (last != run.first) consider(last);
    base += run.exit == kNo<MoveId> ? 0 : tree.moves[run.exit].extra;
    position += run.size();
    behind = tree.states[run.last];
  }
  list.batch = best.full() ? std::min(list.batch * kBatchGrowth, kLargestBatch) : 0;
}

}  // namespace ksp
