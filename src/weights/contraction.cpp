#include "weights/contraction.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

namespace ksp {
namespace {

// Road networks need 4 to 15 shortcuts and a few hundred triangles a state; square grids some ten times that.
constexpr std::size_t kMostTransitionsPerState = 32;
constexpr std::size_t kMostShortcutsPerState = 100;
constexpr std::size_t kUsualShortcutsPerState = 12;
constexpr std::size_t kMostTrianglesPerState = 20'000;
/// A matrix of 2 GB. A city needs a few hundred.
constexpr std::size_t kMostSlots = 16'384;

/// A list of states for each key, where a state is in one list at most.
class StateLists {
 public:
  explicit StateLists(std::size_t count) : first_(count, kNo<StateId>), next_(count) {}

  void add(std::size_t key, StateId state) { next_[state] = std::exchange(first_[key], state); }
  template <class Visit>
  void for_each(std::size_t key, Visit visit) const {
    for (StateId state = first_[key]; state != kNo<StateId>; state = next_[state]) visit(state);
  }

 private:
  std::vector<StateId> first_;
  IdVector<StateId, StateId> next_;
};

/// Hands out the least slot that is free, so that those in use lie close together.
class FreeSlots {
 public:
  /// kMostSlots when there is none.
  std::size_t take() {
    for (std::size_t word = 0; word < used_.size(); ++word) {
      const std::size_t bit = std::countr_one(used_[word]);
      if (bit == kWordBits) continue;
      used_[word] |= std::uint64_t{1} << bit;
      return word * kWordBits + bit;
    }
    return kMostSlots;
  }
  void give_back(std::size_t slot) { used_[slot / kWordBits] &= ~(std::uint64_t{1} << (slot % kWordBits)); }

 private:
  static constexpr std::size_t kWordBits = 64;
  std::array<std::uint64_t, kMostSlots / kWordBits> used_{};
};

}  // namespace

Contraction::Contraction(const Graph& graph) {
  if (find_shortcuts(graph) && assign_slots(graph, plan_walk())) return;
  upper_ = std::vector<StateId>();
  walk_ = std::vector<StateId>();
}

/// A state's upper neighbours are those of its transitions, and those of its children.
bool Contraction::find_shortcuts(const Graph& graph) {
  const StateGraph& states = graph.states;
  const std::size_t count = graph.state_count();
  if (states.transition_head.size() > kMostTransitionsPerState * count) return false;
  const std::size_t most_shortcuts = std::min<std::size_t>(kMostShortcutsPerState * count,
                                                           std::numeric_limits<std::uint32_t>::max() - count);

  StateLists children(count);
  IdVector<StateId, StateId> seen_by(count, kNo<StateId>);
  first_.reserve(count + 1);
  first_.push_back(0);
  upper_.reserve(kUsualShortcutsPerState * count);
  std::size_t triangles = 0;
  std::vector<StateId> others(count + 1);
  for (const auto state : ids<StateId>(count)) {
    // Most come from one child, and are in order already. The few others are sorted and merged with those.
    std::span<const StateId> most;
    children.for_each(index(state), [&](StateId child) {
      if (upper(child).size() > most.size() + 1) most = upper(child).subspan(1);
    });
    for (const StateId other : most) seen_by[other] = state;
    std::size_t other_count = 0;
    const auto add = [&](StateId other) {
      others[other_count] = other;
      other_count += static_cast<int>(other > state) & static_cast<int>(seen_by[other] != state);
      seen_by[other] = state;
    };
    children.for_each(index(state), [&](StateId child) {
      if (upper(child).data() + 1 != most.data()) std::ranges::for_each(upper(child), add);
    });
    for (const auto i : range_of(states.first_transition, state)) add(states.transition_head[i]);
    for (const auto i : range_of(states.first_in, state)) add(states.in_tail[i]);
    const auto rest = std::span(others).first(other_count);
    std::ranges::sort(rest);

    const std::size_t degree = most.size() + rest.size();
    const std::size_t most_begin = most.empty() ? 0 : most.data() - upper_.data();
    upper_.resize(upper_.size() + degree);
    most = std::span(upper_).subspan(most_begin, most.size());
    std::ranges::merge(most, rest, upper_.begin() + first_.back());
    triangles += degree * degree / 2;
    if (upper_.size() > most_shortcuts || triangles > kMostTrianglesPerState * count) return false;
    first_.push_back(static_cast<std::uint32_t>(upper_.size()));
    if (degree > 0) children.add(index(parent(state)), state);
  }
  return true;
}

/// The child with the most descendants comes last, so that few ancestors wait with a slot for their others.
IdVector<StateId, std::uint32_t> Contraction::plan_walk() {
  const std::size_t count = first_.size() - 1;
  struct Subtree {
    std::uint32_t size = 1, largest_size = 0;
    StateId largest = kNo<StateId>;
    std::uint32_t next_position = 0;
  };
  IdVector<StateId, Subtree> subtrees(count);
  for (const auto state : ids<StateId>(count)) {
    if (parent(state) == kNo<StateId>) continue;
    Subtree& above = subtrees[parent(state)];
    const std::uint32_t size = subtrees[state].size;
    above.size += size;
    above.largest = size > above.largest_size ? state : above.largest;
    above.largest_size = std::max(above.largest_size, size);
  }

  IdVector<StateId, std::uint32_t> position(count);
  walk_.resize(count);
  Subtree roots;
  for (auto state = static_cast<StateId>(count); state != StateId{};) {
    state = id_before(state);
    Subtree& above = parent(state) == kNo<StateId> ? roots : subtrees[parent(state)];
    if (above.largest == state) {
      position[state] = position[parent(state)] + above.size - above.largest_size;
    } else {
      position[state] = above.next_position;
      above.next_position += subtrees[state].size;
    }
    subtrees[state].next_position = position[state] + 1;
    walk_[position[state]] = state;
  }
  return position;
}

bool Contraction::assign_slots(const Graph& graph, const IdVector<StateId, std::uint32_t>& position) {
  // The last of a state's lower neighbours in the walk has no child that is one too, so a transition joins
  // the two.
  IdVector<StateId, std::uint32_t> last_need = position;
  for (const auto tail : ids<StateId>(walk_.size())) {
    for (const auto transition : range_of(graph.states.first_transition, tail)) {
      const StateId head = graph.states.transition_head[transition];
      last_need[tail] = std::max(last_need[tail], position[head]);
      last_need[head] = std::max(last_need[head], position[tail]);
    }
  }

  StateLists done_at(walk_.size());
  FreeSlots free;
  slots_.resize(walk_.size());
  for (std::size_t at = 0; at < walk_.size(); ++at) {
    const std::size_t slot = free.take();
    if (slot == kMostSlots) return false;
    slots_[walk_[at]] = static_cast<Slot>(slot);
    slot_count_ = std::max(slot_count_, slot + 1);
    done_at.add(last_need[walk_[at]], walk_[at]);
    done_at.for_each(at, [&](StateId done) { free.give_back(slots_[done]); });
  }
  return true;
}

}  // namespace ksp
