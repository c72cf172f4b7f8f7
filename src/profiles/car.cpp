#include "profiles/modes.hpp"

namespace ksp::osm {
namespace {

/// Usual speeds where no limit is tagged.
constexpr NamedSpeed kCarSpeeds[] = {{"residential", 25},   {"service", 15},       {"unclassified", 25},
                                     {"living_street", 10}, {"motorway", 90},      {"motorway_link", 45},
                                     {"trunk", 85},         {"trunk_link", 40},    {"primary", 65},
                                     {"primary_link", 30},  {"secondary", 55},     {"secondary_link", 25},
                                     {"tertiary", 40},      {"tertiary_link", 20}, {"road", 20}};

/// Ways that cars use only where a tag lets them; a higher limit does not make these faster.
constexpr NamedSpeed kCarSpeedsByPermission[] = {{"track", 12},    {"busway", 25}, {"pedestrian", 8},
                                                 {"path", 8},      {"footway", 8}, {"cycleway", 8},
                                                 {"bridleway", 8}, {"pier", 8}};

/// By `service`: slow enough that a car park is no way round a junction.
constexpr NamedSpeed kCarServiceCaps[] = {
    {"parking_aisle", 8}, {"driveway", 8}, {"drive-through", 8}, {"alley", 10}};

constexpr NamedSpeed kCarSurfaceCaps[] = {{"compacted", 70},
                                          {"fine_gravel", 60},
                                          {"paving_stones", 60},
                                          {"bricks", 60},
                                          {"metal", 60},
                                          {"sett", 40},
                                          {"wood", 40},
                                          {"unpaved", 40},
                                          {"gravel", 40},
                                          {"pebblestone", 35},
                                          {"ground", 30},
                                          {"dirt", 30},
                                          {"earth", 25},
                                          {"grass", 25},
                                          {"grass_paver", 25},
                                          {"cobblestone", 30},
                                          {"unhewn_cobblestone", 20},
                                          {"rock", 15},
                                          {"sand", 20},
                                          {"mud", 10}};

constexpr NamedSpeed kCarTrackCaps[] = {
    {"grade1", 60}, {"grade2", 40}, {"grade3", 30}, {"grade4", 20}, {"grade5", 15}};

constexpr NamedSpeed kCarSmoothnessCaps[] = {
    {"intermediate", 80}, {"bad", 40}, {"very_bad", 20}, {"horrible", 10}, {"very_horrible", 5}};

/// Traffic keeps this share of the limit on average.
constexpr double kShareOfLimit = 0.8;

}  // namespace

HighwayVerdict car_travel(const Tags& tags, Modes modes) {
  const auto highway = way_kind(tags);
  const auto* road = row_named(kCarSpeeds, highway);
  const auto* usual = road != nullptr ? road : row_named(kCarSpeedsByPermission, highway);
  if (usual == nullptr) return Unused::other_traffic;

  // On a footway, access=yes speaks of walkers; on a track it speaks of everyone.
  const bool general = highway == "track" || (road != nullptr && tags["service"] != "emergency_access");
  auto access = general ? tagged_access(tags, modes) : mode_access(tags, modes);
  if (!access && general && road != nullptr) access = Access::open;
  if (!access) return Unused::other_traffic;
  if (for_car_pools_only(tags) && !mode_access(tags, modes)) return Unused::no_access;
  if (tags["area"] == "yes") return Unused::area;
  if (tags["smoothness"] == "impassable") return Unused::impassable;

  std::array<Travel, 2> travel;
  for (const std::size_t direction : {0, 1}) {
    const auto limit = speed_limit(tags, direction, modes);
    double kmh = limit ? *limit * kShareOfLimit : usual->kmh;
    if (road == nullptr) kmh = std::min(kmh, usual->kmh);
    if (highway == "service") kmh = capped(kmh, kCarServiceCaps, tags["service"]);
    kmh = capped(kmh, kCarSurfaceCaps, tags["surface"]);
    kmh = capped(kmh, kCarTrackCaps, tags["tracktype"]);
    travel[direction] = {*access, capped(kmh, kCarSmoothnessCaps, tags["smoothness"])};
  }
  return travel;
}

bool car_passes(std::string_view barrier, const Tags& tags) {
  if (barrier == "kerb") {
    // A kerb tagged on a crossing lies beside the carriageway.
    return among(tags["kerb"], {"lowered", "flush", "rolled", "no"}) || tags["highway"] == "crossing";
  }
  return among(barrier, {"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate",
                         "hampshire_gate", "toll_booth", "border_control", "checkpoint", "cattle_grid",
                         "entrance", "sally_port", "arch", "height_restrictor"});
}

}  // namespace ksp::osm
