#include "import/build/turn_graph.hpp"

#include <cmath>

#include "import/build/assembly.hpp"
#include "import/build/local_access.hpp"
#include "import/build/restriction_automaton.hpp"

namespace ksp {
namespace {

/// A bend gentler than this is free.
constexpr double kStraightOnDegrees = 20;

/// Each legal context of the automaton becomes a state, and off the main network an inbound twin as well.
class TurnGraphBuilder {
 public:
  TurnGraphBuilder(Graph& graph, const RoadNetwork& network)
      : graph_(graph),
        network_(network),
        automaton_(graph.arc_count(), network.restrictions),
        depths_(local_depths(network)) {}

  void build() {
    number_states();
    measure_bearings();
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      for (const auto context : contexts_[index(arc)]) {
        add_state(context, false);
        if (!depth(arc).on_main_network()) add_state(context, true);
      }
    }
    set_transitions(graph_, heads_);
    graph_.states.turn_time = Column<std::size_t, Milliseconds>(turn_times_);
    graph_.states.arc = Column<StateId, ArcId>(arcs_);
    graph_.states.flags = Column<StateId, std::uint8_t>(flags_);
  }

 private:
  using Context = RestrictionAutomaton::Context;

  const Depth& depth(ArcId arc) const { return depths_[index(arc)]; }

  void number_states() {
    contexts_ = Buckets<Context>(graph_.arc_count(), [&](auto put) {
      for (Context context = 0; context < automaton_.size(); ++context) {
        const ArcId arc = automaton_.arc(context);
        if (automaton_.legal(context) && graph_.is_open(arc)) put(index(arc), context);
      }
    });
    state_of_.resize(automaton_.size());
    std::vector<StateId> first{StateId{}};
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      StateId state = first.back();
      for (const auto context : contexts_[index(arc)]) {
        state_of_[context] = state;
        state = after(state, depth(arc).on_main_network() ? 1 : 2);
      }
      first.push_back(state);
    }
    graph_.states.first_state = Column<ArcId, StateId>(first);
  }

  void measure_bearings() {
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      const FixedPoint start = graph_.shape_node(arc, 0).point;
      std::size_t i = 1;
      while (i + 1 < graph_.shape_size(arc) && graph_.shape_node(arc, i).point == start) ++i;
      bearings_.push_back(
          static_cast<float>(bearing(degrees(start), degrees(graph_.shape_node(arc, i).point))));
    }
  }

  Milliseconds turn_time(ArcId from, ArcId to, std::size_t roads) const {
    const osm::TurnCosts& costs = network_.turn_costs;
    const Milliseconds signal = network_.junctions[index(graph_.head(from))].signal ? costs.signal : 0_s;
    if (to == opposite(from)) return signal + costs.u_turn;
    if (roads < 3) return signal;
    const double angle =
        180 - std::abs(wrap_degrees(bearings_[index(to)] - bearings_[index(opposite(from))]));
    if (angle < kStraightOnDegrees) return signal;
    const double right_angles = std::min(angle * angle / (90 * 90), 2.0);
    return signal + Milliseconds::rounded(right_angles * costs.right_angle.as_double());
  }

  /// A road that a rule closes both ways is as good as absent.
  std::size_t roads_at(NodeId junction) const {
    std::size_t roads = 0;
    graph_.for_each_arc(junction, [&](ArcId arc) {
      if (graph_.is_open(arc) || graph_.is_open(opposite(arc))) ++roads;
    });
    return roads;
  }

  void add_state(Context context, bool inbound) {
    const ArcId from = automaton_.arc(context);
    const NodeId junction = graph_.head(from);
    const bool blocked = network_.junctions[index(junction)].blocked;
    const std::size_t roads = roads_at(junction);
    const bool may_turn_back = roads == 1 || blocked || network_.junctions[index(junction)].turning_place;
    graph_.for_each_arc(junction, [&](ArcId to) {
      const bool possible = to == opposite(from) ? may_turn_back : !blocked;
      if (!possible || !graph_.is_open(to)) return;
      if (inbound && depth(to).inward < depth(from).inward) return;
      const auto reached = automaton_.take(context, to);
      if (!reached) return;
      const bool heads_in =
          (inbound || depth(to).outward > depth(from).outward) && !depth(to).on_main_network();
      const StateId head = after(state_of_[*reached], heads_in ? 1 : 0);
      heads_.values.push_back(head);
      turn_times_.push_back(static_cast<std::uint32_t>(turn_time(from, to, roads).count()));
    });
    heads_.close_bucket();
    arcs_.push_back(from);

    unsigned flags = inbound ? state_flag::kInbound : 0U;
    if (!inbound && depth(from).deeper_than_tail) flags |= state_flag::kStartsInbound;
    if (inbound && depth(from).deeper_than_head) flags |= state_flag::kMayNotEnd;
    if (blocked || automaton_.constrains(context)) flags |= state_flag::kConstrained;
    if (!automaton_.take(context, opposite(from))) flags |= state_flag::kNoUTurn;
    flags_.push_back(static_cast<std::uint8_t>(flags));
  }

  Graph& graph_;
  const RoadNetwork& network_;
  RestrictionAutomaton automaton_;
  std::vector<Depth> depths_;
  /// By arc.
  Buckets<Context> contexts_;
  std::vector<StateId> state_of_;
  /// In which each arc leaves its tail.
  std::vector<float> bearings_;

  Buckets<StateId> heads_;
  std::vector<std::uint32_t> turn_times_;
  std::vector<ArcId> arcs_;
  std::vector<std::uint8_t> flags_;
};

}  // namespace

void add_turn_graph(Graph& graph, const RoadNetwork& network) { TurnGraphBuilder(graph, network).build(); }

}  // namespace ksp
