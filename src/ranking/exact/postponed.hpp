#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ranking/exact/sidetracks.hpp"
#include "ranking/exact/spur_search.hpp"
#include "ranking/ranking.hpp"

namespace ksp {

/// Yen's ranking with each spur search postponed until its lower bound is the least in the queue.
///
/// The paths not yet handed out are split by the transition at which they leave an accepted path. With exact
/// distances the bound of such a sidetrack is nearly always its true cost, so most are never searched, and
/// most that are need only follow the tree. One object serves query after query, keeping its memory.
class PostponedDeviations {
 public:
  explicit PostponedDeviations(const Graph& graph);

  /// Only paths that cost less than `ceiling` are handed out.
  void start(const Weights& weights, const Trip& trip, Distances& distances, Budget& budget,
             Cost ceiling = kInfinite);
  /// For distances that are exact only on walks that cost less than `horizon`: lowers the ceiling so far that
  /// every step up to it is the one that would be made with all distances known.
  void stop_short_of(Cost horizon);
  /// As Ranking::next().
  std::optional<Path> next();

 private:
  enum class BranchId : std::uint32_t {};
  enum class DetoursId : std::uint32_t {};

  /// A path that was found, or an origin by itself. It is a root, which its parent begins with too, and a
  /// spur.
  struct Branch {
    IdRange<RunId> runs;
    RunId first_of_spur;
    Position root_length = 0;
    /// What the path would cost if its spur kept to the tree.
    Cost base = 0;
    /// It is known to visit no junction twice, and its spur does keep to the tree.
    bool simple = false;
    /// Set when it is accepted.
    SidetrackLists::ListId sidetracks{};
    BranchId parent = kNo<BranchId>;
    /// The latest that were made for a beginning of this path.
    DetoursId detours = kNo<DetoursId>;
  };
  struct Detours {
    DetourBounds bounds;
    /// Those made before for the same branch.
    DetoursId earlier;
  };
  struct Candidate {
    /// Among equal bounds, found paths come first.
    enum class Kind : std::uint16_t { found_path, sidetrack };

    Cost bound;
    Kind kind;
    /// How often the search from the sidetrack has been put off.
    std::uint16_t postponements;
    /// The found path, or the one that the sidetrack leaves.
    BranchId branch;
    /// The sidetrack's place in that branch's list.
    std::uint32_t rank;

    Cost priority() const { return bound; }
    auto operator<=>(const Candidate&) const = default;
  };

  /// The least that a spur by some move adds to the distance of its first state, on any path.
  struct LeastAdded {
    /// That of the spur for which it was sought. It serves none with a lower one, which could tell an exact
    /// value from one beyond the horizon.
    Cost base = kInfinite;
    /// kInfinite for a dead end.
    Cost extra = 0;
    /// A search that may reach further could find more.
    bool cut_short = false;
  };

  /// The dearest walk that is looked at, ahead of need, for a candidate with this bound.
  Cost reach_of(Cost bound) const;
  std::span<const Run> runs_of(const Branch& branch) const {
    return {&runs_[branch.runs.first], places_between(branch.runs.first, branch.runs.last)};
  }
  OriginId origin_of(const Branch& branch) const {
    return TightTree::origin_at(runs_[branch.runs.first].first);
  }
  /// Nothing when the branch has no such sidetrack.
  std::optional<Candidate> candidate_of(BranchId id, std::uint32_t rank);
  void queue_first_sidetrack(BranchId id);
  Cost least_bound() const { return queue_.empty() ? kInfinite : queue_.top().bound; }
  Candidate take_candidate();
  void extend_root(const Branch& branch, std::size_t length);
  void copy_root_runs(const Branch& parent, Position length, MoveId exit);
  bool follow_tree(RunId first_run, StateId first, bool root_simple);
  std::optional<Cost> known_least_added(MoveId move, Cost base, Cost bound) const;
  Cost seek_least_added(VertexId vertex, MoveId move, Cost base, Cost bound);
  /// The best that hold for the branch's first `length` positions; null for none.
  DetourBounds* detours_for(BranchId id, Position length);
  /// For the loaded root, which is a beginning of the branch, after a long search from `first`.
  void improve_detours(BranchId id, DetourBounds* used, StateId first, const SpurSearch::Result& spur);
  /// Searches the candidate's spur; true when it is found and no other candidate is cheaper.
  bool resolve(Candidate& candidate);
  void list_sidetracks(Branch& branch, Position end);
  std::optional<Path> accept(const Candidate& candidate, bool root_loaded);

  const Graph* graph_;
  const Weights* weights_ = nullptr;
  const Trip* trip_ = nullptr;
  Budget* budget_ = nullptr;
  /// The cost of the best walk.
  Cost best_ = kInfinite;
  Cost ceiling_ = kInfinite;
  TightTree tree_;
  Root root_;
  SpurSearch spur_;

  Runs runs_;
  IdVector<BranchId, Branch> branches_;
  SidetrackLists sidetracks_;
  IdVector<MoveId, LeastAdded> least_added_;
  IdVector<DetoursId, Detours> detours_;
  MinHeap<Candidate> queue_;
  /// The path handed out last, whose sidetracks are looked at only if another is asked for.
  std::optional<BranchId> unexplored_;
};

}  // namespace ksp
