#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

bool has_pavement(const Tags& tags) {
  return among(tags["sidewalk"], {"yes", "both", "left", "right"}) || tags["sidewalk:both"] == "yes" ||
         tags["sidewalk:left"] == "yes" || tags["sidewalk:right"] == "yes";
}

}  // namespace

HighwayVerdict foot_travel(const Settings& settings, const Tags& tags) {
  const auto& foot = settings.foot;
  const std::string_view kind = kind_of_road(tags);
  const auto factor = foot.road_factor[kind];
  if (!factor) return Unused::other_traffic;
  if (sac_scale_of(tags) > foot.highest_sac_scale) return Unused::impassable;
  const bool needs_permission = among(kind, {"busway", "motorway"}) || tags["motorroad"] == "yes";
  const auto access = needs_permission ? mode_access(tags, kFootModes)
                                       : tagged_access(tags, kFootModes).value_or(Access::open);
  if (!access) return Unused::other_traffic;

  const double level_kmh = kind == "steps" ? foot.steps_kmh : foot.walking_kmh;
  const double most_kmh = foot.sac_scale_kmh.capped(
      foot.surface_kmh.capped(kFastestLimitKmh, tags["surface"]), tags["sac_scale"]);
  const double excess = *factor * tunnel_penalty(foot, tags) - 1;
  const double penalty = 1 + excess * (has_pavement(tags) ? foot.pavement_share : 1);
  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1})
    travel[direction] = {*access, std::min(level_kmh * slope_factor(foot, tags, direction), most_kmh),
                         penalty};
  return travel;
}

Oneway foot_oneway(const Tags& tags) {
  if (const auto oneway = parse_oneway(tags["oneway:foot"])) return *oneway;
  if (tags["conveying"] == "forward") return Oneway::forward;
  return tags["conveying"] == "backward" ? Oneway::backward : Oneway::no;
}

bool foot_passes(std::string_view barrier) {
  return !among(barrier, {"wall", "fence", "hedge", "retaining_wall", "city_wall", "ditch"});
}

}  // namespace ksp::osm
