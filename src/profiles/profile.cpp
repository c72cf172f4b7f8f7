#include "profiles/profile.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "profiles/modes.hpp"
#include "profiles/rules/condition.hpp"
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

/// A boat that names the passengers it takes, and nothing that tells of cars, takes none.
bool for_passengers_only(const Tags& tags) {
  if (tags["route"] == "shuttle_train") return false;
  for (const auto* key : {"hgv", "goods", "motorcar"}) {
    if (parse_access(tags[key]).value_or(Access::closed) != Access::closed) return false;
  }
  const auto* joined_roads = row_named(kRoadClasses, tags["ferry"]);
  if (joined_roads != nullptr && joined_roads->road_class <= RoadClass::service) return false;
  return parse_access(tags["foot"]) == Access::open || parse_access(tags["bicycle"]) == Access::open ||
         among(tags["ferry"], {"footway", "path", "pedestrian", "cycleway"});
}

HighwayVerdict ferry_travel(Profile profile, const Settings& settings, const Tags& tags) {
  const auto access = tagged_access(tags, modes_of(profile));
  if (!access && is_motorised(profile) && for_passengers_only(tags)) return Unused::other_traffic;
  const Travel travel{access.value_or(Access::open), settings.ferry_kmh};
  return std::array{travel, travel};
}

HighwayVerdict highway_travel(Profile profile, const Settings& settings, const Tags& tags) {
  if (among(tags["highway"], {"construction", "proposed", "planned", "abandoned", "disused", "razed"})) {
    return Unused::unbuilt;
  }
  if (profile == Profile::car) return car_travel(settings, tags);
  if (profile == Profile::truck) return truck_travel(settings, tags);
  return profile == Profile::bike ? bike_travel(settings, tags) : foot_travel(settings, tags);
}

Oneway oneway_for(Profile profile, const Tags& tags, bool ferry) {
  for (const auto mode : lighter_modes(profile)) {
    const auto oneway = parse_oneway(tags.joined("oneway:", mode)).value_or(Oneway::no);
    if (oneway != Oneway::no && tags["oneway:hgv"].empty()) return oneway;
  }
  if (is_motorised(profile) || ferry) return vehicle_oneway(tags, modes_of(profile));
  return profile == Profile::bike ? bike_oneway(tags) : foot_oneway(tags);
}

bool is_roundabout(const Tags& tags) { return among(tags["junction"], {"roundabout", "circular"}); }

bool runs_against(Oneway oneway, std::size_t direction) {
  return oneway == (direction == 0 ? Oneway::backward : Oneway::forward);
}

/// Against a one-way a bike may be pushed, as on foot, though not round a roundabout.
Travel against_oneway(Profile profile, const Settings& settings, const Tags& tags, std::size_t direction,
                      Travel along) {
  along.access = Access::closed;
  if (profile != Profile::bike || is_ferry(tags) || is_roundabout(tags)) return along;
  const auto verdict = pushed_bike(settings, tags.towards(direction));
  const auto* pushed = std::get_if<0>(&verdict);
  return pushed != nullptr ? (*pushed)[direction] : along;
}

/// Each direction by its own keys, such as `vehicle:backward`. One that is of no use is closed.
HighwayVerdict travel_by_direction(Profile profile, const Settings& settings, const Tags& tags) {
  const auto travel_on = is_ferry(tags) ? ferry_travel : highway_travel;
  const std::array verdicts{travel_on(profile, settings, tags.towards(0)),
                            travel_on(profile, settings, tags.towards(1))};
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

/// Whether a key such as `toll:hgv` asks a toll in either direction at any time. Nothing if it does not say.
std::optional<bool> toll_by_key(const Tags& tags, const std::string& key) {
  for (const auto direction : {kDirectionSuffixes[0], kDirectionSuffixes[1], std::string_view()}) {
    const std::string directed = std::string(key).append(direction);
    if (!among(tags[directed], {"", "no"})) return true;
    const auto clauses = parse_clauses(tags.joined(directed, ":conditional"));
    if (std::ranges::any_of(clauses, [](const Clause& clause) { return clause.value == "yes"; })) return true;
  }
  return tags[key].empty() ? std::nullopt : std::optional(false);
}

bool charges_toll(Profile profile, const Tags& tags) {
  if (!tags.any_key_starts("toll")) return false;
  const auto toll_for = [&](std::string_view mode) {
    return toll_by_key(tags, std::string("toll:").append(mode));
  };
  const auto is_charged = [&](std::string_view mode) { return toll_for(mode).value_or(false); };
  // The European classes of trucks over 12 t and over 3.5 t.
  if (profile == Profile::truck && (is_charged("N3") || is_charged("N2"))) return true;
  if (!toll_for("hgv").has_value() && std::ranges::any_of(lighter_modes(profile), is_charged)) return true;
  for (const auto mode : modes_of(profile)) {
    if (const auto toll = toll_for(mode); toll.has_value()) return *toll;
  }
  if (!is_motorised(profile)) return !among(tags["toll"], {"", "no"});
  return toll_by_key(tags, "toll").value_or(false);
}

/// Without a `surface`, a track is unpaved unless its grade says otherwise.
bool is_unpaved(const Tags& tags) {
  if (const auto surface = tags["surface"]; !surface.empty()) {
    return among(surface.substr(0, surface.find_first_of(";,:/")),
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
  if (highway == "cycleway") rules.flags |= way_flag::kCycleway;
  if (rules.road_class == RoadClass::path && tags[highway] == "crossing") rules.flags |= way_flag::kCrossing;
  if (is_unpaved(tags)) rules.flags |= way_flag::kUnpaved;
}

/// The settings are those of the profile, or for a car those of a truck.
WayVerdict rules_for(Profile profile, const Settings& settings, const Tags& tags) {
  const bool ferry = is_ferry(tags);
  if (!ferry && way_kind(tags).empty()) return Unused::not_a_road;
  const auto verdict = travel_by_direction(profile, settings, tags);
  if (const auto* unused = std::get_if<Unused>(&verdict)) return *unused;
  if (tags["impassable"] == "yes" || tags["status"] == "impassable") return Unused::impassable;

  WayRules rules{std::get<0>(verdict)};
  const auto oneway = oneway_for(profile, tags, ferry);
  if (oneway == Oneway::reversible) return Unused::reversible;
  for (const std::size_t direction : {0, 1}) {
    Travel& travel = rules.travel[direction];
    travel.access = std::max(travel.access, access_by_lighter_modes(profile, tags.towards(direction)));
    if (runs_against(oneway, direction)) travel = against_oneway(profile, settings, tags, direction, travel);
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

}  // namespace

bool is_ferry(const Tags& tags) { return among(tags["route"], {"ferry", "shuttle_train"}); }

WayVerdict way_rules(const Settings& settings, const Tags& tags) {
  return rules_for(settings.profile, settings, tags);
}

std::optional<WayRules> road_for_cars_only(const Settings& settings, const Tags& tags) {
  if (settings.profile != Profile::truck) return std::nullopt;
  WayVerdict verdict = rules_for(Profile::car, settings, tags);
  auto* rules = std::get_if<WayRules>(&verdict);
  if (rules == nullptr || rules->road_class > RoadClass::residential ||
      (rules->flags & way_flag::kPrivate) != 0)
    return std::nullopt;
  for (const std::size_t direction : {0, 1}) {
    Access& access = rules->travel[direction].access;
    rules->for_cars_only[direction] = std::exchange(access, Access::closed) != Access::closed;
  }
  return *rules;
}

}  // namespace ksp::osm
