#include "routing/clock/loosest.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "weights/timed_speeds.hpp"

namespace ksp {
namespace {

class Loosener {
 public:
  explicit Loosener(const Periods& periods)
      : all_(periods.weights),
        graph_(all_.front()->graph()),
        figures_(all_.front()->figures()),
        changing_(graph_.node_count()) {
    loosen_arcs();
    loosen_states();
    loosen_turns();
    if (!figures_.timed_speeds.empty()) loosen_speeds(periods.from, periods.to);
  }

  Loosest result(LazyContraction* contraction, Customising customising) && {
    Weights weights(graph_, all_.front()->metric(), std::move(figures_));
    const bool is_guided = !weights.hierarchy_exact() && !weights.hierarchy().empty() &&
                           weights.hierarchy_scale() > 0 && weights.figures().timed_speeds.empty();
    return {
        std::make_shared<SharedWeights>(std::move(weights), is_guided ? nullptr : contraction, customising),
        std::move(changing_), is_guided};
  }

 private:
  template <class ValueOf>
  bool differ(ValueOf value_of) const {
    const auto first = value_of(all_.front()->figures());
    return std::ranges::any_of(all_, [&](const auto& other) { return value_of(other->figures()) != first; });
  }

  void mark_ends(ArcId arc) {
    changing_[index(graph_.tail(arc))] = true;
    changing_[index(graph_.head(arc))] = true;
  }

  void loosen_arcs() {
    Patches<ArcId, bool> open, closed;
    Patches<ArcId, Cost> times;
    for (std::size_t i = 0; i < graph_.rules.arcs.arc.size(); ++i) {
      const ArcId arc = graph_.rules.arcs.arc[i];
      const auto figures_of = [&](const WeightFigures& f) {
        return std::tuple(f.open[arc], f.time[arc], f.free_duration[arc]);
      };
      if (!differ(figures_of)) continue;
      mark_ends(arc);
      Cost least = kInfinite;
      for (const auto& weights : all_) {
        if (weights->permits(arc)) open.emplace_back(arc, true);
        if (weights->arc(arc) < kInfinite) least = std::min(least, weights->figures().time[arc]);
      }
      closed.emplace_back(arc, least == kInfinite);
      if (least < kInfinite) times.emplace_back(arc, least);
    }
    figures_.open = figures_.open.with(open);
    figures_.arc_closed = figures_.arc_closed.with(closed);
    figures_.time = figures_.time.with(times);
  }

  void loosen_speeds(Moment from, Moment to) {
    std::vector<Cost> times(graph_.arc_count());
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      Cost least = kInfinite;
      for (const auto& weights : all_) {
        if (weights->arc(arc) < kInfinite)
          least = std::min(least, least_time_on(*weights, {arc, 0_m, graph_.length(arc)}, from, to).count());
        if (!changing_[index(graph_.head(arc))]) break;
      }
      if (least < kInfinite) times[index(arc)] = least;
    }
    figures_.time = PatchedColumn(Column<ArcId, Cost>(times));
  }

  /// Finds the junctions whose turns differ.
  void loosen_states() {
    const StateGraph& states = graph_.states;
    for (const auto& weights : all_) {
      for (const auto& patch : weights->figures().state_flags.patches()) {
        if (!differ([&](const WeightFigures& f) { return f.state_flags[patch.first]; })) continue;
        mark_ends(states.arc[patch.first]);
        junctions_.insert(graph_.junction(patch.first));
      }
      for (const auto& patch : weights->figures().turn_time.patches()) {
        if (differ([&](const WeightFigures& f) { return f.turn_time[patch.first]; }))
          junctions_.insert(graph_.tail(states.arc[states.transition_head[patch.first]]));
      }
    }
  }

  /// kRuledOut if no route takes the turn. One may drive an arc just before it shuts, and turn into another
  /// that has just opened, although no one ruling has that turn.
  Milliseconds least_turn_time(ArcId from, ArcId to) const {
    if (!figures_.open[from] || !figures_.open[to]) return kRuledOut;
    Milliseconds least = kRuledOut;
    bool straddles = false;
    for (const auto& weights : all_) {
      if (weights->transition_into(graph_.fresh_state(from), to))
        least = std::min(least, weights->turn_time(from, to));
      straddles = straddles || (!weights->permits(from) && weights->permits(to));
    }
    return least == kRuledOut && straddles ? 0_s : least;
  }

  /// A route may go on from a state that is ruled out behind it, so a turn is opened between all the states
  /// of its two arcs.
  void loosen_turns() {
    const StateGraph& states = graph_.states;
    Patches<std::size_t, Milliseconds> times;
    for (const NodeId junction : junctions_) {
      changing_[index(junction)] = true;
      graph_.for_each_arc(junction, [&](ArcId leaving) {
        const ArcId from = opposite(leaving);
        for (const auto state : range_of(states.first_state, from)) {
          for (const auto i : range_of(states.first_transition, state))
            times.emplace_back(i, least_turn_time(from, states.arc[states.transition_head[i]]));
        }
      });
    }
    figures_.turn_time = figures_.turn_time.with(times);
  }

  const std::vector<std::shared_ptr<const Weights>>& all_;
  const Graph& graph_;
  WeightFigures figures_;
  std::vector<bool> changing_;
  std::set<NodeId> junctions_;
};

}  // namespace

Loosest loosest_of(const Periods& all, LazyContraction* contraction, Customising customising) {
  return Loosener(all).result(contraction, customising);
}

}  // namespace ksp
