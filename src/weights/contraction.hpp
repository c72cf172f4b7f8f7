#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/id_vector.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// How Contraction::customise() goes about its work. The shortcuts are the same for all.
struct CustomiseSettings {
  /// 0 for as many as the machine has cores, if the graph is large enough to repay them.
  std::size_t threads = 0;
  /// The widest vector instructions to use, if the processor has them.
  std::size_t vector_bytes = 64;
  /// Whether to write packed rows at once, which takes longer and far less memory; see UpwardArcs.
  bool packed = false;
  /// Asked often, and only on the calling thread. Returning true ends the work. May be empty.
  std::function<bool()> interrupt;
};

/// A customisable contraction hierarchy (Dibbelt, Strasser and Wagner): the shortcuts that contracting the
/// states in the order of their ids can need, whatever the costs.
///
/// A state's parent is the least of its upper neighbours. That makes a tree, in which all of a state's upper
/// neighbours are its ancestors. While a walk of the tree still needs a state, the state holds a slot: a row
/// and a column of a small matrix, where weights/customiser.cpp does all its work.
///
///           f          walk    f  e  a  d  b  c
///           |          slot    0  1  2  2  3  1      a is done when d begins, and
///           e                                        e is done after b, if c has no transition to it
///          / \_
///         a    d
///             / \_
///            b    c
class Contraction {
 public:
  using Slot = std::uint16_t;

  /// Needs the graph's states. Gives up early on a graph that is too dense or tangled to repay a hierarchy.
  explicit Contraction(const Graph& graph);

  /// Weighs the shortcuts and keeps those that lie on a shortest path. Empty when the graph was given up, or
  /// when its distances are too large to store, or when interrupted. Threads may customise at once.
  Hierarchy customise(const Weights& weights, const CustomiseSettings& settings = {}) const;

  std::size_t shortcut_count() const { return upper_.size(); }
  /// Shortcuts are numbered by their lower state, and then by their upper.
  std::size_t first_shortcut(StateId state) const { return first_[index(state)]; }
  /// The state's more important neighbours, ascending.
  std::span<const StateId> upper(StateId state) const {
    return {upper_.data() + first_shortcut(state), upper_.data() + first_shortcut(after(state))};
  }
  /// kNo for a root.
  StateId parent(StateId state) const { return upper(state).empty() ? kNo<StateId> : upper(state).front(); }
  /// All states, depth first: each is followed by its descendants. Empty after giving up.
  std::span<const StateId> walk() const { return walk_; }
  Slot slot(StateId state) const { return slots_[state]; }
  std::size_t slot_count() const { return slot_count_; }

 private:
  bool find_shortcuts(const Graph& graph);
  /// Returns each state's position in the walk.
  IdVector<StateId, std::uint32_t> plan_walk();
  bool assign_slots(const Graph& graph, const IdVector<StateId, std::uint32_t>& position);

  std::vector<std::uint32_t> first_;
  std::vector<StateId> upper_;
  std::vector<StateId> walk_;
  IdVector<StateId, Slot> slots_;
  std::size_t slot_count_ = 0;
};

}  // namespace ksp
