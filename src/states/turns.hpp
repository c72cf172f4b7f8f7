#pragma once

#include <cstdint>
#include <optional>

#include "states/local_access.hpp"
#include "states/restriction_automaton.hpp"
#include "states/rulings.hpp"

namespace ksp {

/// Where fewer roads meet, a bend is free. More make no difference to a turn.
inline constexpr std::uint8_t kRoadsOfAJunction = 3;

/// What a state stands for: an arc, and all that matters of the route that led to it.
struct Arrival {
  ArcId arc;
  RestrictionAutomaton::Context context;
  bool inbound;

  bool operator==(const Arrival&) const = default;
};

/// Which turns the roads allow under one set of rulings, and what they cost. For one thread.
class Turns {
 public:
  /// `edges` is as for local_depths(). The first three must outlive it.
  Turns(const Graph& graph, const RestrictionAutomaton& automaton, const RuledRoads& roads,
        std::span<const EdgeId> edges);

  bool on_main_network(ArcId arc) const { return depths_[arc].on_main_network(); }
  /// Whether a route may arrive so.
  bool happens(const Arrival& arrival) const;
  /// The bits of state_flag.
  std::uint8_t flags(const Arrival& arrival) const;
  /// Nothing when the turn is not allowed.
  std::optional<Arrival> take(const Arrival& from, ArcId to);
  Milliseconds time(ArcId from, ArcId to);

 private:
  /// A road that a rule closes both ways is as good as absent.
  std::size_t roads_at(NodeId junction);
  /// In which the arc leaves its tail.
  float bearing_of(ArcId arc);

  const Graph& graph_;
  const RestrictionAutomaton& automaton_;
  const RuledRoads& roads_;
  const TurnCosts costs_;
  const RestrictionAutomaton::InForce bans_;
  const Depths depths_;
  /// 0 until they are first needed.
  ZeroedArray<NodeId, std::uint8_t> road_counts_;
  ZeroedArray<ArcId, float> bearings_;
};

}  // namespace ksp
