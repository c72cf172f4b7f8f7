#pragma once

#include <cstddef>
#include <cstdint>

#include "base/ids.hpp"
#include "base/units.hpp"
#include "graph/column.hpp"

namespace ksp {

/// A set of tags whose meaning depends on the vehicle or the time. Objects that are tagged alike share one.
enum class RuleId : std::uint32_t {};

/// What a rule is tagged on. The numbers are stored in graph files.
enum class RuleSubject : std::uint8_t { way = 0, node = 1, relation = 2 };

/// What a route that passes a tag should say of it. The numbers are stored in graph files.
enum class TagNote : std::uint8_t { none = 0, timed = 1, unread = 2 };

/// The numbers are stored in graph files.
namespace arc_fact {
/// For local traffic: destination-only, private, or leading to a gate that is.
inline constexpr std::uint8_t kLocal = 1U << 0U;
/// Local, and not for all who are going there.
inline constexpr std::uint8_t kPrivate = 1U << 1U;
/// The bike is pushed or carried.
inline constexpr std::uint8_t kPushed = 1U << 2U;
inline constexpr std::uint8_t kFerry = 1U << 3U;
}  // namespace arc_fact

namespace node_fact {
/// No route passes it, though one may start or end there.
inline constexpr std::uint8_t kBlocked = 1U << 0U;
inline constexpr std::uint8_t kSignal = 1U << 1U;
/// A route may turn back here although the road goes on.
inline constexpr std::uint8_t kTurningPlace = 1U << 2U;
/// It is on the main network under every ruling. Set only at the ends of RuleTable::pocket_edges.
inline constexpr std::uint8_t kCore = 1U << 3U;
}  // namespace node_fact

/// The ways, nodes and turn restrictions that have size limits or conditional tags. The rest of the graph
/// shows them as they stand for the profile's default vehicle at no particular time; states/rulings.hpp
/// has them for any other. A graph without such tags has nothing here.
struct RuleTable {
  Column<RuleId, RuleSubject> subject;
  Column<RuleId, std::size_t> first_tag;
  /// Positions in `text`.
  Column<std::size_t, std::size_t> tag_key, tag_value;
  Column<std::size_t, TagNote> tag_note;
  Strings text;

  /// The arcs of the ways that have a rule, in order.
  struct Arcs {
    Column<std::size_t, ArcId> arc;
    Column<std::size_t, RuleId> rule;
    /// Whether the arc runs against the order of its way's nodes.
    Column<std::size_t, bool> against_way;
    /// Its share of a ferry's time from end to end; 0 where a speed gives the time.
    Column<std::size_t, Milliseconds> fixed_time;
    /// The least time that it has been seen to take under any ruling. Empty before format 3.
    Column<std::size_t, Cost> least_time;
  } arcs;

  /// The junctions that have a rule, in order.
  struct Nodes {
    Column<std::size_t, NodeId> node;
    Column<std::size_t, RuleId> rule;
  } nodes;

  /// Every sequence of arcs that a turn restriction forbids or may forbid, in order of its first arc.
  struct Bans {
    Column<std::size_t, std::size_t> first_arc;
    Column<std::size_t, ArcId> arcs;
    /// The rule plus one, or 0 for a ban that always holds.
    Column<std::size_t, std::size_t> rule;
    /// The ban holds while its rule amounts to this osm::TurnRule.
    Column<std::size_t, std::uint8_t> kind;
    /// The OSM id; 0 without a rule.
    Column<std::size_t, std::int64_t> relation;
  } bans;

  /// The bits of arc_fact and node_fact, before any ruling.
  Column<ArcId, std::uint8_t> arc_facts;
  Column<NodeId, std::uint8_t> node_facts;
  /// The junctions at which a ruling may change the transitions, in order.
  Column<std::size_t, NodeId> junctions;
  /// The pockets (states/pockets.hpp) whose depths those transitions depend on, as their edges in order.
  Column<std::size_t, EdgeId> pocket_edges;
  /// Whether a tag with a note may lie on the arc, at its head, or on a turn out of it. Empty if none does.
  Column<ArcId, bool> noted;

  std::size_t size() const { return subject.size(); }
  bool empty() const { return subject.empty(); }
  bool governs(ArcId arc) const { return position_in_sorted(arcs.arc, arc).has_value(); }
  bool governs(NodeId node) const { return position_in_sorted(nodes.node, node).has_value(); }
};

}  // namespace ksp
