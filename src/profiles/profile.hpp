#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <variant>

#include "base/units.hpp"
#include "graph/road.hpp"
#include "graph/rule_table.hpp"
#include "graph/settings.hpp"
#include "profiles/tags.hpp"
#include "profiles/values.hpp"

/// What tags mean to each profile, as pure functions. docs/profiles.md describes the rules for users.
namespace ksp::osm {

/// One direction of a way.
struct Travel {
  Access access = Access::closed;
  double kmh = 0;
  /// What a second here costs in the time metric; at least 1.
  double penalty = 1;
  /// The bike is pushed or carried.
  bool pushed = false;

  /// Not rounded.
  double milliseconds_for(Centimetres length) const {
    constexpr double kMsPerCmAtOneKmh = 36;
    return kMsPerCmAtOneKmh * length.as_double() / kmh;
  }
  auto operator<=>(const Travel&) const = default;
};

struct WayRules {
  /// Forward, then backward. At least one is not closed, unless it is for cars only.
  std::array<Travel, 2> travel;
  RoadClass road_class = RoadClass::residential;
  WayFlags flags = 0;
  /// A ferry's time from end to end, which replaces the speeds; 0 when it has none.
  Milliseconds duration{};
  /// Only RuleBook sets it.
  RuleId rule = kNo<RuleId>;
  /// Only road_for_cars_only() sets it.
  std::array<bool, 2> for_cars_only{};

  bool is_only_seen() const { return for_cars_only[0] || for_cars_only[1]; }
  auto operator<=>(const WayRules&) const = default;
};

/// Why a way is left out.
enum class Unused : std::uint8_t {
  not_a_road,
  other_traffic,
  no_access,
  unbuilt,
  impassable,
  reversible,
  area
};

using WayVerdict = std::variant<WayRules, Unused>;

struct NodeRules {
  Access access = Access::open;
  bool signal = false;
  /// One may turn back here although the road goes on.
  bool turning_place = false;
  /// Only RuleBook sets it.
  RuleId rule = kNo<RuleId>;
  bool mini_roundabout = false;
  auto operator<=>(const NodeRules&) const = default;
};

/// What a relation's tags make of it.
enum class TurnRule : std::uint8_t {
  /// Not a turn restriction at all.
  none,
  other_traffic,
  conditional,
  malformed,
  no_turn,
  no_u_turn,
  /// May have several `from` ways.
  no_entry,
  /// May have several `to` ways.
  no_exit,
  only,
};

/// A ferry or a train that carries cars.
bool is_ferry(const Tags& tags);

WayVerdict way_rules(const Settings& settings, const Tags& tags);
/// For a truck: a public road that only cars may take, which its driver sees. Both directions are closed.
std::optional<WayRules> road_for_cars_only(const Settings& settings, const Tags& tags);
NodeRules node_rules(Profile profile, const Tags& tags);
TurnRule turn_rule(Profile profile, const Tags& tags);

}  // namespace ksp::osm
