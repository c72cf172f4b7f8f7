#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_map>

#include "base/error.hpp"
#include "inputs/change_files.hpp"
#include "inputs/speed_columns.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

constexpr std::size_t kHourColumn = kSpeedValue + 1, kWeekdayColumn = kSpeedValue + 2;
constexpr std::size_t kHoursADay = 24, kHoursAWeek = 168;
/// OSRM's rows may have a few further cells. More numbers than this are speeds by time, if perhaps too few.
constexpr std::size_t kMostFurtherNumbers = 6;
/// So many rows are looked at to tell the form.
constexpr std::size_t kRowsLookedAt = 1000;

using Slots = std::vector<std::uint16_t>;

const CsvLayout& timed_speeds_layout() {
  static const CsvLayout layout = [] {
    CsvLayout wider = speeds_layout();
    wider.columns.push_back({"hour", {{"hour", "hourofday", "hr"}}});
    wider.columns.push_back({"weekday", {{"weekday", "dayofweek", "dow"}}});
    wider.needs.push_back({kKeyFromNode, kKeyToNode});
    wider.remarks_end_rows = false;
    return wider;
  }();
  return layout;
}

/// Whether the row is two nodes and then a speed for each slot.
bool is_wide(const CsvReader& row) {
  if (row.size() <= 2 + kMostFurtherNumbers) return false;
  if (row.has_header()) {
    const auto names_slot = [](const std::string& heading) {
      return heading.empty() || std::ranges::any_of(heading, is_digit);
    };
    return row.header().size() > 2 + kMostFurtherNumbers &&
           std::all_of(row.header().begin() + 2, row.header().end(), names_slot);
  }
  std::size_t numbers = 0;
  for (std::size_t i = 2; i < row.size(); ++i) numbers += parse_real(row.field(i)) ? 1 : 0;
  return numbers > kMostFurtherNumbers || (numbers > 1 && TimedSpeeds::is_slot_count(row.size() - 2));
}

enum class SpeedsForm : std::uint8_t { plain, wide, by_hour };

SpeedsForm form_of_speeds(std::string_view text, const std::string& name) {
  try {
    LineReader lines(memory_bytes(text, name));
    CsvReader row(lines, timed_speeds_layout());
    if (row.has(kHourColumn) && row.has(kSpeedValue)) return SpeedsForm::by_hour;
    for (std::size_t i = 0; i < kRowsLookedAt && row.next(); ++i) {
      if (is_wide(row)) return SpeedsForm::wide;
    }
    return SpeedsForm::plain;
  } catch (const InputError&) {
    return SpeedsForm::plain;  // whose reader says what is wrong
  }
}

class SpeedsByTimeReader {
 public:
  SpeedsByTimeReader(std::string_view text, const std::string& name)
      : lines_(memory_bytes(text, name)), row_(lines_, timed_speeds_layout()) {}

  SpeedsByTime read_wide() && {
    const double unit = row_.has_header() ? kmh_in_unit_of(row_.header()[2]) : 1;
    Slots slots;
    while (row_.next()) {
      row_.check_row();
      std::size_t count = std::max<std::size_t>(row_.size(), 2) - 2;
      while (!TimedSpeeds::is_slot_count(count) && count > 0 && row_.field(count + 1).empty()) --count;
      if (!TimedSpeeds::is_slot_count(count))
        row_.fail_row(fmt::format("the row has {} speed{}, and not 24, 168, 672 or 2016", count,
                                  count == 1 ? "" : "s"));
      slots.resize(count);
      for (std::size_t i = 0; i < count; ++i) slots[i] = speed_of(row_.field(i + 2), unit);
      result_.segments.push_back({row_.whole(kKeyFromNode), row_.whole(kKeyToNode), profile_of(slots)});
    }
    return std::move(result_);
  }

  SpeedsByTime read_by_hour() && {
    const double unit = kmh_in_unit_of(row_.name_of(kSpeedValue));
    std::map<std::array<std::string, kLinkKeyColumns>, std::size_t> position_of;
    std::vector<Slots> roads;
    while (row_.next()) {
      row_.check_row();
      std::array<std::string, kLinkKeyColumns> key;
      for (std::size_t i = 0; i < key.size(); ++i) key[i] = row_[i];
      const auto [entry, added] = position_of.try_emplace(std::move(key), roads.size());
      if (added) {
        add_road(static_cast<double>(roads.size()));
        roads.emplace_back(row_.has(kWeekdayColumn) ? kHoursAWeek : kHoursADay);
      }
      roads[entry->second][kHoursADay * weekday() + hour()] = speed_of(row_[kSpeedValue], unit);
    }
    for (SegmentSpeed& road : result_.segments)
      road.kmh = profile_of(roads[static_cast<std::size_t>(road.kmh)]);
    for (LinkSpeed& road : result_.links) road.kmh = profile_of(roads[static_cast<std::size_t>(road.kmh)]);
    return std::move(result_);
  }

 private:
  void add_road(double position) {
    if (names_link(row_)) {
      result_.links.push_back({link_key_in(row_), position, result_.segments.size()});
    } else {
      result_.segments.push_back({row_.whole(kKeyFromNode), row_.whole(kKeyToNode), position});
    }
  }

  std::size_t hour() const {
    std::string_view text = row_.text(kHourColumn);
    while (text.ends_with(":00")) text.remove_suffix(3);
    const auto number = parse_whole(text);
    if (!number || *number < 0 || *number > 23) row_.fail(kHourColumn, "is not an hour from 0 to 23");
    return static_cast<std::size_t>(*number);
  }

  /// From Sunday; 0 without that column.
  std::size_t weekday() const {
    if (!row_.has(kWeekdayColumn)) return 0;
    constexpr std::array<std::string_view, 7> kDays{"sunday",   "monday", "tuesday", "wednesday",
                                                    "thursday", "friday", "saturday"};
    const std::string text = lower_case(row_.text(kWeekdayColumn));
    for (std::size_t day = 0; day < kDays.size(); ++day) {
      if (text.size() > 1 && kDays[day].starts_with(text)) return day;
    }
    const auto number = parse_whole(text);
    if (!number || *number < 0 || *number > 7)
      row_.fail(kWeekdayColumn,
                "is not a day's name, or its number from 1 for Monday, with 0 or 7 for Sunday");
    return static_cast<std::size_t>(*number) % kDays.size();
  }

  std::uint16_t speed_of(std::string_view cell, double unit) const {
    const auto speed = parse_real(cell);
    if (!speed && says_nothing(cell)) return 0;
    if (!speed || !(*speed * unit >= 0.1 && *speed * unit <= limits::kSpeedKmh)) {
      row_.fail_row(
          fmt::format("{} is not a speed from 0.1 to {} km/h; leave a cell blank for the road's own speed",
                      excerpt(cell), limits::kSpeedKmh));
    }
    return static_cast<std::uint16_t>(std::lround(*speed * unit * TimedSpeeds::kUnitsInKmh));
  }

  /// Equal profiles are stored once.
  double profile_of(const Slots& slots) {
    std::size_t hash = 0;
    for (const std::uint16_t speed : slots) hash = 1'000'003 * hash + speed;
    const std::vector<std::size_t>& first = result_.first_slot;
    for (auto [known, end] = profiles_.equal_range(hash); known != end; ++known) {
      const std::size_t profile = known->second;
      if (std::ranges::equal(
              slots, std::span(result_.speeds).subspan(first[profile], first[profile + 1] - first[profile])))
        return static_cast<double>(profile);
    }
    const std::size_t added = first.size() - 1;
    profiles_.emplace(hash, added);
    result_.speeds.insert(result_.speeds.end(), slots.begin(), slots.end());
    result_.first_slot.push_back(result_.speeds.size());
    return static_cast<double>(added);
  }

  LineReader lines_;
  CsvReader row_;
  SpeedsByTime result_;
  /// By a hash of their slots.
  std::unordered_multimap<std::size_t, std::size_t> profiles_;
};

}  // namespace

std::optional<SpeedsByTime> parse_speeds_by_time(std::string_view text, const std::string& name) {
  const SpeedsForm form = form_of_speeds(text, name);
  if (form == SpeedsForm::plain) return std::nullopt;
  return form == SpeedsForm::wide ? SpeedsByTimeReader(text, name).read_wide()
                                  : SpeedsByTimeReader(text, name).read_by_hour();
}

}  // namespace ksp
