// What the tags of nodes and turn restrictions mean.

#include <algorithm>
#include <string>
#include <vector>

#include "profiles/modes.hpp"
#include "profiles/profile.hpp"
#include "profiles/rules/sizes.hpp"

namespace ksp::osm {
namespace {

/// Whether a node's access tags say who may cross the road, rather than who may go along it.
bool is_crossing(Profile profile, const Tags& tags) {
  if (tags["highway"] == "crossing") return true;
  if (!tags["crossing"].empty() && tags["railway"].empty()) return true;
  return tags["highway"] == "traffic_signals" && (profile == Profile::bike || profile == Profile::foot);
}

bool passes_barrier(Profile profile, std::string_view barrier, const Tags& tags) {
  if (is_motorised(profile)) return car_passes(barrier, tags);
  return profile == Profile::bike ? bike_passes(barrier) : foot_passes(barrier);
}

/// Such a bar is there to stop trucks. With a height on it, that decides.
bool is_bar_of_unknown_height(std::string_view barrier, const Tags& tags) {
  const auto gives_height = [](const Tag& tag) {
    return tag.key.starts_with("maxheight") && tag.key != "maxheight:signed" &&
           parse_limit(Dimension::height, tag.value);
  };
  return barrier == "height_restrictor" && std::ranges::none_of(tags.all(), gives_height);
}

/// A lock holds whoever has permission, but those that a boom's tags name can walk round it.
bool is_locked_against(Profile profile, std::string_view barrier, const Tags& tags) {
  if (tags["locked"] != "yes") return false;
  const bool boom = among(barrier, {"lift_gate", "swing_gate", "sliding_beam", "chain", "bollard"});
  return !boom || is_motorised(profile) || !mode_access(tags, modes_of(profile));
}

Access node_access(Profile profile, const Tags& tags) {
  const auto barrier = tags["barrier"] == "no" ? std::string_view() : tags["barrier"];
  if (among(barrier, {"", "kerb"}) && is_crossing(profile, tags)) return Access::open;
  auto tagged = tagged_access(tags, modes_of(profile));
  if (profile == Profile::bike && tagged == Access::closed && !parse_access(tags["bicycle"])) {
    tagged = tagged_access(tags, kFootModes);  // pushed through
  }
  const Access access = std::max(tagged.value_or(Access::open), access_by_lighter_modes(profile, tags));
  if (barrier.empty()) return access;
  if (!tagged && !passes_barrier(profile, barrier, tags)) return Access::closed;
  if (profile == Profile::truck && is_bar_of_unknown_height(barrier, tags)) return Access::closed;
  return is_locked_against(profile, barrier, tags) ? std::max(access, Access::private_use) : access;
}

/// The kinds of traffic whose turn restrictions bind the profile, the most specific first.
std::vector<std::string_view> binding_modes(Profile profile) {
  const Modes own = modes_of(profile), lighter = lighter_modes(profile);
  std::vector<std::string_view> modes(own.begin(), own.end());
  modes.insert(modes.begin() + 1, lighter.begin(), lighter.end());
  return modes;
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

NodeRules node_rules(Profile profile, const Tags& tags) {
  if (tags.empty()) return {};
  const bool signal =
      profile == Profile::foot ? tags["crossing"] == "traffic_signals" : tags["highway"] == "traffic_signals";
  const Access access = node_access(profile, tags);
  const bool shut_gate = access == Access::private_use && !among(tags["barrier"], {"", "no"});
  const bool circle = among(tags["highway"], {"turning_circle", "turning_loop", "mini_roundabout"});
  return {.access = access,
          .signal = signal,
          .turning_place = shut_gate || circle,
          .mini_roundabout = tags["highway"] == "mini_roundabout"};
}

TurnRule turn_rule(Profile profile, const Tags& tags) {
  constexpr std::string_view kForMode = "restriction:";
  const auto type = tags["type"];
  if (type != "restriction" && !type.starts_with(kForMode)) return TurnRule::none;

  // Unless it names them, a restriction binds all vehicles and no walkers.
  bool binds = type == "restriction" && profile != Profile::foot;
  bool conditional = false;
  std::string_view value;
  for (const auto mode : binding_modes(profile)) {
    const bool own = std::ranges::count(modes_of(profile), mode) > 0;
    if (value.empty() && own && list_has(tags["except"], mode)) return TurnRule::other_traffic;
    if (value.empty()) value = tags.joined(kForMode, mode);
    if (value == "none" && !own) value = {};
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

}  // namespace ksp::osm
