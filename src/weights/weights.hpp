#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// A step from one state to another.
struct Transition {
  /// The state at the other end.
  StateId state;
  /// The arc that the step drives.
  ArcId arc;
  Cost cost;
};

/// What each arc of a graph costs under one metric, after any closures and traffic. The graph must outlive
/// it.
class Weights {
 public:
  /// What a segment of an arc costs and takes; kInfinite and kForever when it is closed.
  struct Segment {
    Centimetres length;
    Cost cost;
    Milliseconds duration;

    void close() {
      cost = kInfinite;
      duration = kForever;
    }
  };
  /// What is to differ from the graph, on top of its own changes.
  struct Edits {
    /// For each arc that does: all its segments, or none when the whole arc is closed.
    std::unordered_map<ArcId, std::vector<Segment>> arcs;
    /// Positions among the transitions of the state graph. An arc's fresh state must go on allowing all that
    /// its other states do.
    std::vector<std::size_t> closed_transitions;

    bool empty() const { return arcs.empty() && closed_transitions.empty(); }
  };

  /// Takes no time.
  Weights(const Graph& graph, Metric metric);
  /// New times take a pass over the arcs. Closures take one only if the graph has closures of its own.
  Weights(const Graph& graph, Metric metric, const Edits& edits);

  const Graph& graph() const { return *graph_; }
  Metric metric() const { return metric_; }
  /// Whether they differ from the graph's own.
  bool edited() const { return edited_; }
  /// The graph's and the edits together. Their times hold only if the metric is time.
  const CostChanges& changes() const { return changes_; }

  /// kInfinite when any of the arc is closed.
  Cost arc(ArcId arc) const { return graph_->is_open(arc) ? open_arc(arc) : kInfinite; }
  /// The cost and the duration of an OSM arc between two offsets from its start.
  Segment part(ArcId arc, Centimetres from, Centimetres to) const;
  /// Whether the arc's `i`th segment may be driven.
  bool segment_open(ArcId arc, std::size_t i) const;
  /// The segments of an open OSM arc, in the direction of travel.
  std::vector<Segment> segments(ArcId arc) const;
  /// Gives one of the arc's segments a speed. 0 closes it, and a closed one stays closed.
  void set_speed(Segment& segment, ArcId arc, double kmh) const;
  /// What the `transition`th transition of the state graph costs beyond its arc.
  Cost turn(std::size_t transition) const {
    return with_turns_ ? graph_->states.turn_time[transition].count() : 0;
  }
  bool transition_open(std::size_t transition) const {
    return changes_.transition_closed.empty() || !changes_.transition_closed[transition];
  }
  /// Whether a transition that leaves the state is closed.
  bool closes_transition_from(StateId state) const;

  /// Calls `visit(Transition)` for each open transition that leaves the state, always in the same order.
  template <class Visit>
  void for_each_out(StateId state, Visit visit) const {
    const StateGraph& states = graph_->states;
    if (graph_->has_turns()) {
      const ArcId driven = states.arc[state];
      const Cost cost = open_arc(driven);
      if (cost >= kInfinite) return;
      for (const auto i : range_of(states.first_transition, state)) {
        if (transition_open(i)) visit(Transition{states.transition_head[i], driven, cost + turn(i)});
      }
    } else {
      for (const auto i : range_of(states.first_transition, state)) {
        const ArcId driven = states.transition_arc[i];
        if (const Cost cost = open_arc(driven); cost < kInfinite && transition_open(i))
          visit(Transition{states.transition_head[i], driven, cost});
      }
    }
  }

  /// Calls `visit(Transition)` for each open transition that enters the state; the Transition's state is its
  /// tail.
  template <class Visit>
  void for_each_in(StateId state, Visit visit) const {
    const StateGraph& states = graph_->states;
    for (const auto i : range_of(states.first_in, state)) {
      const StateId tail = states.in_tail[i];
      const std::size_t transition = states.first_transition[tail] + states.in_slot[i];
      const ArcId driven = graph_->has_turns() ? states.arc[tail] : states.transition_arc[transition];
      if (const Cost cost = open_arc(driven); cost < kInfinite && transition_open(transition))
        visit(Transition{tail, driven, cost + turn(transition)});
    }
  }

  /// May be empty. Its distances are exact when hierarchy_exact(); times hierarchy_scale() they are always
  /// lower bounds. A scale of 0 says that they tell nothing, not even what is out of reach.
  const Hierarchy& hierarchy() const { return hierarchy_; }
  bool hierarchy_exact() const { return hierarchy_exact_; }
  double hierarchy_scale() const { return hierarchy_scale_; }
  /// Takes a hierarchy that was built for these very costs.
  void adopt(Hierarchy hierarchy);
  /// Takes the hierarchy of other costs on the same roads, for which it must be exact, and finds by comparing
  /// the two how far it holds for these.
  void borrow_hierarchy(const Weights& weighed);

 private:
  [[gnu::always_inline]] Cost open_arc(ArcId arc) const {
    if (!changes_.arc_closed.empty() && changes_.arc_closed[arc]) return kInfinite;
    return Cost{column_.get(index(arc) >> column_shift_)};
  }
  /// The positions of the arc's segments in `changes_`; none unless they have figures of their own.
  IdRange<std::size_t> own_segments(ArcId arc) const;
  Segment own_segment(std::size_t position) const;
  void choose_column();
  /// As borrow_hierarchy(), where only these arcs and transitions may differ.
  template <class Arcs, class Transitions>
  void compare_with(const Weights& weighed, const Arcs& arcs, const Transitions& transitions, double scale);

  const Graph* graph_;
  std::shared_ptr<const Graph> keep_graph_ = graph_->self.lock();
  Metric metric_;
  bool with_turns_;
  bool edited_ = false;
  CostChanges changes_;
  /// By arc, or by edge with a shift of 1.
  PackedIntegers column_;
  unsigned column_shift_ = 0;
  Hierarchy hierarchy_;
  bool hierarchy_exact_ = false;
  double hierarchy_scale_ = 1;
};

/// The position among the state graph's transitions of the one from `state` into `arc`, in an OSM graph.
inline std::optional<std::size_t> transition_into(const Graph& graph, StateId state, ArcId arc) {
  for (const auto transition : range_of(graph.states.first_transition, state)) {
    if (graph.states.arc[graph.states.transition_head[transition]] == arc) return transition;
  }
  return std::nullopt;
}

/// The state that the transition from `state` into `arc` leads to; kNo when there is none, or it is closed.
inline StateId state_by_turn(const Weights& weights, StateId state, ArcId arc) {
  const auto transition = transition_into(weights.graph(), state, arc);
  return transition && weights.transition_open(*transition)
             ? weights.graph().states.transition_head[*transition]
             : kNo<StateId>;
}

}  // namespace ksp
