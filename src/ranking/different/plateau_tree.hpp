#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// Every plateau of a trip, cheapest first, from the distances to the destination alone.
///
/// It is Dijkstra's search over what each transition adds to the best cost. A transition that adds something
/// opens a plateau, which runs along best transitions towards the destination until it meets a state that was
/// reached before. So only the transitions that open plateaus pass through the queue.
///
///               c == d == e           The best path a..g is the first plateau. The transition b-c opens
///              /           \          the second, c..e. Its path takes the best way from the start
///     a == b == x ======== f == g     to c, and the best way from c to the destination.
///
/// It uses the workspace's set of states on plateaus, their slots, and its root.
class PlateauTree {
 public:
  enum class VertexId : std::uint32_t {};

  struct Plateau {
    /// That of its whole path.
    Cost cost = 0;
    OriginId origin{};
    /// Where the transition that opens it branches; kNo at the origin.
    VertexId branch = kNo<VertexId>;
    Transition entry{};
    /// Its own states. None when, in a plain graph, the transition alone is the detour.
    IdRange<VertexId> own{};
  };

  /// `ahead` must be exact on every path that costs at most `limit`.
  PlateauTree(const Task& task, Distances& ahead, Cost limit);

  /// Nothing once none is left within the limit or the budget is spent. Plateaus that plainly turn back on
  /// themselves are passed over.
  std::optional<Plateau> next();
  /// Nothing when the path has a needless loop, or passes its own start or destination.
  std::optional<Path> path_through(const Plateau& plateau);
  /// The same for a path that takes both plateaus. The second must branch from the first one's way onward.
  std::optional<Path> path_through(const Plateau& first, const Plateau& second);

  /// Calls `visit(VertexId)` for each vertex from which the plateau's path goes on, past the plateau.
  template <class Visit>
  void for_each_onward(const Plateau& plateau, Visit visit) const {
    const Transition* transition =
        plateau.own.empty() ? &plateau.entry : &transition_from(id_before(plateau.own.last));
    while (transition->state != kNo<StateId>) {
      visit(vertex_of(transition->state));
      transition = &transition_from(vertex_of(transition->state));
    }
  }

  /// How many states have been reached.
  std::size_t size() const { return vertices_.size(); }
  /// The best transition from a plateau's state towards the destination.
  const Transition& transition_from(VertexId vertex) const { return vertices_[vertex].out; }

 private:
  struct Vertex {
    /// The transition by which the best way from the start arrives, and the vertex that it leaves.
    Transition in;
    VertexId parent;
    /// Its state is kNo at a goal, and where no best transition leads on.
    Transition out{kNo<StateId>, kNo<ArcId>, 0};
  };
  enum class OpeningId : std::uint32_t {};
  struct Opening {
    OriginId origin;
    VertexId branch;
    Transition transition;
  };

  VertexId vertex_of(StateId state) const { return static_cast<VertexId>(task_.workspace.state_slot[state]); }
  void offer(Cost cost, const Opening& opening);
  Transition branch_out(VertexId vertex, const Plateau& plateau);
  void walk_to(VertexId vertex);
  void walk_on(Transition transition, VertexId until);
  bool grow(Plateau& plateau);
  bool is_detour_of_one_arc(const Plateau& plateau) const;

  Task task_;
  Distances& ahead_;
  Cost limit_;
  IdVector<VertexId, Vertex> vertices_;
  IdVector<OpeningId, Opening> openings_;
  MinHeap<std::pair<Cost, OpeningId>> queue_;
  std::vector<Transition> transitions_;
};

}  // namespace ksp
