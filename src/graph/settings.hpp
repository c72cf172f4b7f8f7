#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "graph/road.hpp"

/// The figures by which a profile turns tags into speeds and costs. default_settings.toml has them all, and
/// says what each means.
namespace ksp {

/// Its key is dotted, as in "car.road_kmh.motorway"; in a SettingTable it is the last part alone.
struct Setting {
  std::string key;
  double value = 0;

  bool operator==(const Setting&) const = default;
};
using SettingList = std::vector<Setting>;

/// Figures by the value of a tag.
struct SettingTable {
  SettingList rows;

  std::optional<double> operator[](std::string_view value) const;
  /// `kmh`, lowered to the table's speed for the value if it has one.
  double capped(double kmh, std::string_view value) const;
};

/// What a profile charges for passing a junction.
struct TurnCosts {
  /// For a right angle where three or more roads meet; it grows with the angle.
  Milliseconds right_angle{};
  /// For turning round: at a dead end, a barrier or a turning place.
  Milliseconds u_turn{};
  Milliseconds signal{}, boarding{}, dismount{};
};

/// What riders and walkers have in common.
struct ActiveSettings {
  SettingTable road_factor, surface_kmh;
  double highest_sac_scale = 0, tunnel_factor = 1;
  /// For `incline`.
  double halving_percent = 0, untold_percent = 0, downhill_factor = 1;
};

/// Those of one profile. The parts that it does not read are empty.
struct Settings {
  /// `given` may have other profiles' too. What it lacks is the default.
  Settings(Profile who, const SettingList& given);

  Profile profile;
  /// All that the profile reads.
  SettingList all;

  TurnCosts turns;
  double ferry_kmh = 0;
  struct {
    SettingTable road_kmh, permitted_kmh, service_kmh, surface_kmh, tracktype_kmh, smoothness_kmh;
    double limit_share = 0, slip_road_share = 0, slip_road_kmh = 0, one_lane_kmh = 0;
  } car;
  struct {
    SettingTable road_kmh;
    /// 0 for any other profile.
    double top_kmh = 0;
    double limit_share = 0;
  } truck;
  struct : ActiveSettings {
    SettingTable road_kmh, tracktype_kmh, smoothness_kmh;
    double highest_mtb_scale = 0, cycle_lane_share = 0;
    double pushing_kmh = 0, pushing_factor = 1, carrying_kmh = 0, carrying_factor = 1;
  } bike;
  struct : ActiveSettings {
    SettingTable sac_scale_kmh;
    double walking_kmh = 0, steps_kmh = 0, pavement_share = 0;
  } foot;
  struct {
    /// By RoadClass, without the last: a ferry takes its time however many are on board.
    std::vector<double> lane_vehicles;
    double green_share = 0;
  } capacity;
};

/// The values that a setting may have, which follow from the unit in its key.
struct SettingRange {
  explicit SettingRange(std::string_view key);
  bool holds(double value) const { return value >= least && value <= most; }

  double least = 0, most = 0;
};

/// What the graphs of formats 1 and 2, which record no settings, were imported with.
SettingList settings_before_format_3();

}  // namespace ksp
