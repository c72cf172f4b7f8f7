#include "states/state_builder.hpp"

#include <utility>
#include <vector>

#include "graph/packing.hpp"
#include "states/pockets.hpp"
#include "states/turns.hpp"

namespace ksp {
namespace {

/// An arc has a state for each of its contexts. Where it may lie off the main network, each of those is
/// followed by its inbound twin.
class StateBuilder {
 public:
  StateBuilder(Graph& graph, const RuledRoads& roads, const RuledPockets& pockets,
               std::span<const EdgeId> edges)
      : graph_(graph),
        roads_(roads),
        pockets_(pockets),
        automaton_(graph),
        turns_(graph, automaton_, roads, edges) {}

  void build() {
    number_states();
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      for (std::size_t i = 0; has_states(arc) && i < automaton_.context_count(arc); ++i) {
        add_state({arc, automaton_.context(arc, i), false});
        if (has_twins(arc)) add_state({arc, automaton_.context(arc, i), true});
      }
    }
    set_transitions(graph_, heads_);
    graph_.states.first_state = Column<ArcId, StateId>(first_state_);
    graph_.states.turn_time = Column<std::size_t, Milliseconds>(turn_times_);
    graph_.states.arc = Column<StateId, ArcId>(arcs_);
    graph_.states.flags = Column<StateId, std::uint8_t>(flags_);
  }

 private:
  bool is_unsettled(ArcId arc) const { return pockets_.unsettled[index(edge_of(arc))]; }
  bool has_twins(ArcId arc) const { return is_unsettled(arc) || !turns_.on_main_network(arc); }
  bool has_states(ArcId arc) const { return first_state_[index(arc)] != first_state_[index(arc) + 1]; }

  void number_states() {
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      const bool may_be_open = roads_.open[arc] || (is_unsettled(arc) && graph_.rules.governs(arc));
      const std::size_t contexts = may_be_open ? automaton_.context_count(arc) : 0;
      first_state_.push_back(after(first_state_.back(), has_twins(arc) ? 2 * contexts : contexts));
    }
  }

  StateId state_of(const Arrival& arrival) const {
    const std::size_t position = automaton_.position(arrival.context);
    const std::size_t offset = has_twins(arrival.arc) ? 2 * position + (arrival.inbound ? 1 : 0) : position;
    return after(first_state_[index(arrival.arc)], offset);
  }

  void add_state(const Arrival& from) {
    const NodeId junction = graph_.head(from.arc);
    graph_.for_each_arc(junction, [&](ArcId to) {
      const auto taken = turns_.take(from, to);
      if (taken) add_transition(*taken, turns_.time(from.arc, to));
      if (pockets_.ruled_junction[index(junction)]) add_for_other_rulings(from, to, taken);
    });
    heads_.close_bucket();
    arcs_.push_back(from.arc);
    flags_.push_back(turns_.flags(from));
  }

  void add_for_other_rulings(const Arrival& from, ArcId to, const std::optional<Arrival>& taken) {
    const NodeId junction = graph_.tail(to);
    const bool possible =
        to == opposite(from.arc) ? may_ever_turn_back(junction, edge_of(to)) : !stops_all(junction);
    if (!possible || !has_states(to)) return;
    outcomes_.clear();
    automaton_.add_outcomes(from.context, to, outcomes_);
    for (const auto context : outcomes_) {
      for (const bool inbound : {false, true}) {
        const Arrival next{to, context, inbound};
        if (next != taken && (!inbound || has_twins(to))) add_transition(next, kRuledOut);
      }
    }
  }

  /// Whether some ruling may make the junction a barrier, a turning place, or the dead end of this edge.
  bool may_ever_turn_back(NodeId junction, EdgeId edge) const {
    const RuleTable& rules = graph_.rules;
    if (roads_.has(junction, node_fact::kBlocked | node_fact::kTurningPlace) || rules.governs(junction))
      return true;
    const auto always_open = [&](ArcId arc) { return roads_.open[arc] && !rules.governs(arc); };
    std::size_t other_roads = 0;
    graph_.for_each_arc(junction, [&](ArcId arc) {
      if (edge_of(arc) != edge && (always_open(arc) || always_open(opposite(arc)))) ++other_roads;
    });
    return other_roads == 0;
  }

  /// Whether the junction is a barrier without a rule.
  bool stops_all(NodeId junction) const {
    return roads_.has(junction, node_fact::kBlocked) && !graph_.rules.governs(junction);
  }

  void add_transition(const Arrival& head, Milliseconds time) {
    heads_.values.push_back(state_of(head));
    turn_times_.push_back(static_cast<std::int32_t>(time.count()));
  }

  Graph& graph_;
  const RuledRoads& roads_;
  const RuledPockets& pockets_;
  const RestrictionAutomaton automaton_;
  Turns turns_;
  std::vector<RestrictionAutomaton::Context> outcomes_;

  std::vector<StateId> first_state_{StateId{}};
  Buckets<StateId> heads_;
  std::vector<std::int32_t> turn_times_;
  std::vector<ArcId> arcs_;
  std::vector<std::uint8_t> flags_;
};

void store_figures(const RuledRoads& roads, Graph& graph) {
  std::vector<Cost> times(graph.arc_count()), durations(graph.arc_count());
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    times[index(arc)] = roads.time[arc];
    durations[index(arc)] = roads.duration[arc].count();
  }
  graph.topology.open = roads.open.flattened();
  graph.labels.arc_pushed = roads.pushed.flattened();
  graph.costs.time = pack_costs(times, graph.stored_decimals(Metric::time));
  graph.costs.duration = {};
  if (durations == times) return;
  check_cost_sum(durations, graph.stored_decimals(Metric::time));
  graph.costs.duration = Column<ArcId, Milliseconds>(durations);
}

void store_pockets(const RuledPockets& pockets, RuleTable& rules) {
  std::vector<NodeId> junctions;
  Patches<NodeId, std::uint8_t> facts;
  for (const auto node : ids<NodeId>(rules.node_facts.size())) {
    if (pockets.ruled_junction[index(node)]) junctions.push_back(node);
    if (pockets.way_out[index(node)]) facts.emplace_back(node, rules.node_facts[node] | node_fact::kCore);
  }
  rules.junctions = Column<std::size_t, NodeId>(junctions);
  rules.pocket_edges = Column<std::size_t, EdgeId>(pockets.edges);
  rules.node_facts = PatchedColumn(rules.node_facts).with(facts).flattened();
}

/// The inverse of StateBuilder::state_of().
Arrival arrival_of(const Graph& graph, const RestrictionAutomaton& automaton, StateId state) {
  const ArcId arc = graph.states.arc[state];
  const auto [first, last] = range_of(graph.states.first_state, arc);
  const std::size_t contexts = automaton.context_count(arc);
  const std::size_t stride = index(last) - index(first) > contexts ? 2 : 1;
  const std::size_t offset = index(state) - index(first);
  return {arc, automaton.context(arc, std::min(offset / stride, contexts - 1)), offset % stride == 1};
}

}  // namespace

void add_states(Graph& graph) {
  const std::vector<osm::Rule> rules = rules_of(graph);
  graph.rules.arcs.least_time = least_times(graph, rules);
  const RuledRoads roads(graph, rulings_in(rules, Situation{}));
  const RuledPockets pockets = find_ruled_pockets(graph);
  std::vector<EdgeId> edges(graph.edge_count());
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = static_cast<EdgeId>(i);
  StateBuilder(graph, roads, pockets, edges).build();
  store_figures(roads, graph);
  if (!graph.rules.empty()) store_pockets(pockets, graph.rules);
}

Graph with_ruled_states(Graph graph) {
  add_states(graph);
  graph.hierarchies = {};
  graph.states.reach = {};
  PreparedEdits& edits = graph.edits;
  Patches<std::size_t, bool> closed;
  for (std::size_t i = 0; i < edits.turn_from.size(); ++i)
    add_transitions_of_turn(graph, edits.turn_from[i], edits.turn_to[i], closed);
  edits.transition_closed =
      PatchedColumn<std::size_t, bool>({}, graph.states.transition_head.size()).with(closed).flattened();
  edits.turn_from = {};
  edits.turn_to = {};
  return graph;
}

RuledStates rule_states(const Graph& graph, const RestrictionAutomaton& automaton, const RuledRoads& roads) {
  const StateGraph& states = graph.states;
  std::vector<EdgeId> edges(graph.rules.pocket_edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = graph.rules.pocket_edges[i];
  Turns turns(graph, automaton, roads, edges);

  Patches<std::size_t, Milliseconds> times;
  Patches<StateId, std::uint8_t> flags;
  const auto rule_state = [&](StateId state) {
    const Arrival from = arrival_of(graph, automaton, state);
    if (const auto now = turns.flags(from); now != states.flags[state]) flags.emplace_back(state, now);
    // The transitions into one arc stand together, and at most one of them is taken.
    ArcId to = kNo<ArcId>;
    std::optional<Arrival> taken;
    for (const auto transition : range_of(states.first_transition, state)) {
      const StateId head = states.transition_head[transition];
      if (const ArcId arc = states.arc[head]; std::exchange(to, arc) != arc) taken = turns.take(from, to);
      const bool is_taken = taken && arrival_of(graph, automaton, head) == taken;
      const Milliseconds time = is_taken ? turns.time(from.arc, to) : kRuledOut;
      if (is_taken) taken.reset();
      if (time != states.turn_time[transition]) times.emplace_back(transition, time);
    }
  };
  for (std::size_t i = 0; i < graph.rules.junctions.size(); ++i) {
    graph.for_each_arc(graph.rules.junctions[i], [&](ArcId leaving) {
      for (const auto state : range_of(states.first_state, opposite(leaving))) rule_state(state);
    });
  }
  return {PatchedColumn(states.turn_time).with(times), PatchedColumn(states.flags).with(flags)};
}

Patches<std::size_t, Milliseconds> least_turn_times(const Graph& graph) {
  const StateGraph& states = graph.states;
  const auto always_open = [&](ArcId arc) { return graph.is_open(arc) && !graph.rules.governs(arc); };
  Patches<std::size_t, Milliseconds> times;
  for (std::size_t i = 0; i < graph.rules.junctions.size(); ++i) {
    const NodeId junction = graph.rules.junctions[i];
    std::size_t sure_roads = 0;
    graph.for_each_arc(
        junction, [&](ArcId arc) { sure_roads += always_open(arc) || always_open(opposite(arc)) ? 1 : 0; });
    graph.for_each_arc(junction, [&](ArcId leaving) {
      for (const auto state : range_of(states.first_state, opposite(leaving))) {
        for (const auto transition : range_of(states.first_transition, state)) {
          if (sure_roads < kRoadsOfAJunction || states.turn_time[transition] == kRuledOut)
            times.emplace_back(transition, 0_s);
        }
      }
    });
  }
  return times;
}

void add_transitions_of_turn(const Graph& graph, ArcId from, ArcId to, Patches<std::size_t, bool>& closed) {
  const StateGraph& states = graph.states;
  for (const auto state : range_of(states.first_state, from)) {
    for (const auto transition : range_of(states.first_transition, state)) {
      if (states.arc[states.transition_head[transition]] == to) closed.emplace_back(transition, true);
    }
  }
}

}  // namespace ksp
