#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/id_vector.hpp"
#include "base/min_heap.hpp"
#include "base/zeroed_array.hpp"
#include "matching/model.hpp"
#include "matching/nearby_roads.hpp"
#include "search/budget.hpp"

namespace ksp {

/// Where the likeliest route passes one observation.
struct Anchor {
  std::size_t observation = 0;
  RoutePosition position;
  /// From the anchor before.
  double driven_m = 0;
  /// See MatchedFix::rivals.
  std::size_t rivals = 0;
};

struct LikeliestRoute {
  std::vector<Stretch> stretches;
  /// Outliers have none.
  std::vector<Anchor> anchors;
};

/// Viterbi's algorithm over the state graph, so that every route it weighs is legal.
///
/// A layer holds the *guesses* for one observation: a state, a place on its arc, and the least penalty of any
/// route that ends there. Penalties add up along a route, so one A* that sets out from all the earlier
/// guesses at once fills the next layer, where the textbook has a search for each pair.
///
///     layer 4      layer 5      layer 6
///        a ---------- c ---------- e        a to f passes by observation 5, as an outlier
///        b ------'    d       .--- f
///        a -------------------'
///
/// For one thread. It keeps its memory from one trace to the next.
class Lattice {
 public:
  explicit Lattice(const Graph& graph) : graph_(graph), settled_(graph.state_count()) {}

  /// Begins a piece at that observation. The arguments must last as long as the piece.
  void start(const Weights& weights, const MatchModel& model, std::size_t first, Budget& budget);
  /// Adds the next observation's layer, given the roads beside it. Returns whether any was reached.
  bool add_layer(std::span<const RoadPoint> roads);
  /// Some layer must have been reached.
  LikeliestRoute likeliest() const;

 private:
  enum class GuessId : std::uint32_t {};
  enum class LabelId : std::uint32_t {};
  enum class TrailId : std::uint32_t {};

  struct Guess {
    double penalty;
    StateId state;
    /// Its position among the roads beside its observation.
    std::uint32_t road;
    Centimetres offset;
    LatLon point;
    std::uint32_t layer;
    GuessId previous = kNo<GuessId>;
    /// The arcs entered since then.
    TrailId trail = kNo<TrailId>;
    float driven_m = 0;
    /// Whether the route turned round at the previous guess.
    bool turned = false;
  };
  /// A list of arcs, from the last back. Guesses share what they have in common.
  struct Trail {
    ArcId arc;
    TrailId before;
  };
  /// A route in the search. It stands at the start of its state's arc, or without a parent at a guess.
  struct Label {
    double penalty;
    float driven_m, longest_m;
    StateId state;
    GuessId source;
    LabelId parent = kNo<LabelId>;
    TrailId trail = kNo<TrailId>;
    bool turned = false;
  };
  struct Layer {
    IdRange<GuessId> guesses;
    bool off_network;
  };

  std::size_t observation() const { return first_ + layers_.size(); }
  ArcId arc_of(const Guess& guess) const { return graph_.states.arc[guess.state]; }
  void begin_here();
  void set_out_from(std::size_t layer);
  bool may_turn_round(const Guess& guess) const;
  void search();
  void expand(LabelId id);
  void reach_roads(LabelId id, ArcId arc, Centimetres start, double penalty_per_m);
  void offer(Guess guess, LabelId by);
  TrailId trail_of(LabelId id);
  GuessId best_ending() const;
  std::size_t rivals_of(const Guess& guess) const;

  const Graph& graph_;
  const Weights* weights_ = nullptr;
  const MatchModel* model_ = nullptr;
  Budget* budget_ = nullptr;
  std::size_t first_ = 0;
  std::vector<Layer> layers_;
  IdVector<GuessId, Guess> guesses_;
  IdVector<TrailId, Trail> trails_;

  // Of the layer that is being filled.
  std::span<const RoadPoint> roads_;
  LocalPlane plane_{{}};
  GuessId first_guess_{};
  /// The best guess's penalty plus the beam.
  double give_up_at_ = 0;
  /// The most by which a penalty plus the distance left to the observation can exceed a guess that follows.
  double overestimate_ = 0;
  double radius_m_ = 0;
  IdVector<LabelId, Label> labels_;
  MinHeap<std::pair<double, LabelId>> queue_;
  IdSet<StateId> settled_;
  std::vector<LabelId> unrecorded_;
};

}  // namespace ksp
