#pragma once

#include "graph/graph.hpp"
#include "graph/patched_column.hpp"
#include "states/restriction_automaton.hpp"
#include "states/rulings.hpp"

/// An OSM graph's states and transitions are built once, for all rulings together. Each ruling then uses a
/// part of them, which is exactly the state graph that an import would have made, had the rules been plain
/// tags.
namespace ksp {

/// Gives the graph its states, and the figures of the default vehicle for the arcs that have a rule. It needs
/// its topology, costs and shapes, and the facts and bans of its RuleTable even if it has no rules. Throws
/// InputError when the costs could overflow.
void add_states(Graph& graph);

/// For a graph that lacks_ruled_states(): the same with them, and without hierarchies.
Graph with_ruled_states(Graph graph);

/// The columns of the state graph that depend on the ruling.
struct RuledStates {
  PatchedColumn<std::size_t, Milliseconds> turn_time;
  PatchedColumn<StateId, std::uint8_t> flags;
};

/// Visits RuleTable::junctions only. The automaton is the graph's.
RuledStates rule_states(const Graph& graph, const RestrictionAutomaton& automaton, const RuledRoads& roads);

/// Patches that leave no transition ruled out, and none slower than under any ruling.
Patches<std::size_t, Milliseconds> least_turn_times(const Graph& graph);

/// Appends the transitions that turn from one arc into the other, under any ruling.
void add_transitions_of_turn(const Graph& graph, ArcId from, ArcId to, Patches<std::size_t, bool>& closed);

}  // namespace ksp
