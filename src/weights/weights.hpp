#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "graph/graph.hpp"
#include "graph/patched_column.hpp"

namespace ksp {

/// A step from one state to another.
struct Transition {
  /// The state at the other end.
  StateId state;
  /// The arc that the step drives.
  ArcId arc;
  Cost cost;
};

/// All that an edit can change: the graph's columns, patched. They serve every metric.
struct WeightFigures {
  /// The graph's own. Takes no time.
  explicit WeightFigures(const Graph& graph);

  // What the vehicle and the hour decide, or a list of costs.
  PatchedColumn<ArcId, bool> open, pushed;
  PatchedColumn<ArcId, Cost> free_time;
  PatchedColumn<ArcId, Milliseconds> free_duration;
  /// Whether those two differ.
  bool has_penalties;
  /// kRuledOut for a transition that is not there.
  PatchedColumn<std::size_t, Milliseconds> turn_time;
  PatchedColumn<StateId, std::uint8_t> state_flags;
  /// As Graph::cost_decimals.
  int cost_decimals;

  // Closures and speeds, on top of that. See PreparedEdits.
  PatchedColumn<ArcId, bool> arc_closed;
  PatchedColumn<ArcId, ClosedBy> closed_by;
  PatchedColumn<std::size_t, bool> transition_closed;
  PatchedColumn<ArcId, Cost> time;
  SegmentFigures segments;
  RuledSpeeds ruled_speeds;
  /// No other figure shows them, until with_speeds_at().
  TimedSpeeds timed_speeds;
  /// Whether there are any but the graph's own.
  bool edited = false;
  /// No road is driven faster, whatever speeds it is given. 0 for no limit.
  double top_kmh = 0;
  /// Whether an arc is closed as soon as a ruling has the bike pushed on it.
  bool avoids_pushing = false;

  /// Under rulings, the arcs' figures that Graph::lower_bounds was customised for, if there is one.
  std::shared_ptr<const WeightFigures> loosest;
};

/// What each arc and turn of a graph costs under one metric, for one vehicle at one hour, after any closures
/// and speeds. They never change, so threads may share them; the graph must outlive them.
///
/// Every "what if" gives new weights from old ones, in any order and any number, and copies nothing:
///
///     const Weights truck = with_rulings(Weights(graph, Metric::time), rulings);   // weights/ruled.hpp
///     const Weights flood = with_edits(truck, {.avoid_areas = {river}}, report);   // weights/edits.hpp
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

  /// The graph's own. Takes no time.
  Weights(const Graph& graph, Metric metric) : Weights(graph, metric, WeightFigures(graph)) {}
  /// Takes time for what differs from the graph's own, to find how far its hierarchy still holds.
  Weights(const Graph& graph, Metric metric, WeightFigures figures);

  /// The same without any hierarchy, which takes no time.
  static Weights unweighed(const Graph& graph, Metric metric, WeightFigures figures) {
    return {graph, metric, std::move(figures), {}};
  }

  const Graph& graph() const { return *graph_; }
  Metric metric() const { return metric_; }
  const WeightFigures& figures() const { return figures_; }
  /// Whether they have closures or speeds that the graph has not.
  bool edited() const { return figures_.edited; }
  /// Whether an arc's time may be more than its duration, or count another unit.
  bool has_penalties() const { return figures_.has_penalties; }
  /// A cost counts seconds, metres or the plain graph's unit, times ten to this power.
  int decimals() const;
  double in_units(Cost cost) const;

  /// Whether this vehicle may take the arc at this hour, were nothing closed.
  bool permits(ArcId arc) const { return figures_.open[arc]; }
  /// kInfinite when it is not permitted, or any of it is closed.
  Cost arc(ArcId arc) const { return permits(arc) ? permitted_arc(arc) : kInfinite; }
  /// The cost and the duration of an arc between two offsets from its start. Needs lengths.
  Segment part(ArcId arc, Centimetres from, Centimetres to) const;
  /// Whether the arc's `i`th segment may be driven.
  bool segment_open(ArcId arc, std::size_t i) const;
  /// The segments of a permitted arc, in the direction of travel, as they are and as they would be without
  /// closures and speeds.
  std::vector<Segment> segments(ArcId arc) const;
  std::vector<Segment> free_segments(ArcId arc) const;
  /// The positions of the arc's segments in WeightFigures::segments; none unless they have figures of their
  /// own.
  IdRange<std::size_t> own_segments(ArcId arc) const;

  // These need turns. A transition is given by its position in the state graph.
  bool has_flag(StateId state, std::uint8_t flag) const { return (figures_.state_flags[state] & flag) != 0; }
  /// The one from the state into the arc, closed or not. Nothing if the turn is not permitted.
  std::optional<std::size_t> transition_into(StateId state, ArcId arc) const;
  /// The state that it leads to; kNo when there is none, or it is closed.
  StateId state_by_turn(StateId state, ArcId arc) const;
  bool transition_permitted(std::size_t transition) const {
    return figures_.turn_time[transition] != kRuledOut;
  }
  bool transition_open(std::size_t transition) const { return turn(transition) < kInfinite; }
  /// What it costs beyond its arc; kInfinite unless it is open.
  [[gnu::always_inline]] Cost turn(std::size_t transition) const {
    const Milliseconds time = figures_.turn_time[transition];
    if (time == kRuledOut || (closes_turns_ && figures_.transition_closed[transition])) return kInfinite;
    return metric_ == Metric::time ? time.count() : 0;
  }
  /// The time that the turn from one arc of a route into the next takes, whatever the metric. 0 without
  /// turns.
  Milliseconds turn_time(ArcId from, ArcId to) const;
  /// What that turn adds to the cost.
  Cost turn_cost(ArcId from, ArcId to) const {
    return metric_ == Metric::time ? turn_time(from, to).count() : 0;
  }
  /// Whether a permitted transition that leaves the state is closed.
  bool closes_transition_from(StateId state) const;

  /// Calls `visit(Transition)` for each open transition that leaves the state, always in the same order.
  template <class Visit>
  void for_each_out(StateId state, Visit visit) const {
    const StateGraph& states = graph_->states;
    if (graph_->has_turns()) {
      const ArcId driven = states.arc[state];
      const Cost cost = permitted_arc(driven);
      if (cost >= kInfinite) return;
      for (const auto i : range_of(states.first_transition, state)) {
        if (const Cost extra = turn(i); extra < kInfinite)
          visit(Transition{states.transition_head[i], driven, cost + extra});
      }
    } else {
      for (const auto i : range_of(states.first_transition, state)) {
        const ArcId driven = states.transition_arc[i];
        if (const Cost cost = permitted_arc(driven); cost < kInfinite)
          visit(Transition{states.transition_head[i], driven, cost});
      }
    }
  }

  /// Calls `visit(Transition)` for each open transition that enters the state; the Transition's state is its
  /// tail.
  template <class Visit>
  void for_each_in(StateId state, Visit visit) const {
    const StateGraph& states = graph_->states;
    const bool turns = graph_->has_turns();
    for (const auto i : range_of(states.first_in, state)) {
      const StateId tail = states.in_tail[i];
      const std::size_t transition = states.first_transition[tail] + states.in_slot[i];
      const ArcId driven = turns ? states.arc[tail] : states.transition_arc[transition];
      const Cost cost = permitted_arc(driven) + (turns ? turn(transition) : 0);
      if (cost < kInfinite) visit(Transition{tail, driven, cost});
    }
  }

  /// May be empty. Its distances are exact when hierarchy_exact(); times hierarchy_scale() they are always
  /// lower bounds. A scale of 0 says that they tell nothing, not even what is out of reach.
  const Hierarchy& hierarchy() const { return hierarchy_; }
  bool hierarchy_exact() const { return hierarchy_exact_; }
  double hierarchy_scale() const { return hierarchy_scale_; }
  /// Takes a hierarchy that was customised for these very weights.
  void adopt(Hierarchy hierarchy);

 private:
  Weights(const Graph& graph, Metric metric, WeightFigures figures, const Hierarchy& hierarchy);

  [[gnu::always_inline]] Cost permitted_arc(ArcId arc) const {
    if (patches_arcs_) return patched_arc(arc);
    return Cost{column_.get(index(arc) >> column_shift_)};
  }
  [[gnu::always_inline]] Cost patched_arc(ArcId arc) const {
    if (figures_.arc_closed[arc]) return kInfinite;
    return metric_ == Metric::time ? figures_.time[arc] : graph_->length(arc).count();
  }
  Segment own_segment(std::size_t position) const;
  Segment free_part(ArcId arc, Centimetres from, Centimetres to) const;
  /// How far the distances under other figures hold for these.
  struct Fit {
    bool exact;
    double scale;
  };
  /// `turns_bound` says that no turn costs less here, which spares comparing them.
  Fit fit_of(const WeightFigures& stored, bool turns_bound) const;

  const Graph* graph_;
  Metric metric_;
  bool patches_arcs_;
  bool closes_turns_;
  /// Each arc's cost, unless `patches_arcs_`. By arc, or by edge with a shift of 1.
  PackedIntegers column_;
  unsigned column_shift_ = 0;
  WeightFigures figures_;
  Hierarchy hierarchy_;
  bool hierarchy_exact_ = false;
  double hierarchy_scale_ = 1;
};

/// Whether every query has the same answer under both. It may miss that two lists of costs are equal.
bool same_weights(const Weights& a, const Weights& b);
/// About what the weights hold beside the graph, without a hierarchy.
std::size_t bytes_of(const Weights& weights);

}  // namespace ksp
