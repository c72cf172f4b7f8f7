#include "graph/settings.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "graph/graph.hpp"
#include "graph/settings_file.hpp"

namespace ksp {
namespace {

constexpr std::array<std::string_view, 10> kClassesWithCapacity{
    "motorway",    "trunk",   "primary", "secondary", "tertiary",
    "residential", "service", "track",   "path",      "steps"};

const Setting* find_setting(const SettingList& settings, std::string_view key) {
  const auto found = std::ranges::find(settings, key, &Setting::key);
  return found != settings.end() ? &*found : nullptr;
}

/// Reads the keys of one section, and notes them down.
class SectionReader {
 public:
  SectionReader(std::string_view section, const SettingList& given, SettingList& noted)
      : prefix_(std::string(section) + '.'), given_(given), noted_(noted) {}

  double number(std::string_view name) {
    const std::string key = prefix_ + std::string(name);
    const Setting* own = find_setting(given_, key);
    noted_.push_back(own != nullptr ? *own : *find_setting(default_settings(), key));
    return noted_.back().value;
  }

  Milliseconds time(std::string_view name) { return Milliseconds::rounded(1000 * number(name)); }

  SettingTable table(std::string_view name) {
    const std::string start = prefix_ + std::string(name) + '.';
    const auto is_row = [&](const Setting& setting) { return setting.key.starts_with(start); };
    SettingTable table;
    for (const Setting& setting : std::ranges::any_of(given_, is_row) ? given_ : default_settings()) {
      if (!is_row(setting)) continue;
      noted_.push_back(setting);
      table.rows.push_back({setting.key.substr(start.size()), setting.value});
    }
    return table;
  }

 private:
  std::string prefix_;
  const SettingList& given_;
  SettingList& noted_;
};

void read_car(SectionReader read, Settings& settings) {
  auto& car = settings.car;
  car.limit_share = read.number("limit_share");
  car.slip_road_share = read.number("slip_road_share");
  car.slip_road_kmh = read.number("slip_road_kmh");
  car.one_lane_kmh = read.number("one_lane_kmh");
  car.road_kmh = read.table("road_kmh");
  car.permitted_kmh = read.table("permitted_kmh");
  car.service_kmh = read.table("service_kmh");
  car.surface_kmh = read.table("surface_kmh");
  car.tracktype_kmh = read.table("tracktype_kmh");
  car.smoothness_kmh = read.table("smoothness_kmh");
}

void read_truck(SectionReader read, Settings& settings) {
  settings.truck.top_kmh = read.number("top_kmh");
  settings.truck.limit_share = read.number("limit_share");
  settings.truck.road_kmh = read.table("road_kmh");
}

void read_active(SectionReader& read, ActiveSettings& active) {
  active.highest_sac_scale = read.number("highest_sac_scale");
  active.tunnel_factor = read.number("tunnel_factor");
  active.halving_percent = read.number("halving_percent");
  active.untold_percent = read.number("untold_percent");
  active.downhill_factor = read.number("downhill_factor");
  active.road_factor = read.table("road_factor");
  active.surface_kmh = read.table("surface_kmh");
}

void read_bike(SectionReader read, Settings& settings) {
  auto& bike = settings.bike;
  settings.turns.dismount = read.time("dismount_seconds");
  bike.highest_mtb_scale = read.number("highest_mtb_scale");
  bike.cycle_lane_share = read.number("cycle_lane_share");
  bike.pushing_kmh = read.number("pushing_kmh");
  bike.pushing_factor = read.number("pushing_factor");
  bike.carrying_kmh = read.number("carrying_kmh");
  bike.carrying_factor = read.number("carrying_factor");
  read_active(read, bike);
  bike.road_kmh = read.table("road_kmh");
  bike.tracktype_kmh = read.table("tracktype_kmh");
  bike.smoothness_kmh = read.table("smoothness_kmh");
}

void read_foot(SectionReader read, Settings& settings) {
  auto& foot = settings.foot;
  foot.walking_kmh = read.number("walking_kmh");
  foot.steps_kmh = read.number("steps_kmh");
  foot.pavement_share = read.number("pavement_share");
  read_active(read, foot);
  foot.sac_scale_kmh = read.table("sac_scale_kmh");
}

void read_capacity(SectionReader read, Settings& settings) {
  settings.capacity.green_share = read.number("green_share");
  for (const std::string_view name : kClassesWithCapacity)
    settings.capacity.lane_vehicles.push_back(read.number("lane_vehicles." + std::string(name)));
}

}  // namespace

std::optional<double> SettingTable::operator[](std::string_view value) const {
  const Setting* row = value.empty() ? nullptr : find_setting(rows, value);
  return row != nullptr ? std::optional(row->value) : std::nullopt;
}

double SettingTable::capped(double kmh, std::string_view value) const {
  return std::min(kmh, (*this)[value].value_or(kmh));
}

Settings::Settings(Profile who, const SettingList& given) : profile(who) {
  const auto section = [&](std::string_view name) { return SectionReader(name, given, all); };
  SectionReader own = section(name_of(profile));
  turns.right_angle = own.time("right_angle_seconds");
  turns.u_turn = own.time("u_turn_seconds");
  turns.signal = own.time("signal_seconds");
  turns.boarding = own.time("boarding_seconds");
  ferry_kmh = own.number("ferry_kmh");
  if (profile == Profile::truck) read_truck(section("truck"), *this);
  if (profile == Profile::bike) read_bike(section("bike"), *this);
  if (profile == Profile::car || profile == Profile::truck) {
    read_car(section("car"), *this);
    read_capacity(section("capacity"), *this);
  } else {
    read_foot(section("foot"), *this);
  }
}

SettingRange::SettingRange(std::string_view key) {
  struct Unit {
    std::string_view name;
    double least, most;
  };
  constexpr Unit kUnits[] = {{"_kmh", 0.5, 300},  {"_seconds", 0, 86'400}, {"_factor", 1, 100},
                             {"_share", 0.01, 1}, {"_percent", 0, 100},    {"_vehicles", 1, 100'000},
                             {"_scale", 0, 6}};
  const auto* unit = std::ranges::find_if(
      kUnits, [&](const Unit& each) { return key.find(each.name) != std::string_view::npos; });
  if (unit == std::end(kUnits)) return;
  least = unit->least;
  most = unit->most;
}

SettingList settings_before_format_3() {
  return {{"car.slip_road_share", 1},    {"car.slip_road_kmh", 300},    {"car.one_lane_kmh", 300},
          {"car.boarding_seconds", 0},   {"truck.boarding_seconds", 0}, {"truck.top_kmh", 300},
          {"bike.boarding_seconds", 0},  {"bike.dismount_seconds", 0},  {"bike.pushing_factor", 1.25},
          {"bike.highest_mtb_scale", 6}, {"bike.halving_percent", 0},   {"bike.downhill_factor", 1},
          {"foot.boarding_seconds", 0},  {"foot.halving_percent", 0}};
}

}  // namespace ksp
