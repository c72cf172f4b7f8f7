#pragma once

#include <cstdint>

namespace ksp {

/// The numbers are stored in graph files.
enum class Profile : std::uint8_t { car, bike, foot, truck };

/// From the most to the least important. The numbers are stored in graph files.
enum class RoadClass : std::uint8_t {
  motorway = 0,
  trunk = 1,
  primary = 2,
  secondary = 3,
  tertiary = 4,
  residential = 5,
  service = 6,
  track = 7,
  path = 8,
  steps = 9,
  ferry = 10,
};

using WayFlags = std::uint16_t;

/// Bits that describe a way. The numbers are stored in graph files.
namespace way_flag {
inline constexpr WayFlags kToll = 1U << 0U;
/// Motorways and their slip roads.
inline constexpr WayFlags kMotorway = 1U << 1U;
inline constexpr WayFlags kFerry = 1U << 2U;
inline constexpr WayFlags kRoundabout = 1U << 3U;
/// A slip road of any class.
inline constexpr WayFlags kLink = 1U << 4U;
inline constexpr WayFlags kTunnel = 1U << 5U;
inline constexpr WayFlags kUnpaved = 1U << 6U;
inline constexpr WayFlags kSteps = 1U << 7U;
/// Not for all who are going there: private, or for customers, deliveries or permit holders.
inline constexpr WayFlags kPrivate = 1U << 8U;
inline constexpr WayFlags kBridge = 1U << 9U;
inline constexpr WayFlags kCycleway = 1U << 10U;
/// A footway or cycleway across a road.
inline constexpr WayFlags kCrossing = 1U << 11U;
/// No way has it. Among the kinds to avoid, it stands for the arcs on which a bike is pushed.
inline constexpr WayFlags kPushing = 1U << 15U;
}  // namespace way_flag

}  // namespace ksp
