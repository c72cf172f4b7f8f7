#pragma once

#include <span>
#include <vector>

#include "base/min_heap.hpp"
#include "base/rising_ids.hpp"
#include "base/zeroed_array.hpp"
#include "search/budget.hpp"
#include "search/trip.hpp"

namespace ksp {

/// Which end of a trip distances are measured to.
enum class Side : std::uint8_t { from_start, to_destination };

inline Side opposite(Side side) { return side == Side::from_start ? Side::to_destination : Side::from_start; }

/// Calls `visit(Transition)` for each open transition between the state and its neighbours on that side.
template <class Visit>
void for_each_towards(Side side, const Weights& weights, StateId state, Visit visit) {
  if (side == Side::to_destination) {
    weights.for_each_out(state, visit);
  } else {
    weights.for_each_in(state, visit);
  }
}

/// A state at one end of a trip, and the cost between it and that end.
struct Seed {
  StateId state;
  Cost cost;

  bool operator==(const Seed&) const = default;
};

std::vector<Seed> seeds_of(const Trip& trip, Side side);
std::vector<Seed> seeds_of(std::span<const Goal> goals);

/// The cost of the best walk between each state and one end of a trip, barred states and loops
/// notwithstanding.
class Distances {
 public:
  virtual ~Distances() = default;
  /// kInfinite when there is none.
  [[gnu::always_inline]] Cost at(StateId state) {
    const Cost slot = slots_[state];
    return (slot & kFinal) != 0 ? slot & ~kFinal : measure(state);
  }
  /// The states whose distance has been worked out so far.
  const std::vector<StateId>& measured() const { return measured_; }
  /// Each state in reach that no best walk from this end gets to by way of a higher one, and perhaps others.
  virtual std::vector<StateId> peaks() = 0;

 protected:
  /// A slot is 0, or one more than the best distance so far, or the distance with this bit.
  static constexpr Cost kFinal = Cost{1} << 63U;

  explicit Distances(std::size_t states) : slots_(states) {}
  /// For a state whose slot is not final.
  virtual Cost measure(StateId state) = 0;

  ZeroedArray<StateId, Cost> slots_;
  std::vector<StateId> measured_;
};

/// Exact distances on demand (Lazy RPHAST, Strasser and Zeitz): one search up the hierarchy from the seeds,
/// after which a state's distance is a memoised minimum over its own upward arcs.
class HierarchyDistances final : public Distances {
 public:
  explicit HierarchyDistances(std::size_t states);

  /// The hierarchy must not be empty, and must outlive the calls to at().
  void start(const Hierarchy& hierarchy, Side side, std::span<const Seed> seeds);
  std::vector<StateId> peaks() override;

 private:
  Cost measure(StateId state) override;
  Cost measure_within(StateId state, unsigned depth);

  const UpwardArcs* upward_ = nullptr;
  std::vector<StateId> searched_;
  RisingIds<StateId> queue_;
  /// The states that measure() has yet to do, the most urgent last.
  std::vector<StateId> waiting_;
};

/// Exact distances by a search of the graph itself, for costs that no hierarchy was built for. It is an A*
/// towards the other end of the trip, grown on request. Every state of every path that costs less than
/// horizon() is settled; the others count as out of reach.
class SearchedDistances final : public Distances {
 public:
  explicit SearchedDistances(std::size_t states);

  /// `guide` gives distances from the other end, which times `guide_scale` are lower bounds. Without one this
  /// is Dijkstra's search.
  void start(const Weights& weights, Side side, std::span<const Seed> seeds, Distances* guide,
             double guide_scale = 1);
  /// Takes up the states that the guide could not tell of before it grew.
  void ask_guide_again();
  /// Settles one more state and returns it; kNo once all are settled.
  StateId advance();
  /// False when the budget is spent, which growing does only by its interrupt.
  bool grow_to(Cost wanted_horizon, Budget& budget);
  /// kInfinite once all are settled.
  Cost horizon() const { return queue_.empty() ? kInfinite : queue_.top().key; }
  std::vector<StateId> peaks() override { return peaks_; }

 private:
  struct Queued {
    Cost key;
    /// The state, and the highest on the walk that reached it.
    StateId state, highest;

    Cost priority() const { return key; }
    auto operator<=>(const Queued&) const = default;
  };

  Cost measure(StateId /*state*/) override { return kInfinite; }
  void reach(StateId state, Cost cost, StateId highest);

  const Weights* weights_ = nullptr;
  Side side_ = Side::to_destination;
  Distances* guide_ = nullptr;
  double guide_scale_ = 1;
  std::vector<StateId> reached_, peaks_;
  /// Their keys lack the guide's part.
  std::vector<Queued> unknown_to_guide_;
  MinHeap<Queued> queue_;
};

}  // namespace ksp
