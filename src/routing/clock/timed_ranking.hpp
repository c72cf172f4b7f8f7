#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "base/min_heap.hpp"
#include "routing/clock/bounds.hpp"
#include "routing/clock/timed_path.hpp"

namespace ksp {

/// A road that opened too late for some route of a stage, or with `before` a turn or a gate.
struct LateOpening {
  std::uint32_t stage;
  ArcId arc;
  /// The arc that the search comes from; kNo for any.
  ArcId before;

  auto operator<=>(const LateOpening&) const = default;
};

/// What a ranking leaves out when there are too many ways to dawdle. With the defaults it is exact.
struct Concessions {
  std::set<LateOpening> kept_off;
  bool waits = true;
};

/// Ranks a trip's routes by the clock, with Yen's partition and an A* for each spur, which is put off until
/// its lower bound is the least.
///
/// A* keeps only the earliest arrival at a state, but a later one may find a road open. So the spur searches
/// may *wait* for a change. Being early then does no harm, and what they find is a lower bound on all routes
/// of the spur. If it has waited, it is driven again without, and split into further spurs like any route.
/// Without waits the routes are as legal, but one that gets to a road late enough may be missed.
class TimedRanking {
 public:
  /// It borrows the first three.
  TimedRanking(TimedTrip& trip, const Bounds& bounds, Budget& budget, Concessions concessions);

  /// No route that is still to come costs less; nothing if none is.
  std::optional<Cost> least_left() const;
  /// Does the most urgent piece of work, which may be to hand out a route. One must be left.
  std::optional<Itinerary> advance();
  /// How many spurs' best ways have waited.
  std::size_t misses() const { return misses_; }
  /// What they waited for.
  const std::set<LateOpening>& late_openings() const { return late_openings_; }

 private:
  /// In order of urgency at equal cost.
  enum class Work : std::uint8_t { hand_out, split, search };
  struct Spur {
    /// The routes that begin with the first `length` moves of `root`, and go on by none of `taken`.
    std::shared_ptr<const TimedPath> root;
    std::size_t length = 0;
    std::vector<Visit> taken;
    /// The labels that its search may settle before it gives way to cheaper work.
    std::size_t patience = 1024;
    /// What the search found, after the root.
    std::vector<Move> found;
  };
  struct Label {
    Move move;
    std::uint32_t parent;
    /// The label that was settled before it at the same visit.
    std::uint32_t rival;
  };

  void queue(Cost bound, Work work, Spur spur);
  /// Fills `moves_`. `from` is null for the end of the root.
  void find_moves(const Spur& spur, const Move* from);
  bool keeps_off(const Move* from, const Move& move) const;
  void search(Cost bound, Spur spur);
  bool is_beaten(const Move& move, std::uint32_t rival) const;
  /// The root and what was found, as far as it is legal without waiting.
  std::vector<Move> driven(const Spur& spur);
  void split(Cost bound, const Spur& spur);

  TimedTrip& trip_;
  const Bounds& bounds_;
  Budget& budget_;
  const Concessions concessions_;
  std::set<LateOpening> late_openings_;
  std::multimap<std::pair<Cost, Work>, Spur> work_;
  std::size_t misses_ = 0;
  /// The cost of the last route.
  Cost handed_out_ = 0;

  std::vector<Move> moves_;
  std::vector<Label> labels_;
  /// The last label that was settled at each visit.
  std::unordered_map<std::uint64_t, std::uint32_t> settled_;
  /// A bound, and the complement of a label's position, so that the newest comes first.
  MinHeap<std::pair<Cost, std::uint32_t>> open_;
};

}  // namespace ksp
