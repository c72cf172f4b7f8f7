#include "describe/directions/turn.hpp"

#include <array>

namespace ksp::directions {
namespace {

// Degrees from straight on.
constexpr double kStraightAngle = 20, kSlightAngle = 50, kSharpAngle = 135;
/// Two roads closer together than this are easily taken for each other.
constexpr double kConfusableAngle = 35;

/// Roads of one tier look alike; the lower, the larger.
int tier_of(const Street& street) {
  if (street.road_class <= RoadClass::trunk) return 0;
  if (street.road_class <= RoadClass::tertiary) return 1;
  return street.road_class == RoadClass::residential ? 2 : 3;
}

Direction side_of(const Branch& ours, const Branch& other) {
  return ours.angle > other.angle ? Direction::slight_right : Direction::slight_left;
}

/// Whether nobody who came along `from` would take `minor` for the way on, with `main` in sight.
bool outshines(const Street& from, const Branch& main, const Branch& minor) {
  const double main_bend = std::abs(main.angle), minor_bend = std::abs(minor.angle);
  const bool keeps_name = from.same_as(main.street), minor_keeps_name = from.same_as(minor.street);
  const int tiers_above = tier_of(minor.street) - tier_of(main.street);
  if (minor_keeps_name && !keeps_name && tiers_above < 0) return false;
  const bool is_as_big = minor.street.road_class <= main.street.road_class && !minor.street.is_link();
  const bool takes_the_number = from.shares_a_number(minor.street) && !from.shares_a_number(main.street);
  if (is_as_big && takes_the_number) return false;
  if (!from.is_link() && main.street.is_link() != minor.street.is_link() && main_bend < kSlightAngle) {
    if (minor.street.is_link()) return true;
    if (minor_bend < kSlightAngle) return false;
  }
  if (main_bend < kSlightAngle) {
    if (minor_bend > main_bend + kConfusableAngle) return true;
    if (tiers_above > 0 && (keeps_name || !minor_keeps_name)) return true;
    const double most_bend = is_as_big ? std::min(minor_bend, kStraightAngle) : minor_bend + kStraightAngle;
    return keeps_name && !minor_keeps_name && tiers_above == 0 && main_bend < most_bend;
  }
  // A bend is obvious only when the same road goes round it, past something much smaller or further round.
  const bool same_road = keeps_name || (!from.is_labelled() && !main.street.is_labelled());
  if (!same_road || minor_keeps_name) return false;
  return (tiers_above > 0 && tier_of(minor.street) == 3) ||
         (keeps_name && !is_as_big && minor_bend > main_bend + kConfusableAngle);
}

/// The enterable branch that could most easily be taken for the route's, if any.
const Branch* rival_of_route(const Junction& junction) {
  return junction.closest(0, [&](const Branch& branch) {
    return branch.inviting && !outshines(junction.from().street, junction.onto(), branch);
  });
}

/// At speed, names cannot be read in time. So leaving a highway, and any choice between two fast roads that
/// lead on ahead, is announced whatever the roads are called.
std::optional<Turn> fast_road_split(const Junction& junction) {
  const Street& from = junction.from().street;
  const Branch& onto = junction.onto();
  if (!from.is_fast() || !onto.street.is_fast() || std::abs(onto.angle) >= kSlightAngle) return std::nullopt;
  if (from.is_highway() && onto.street.is_link()) {
    const Branch* highway = junction.closest(
        0, [](const Branch& branch) { return branch.inviting && branch.street.is_highway(); });
    if (highway != nullptr) return Turn{Move::off_ramp, side_of(onto, *highway)};
  }
  const auto is_prong = [&](const Branch& branch) {
    const bool only_an_exit = from.is_highway() && onto.street.is_highway() && branch.street.is_link();
    return branch.inviting && branch.street.is_fast() && std::abs(branch.angle) < kSlightAngle &&
           !only_an_exit;
  };
  const Branch* left = junction.closest(
      0, [&](const Branch& branch) { return is_prong(branch) && branch.angle < onto.angle; });
  const Branch* right = junction.closest(
      0, [&](const Branch& branch) { return is_prong(branch) && branch.angle >= onto.angle; });
  if (left == nullptr && right == nullptr) return std::nullopt;
  if (left != nullptr && right != nullptr) return Turn{Move::fork, Direction::straight};
  return Turn{Move::fork, left != nullptr ? Direction::slight_right : Direction::slight_left};
}

std::optional<Turn> highway_turn(const Junction& junction) {
  const Street& from = junction.from().street;
  const Branch& onto = junction.onto();
  const Branch* beside = junction.closest(onto.angle, [](const Branch& branch) { return branch.inviting; });
  if (from.is_link() && onto.street.is_highway() && std::abs(onto.angle) < kSlightAngle &&
      beside == nullptr) {
    // The highway comes from behind, on the side that one moves over to.
    const auto is_behind = [](const Branch& branch) {
      return !branch.street.is_link() && std::abs(branch.angle) > 90;
    };
    if (const Branch* highway = junction.closest(0, is_behind)) {
      return Turn{Move::merge, highway->angle < 0 ? Direction::slight_left : Direction::slight_right};
    }
  }
  if (from.is_link() || !onto.street.is_link() || !onto.street.is_fast() || beside == nullptr)
    return std::nullopt;
  Direction direction = direction_of(onto.angle);
  if (std::abs(onto.angle) < kSlightAngle && std::abs(beside->angle) < kSlightAngle)
    direction = side_of(onto, *beside);
  if (!from.is_highway()) return Turn{Move::on_ramp, direction};
  if (beside->street.is_link() || direction == Direction::straight) return std::nullopt;
  return Turn{Move::off_ramp, direction};
}

bool road_ends(const Junction& junction) {
  const Branch& onto = junction.onto();
  if (std::abs(onto.angle) < kSlightAngle || std::abs(onto.angle) > kSharpAngle) return false;
  const Branch* straightest = junction.closest(0, [](const Branch& /*branch*/) { return true; });
  if (straightest == nullptr || std::abs(straightest->angle) < kSlightAngle) return false;
  const auto is_across = [&](const Branch& branch) {
    return branch.angle * onto.angle < 0 && !branch.street.same_as(junction.from().street);
  };
  return junction.branches.size() == 3 && junction.closest(0, is_across) != nullptr;
}

}  // namespace

std::string_view move_name(Move move) {
  constexpr std::array<std::string_view, 16> kNames{
      "depart",      "arrive",         "turn",     "new name",     "continue",   "end of road",     "fork",
      "merge",       "on ramp",        "off ramp", "notification", "roundabout", "exit roundabout", "rotary",
      "exit rotary", "roundabout turn"};
  return kNames.at(index(move));
}

std::string_view direction_name(Direction direction) {
  constexpr std::array<std::string_view, 8> kNames{"uturn",    "sharp right", "right", "slight right",
                                                   "straight", "slight left", "left",  "sharp left"};
  return kNames.at(index(direction));
}

Direction direction_of(double angle) {
  const double bend = std::abs(angle);
  if (bend < kStraightAngle) return Direction::straight;
  if (bend < kSlightAngle) return angle > 0 ? Direction::slight_right : Direction::slight_left;
  if (bend < kSharpAngle) return angle > 0 ? Direction::right : Direction::left;
  return angle > 0 ? Direction::sharp_right : Direction::sharp_left;
}

std::optional<Turn> turn_at(const Junction& junction) {
  if (junction.in == junction.out) return Turn{Move::stay_on, Direction::uturn};
  const Street& from = junction.from().street;
  const Branch& onto = junction.onto();
  const Direction direction = direction_of(onto.angle);
  const Branch* rival = rival_of_route(junction);
  if (!from.same_mode(onto.street)) return Turn{rival ? Move::turn : Move::notification, direction};
  if (junction.is_mini_roundabout && junction.branches.size() > 2)
    return Turn{Move::roundabout_turn, direction};
  if (const auto turn = fast_road_split(junction)) return turn;
  if (const auto turn = highway_turn(junction)) return turn;

  const bool same_road = from.same_as(onto.street), is_turn = std::abs(onto.angle) >= kSlightAngle;
  if (same_road && std::abs(onto.angle) > kTurningBackAngle) return Turn{Move::stay_on, Direction::uturn};
  if (!same_road && road_ends(junction)) return Turn{Move::end_of_road, direction};
  if (rival == nullptr) {
    // Even the only legal way is worth a word when it leaves a road that goes on.
    const auto goes_on = [&](const Branch& branch) {
      return from.is_labelled() ||
             (std::abs(branch.angle) < kSlightAngle && tier_of(branch.street) <= tier_of(from));
    };
    if (is_turn && !same_road && junction.closest(0, goes_on) != nullptr) return Turn{Move::turn, direction};
    if (!onto.street.is_labelled()) return std::nullopt;
    return Turn{Move::new_name, direction};
  }
  if (is_turn || std::abs(rival->angle) >= kSlightAngle)
    return Turn{same_road ? Move::stay_on : Move::turn, direction};

  // Two or more roads lead on ahead.
  const auto is_on_far_side = [&](const Branch& branch) {
    return branch.inviting && std::abs(branch.angle) < kSlightAngle &&
           (branch.angle > onto.angle) != (rival->angle > onto.angle);
  };
  if (junction.closest(0, is_on_far_side) != nullptr) return Turn{Move::fork, Direction::straight};
  const bool leaves_main_road = outshines(from, *rival, onto) && direction != Direction::straight;
  return Turn{leaves_main_road ? Move::turn : Move::fork, side_of(onto, *rival)};
}

}  // namespace ksp::directions
