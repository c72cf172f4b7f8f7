#include "search/one_to_many.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "graph/shortcuts.hpp"
#include "search/sweeps.hpp"
#include "search/unpacker.hpp"

namespace ksp {
namespace {

Descent descent_to(const std::vector<End>& ends, const UpwardArcs& upward, std::size_t state_count) {
  Descent descent{.node_after = ZeroedArray<StateId, std::uint32_t>(state_count)};
  RisingIds<StateId> queue(state_count);
  std::size_t steps = 0;
  for (const End& end : ends) {
    for (const Terminal& terminal : end) queue.add(terminal.state);
    steps += end.size();
  }
  queue.drain([&](StateId state) {
    descent.states.push_back(state);
    for (ShortcutRow row(upward, state); !row.empty(); row.pop_front(), ++steps) queue.add(row.front().upper);
  });
  std::ranges::reverse(descent.states);

  descent.step_tail.reserve(steps);
  descent.step_cost.reserve(steps);
  descent.first_step.reserve(descent.states.size() + ends.size() + 1);
  const auto add_step = [&](StateId tail, Cost cost) {
    descent.step_tail.push_back(descent.node_after[tail] - 1);
    descent.step_cost.push_back(cost);
    descent.largest_cost = std::max(descent.largest_cost, cost);
  };
  const auto begin_node = [&] {
    descent.first_step.push_back(static_cast<std::uint32_t>(descent.step_tail.size()));
  };
  for (const StateId state : descent.states) {
    begin_node();
    descent.node_after[state] = static_cast<std::uint32_t>(descent.first_step.size());
    for (ShortcutRow row(upward, state); !row.empty(); row.pop_front())
      add_step(row.front().upper, row.front().cost);
  }
  for (const End& end : ends) {
    begin_node();
    for (const Terminal& terminal : end) add_step(terminal.state, terminal.cost);
  }
  begin_node();
  return descent;
}

/// Dijkstra's search from one source, until it has settled the states of all the targets.
class OneSearchEach final : public OneToMany {
 public:
  explicit OneSearchEach(const Targets& targets)
      : targets_(targets),
        weights_(targets.weights()),
        distances_(weights_.graph().state_count()),
        wanted_(weights_.graph().state_count()),
        turn_of_(weights_.graph().state_count()) {
    for (const End& end : targets.ends()) {
      for (const Terminal& terminal : end) wanted_count_ += wanted_.insert(terminal.state) ? 1 : 0;
    }
  }

  void run(std::span<const End> sources) override {
    assert(sources.size() <= 1);
    if (sources.empty()) return;
    source_ = &sources.front();
    extents_.clear();
    distances_.start(weights_, targets_.side(), seeds_of(*source_), nullptr);
    for (std::size_t left = wanted_count_; left > 0;) {
      const StateId state = distances_.advance();
      if (state == kNo<StateId>) break;
      turn_of_[state] = static_cast<std::uint32_t>(distances_.measured().size() - 1);
      left -= wanted_.contains(state) ? 1 : 0;
    }
  }

  Cost cost(std::size_t /*source*/, std::size_t target) const override {
    const Terminal* last = best_terminal(target);
    return last != nullptr ? distances_.at(last->state) + last->cost : kInfinite;
  }

  Extent extent(std::size_t /*source*/, std::size_t target) override {
    if (extents_.empty()) measure_all();
    const Terminal& last = *best_terminal(target);
    return extents_[turn_of_[last.state]] + last.extent;
  }

  void arcs(std::size_t /*source*/, std::size_t target, std::vector<ArcId>& arcs) override {
    const Terminal& last = *best_terminal(target);
    arcs.assign(1, last.arc);
    StateId state = last.state;
    while (first_terminal(state) == nullptr) {
      const Transition step = step_back(state);
      arcs.push_back(step.arc);
      state = step.state;
    }
    arcs.push_back(first_terminal(state)->arc);
    std::erase(arcs, kNo<ArcId>);
    if (targets_.side() == Side::from_start) std::ranges::reverse(arcs);
  }

 private:
  /// Null when the target is out of reach.
  const Terminal* best_terminal(std::size_t target) const {
    const Terminal* best = nullptr;
    Cost least = kInfinite;
    for (const Terminal& terminal : targets_.ends()[target]) {
      const Cost total = distances_.at(terminal.state) + terminal.cost;
      if (total >= least) continue;
      least = total;
      best = &terminal;
    }
    return best;
  }

  /// The source's terminal that is itself the best walk to the state, or null.
  const Terminal* first_terminal(StateId state) const {
    const auto found = std::ranges::find_if(*source_, [&](const Terminal& terminal) {
      return terminal.state == state && terminal.cost == distances_.at(state);
    });
    return found != source_->end() ? &*found : nullptr;
  }

  /// It leads to a state that was settled earlier, so that a cycle without cost is never followed.
  Transition step_back(StateId state) const {
    std::optional<Transition> step;
    for_each_towards(targets_.side(), weights_, state, [&](const Transition& transition) {
      const bool tight = distances_.at(transition.state) + transition.cost == distances_.at(state);
      if (!step && tight && turn_of_[transition.state] < turn_of_[state]) step = transition;
    });
    return step.value();
  }

  void measure_all() {
    extents_.reserve(distances_.measured().size());
    for (const StateId state : distances_.measured()) {
      if (const Terminal* first = first_terminal(state)) {
        extents_.push_back(first->extent);
        continue;
      }
      const Transition step = step_back(state);
      const StateId head = targets_.side() == Side::from_start ? state : step.state;
      extents_.push_back(extents_[turn_of_[step.state]] + extent_of(weights_, step.arc, head, step.cost));
    }
  }

  const Targets& targets_;
  const Weights& weights_;
  /// Its at() only reads.
  mutable SearchedDistances distances_;
  IdSet<StateId> wanted_;
  std::size_t wanted_count_ = 0;
  const End* source_ = nullptr;
  /// A settled state's position among the settled, which is also that in `extents_`.
  ZeroedArray<StateId, std::uint32_t> turn_of_;
  std::vector<Extent> extents_;
};

}  // namespace

Targets::Targets(const Weights& weights, Side side, std::vector<End> ends)
    : weights_(weights),
      side_(side),
      ends_(std::move(ends)),
      descent_(weights.hierarchy_exact()
                   ? descent_to(ends_, climbed_from(opposite(side), weights.hierarchy()),
                                weights.graph().state_count())
                   : Descent{.node_after = ZeroedArray<StateId, std::uint32_t>(0)}) {}

std::size_t Targets::block_size() const { return weights_.hierarchy_exact() ? kSweepLanes : 1; }

std::unique_ptr<OneToMany> make_one_to_many(const Targets& targets) {
  if (targets.weights().hierarchy_exact()) return make_sweeps(targets);
  return std::make_unique<OneSearchEach>(targets);
}

}  // namespace ksp
