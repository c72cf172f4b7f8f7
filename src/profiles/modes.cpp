#include "profiles/modes.hpp"

#include <string>

#include "text/strings.hpp"

namespace ksp::osm {
namespace {

/// On the steepest slope, a rider is about as fast as one who pushes.
constexpr double kLeastSlopeFactor = 0.25;

std::optional<Access> access_by_key(const Tags& tags, std::string_view key, Modes modes) {
  const auto access = parse_access(tags.in_direction(key), modes);
  return access ? access : parse_access(tags[key], modes);
}

/// For a list with a bar between lanes, such as "designated|yes".
bool every_lane_is(std::string_view lanes, std::string_view value) {
  while (consume(lanes, value)) {
    if (!consume(lanes, "|")) return lanes.empty();
  }
  return false;
}

}  // namespace

Modes modes_of(Profile profile) {
  if (profile == Profile::car) return kCarModes;
  if (profile == Profile::truck) return kTruckModes;
  return profile == Profile::bike ? Modes(kBikeModes) : Modes(kFootModes);
}

Modes lighter_modes(Profile profile) {
  // `goods` is up to 3.5 t, and many mappers write `motorcar` on a ban of all that has two tracks.
  static constexpr std::array<std::string_view, 2> kLighterThanTrucks{"goods", "motorcar"};
  return profile == Profile::truck ? Modes(kLighterThanTrucks) : Modes();
}

std::string_view way_kind(const Tags& tags) {
  if (const auto highway = tags["highway"]; !highway.empty()) return highway;
  if (tags["man_made"] == "pier") return "pier";
  if (tags["railway"] == "platform" || tags["public_transport"] == "platform") return "platform";
  return {};
}

std::optional<Access> mode_access(const Tags& tags, Modes modes) {
  for (const auto mode : modes) {
    if (const auto access = access_by_key(tags, mode, modes)) return access;
  }
  return std::nullopt;
}

std::optional<Access> tagged_access(const Tags& tags, Modes modes) {
  const auto access = mode_access(tags, modes);
  return access ? access : access_by_key(tags, "access", modes);
}

Access access_by_lighter_modes(Profile profile, const Tags& tags) {
  const Modes own = modes_of(profile), lighter = lighter_modes(profile);
  if (lighter.empty() || access_by_key(tags, own.front(), own)) return Access::open;
  return mode_access(tags, lighter).value_or(Access::open);
}

bool for_car_pools_only(const Tags& tags) {
  const auto value_of = [&](std::string_view key) {
    const auto directed = tags.in_direction(key);
    return directed.empty() ? tags[key] : directed;
  };
  // On a toll road that car pools use for nothing, others may pay.
  if (tags["toll"] == "yes" && tags["toll:hov"] == "no") return false;
  if (const auto lanes = value_of("hov:lanes"); !lanes.empty()) return every_lane_is(lanes, "designated");
  return among(value_of("hov"), {"designated", "only", "2", "2+", "3", "3+"});
}

std::string_view kind_of_road(const Tags& tags) {
  const std::string_view kind = way_kind(tags);
  return kind.ends_with("_link") ? kind.substr(0, kind.rfind('_')) : kind;
}

double tunnel_penalty(const ActiveSettings& settings, const Tags& tags) {
  if (among(tags["tunnel"], {"", "no", "building_passage"})) return 1;
  const bool is_main = among(kind_of_road(tags), {"motorway", "trunk", "primary", "secondary", "tertiary"});
  return is_main ? settings.tunnel_factor : 1;
}

double slope_factor(const ActiveSettings& settings, const Tags& tags, std::size_t direction) {
  const std::string_view incline = tags["incline"];
  if (incline.empty() || tags["highway"] == "steps") return 1;
  const double forward = parse_incline(incline, settings.untold_percent).value_or(0);
  const double percent = direction == 0 ? forward : -forward;
  if (percent > 0 && settings.halving_percent > 0)
    return std::max(kLeastSlopeFactor, 1 / (1 + percent / settings.halving_percent));
  return percent < 0 && -percent >= settings.untold_percent ? settings.downhill_factor : 1;
}

int sac_scale_of(const Tags& tags) {
  constexpr std::array<std::string_view, 6> kScale{
      "hiking",        "mountain_hiking",         "demanding_mountain_hiking",
      "alpine_hiking", "demanding_alpine_hiking", "difficult_alpine_hiking"};
  const std::string_view value = tags["sac_scale"];
  if (among(value, {"", "strolling"})) return 0;
  // Of a list, the hardest is written last. Whatever is unknown is taken for a mountain path.
  const auto* found = std::ranges::find(kScale, trimmed(value.substr(value.rfind(';') + 1)));
  return found != kScale.end() ? static_cast<int>(found - kScale.begin()) + 1 : 2;
}

Oneway vehicle_oneway(const Tags& tags, Modes modes) {
  for (const auto mode : modes) {
    if (const auto oneway = parse_oneway(tags.joined("oneway:", mode))) return *oneway;
  }
  const bool implied = tags["highway"] == "motorway" || among(tags["junction"], {"roundabout", "circular"});
  return parse_oneway(tags["oneway"]).value_or(implied ? Oneway::forward : Oneway::no);
}

std::optional<double> mode_speed_limit(const Tags& tags, std::size_t direction, std::string_view mode) {
  constexpr std::string_view kForMode = "maxspeed:";
  if (!tags.any_key_starts(kForMode)) return std::nullopt;
  const std::string key = std::string(kForMode).append(mode);
  const auto directed = parse_maxspeed(tags.joined(key, kDirectionSuffixes[direction]));
  return directed ? directed : parse_maxspeed(tags[key]);
}

std::optional<double> speed_limit(const Tags& tags, std::size_t direction, Modes modes) {
  std::optional<double> limit;
  for (const auto mode : modes) {
    // A limit for trucks only caps their speed; see truck_travel().
    if (!limit && mode != "hgv") limit = mode_speed_limit(tags, direction, mode);
  }
  for (const auto value : {tags.joined("maxspeed", kDirectionSuffixes[direction]), tags["maxspeed"],
                           tags["maxspeed:type"], tags["source:maxspeed"], tags["zone:maxspeed"]}) {
    if (!limit) limit = parse_maxspeed(value);
  }
  if (!limit) return std::nullopt;
  return std::min(*limit, parse_maxspeed(tags["maxspeed:advisory"]).value_or(*limit));
}

}  // namespace ksp::osm
