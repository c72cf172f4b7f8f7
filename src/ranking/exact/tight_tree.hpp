#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/id_vector.hpp"
#include "search/distances.hpp"

namespace ksp {

/// A state's place in a TightTree, or an origin's.
enum class VertexId : std::uint32_t {};
/// One of a TightTree's moves.
enum class MoveId : std::uint32_t {};

/// Consecutive vertices of one chain of a TightTree, as part of a path.
struct Run {
  VertexId first, last;
  /// The move by which the path leaves `last`; kNo at its end.
  MoveId exit;

  std::uint32_t size() const { return places_between(first, last) + 1; }
  bool holds(VertexId v) const { return index(v) - index(first) <= index(last) - index(first); }
};

enum class RunId : std::uint32_t {};
using Runs = IdVector<RunId, Run>;

/// The shortest-path tree towards a trip's destination, grown only where it is asked for.
///
/// Asking for a state follows tight transitions from it until they meet the tree, and stores that chain at
/// consecutive vertices. A path is then a few runs of vertices, and every pass over one is a linear scan.
class TightTree {
 public:
  /// A transition from which the destination can be reached, with what it adds to the distance.
  struct Move {
    Cost extra;
    StateId state;
    ArcId arc;
  };

  explicit TightTree(const Graph& graph)
      : states_are_nodes_(!graph.has_turns()),
        after_vertex_(graph.state_count()),
        after_first_at_(graph.node_count()) {}

  /// Forgets the tree. Its first vertices are then the trip's origins, which have moves but no tree
  /// transition.
  void start(const Weights& weights, const Trip& trip, Distances& distances);

  static VertexId vertex_of(OriginId origin) { return static_cast<VertexId>(origin); }
  static OriginId origin_at(VertexId vertex) { return static_cast<OriginId>(vertex); }

  /// Grows the tree if need be.
  VertexId vertex(StateId state) {
    const VertexId known = find(state);
    return known != kNo<VertexId> ? known : grow(state);
  }
  /// kNo when the state has not been asked for.
  VertexId find(StateId state) const { return id_before(after_vertex_[state]); }
  std::size_t size() const { return states.size(); }

  IdRange<MoveId> moves_of(VertexId v) const { return {first_move[v], first_move[after(v)]}; }
  bool is_goal(VertexId v) const { return chain_end[v] == v && next[v] == v; }
  Cost distance(StateId state) const { return distances_->at(state); }
  Cost origin_distance(OriginId origin) const { return origin_distances_[origin]; }

  /// Appends the runs of the tree's path from the vertex; false when that ends short of a goal.
  bool append_path(VertexId from, Runs& runs) const;
  /// True only if the runs visit no junction twice, given that the first `known_simple` of them do not. It
  /// takes no pass over their vertices, and gives up on a path of many runs.
  bool surely_simple(std::span<const Run> runs, std::size_t known_simple);
  /// Whether the move returns to the node that the path has just come from. With turns, none does.
  bool turns_back(MoveId move, StateId previous) const {
    return states_are_nodes_ && moves[move].state == previous;
  }

  IdVector<VertexId, StateId> states;
  IdVector<VertexId, NodeId> junctions;
  /// That of the tree transition or, at a goal, of the goal.
  IdVector<VertexId, ArcId> arcs;
  /// The other end of the tree transition. A goal's is itself. kNo where the tight transitions run into a
  /// barred state or a cycle of no cost.
  IdVector<VertexId, VertexId> next;
  /// The last vertex up to which `next` is always the following one.
  IdVector<VertexId, VertexId> chain_end;
  /// The tree transition, or kNo.
  IdVector<VertexId, MoveId> tree_move;
  /// The least extra among the other moves, but for one that turns back along the chain.
  IdVector<VertexId, Cost> least_extra;
  IdVector<VertexId, MoveId> first_move;
  IdVector<MoveId, Move> moves;

 private:
  VertexId grow(StateId state);
  void end_chain();
  void add_move(const Transition& transition, Cost distance);
  /// The moves added since the last vertex.
  IdRange<MoveId> new_moves() const { return {first_move.back(), moves.next_id()}; }
  MoveId choose_tree_move(VertexId chain_start) const;
  void add_vertex(StateId state, NodeId junction, ArcId arc, MoveId tight, StateId previous = kNo<StateId>);

  bool states_are_nodes_;
  const Weights* weights_ = nullptr;
  const Trip* trip_ = nullptr;
  Distances* distances_ = nullptr;
  /// The id after each state's vertex, so that zero stands for none.
  ZeroedArray<StateId, VertexId> after_vertex_;
  IdVector<OriginId, Cost> origin_distances_;
  /// The same for each junction's first vertex.
  ZeroedArray<NodeId, VertexId> after_first_at_;
  /// For each vertex that is not the first at its junction, in order: that first one.
  std::vector<VertexId> revisited_;
  /// How many of those belong to the vertices before each.
  IdVector<VertexId, std::uint32_t> revisits_before_;
  /// By first vertex at a junction: the last call of surely_simple() that met a revisit of it.
  IdVector<VertexId, std::uint64_t> revisited_in_;
  std::uint64_t simple_checks_ = 0;
};

}  // namespace ksp
