#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "base/units.hpp"

/// Who drives and when: what decides between a map's limits and conditional rules.
namespace ksp {

enum class Dimension : std::uint8_t { height, width, length, weight, axle_load };

inline constexpr std::array kDimensions{Dimension::height, Dimension::width, Dimension::length,
                                        Dimension::weight, Dimension::axle_load};

/// A vehicle's size, or a limit on it, in one dimension: millimetres or kilograms.
using Size = Amount<struct SizeUnit>;

/// From metres or tonnes.
inline Size size_from(double units) { return Size::rounded(1000 * units); }

struct Vehicle {
  /// By Dimension. Absent for the profile's default.
  std::array<std::optional<Size>, kDimensions.size()> sizes{};
  bool hazmat = false;

  std::optional<Size>& operator[](Dimension dimension) { return sizes[static_cast<std::size_t>(dimension)]; }
  std::optional<Size> operator[](Dimension dimension) const {
    return sizes[static_cast<std::size_t>(dimension)];
  }
  bool operator==(const Vehicle&) const = default;
};

/// What a calendar and a clock at the map show.
struct LocalTime {
  /// The month and the day count from 1.
  int year = 0, month = 0, day = 0;
  /// Since midnight.
  int minute = 0;
  bool operator==(const LocalTime&) const = default;
};

/// Milliseconds since the start of 1970 by that calendar and clock, which know no summer time; or a span of
/// them.
using Moment = std::int64_t;
inline constexpr Moment kMinuteMs = 60'000, kDayMs = kMinuteMs * 60 * 24;

constexpr Moment span_of(Milliseconds time) { return static_cast<Moment>(time); }
/// The start of its minute or its day, say.
constexpr Moment rounded_down(Moment moment, Moment unit) { return moment - (moment % unit + unit) % unit; }
Moment moment_of(const LocalTime& time);
LocalTime local_time_at(Moment moment);

struct Situation {
  Vehicle vehicle;
  /// Or the time of arrival. Without one, only conditions that need no clock apply.
  std::optional<LocalTime> depart;
  /// Whether its day is a public holiday.
  bool holiday = false;

  /// The same vehicle at another moment. No other day is a holiday.
  Situation at(Moment moment) const;
  bool operator==(const Situation&) const = default;
};

}  // namespace ksp
