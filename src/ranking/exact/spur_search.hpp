#pragma once

#include <span>
#include <vector>

#include "ranking/exact/detour_bounds.hpp"
#include "ranking/exact/tight_tree.hpp"
#include "ranking/root.hpp"

namespace ksp {

/// Finds the best way on from a root. It is an A* over exact distances that ends at the first state whose
/// tree path keeps clear of the root, which is nearly always the first state it looks at.
class SpurSearch {
 public:
  enum class Outcome : std::uint8_t { found, none, postponed };
  struct Result {
    Outcome outcome;
    /// What the spur adds to the distance of its first state; when postponed, the least it can add.
    Cost extra = 0;
    /// How many states were settled, and the least that a spur by the last of them adds.
    std::size_t settled = 0;
    Cost settled_extra = 0;
  };
  struct Limits {
    /// Postpone once the extra passes this, but not before `steps` states are settled or it passes `reach`.
    Cost extra;
    std::size_t steps;
    Cost reach;

    bool postpone(Cost extra_now, std::size_t settled) const {
      return extra_now > extra && (settled >= steps || extra_now > reach);
    }
  };

  explicit SpurSearch(std::size_t states) : probed_(states) {}

  void start(const Weights& weights, const Trip& trip, TightTree& tree, const Root& root, Budget& budget);
  /// Searches from `first`, the state after the root's last. When found, appends the spur's runs.
  /// `detours` may be null.
  Result search(StateId first, const Limits& limits, Runs& runs, const DetourBounds* detours = nullptr);
  /// How far the bound of one of the tree's moves' states exceeds its distance. kInfinite for a dead end.
  Cost surplus(StateId state, const DetourBounds* detours) const {
    if (detours == nullptr) return 0;
    const Cost bound = detours->at(state);
    return bound == kInfinite ? kInfinite : bound - std::min(bound, tree_->distance(state));
  }

 private:
  struct Label {
    /// The search in which the vertex was settled, and the one that found its tree path closed.
    std::uint64_t settled = 0, blocked = 0;
    VertexId parent{};
    MoveId move{};
  };
  struct Step {
    /// With the surplus of its state.
    Cost extra;
    /// Counts down, so that ties go deep first.
    std::uint32_t age;
    VertexId parent;
    MoveId move;

    Cost priority() const { return extra; }
    auto operator<=>(const Step&) const = default;
  };
  enum class Probe : std::uint8_t { running, met, sealed };

  bool tree_path_open(VertexId from);
  void emit(VertexId last_searched, Runs& runs);
  void start_probe();
  Probe probe_step();
  bool is_settled(StateId state) const {
    const VertexId v = tree_->find(state);
    return v != kNo<VertexId> && labels_[v].settled == search_;
  }

  const Weights* weights_ = nullptr;
  const Trip* trip_ = nullptr;
  TightTree* tree_ = nullptr;
  const Root* root_ = nullptr;
  Budget* budget_ = nullptr;

  std::uint64_t search_ = 0;
  IdVector<VertexId, Label> labels_;
  MinHeap<Step> queue_;
  std::vector<Run> walked_, detour_;
  IdSet<StateId> probed_;
  std::vector<StateId> probe_queue_;
  std::size_t probe_next_ = 0;
};

}  // namespace ksp
