#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "weights/weights.hpp"

namespace ksp {

/// The speed of an arc's `segment`th segment. 0 closes it.
struct MatchedSpeed {
  ArcId arc;
  std::uint32_t segment;
  double kmh;
  /// Whether `kmh` is instead the segment's cost in milliseconds, for which 0 closes nothing.
  bool is_cost = false;
};

/// A share for each length. They add up to the cost exactly.
std::vector<Cost> shares_by_length(Cost cost, std::span<const Centimetres> lengths);

/// The most that any speeds make a vehicle drive on the arc: its given top speed, or else a truck's usual
/// one. 0 for no limit, as on a ferry.
double top_speed_on(const Graph& graph, ArcId arc, double given_kmh);

/// Lays closures and speeds over figures. What is closed stays closed, and a later speed replaces an earlier
/// one. An arc or a turn that only another vehicle may take is edited too, so edits and rulings may come in
/// any order.
class Editor {
 public:
  Editor(const Graph& graph, const WeightFigures& figures);

  /// The option that the closures from here on come from.
  void speak_for(ClosedBy option) { option_ = option; }
  void close(ArcId arc);
  /// Closes the arcs on which a bike is pushed, under these and any later rulings.
  void close_pushed_arcs();
  void set_speed(const MatchedSpeed& speed);
  /// For an OSM graph: shares the cost among the arc's segments, by their lengths. Its duration follows.
  void set_cost(ArcId arc, Cost cost);
  /// False if there is no such turn for any vehicle.
  bool close_turn(ArcId from, ArcId to);
  /// Slows all that is faster, but for ferries, under these and any later speeds and rulings.
  void limit_speed(double kmh);
  /// For arcs whose free times have changed: lays their closures and speeds over the new ones.
  void renew(const std::vector<ArcId>& arcs);

  WeightFigures finish() &&;

 private:
  using Segments = std::vector<Weights::Segment>;

  void apply(const MatchedSpeed& speed);
  /// The profile's, for or against the road, as cost over duration. It stays the same at any speed.
  double preference_for(ArcId arc) const;
  void note_closure(ArcId arc);
  /// Has the arc's segments listed, if any may be faster than the top speed.
  void list_if_fast(ArcId arc);
  void keep_to_top_speed(ArcId arc, Segments& segments) const;

  const Graph& graph_;
  /// By time, as they were given.
  const Weights before_;
  double top_kmh_;
  bool avoids_pushing_;
  /// For each arc that is edited, all its segments; none when the whole arc is closed.
  std::unordered_map<ArcId, Segments> arcs_;
  Patches<ArcId, Cost> free_arcs_;
  Patches<std::size_t, bool> closed_transitions_;
  std::vector<MatchedSpeed> ruled_speeds_;
  ClosedBy option_ = ClosedBy::costs;
  Patches<ArcId, ClosedBy> closed_by_;
  bool edited_ = false;
};

}  // namespace ksp
