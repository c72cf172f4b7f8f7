#include "profiles/profile.hpp"

#include <algorithm>
#include <string>

#include "profiles/modes.hpp"
#include "profiles/rules/sizes.hpp"

namespace ksp::osm {
namespace {

struct NamedClass {
  std::string_view name;
  RoadClass road_class;
};

/// Any other highway is a path.
constexpr NamedClass kRoadClasses[] = {{"residential", RoadClass::residential},
                                       {"service", RoadClass::service},
                                       {"unclassified", RoadClass::residential},
                                       {"living_street", RoadClass::residential},
                                       {"road", RoadClass::residential},
                                       {"busway", RoadClass::service},
                                       {"motorway", RoadClass::motorway},
                                       {"trunk", RoadClass::trunk},
                                       {"primary", RoadClass::primary},
                                       {"secondary", RoadClass::secondary},
                                       {"tertiary", RoadClass::tertiary},
                                       {"track", RoadClass::track},
                                       {"steps", RoadClass::steps}};

/// For a ferry with no `duration`; low, since it stands for the wait as well.
constexpr double kFerryKmh = 10;

/// A boat that names the passengers it takes, and nothing that tells of cars, takes none.
bool for_passengers_only(const Tags& tags) {
  if (tags["route"] == "shuttle_train" || parse_access(tags["hgv"]) == Access::open) return false;
  const auto* joined_roads = row_named(kRoadClasses, tags["ferry"]);
  if (joined_roads != nullptr && joined_roads->road_class <= RoadClass::service) return false;
  return parse_access(tags["foot"]) == Access::open || parse_access(tags["bicycle"]) == Access::open ||
         among(tags["ferry"], {"footway", "path", "pedestrian", "cycleway"});
}

HighwayVerdict ferry_travel(Profile profile, const Tags& tags) {
  const auto access = tagged_access(tags, modes_of(profile));
  if (!access && is_motorised(profile) && for_passengers_only(tags)) return Unused::other_traffic;
  const Travel travel{access.value_or(Access::open), kFerryKmh};
  return std::array{travel, travel};
}

HighwayVerdict highway_travel(Profile profile, const Tags& tags) {
  if (among(tags["highway"], {"construction", "proposed", "planned", "abandoned", "disused", "razed"})) {
    return Unused::unbuilt;
  }
  if (tags["impassable"] == "yes" || tags["status"] == "impassable") return Unused::impassable;
  if (profile == Profile::car) return car_travel(tags);
  if (profile == Profile::truck) return truck_travel(tags);
  return profile == Profile::bike ? bike_travel(tags) : foot_travel(tags);
}

Oneway oneway_for(Profile profile, const Tags& tags, bool ferry) {
  if (is_motorised(profile) || ferry) return vehicle_oneway(tags, modes_of(profile));
  return profile == Profile::bike ? bike_oneway(tags) : foot_oneway(tags);
}

bool is_roundabout(const Tags& tags) { return among(tags["junction"], {"roundabout", "circular"}); }

bool runs_against(Oneway oneway, std::size_t direction) {
  return oneway == (direction == 0 ? Oneway::backward : Oneway::forward);
}

/// Against a one-way a bike may be pushed, as on foot, though not round a roundabout.
Travel against_oneway(Profile profile, const Tags& tags, std::size_t direction, Travel along) {
  along.access = Access::closed;
  if (profile != Profile::bike || is_ferry(tags) || is_roundabout(tags)) return along;
  const auto verdict = pushed_bike(tags.towards(direction));
  const auto* pushed = std::get_if<0>(&verdict);
  return pushed != nullptr ? (*pushed)[direction] : along;
}

/// Each direction by its own keys, such as `vehicle:backward`. One that is of no use is closed.
HighwayVerdict travel_by_direction(Profile profile, const Tags& tags) {
  const auto travel_on = is_ferry(tags) ? ferry_travel : highway_travel;
  const std::array verdicts{travel_on(profile, tags.towards(0)), travel_on(profile, tags.towards(1))};
  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1}) {
    if (const auto* own = std::get_if<0>(&verdicts[direction])) {
      travel[direction] = (*own)[direction];
    } else if (const auto* other = std::get_if<0>(&verdicts[1 - direction])) {
      travel[direction] = {Access::closed, (*other)[direction].kmh};
    } else {
      return verdicts[0];
    }
  }
  return travel;
}

bool charges_toll(Profile profile, const Tags& tags) {
  // The European classes of trucks over 12 t and over 3.5 t.
  if (profile == Profile::truck && (tags["toll:N3"] == "yes" || tags["toll:N2"] == "yes")) return true;
  for (const auto mode : modes_of(profile)) {
    if (const auto toll = tags.joined("toll:", mode); !toll.empty()) return toll != "no";
  }
  if (is_motorised(profile) && tags["toll:conditional"].starts_with("yes")) return true;
  return !among(tags["toll"], {"", "no"});
}

/// Without a `surface`, a track is unpaved unless its grade says otherwise.
bool is_unpaved(const Tags& tags) {
  if (const auto surface = tags["surface"]; !surface.empty()) {
    return among(surface.substr(0, surface.find_first_of(";:/")),
                 {"unpaved", "compacted", "fine_gravel", "gravel", "pebblestone", "shells",   "rock",
                  "ground",  "dirt",      "earth",       "soil",   "clay",        "laterite", "grass",
                  "mud",     "sand",      "woodchips",   "snow",   "ice",         "salt"});
  }
  if (const auto grade = tags["tracktype"]; !grade.empty()) return grade != "grade1";
  return among(tags["highway"], {"track", "bridleway"});
}

void classify_way(WayRules& rules, const Tags& tags, bool ferry) {
  if (ferry) {
    rules.road_class = RoadClass::ferry;
    rules.flags |= way_flag::kFerry;
    rules.duration = parse_duration(tags["duration"]).value_or(0_s);
    return;
  }
  auto highway = tags["highway"];
  if (constexpr std::string_view kLink = "_link"; highway.ends_with(kLink)) {
    highway.remove_suffix(kLink.size());
    rules.flags |= way_flag::kLink;
  }
  const auto* known = row_named(kRoadClasses, highway);
  rules.road_class = known != nullptr ? known->road_class : RoadClass::path;
  if (rules.road_class == RoadClass::motorway) rules.flags |= way_flag::kMotorway;
  if (is_roundabout(tags)) rules.flags |= way_flag::kRoundabout;
  if (!among(tags["tunnel"], {"", "no"})) rules.flags |= way_flag::kTunnel;
  if (!among(tags["bridge"], {"", "no"})) rules.flags |= way_flag::kBridge;
  if (rules.road_class == RoadClass::steps) rules.flags |= way_flag::kSteps;
  if (is_unpaved(tags)) rules.flags |= way_flag::kUnpaved;
}

/// Whether a node's access tags say who may cross the road, rather than who may go along it.
bool is_crossing(Profile profile, const Tags& tags) {
  if (tags["highway"] == "crossing") return true;
  if (!tags["crossing"].empty() && tags["railway"].empty()) return true;
  return tags["highway"] == "traffic_signals" && (profile == Profile::bike || profile == Profile::foot);
}

Access node_access(Profile profile, const Tags& tags) {
  const auto barrier = tags["barrier"] == "no" ? std::string_view() : tags["barrier"];
  if (among(barrier, {"", "kerb"}) && is_crossing(profile, tags)) return Access::open;
  auto access = tagged_access(tags, modes_of(profile));
  if (profile == Profile::bike && access == Access::closed && !parse_access(tags["bicycle"])) {
    access = tagged_access(tags, kFootModes);  // pushed through
  }
  if (access) return *access;
  if (barrier.empty()) return Access::open;
  const bool passes = profile == Profile::car     ? car_passes(barrier, tags)
                      : profile == Profile::truck ? truck_passes(barrier, tags)
                      : profile == Profile::bike  ? bike_passes(barrier)
                                                  : foot_passes(barrier);
  if (!passes) return Access::closed;
  return tags["locked"] == "yes" ? Access::private_use : Access::open;
}

TurnRule rule_named(std::string_view value) {
  if (value.ends_with("_on_red") || value.find('@') != std::string_view::npos) return TurnRule::conditional;
  if (value == "no_u_turn") return TurnRule::no_u_turn;
  if (value == "no_entry") return TurnRule::no_entry;
  if (value == "no_exit") return TurnRule::no_exit;
  if (value.starts_with("no_")) return TurnRule::no_turn;
  if (value.starts_with("only_")) return TurnRule::only;
  return value == "none" ? TurnRule::other_traffic : TurnRule::malformed;
}

}  // namespace

bool is_ferry(const Tags& tags) { return among(tags["route"], {"ferry", "shuttle_train"}); }

WayVerdict way_rules(Profile profile, const Tags& tags) {
  const bool ferry = is_ferry(tags);
  if (!ferry && way_kind(tags).empty()) return Unused::not_a_road;
  const auto verdict = travel_by_direction(profile, tags);
  if (const auto* unused = std::get_if<Unused>(&verdict)) return *unused;

  WayRules rules{std::get<0>(verdict)};
  const auto oneway = oneway_for(profile, tags, ferry);
  if (oneway == Oneway::reversible) return Unused::reversible;
  for (const std::size_t direction : {0, 1}) {
    Travel& travel = rules.travel[direction];
    if (runs_against(oneway, direction)) travel = against_oneway(profile, tags, direction, travel);
    if (travel.pushed && runs_against(foot_oneway(tags), direction)) travel.access = Access::closed;
  }
  if (std::min(rules.travel[0].access, rules.travel[1].access) == Access::closed) return Unused::no_access;

  classify_way(rules, tags, ferry);
  if (charges_toll(profile, tags)) rules.flags |= way_flag::kToll;
  if (std::min(rules.travel[0].access, rules.travel[1].access) == Access::private_use) {
    rules.flags |= way_flag::kPrivate;
  }
  return rules;
}

NodeRules node_rules(Profile profile, const Tags& tags) {
  if (tags.empty()) return {};
  const bool signal =
      profile == Profile::foot ? tags["crossing"] == "traffic_signals" : tags["highway"] == "traffic_signals";
  const Access access = node_access(profile, tags);
  const bool shut_gate = access == Access::private_use && !among(tags["barrier"], {"", "no"});
  const bool circle = among(tags["highway"], {"turning_circle", "turning_loop", "mini_roundabout"});
  return {access, signal, shut_gate || circle};
}

TurnRule turn_rule(Profile profile, const Tags& tags) {
  constexpr std::string_view kForMode = "restriction:";
  const auto type = tags["type"];
  if (type != "restriction" && !type.starts_with(kForMode)) return TurnRule::none;

  // Unless it names them, a restriction binds all vehicles and no walkers.
  bool binds = type == "restriction" && profile != Profile::foot;
  bool conditional = false;
  std::string_view value;
  std::string excepted(tags["except"]);
  std::ranges::replace(excepted, ',', ';');
  for (const auto mode : modes_of(profile)) {
    if (value.empty() && exempts(profile, mode) && list_has(excepted, mode)) return TurnRule::other_traffic;
    if (value.empty()) value = tags.joined(kForMode, mode);
    binds = binds || (type != "restriction" && type.substr(kForMode.size()) == mode);
    conditional = conditional || !tags.joined(std::string(kForMode).append(mode), ":conditional").empty();
  }
  if (value.empty() && binds) value = tags["restriction"];
  if (value.empty()) {
    if (conditional || (binds && !tags["restriction:conditional"].empty())) return TurnRule::conditional;
    return binds && !tags.any_key_starts(kForMode) ? TurnRule::malformed : TurnRule::other_traffic;
  }
  for (const auto* key : {"hour_on", "day_on", "date_on", "time"}) {
    if (!tags[key].empty()) return TurnRule::conditional;
  }
  return rule_named(value);
}

TurnCosts turn_costs(Profile profile) {
  if (profile == Profile::car) return {.right_angle = 4_s, .u_turn = 20_s, .signal = 2_s};
  if (profile == Profile::truck) return {.right_angle = 8_s, .u_turn = 90_s, .signal = 4_s};
  if (profile == Profile::bike) return {.right_angle = 2_s, .u_turn = 5_s, .signal = 4_s};
  return {.signal = 5_s};
}

}  // namespace ksp::osm
