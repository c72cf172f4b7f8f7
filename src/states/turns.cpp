#include "states/turns.hpp"

#include <algorithm>
#include <cmath>

namespace ksp {
namespace {

/// A bend gentler than this is free.
constexpr double kStraightOnDegrees = 20;

}  // namespace

Turns::Turns(const Graph& graph, const RestrictionAutomaton& automaton, const RuledRoads& roads,
             std::span<const EdgeId> edges)
    : graph_(graph),
      automaton_(automaton),
      roads_(roads),
      costs_(graph.settings()->turns),
      bans_(automaton.in_force(roads.bans)),
      depths_(local_depths(graph, roads, edges)),
      road_counts_(graph.node_count()),
      bearings_(graph.arc_count()) {}

bool Turns::happens(const Arrival& arrival) const {
  if (!roads_.open[arrival.arc] || (arrival.inbound && on_main_network(arrival.arc))) return false;
  return automaton_.is_single_arc(arrival.context) || bans_.begins[arrival.context];
}

std::uint8_t Turns::flags(const Arrival& arrival) const {
  const auto [arc, context, inbound] = arrival;
  std::uint8_t flags = inbound ? state_flag::kInbound : 0U;
  if (!happens(arrival)) return flags | state_flag::kRuledOut;
  if (!inbound && depths_[arc].deeper_than_tail) flags |= state_flag::kStartsInbound;
  if (inbound && depths_[arc].deeper_than_head) flags |= state_flag::kMayNotEnd;
  if (bans_.begins[context] || roads_.has(graph_.head(arc), node_fact::kBlocked))
    flags |= state_flag::kConstrained;
  if (!automaton_.take(bans_, context, opposite(arc))) flags |= state_flag::kNoUTurn;
  return flags;
}

std::optional<Arrival> Turns::take(const Arrival& from, ArcId to) {
  if (!roads_.open[to] || !happens(from)) return std::nullopt;
  const NodeId junction = graph_.head(from.arc);
  const bool possible =
      to == opposite(from.arc)
          ? roads_at(junction) == 1 || roads_.has(junction, node_fact::kBlocked | node_fact::kTurningPlace)
          : !roads_.has(junction, node_fact::kBlocked);
  const Depth& behind = depths_[from.arc];
  const Depth& ahead = depths_[to];
  if (!possible || (from.inbound && ahead.inward < behind.inward)) return std::nullopt;
  const auto context = automaton_.take(bans_, from.context, to);
  if (!context) return std::nullopt;
  const bool heads_in = from.inbound || ahead.outward > behind.outward;
  return Arrival{to, *context, heads_in && !ahead.on_main_network()};
}

Milliseconds Turns::time(ArcId from, ArcId to) {
  const NodeId junction = graph_.head(from);
  Milliseconds waiting = roads_.has(junction, node_fact::kSignal) ? costs_.signal : 0_s;
  if (roads_.has(to, arc_fact::kFerry) && !roads_.has(from, arc_fact::kFerry)) waiting += costs_.boarding;
  if (roads_.pushed[to] && !roads_.pushed[from]) waiting += costs_.dismount;
  if (to == opposite(from)) return waiting + costs_.u_turn;
  if (roads_at(junction) < kRoadsOfAJunction) return waiting;
  const double angle = 180 - std::abs(wrap_degrees(bearing_of(to) - bearing_of(opposite(from))));
  if (angle < kStraightOnDegrees) return waiting;
  const double right_angles = std::min(angle * angle / (90 * 90), 2.0);
  return waiting + Milliseconds::rounded(right_angles * costs_.right_angle.as_double());
}

std::size_t Turns::roads_at(NodeId junction) {
  std::uint8_t& count = road_counts_[junction];
  if (count > 0) return count;
  graph_.for_each_arc(junction, [&](ArcId arc) {
    if (count < kRoadsOfAJunction && (roads_.open[arc] || roads_.open[opposite(arc)])) ++count;
  });
  return count;
}

float Turns::bearing_of(ArcId arc) {
  float& known = bearings_[arc];
  if (known != 0) return known;
  const FixedPoint start = graph_.shape_node(arc, 0).point;
  std::size_t i = 1;
  while (i + 1 < graph_.shape_size(arc) && graph_.shape_node(arc, i).point == start) ++i;
  known = static_cast<float>(bearing(degrees(start), degrees(graph_.shape_node(arc, i).point)));
  return known;
}

}  // namespace ksp
