#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "describe/directions/junction.hpp"

namespace ksp::directions {

/// The types of OSRM's manoeuvres.
enum class Move : std::uint8_t {
  depart,
  arrive,
  turn,
  new_name,
  stay_on,
  end_of_road,
  fork,
  merge,
  on_ramp,
  off_ramp,
  notification,
  roundabout,
  exit_roundabout,
  rotary,
  exit_rotary,
  roundabout_turn,
};

/// In degrees from straight on.
inline constexpr double kTurningBackAngle = 145;

enum class Direction : std::uint8_t {
  uturn,
  sharp_right,
  right,
  slight_right,
  straight,
  slight_left,
  left,
  sharp_left,
};

std::string_view move_name(Move move);
std::string_view direction_name(Direction direction);
/// For an angle from -180 to 180, where right is positive.
Direction direction_of(double angle);

struct Turn {
  Move move = Move::turn;
  Direction direction = Direction::straight;
};

/// What to say at a junction outside roundabouts; nothing where the way on is obvious. A new name is news
/// only if the last instruction has not given it.
std::optional<Turn> turn_at(const Junction& junction);

}  // namespace ksp::directions
