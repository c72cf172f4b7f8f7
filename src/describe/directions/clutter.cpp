#include "describe/directions/clutter.hpp"

#include <utility>

namespace ksp::directions {
namespace {

/// Manoeuvres closer together than this are at one crossroads, as people see it.
constexpr Centimetres kOneCrossroads = 25_m;
/// The longest unnamed slip road that only cuts a corner.
constexpr Centimetres kCornerCut = 80_m;
/// The widest gap between the two carriageways of one road.
constexpr Centimetres kCentralReservation = 40_m;
/// A name that lasts for less than this, such as a bridge's, is not worth announcing.
constexpr Centimetres kBriefStreetName = 75_m, kBriefHighwayName = 500_m;
/// A step shorter than the first is told with its neighbour, and one shorter than the second is not noticed.
constexpr Centimetres kFewPaces = 15_m, kOnePace = 4_m;
constexpr std::size_t kMostTurnsInAStep = 3;

bool is_plain_turn(const Step& step) {
  return (step.move == Move::turn || step.move == Move::stay_on || step.move == Move::end_of_road ||
          step.move == Move::fork || step.move == Move::new_name) &&
         step.direction != Direction::uturn && !step.street.is_ferry();
}

double angle_through(const Step& first, const Step& last) {
  return wrap_degrees(last.bearing_after - first.bearing_before);
}

/// Hands the second step's stretches to the first.
void absorb(Step& step, const Step& next) {
  step.last_stretch = next.last_stretch;
  step.length += next.length;
  if (step.destinations.empty()) step.destinations = next.destinations;
}

bool may_tell_together(const Step& step, const Step& next) {
  return (step.move == Move::depart || is_plain_turn(step)) && is_plain_turn(next) &&
         step.street.same_mode(next.street) && step.then.size() + 1 < kMostTurnsInAStep;
}

/// Makes `step` say what it and `next` say together, if people would see one manoeuvre there.
bool combine(const Step& before, Step& step, const Step& next) {
  const bool takes_ramp = next.move == Move::on_ramp;
  if (!is_plain_turn(step) || !(is_plain_turn(next) || takes_ramp) || before.street.is_ferry()) return false;
  if (!before.street.same_mode(step.street) || !step.street.same_mode(next.street)) return false;
  const double first = angle_through(step, step), second = angle_through(next, next);
  // Not wrapped, so that a turn of more than half a circle keeps its side.
  const double both = first + wrap_degrees(next.bearing_before - step.bearing_after) + second;
  const bool same_road = before.street.same_as(next.street);
  const Centimetres widest_u_turn = step.street.is_link() ? kCornerCut : kCentralReservation;
  if (same_road && step.length < widest_u_turn && first * second > 0 && std::abs(both) > kTurningBackAngle) {
    step.move = Move::stay_on;
    step.direction = Direction::uturn;
  } else if (step.move == Move::new_name) {
    return false;
  } else if (next.move == Move::new_name && step.length < kOneCrossroads &&
             direction_of(second) == Direction::straight) {
    if (step.move == Move::stay_on) step.move = Move::turn;
  } else {
    const bool cuts_corner = step.street.is_link() && !step.street.is_labelled() && !step.street.is_fast();
    const bool bends_one_way = first * second > 0 || direction_of(second) == Direction::straight;
    const bool is_one_turn = step.length < (cuts_corner ? kCornerCut : kOneCrossroads) && bends_one_way &&
                             next.move != Move::fork && std::abs(both) < kTurningBackAngle &&
                             (!step.street.is_labelled() || next.move == Move::new_name);
    if (!is_one_turn || direction_of(both) == Direction::straight) return false;
    step.move = takes_ramp ? Move::on_ramp : same_road ? Move::stay_on : Move::turn;
    step.direction = direction_of(both);
  }
  step.street = next.street;
  step.bearing_after = next.bearing_after;
  return true;
}

/// Whether the last step only gives a name to the unnamed way out of a roundabout or a junction.
bool names_the_exit(const Step& step, const Step& next) {
  return next.move == Move::new_name && !step.street.is_labelled() && !step.street.is_ferry() &&
         step.move != Move::depart && step.length < kCornerCut;
}

/// Whether a step says nothing that is worth hearing.
bool is_noise(const Step& before, const Step& step, const Step& next) {
  if (step.move != Move::new_name) return false;
  if (before.street.same_as(step.street)) return true;
  if (next.move != Move::new_name) return step.length < kOneCrossroads && next.move != Move::arrive;
  return step.length < (step.street.is_highway() ? kBriefHighwayName : kBriefStreetName);
}

}  // namespace

std::vector<Step> without_clutter(std::vector<Step> steps) {
  std::vector<Step> kept;
  kept.reserve(steps.size());
  for (Step& next : steps) {
    const std::size_t size = kept.size();
    if (size >= 2 && combine(kept[size - 2], kept[size - 1], next)) {
      absorb(kept.back(), next);
    } else if (size >= 2 && names_the_exit(kept.back(), next)) {
      if (kept.back().exit > 0 && kept[size - 2].exit > 0 && kept.back().move != Move::roundabout) {
        kept[size - 2].street = next.street;
      }
      kept.back().street = next.street;
      absorb(kept.back(), next);
    } else {
      if (size >= 2 && is_noise(kept[size - 2], kept.back(), next)) {
        absorb(kept[size - 2], kept.back());
        kept.pop_back();
      }
      kept.push_back(std::move(next));
    }
  }
  return kept;
}

std::vector<Step> without_short_steps(std::vector<Step> steps) {
  std::vector<Step> kept;
  kept.reserve(steps.size());
  Centimetres last_length{};
  for (Step& next : steps) {
    const Centimetres before = std::exchange(last_length, next.length);
    if (kept.empty() || before >= kFewPaces || !may_tell_together(kept.back(), next)) {
      kept.push_back(std::move(next));
      continue;
    }
    Step& step = kept.back();
    const Direction turn = next.direction.value_or(Direction::straight);
    if (step.length < kOnePace && step.move == Move::depart) {
      step.bearing_after = next.bearing_after;
    } else if (step.length < kOnePace ||
               (step.direction == Direction::straight && step.move != Move::depart && step.then.empty())) {
      step.move = Move::turn;
      step.direction = direction_of(angle_through(step, next));
      step.bearing_after = next.bearing_after;
    } else if (turn != Direction::straight) {
      step.then.push_back(turn);
    }
    if (step.move == Move::stay_on && !step.street.same_as(next.street)) step.move = Move::turn;
    step.street = next.street;
    absorb(step, next);
  }
  return kept;
}

}  // namespace ksp::directions
