#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "analysis/roads.hpp"
#include "base/min_heap.hpp"
#include "base/zeroed_array.hpp"
#include "search/distances.hpp"

namespace ksp {

/// The best path of a trip without each of some roads in turn, exactly, for about the work of the longest of
/// those detours.
///
/// It is one A* from the destination backwards, guided by exact distances from the start. The search begins
/// with all the roads closed, and opens them one by one from the destination's end:
///
///     start ===== waiting ===== [closed] ----- open ----- destination
///                    \                        /    /
///                     `-- trial --<-- shared search
///
/// What the *shared* search finds uses open roads only, so it holds for every later closure too, and is never
/// found twice. Where it meets a road that is still waiting its turn, a *trial* search goes on, for this one
/// closure. That is soon over: it ends on joining the best route ahead of the closed road.
///
/// Trips from one start share their distances. It owns its memory, so use one for each thread.
class ReplacementPaths {
 public:
  /// Both must outlive it.
  ReplacementPaths(const Graph& graph, const Roads& roads);

  /// For each of `closed`, which are distinct, the best path that keeps off it; its cost is kInfinite when
  /// there is none. Only `cost` is set, and `arcs` if asked for. The search is quick when `route` holds the
  /// arcs of the trip's best path, and `closed` its roads in the order driven; it is exact in any case.
  std::vector<Path> find(const std::shared_ptr<const Weights>& weights, const Trip& trip,
                         std::span<const ArcId> route, std::span<const RoadId> closed, bool with_arcs);

 private:
  /// A way from `state` to the destination, which begins by driving `arc` to `next`.
  struct Step {
    /// Its cost, plus the distance of `state` from the start.
    Cost key = 0;
    StateId state{};
    /// kNo at the destination.
    StateId next{};
    ArcId arc{};

    Cost priority() const { return key; }
    bool operator<(const Step& other) const {
      return key != other.key ? key < other.key : state < other.state;
    }
  };

  /// The best step so far from each state, and those that are still to be followed.
  struct Search {
    explicit Search(std::size_t states) : reached(states), best(states) {}
    void clear();
    Cost key(StateId state) const { return reached.contains(state) ? best[state].key : kInfinite; }
    Cost least_key() const { return queue.empty() ? kInfinite : queue.top().key; }
    void offer(const Step& step);

    IdSet<StateId> reached;
    ZeroedArray<StateId, Step> best;
    MinHeap<Step> queue;
  };

  /// The route as far as one of its states.
  struct Approach {
    Cost cost = 0;
    std::uint32_t arcs = 0;
    /// It drives none of the closed roads from this position on.
    std::uint32_t clear_from = 0;
  };

  void measure_from_start(const std::shared_ptr<const Weights>& weights);
  void mark_route();
  /// The arc's road's position in `closed`; kNo if it is not among them.
  std::uint32_t turn_of(ArcId arc) const;
  void reach(StateId state, Cost cost, StateId next, ArcId arc, bool shared);
  void follow(Search& search);
  void try_to_finish(const Step& step);
  void offer_path(Cost cost, std::span<const ArcId> first_arcs, StateId joined);
  void begin_closure();
  void search_closure();
  bool start_is_sealed();
  std::vector<ArcId> best_arcs() const;

  const Roads& roads_;
  const Trip* trip_ = nullptr;
  std::span<const ArcId> route_;

  std::shared_ptr<const Weights> weights_;
  std::vector<Seed> seeds_;
  HierarchyDistances by_hierarchy_;
  SearchedDistances by_search_;
  Distances* from_start_ = nullptr;

  IdSet<RoadId> listed_;
  ZeroedArray<RoadId, std::uint32_t> turn_;
  /// The position of the road that is closed now. Those after it are open, and those before it are waiting.
  std::uint32_t closed_ = 0;

  Search shared_, trial_;
  /// The steps that the shared search could not take, by their road's position.
  std::vector<std::vector<Step>> held_;
  IdSet<StateId> on_route_, after_origin_;
  ZeroedArray<StateId, Approach> approach_;

  /// The best path so far: its cost, its arcs up to `joined_`, and the state from which the searches lead on.
  Cost best_ = kInfinite;
  std::span<const ArcId> first_arcs_;
  StateId joined_ = kNo<StateId>;

  IdSet<StateId> probed_;
  std::vector<StateId> probe_;
  bool probe_met_ = false;
};

}  // namespace ksp
