// A block of sources climbs the hierarchy together, and then sweeps down the targets' Descent. Each node
// keeps, for each source, the cost of the best walk and its last step. Lengths and durations are added up
// afterwards, along only those steps that lead to a target, so no other shortcut is unpacked.

#include "search/sweeps.hpp"

#include <algorithm>
#include <optional>
#include <ranges>

#include "graph/shortcuts.hpp"
#include "search/lanes.hpp"
#include "search/unpacker.hpp"

namespace ksp {
namespace {

/// The walks to the nodes of the climb, or to those of the descent.
template <class Lane>
struct WalkLabels {
  std::vector<PerSource<Lane>> costs, steps;

  void resize(std::size_t nodes) {
    costs.resize(nodes, PerSource<Lane>::all(PerSource<Lane>::kNoWalk));
    steps.resize(nodes, PerSource<Lane>::all(-1));
  }
};

/// In the climb, a step is a position in `climb_steps_`, or else -1 less the position of the source's
/// terminal. In the descent it is a position among the Descent's steps, or -1 where the walk only climbs.
template <class Lane>
class Sweeps final : public OneToMany {
 public:
  Sweeps(const Targets& targets, Unpacker& unpacker)
      : targets_(targets),
        descent_(targets.descent()),
        unpacker_(unpacker),
        queue_(targets.weights().graph().state_count()),
        climb_node_(targets.weights().graph().state_count()) {
    down_.resize(descent_.first_step.size() - 1);
  }

  /// Whether every cost of the last run fitted a lane. If not, its results are void.
  bool fitted() const { return all_bits_ < static_cast<Cost>(PerSource<Lane>::kTooLarge); }

  void run(std::span<const End> sources) override {
    assert(sources.size() <= kSweepLanes);
    start(sources);
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) return sweep_with_avx2();
#endif
    climb<16>();
    descend<16>();
  }

  Cost cost(std::size_t source, std::size_t target) const override {
    const Lane found = down_.costs[node_of(target)][source];
    return found < PerSource<Lane>::kNoWalk ? static_cast<Cost>(found) : kInfinite;
  }

  Extent extent(std::size_t source, std::size_t target) override {
    if (!measured_) measure_all();
    return extents_[measured_as_[node_of(target)]][source];
  }

  void arcs(std::size_t source, std::size_t target, std::vector<ArcId>& arcs) override {
    const Side side = targets_.side();
    std::size_t node = node_of(target);
    Lane step = down_.steps[node][source];
    arcs.assign(1, targets_.ends()[target][step - descent_.first_step[node]].arc);
    for (node = descent_.step_tail[step]; (step = down_.steps[node][source]) >= 0;) {
      const std::size_t tail = descent_.step_tail[step];
      unpacker_.append_arcs(opposite(side), descent_.states[node], descent_.states[tail], true, arcs);
      node = tail;
    }
    const Terminal& first = climb_back(source, descent_.states[node], [&](std::size_t up) {
      unpacker_.append_arcs(side, climbed_[climb_steps_[up].tail], climbed_[climb_steps_[up].head], false,
                            arcs);
    });
    arcs.push_back(first.arc);
    std::erase(arcs, kNo<ArcId>);
    if (side == Side::from_start) std::ranges::reverse(arcs);
  }

 private:
  using Extents = std::array<Extent, kSweepLanes>;

  std::size_t node_of(std::size_t target) const { return descent_.states.size() + target; }

  /// The state's node in the climb, which it joins if it has none.
  [[gnu::always_inline]] std::uint32_t climb_to(StateId state) {
    std::uint32_t& node = climb_node_[state];
    if (node != 0) return node;
    node = static_cast<std::uint32_t>(climbed_.size());
    climbed_.push_back(state);
    up_.resize(climbed_.size());
    queue_.add(state);
    return node;
  }

  void start(std::span<const End> sources) {
    for (const StateId state : climbed_ | std::views::drop(1)) {
      climb_node_[state] = 0;
      queue_.forget_around(state);
    }
    climbed_.assign(1, kNo<StateId>);
    up_.resize(0);
    up_.resize(1);
    sources_ = sources;
    measured_ = false;
    all_bits_ = descent_.largest_cost;
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      for (std::size_t i = 0; i < sources[lane].size(); ++i) {
        const Terminal& terminal = sources[lane][i];
        const std::uint32_t node = climb_to(terminal.state);
        all_bits_ |= terminal.cost;
        if (terminal.cost >= static_cast<Cost>(up_.costs[node][lane])) continue;
        up_.costs[node][lane] = static_cast<Lane>(terminal.cost);
        up_.steps[node][lane] = -1 - static_cast<Lane>(i);
      }
    }
  }

#ifdef __x86_64__
  [[gnu::target("avx2")]] void sweep_with_avx2() {
    climb<32>();
    descend<32>();
  }
#endif

  /// A step's cost for the lanes. It is wrong only if the run has not fitted().
  static Lane in_lane(Cost cost) { return static_cast<Lane>(cost & (PerSource<Lane>::kTooLarge - 1)); }

  [[gnu::always_inline]] void note_sizes(const PerSource<Lane>& costs) {
    Lane bits = 0;
    for (const Lane each : costs) bits |= each;
    all_bits_ |= static_cast<Cost>(bits & PerSource<Lane>::kTooLarge);
  }

  /// Finds the states of the climb, each with its shortcuts, in rising order.
  void plan_climb() {
    const UpwardArcs& upward = climbed_from(targets_.side(), targets_.weights().hierarchy());
    climb_steps_.clear();
    queue_.drain([&](StateId state) {
      const std::uint32_t tail = climb_node_[state];
      ShortcutRow row(upward, state);
      for (row.prefetch(); !row.empty(); row.pop_front()) {
        const auto [upper, step_cost] = row.front();
        all_bits_ |= step_cost;
        climb_steps_.push_back({tail, climb_to(upper), in_lane(step_cost)});
      }
    });
  }

  template <std::size_t kVectorBytes>
  [[gnu::always_inline]] void climb() {
    plan_climb();
    PerSource<Lane>* const costs = up_.costs.data();
    PerSource<Lane>* const steps = up_.steps.data();
    Lane step = 0;
    for (const auto [tail, head, step_cost] : climb_steps_) {
      BestWalks<Lane, kVectorBytes> best(costs[head], steps[head]);
      best.offer(costs[tail], step_cost, step++);
      best.store(costs[head], steps[head]);
    }
    for (const PerSource<Lane>& each : up_.costs) note_sizes(each);
  }

  template <std::size_t kVectorBytes>
  [[gnu::always_inline]] void descend() {
    const auto only_climbs = PerSource<Lane>::all(-1);
    PerSource<Lane>* const costs = down_.costs.data();
    for (std::size_t node = 0; node < down_.costs.size(); ++node) {
      const std::uint32_t climbed = node < descent_.states.size() ? climb_node_[descent_.states[node]] : 0;
      BestWalks<Lane, kVectorBytes> best(up_.costs[climbed], only_climbs);
      for (std::uint32_t step = descent_.first_step[node]; step < descent_.first_step[node + 1]; ++step)
        best.offer(costs[descent_.step_tail[step]], in_lane(descent_.step_cost[step]),
                   static_cast<Lane>(step));
      best.store(costs[node], down_.steps[node]);
      note_sizes(costs[node]);
    }
  }

  /// Calls `visit(step)` for each step of the source's climb to the state, the last first. Returns the
  /// terminal at which it began.
  template <class Visit>
  const Terminal& climb_back(std::size_t source, StateId state, Visit visit) const {
    for (std::size_t node = climb_node_[state];;) {
      const Lane step = up_.steps[node][source];
      if (step < 0) return sources_[source][-1 - step];
      visit(step);
      node = climb_steps_[step].tail;
    }
  }

  Extent extent_of_climb(std::size_t source, StateId state) {
    Extent sum{};
    const Terminal& first = climb_back(source, state, [&](std::size_t step) {
      std::optional<Extent>& known = climb_extents_[step];
      const ClimbStep& shortcut = climb_steps_[step];
      if (!known) known = unpacker_.extent(targets_.side(), climbed_[shortcut.tail], climbed_[shortcut.head]);
      sum = sum + *known;
    });
    return sum + first.extent;
  }

  Extent extent_of_step(std::size_t node, std::size_t step) {
    std::uint32_t& known = known_step_[step];
    if (known != 0) [[likely]]
      return step_extents_[known - 1];
    const auto& states = descent_.states;
    step_extents_.push_back(
        node < states.size()
            ? unpacker_.extent(opposite(targets_.side()), states[node], states[descent_.step_tail[step]])
            : targets_.ends()[node - states.size()][step - descent_.first_step[node]].extent);
    known = static_cast<std::uint32_t>(step_extents_.size());
    return step_extents_.back();
  }

  /// Lists the last steps of the best walks to the targets, and of those to each node that they pass, and so
  /// on. Returns the number of those nodes.
  std::uint32_t list_used_steps() {
    const auto all_sources = static_cast<SourceSet>((1U << sources_.size()) - 1);
    passing_.assign(descent_.states.size(), 0);
    passing_.resize(down_.costs.size(), all_sources);
    used_steps_.clear();
    std::uint32_t count = 0;
    for (auto node = static_cast<std::uint32_t>(passing_.size()); node-- > 0;) {
      if (passing_[node] == 0) continue;
      measured_as_[node] = count++;
      for (SourceSet left = passing_[node]; left != 0;) {
        const Lane step = down_.steps[node][std::countr_zero(left)];
        const auto sources = static_cast<SourceSet>(down_.steps[node].where(step) & left);
        left ^= sources;
        used_steps_.push_back({node, static_cast<std::int32_t>(step), sources});
        if (step >= 0) passing_[descent_.step_tail[step]] |= sources;
      }
    }
    return count;
  }

  void measure_all() {
    known_step_.resize(descent_.step_tail.size());
    measured_as_.resize(down_.costs.size());
    extents_.resize(std::max<std::size_t>(extents_.size(), list_used_steps()));
    climb_extents_.assign(climb_steps_.size(), std::nullopt);
    for (std::size_t i = used_steps_.size(); i-- > 0;) {
      const auto [node, step, sources] = used_steps_[i];
      Extents& extents = extents_[measured_as_[node]];
      if (step >= 0) {
        const Extent last = extent_of_step(node, step);
        const Extents& before = extents_[measured_as_[descent_.step_tail[step]]];
        for_each_source(sources, [&](std::size_t lane) { extents[lane] = before[lane] + last; });
      } else if (node < descent_.states.size()) {
        for_each_source(
            sources, [&](std::size_t lane) { extents[lane] = extent_of_climb(lane, descent_.states[node]); });
      }
    }
    measured_ = true;
  }

  /// A last step that some sources' walks to a node share.
  struct UsedStep {
    std::uint32_t node;
    std::int32_t step;
    SourceSet sources;
  };
  struct ClimbStep {
    std::uint32_t tail, head;
    Lane cost;
  };

  const Targets& targets_;
  const Descent& descent_;
  Unpacker& unpacker_;
  std::span<const End> sources_;
  Cost all_bits_ = 0;

  RisingIds<StateId> queue_;
  /// Node 0 of the climb stands for every state that it does not reach.
  ZeroedArray<StateId, std::uint32_t> climb_node_;
  std::vector<StateId> climbed_;
  std::vector<ClimbStep> climb_steps_;
  WalkLabels<Lane> up_, down_;

  bool measured_ = false;
  /// By node of the descent: the sources whose walks to the targets pass it, and if there are any, its
  /// position in `extents_`.
  std::vector<SourceSet> passing_;
  std::vector<std::uint32_t> measured_as_;
  std::vector<UsedStep> used_steps_;
  std::vector<std::optional<Extent>> climb_extents_;
  std::vector<Extents> extents_;
  /// By step of the descent: one more than its position in `step_extents_`, or 0.
  std::vector<std::uint32_t> known_step_;
  std::vector<Extent> step_extents_;
};

/// Lanes of 32 bits take half the time. They serve until a cost does not fit.
class NarrowestSweeps final : public OneToMany {
 public:
  explicit NarrowestSweeps(const Targets& targets) : targets_(targets), unpacker_(targets.weights()) {
    if (targets.descent().largest_cost >= Cost{PerSource<std::int32_t>::kTooLarge}) {
      widen();
      return;
    }
    auto narrow = std::make_unique<Sweeps<std::int32_t>>(targets, unpacker_);
    narrow_ = narrow.get();
    sweeps_ = std::move(narrow);
  }

  void run(std::span<const End> sources) override {
    sweeps_->run(sources);
    if (narrow_ == nullptr || narrow_->fitted()) return;
    widen();
    sweeps_->run(sources);
  }
  Cost cost(std::size_t source, std::size_t target) const override { return sweeps_->cost(source, target); }
  Extent extent(std::size_t source, std::size_t target) override { return sweeps_->extent(source, target); }
  void arcs(std::size_t source, std::size_t target, std::vector<ArcId>& arcs) override {
    sweeps_->arcs(source, target, arcs);
  }

 private:
  void widen() {
    sweeps_ = std::make_unique<Sweeps<std::int64_t>>(targets_, unpacker_);
    narrow_ = nullptr;
  }

  const Targets& targets_;
  Unpacker unpacker_;
  std::unique_ptr<OneToMany> sweeps_;
  const Sweeps<std::int32_t>* narrow_ = nullptr;
};

}  // namespace

std::unique_ptr<OneToMany> make_sweeps(const Targets& targets) {
  return std::make_unique<NarrowestSweeps>(targets);
}

}  // namespace ksp
