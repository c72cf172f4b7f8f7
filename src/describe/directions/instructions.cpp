#include "describe/directions/instructions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <span>

#include "text/street_text.hpp"

namespace ksp::directions {
namespace {

/// What people call a road without a label; nothing for an ordinary street.
std::string_view kind_words(const Street& street) {
  if ((street.flags & way_flag::kCrossing) != 0) return "the crossing";
  if ((street.flags & way_flag::kCycleway) != 0) return "the cycle path";
  switch (street.road_class) {
    case RoadClass::service:
      return "the service road";
    case RoadClass::track:
      return "the track";
    case RoadClass::path:
      return "the path";
    case RoadClass::steps:
      return "the steps";
    default:
      return {};
  }
}

/// " onto High St", or nothing for no road.
std::string phrase(std::string_view preposition, std::string_view road) {
  return road.empty() ? std::string() : fmt::format(" {} {}", preposition, road);
}

std::string_view compass_point(double bearing) {
  constexpr std::array<std::string_view, 8> kPoints{"north", "north-east", "east", "south-east",
                                                    "south", "south-west", "west", "north-west"};
  return kPoints.at(static_cast<std::size_t>(std::lround(bearing / 45)) % kPoints.size());
}

std::string ordinal_of(std::size_t number) {
  constexpr std::array<std::string_view, 4> kEndings{"th", "st", "nd", "rd"};
  const bool regular = number % 10 > 3 || number % 100 / 10 == 1;
  return fmt::format("{}{}", number, kEndings.at(regular ? 0 : number % 10));
}

/// "left" or "right"; empty for straight on.
std::string_view side_word(std::optional<Direction> direction) {
  const auto name = direction_name(direction.value_or(Direction::straight));
  if (name.ends_with("left")) return "left";
  return name.ends_with("right") ? "right" : "";
}

std::string on_side(const Step& step) {
  return side_word(step.direction).empty() ? "" : fmt::format(" on the {}", side_word(step.direction));
}

std::string_view turn_words(const Step& step) {
  // In the order of Direction.
  constexpr std::array<std::string_view, 8> kWords{"Turn round", "Turn sharp right", "Turn right",
                                                   "Bear right", "Go straight",      "Bear left",
                                                   "Turn left",  "Turn sharp left"};
  return kWords.at(index(step.direction.value_or(Direction::straight)));
}

std::string roundabout_words(const Step& step, std::string_view onto) {
  const std::string ring = step.rotary_name.empty() ? "the roundabout" : readable_street(step.rotary_name);
  if (step.exit == 0) return fmt::format("Enter {}", ring);
  return fmt::format("At {}, take the {} exit{}", ring, ordinal_of(step.exit), onto);
}

/// ", then right, then left"
std::string further_turns(const Step& step) {
  std::string words;
  for (const Direction direction : step.then)
    words.append(step.move == Move::depart && words.empty() ? ", then turn " : ", then ")
        .append(side_word(direction));
  return words;
}

/// ", from the right lane". Nothing if any lane will do, or they lie apart.
std::string lane_words(const std::vector<Lane>& lanes) {
  const auto count = std::ranges::count_if(lanes, &Lane::valid);
  if (count == std::ssize(lanes)) return {};
  const auto first = std::ranges::find_if(lanes, &Lane::valid);
  if (!std::all_of(first, first + count, std::mem_fn(&Lane::valid))) return {};
  const auto to_its_left = first - lanes.begin(), to_its_right = lanes.end() - first - count;
  std::string_view side = to_its_left == 0 ? "left" : "right";
  if (to_its_left > 0 && to_its_right > 0) side = to_its_left == to_its_right ? "middle" : "";
  if (side.empty()) return {};
  return count == 1 ? fmt::format(", from the {} lane", side)
                    : fmt::format(", from the {} {} lanes", count, side);
}

/// For any step but the last.
std::string manoeuvre_words(const Step& step, std::string_view road) {
  if (step.street.is_ferry())
    return step.street.name.empty() ? "Take the ferry"
                                    : "Take the ferry " + readable_street(step.street.name);
  const std::string onto = further_turns(step) + phrase("onto", road) + phrase("towards", step.destinations);
  const std::string_view side = side_word(step.direction);
  switch (step.move) {
    case Move::depart:
      return fmt::format("Head {}{}", compass_point(step.bearing_after),
                         step.then.empty() ? phrase("on", road) : onto);
    case Move::stay_on:
      if (step.then.empty()) return fmt::format("{}{}", turn_words(step), phrase("to stay on", road));
      break;
    case Move::new_name:
    case Move::notification:
      if (step.direction == Direction::straight) return "Continue" + onto;
      break;
    case Move::end_of_road:
      return fmt::format("At the end of the road, turn {}{}", side, onto);
    case Move::fork:
      if (!step.exits.empty())
        return fmt::format("Keep {} for exit {}{}", side.empty() ? "straight on" : side,
                           readable_street(step.exits), onto);
      return fmt::format("Keep {} at the fork{}", side.empty() ? "straight on" : side, onto);
    case Move::merge:
      return fmt::format("Merge {}{}", side, onto);
    case Move::on_ramp:
      return fmt::format("Take the slip road{}{}", on_side(step), onto);
    case Move::off_ramp:
      if (step.exits.empty()) return fmt::format("Take the exit{}{}", on_side(step), onto);
      return fmt::format("Take exit {}{}{}", readable_street(step.exits), on_side(step), onto);
    case Move::roundabout:
    case Move::rotary:
      return roundabout_words(step, onto);
    case Move::roundabout_turn:
      return fmt::format("At the mini-roundabout, {} {}{}", side.empty() ? "go" : "turn",
                         side.empty() ? "straight on" : side, onto);
    case Move::exit_roundabout:
    case Move::exit_rotary:
      return "Leave the roundabout" + onto;
    default:
      break;
  }
  return fmt::format("{}{}", turn_words(step), onto);
}

std::string arrival_words(const Answer& answer, std::size_t waypoint) {
  const std::string role = waypoint_role(waypoint, answer.places.size());
  const auto& blockage = answer.places[waypoint].blocked_by;
  return blockage ? fmt::format("Stop {:.0f} m short of {}, which is blocked", blockage->moved_m, role)
                  : "Arrive at " + role;
}

/// Whether a leg sets out back along the road by which the route came to its stop.
bool turns_round_at_stop(const Route& route, std::size_t leg) {
  const std::vector<ArcId>& onward = route.legs[leg].arcs;
  while (leg > 0 && route.legs[leg - 1].arcs.empty()) --leg;
  return leg > 0 && !onward.empty() && onward.front() == opposite(route.legs[leg - 1].arcs.back());
}

/// For a bike, where the rider gets off or on.
std::string_view mode_change_words(const Street* before, const Street& street) {
  const bool was_pushed = before != nullptr && before->pushed;
  if (street.pushed) return was_pushed ? "" : ", pushing the bike";
  return was_pushed && !street.is_ferry() ? ", riding again" : "";
}

/// Whether the step before has said it all, by naming the exit.
bool repeats_the_exit(const Step& before, const Step& step) {
  return (before.move == Move::roundabout || before.move == Move::rotary) &&
         (step.move == Move::exit_roundabout || step.move == Move::exit_rotary) &&
         before.street.pushed == step.street.pushed;
}

}  // namespace

std::string Guide::road_words(const Step& step, const Drive& drive) {
  const Street& street = step.street;
  // A slip road often bears the number of the motorway that it leaves.
  const bool has_old_number = step.passage != nullptr && street.is_link() && street.is_fast() &&
                              street.shares_a_number(step.passage->junction.from().street) &&
                              (step.move == Move::off_ramp || !step.destinations.empty());
  const std::string name = readable_street(street.name);
  const std::string ref = has_old_number ? "" : readable_street(street.ref);
  if (!name.empty() && !ref.empty()) return fmt::format("{} ({})", name, ref);
  if (street.is_labelled()) return name + ref;

  std::string kind(kind_words(street));
  if (street.road_class != RoadClass::path || (street.flags & way_flag::kCrossing) != 0 ||
      step.first_stretch == step.last_stretch)
    return kind;
  const auto own =
      std::span(drive.stretches).subspan(step.first_stretch, step.last_stretch - step.first_stretch);
  const ArcId longest = std::ranges::max(own, {}, &Drive::Stretch::length).arc;
  const auto [beside, is_new] = beside_.try_emplace(longest);
  if (is_new) beside->second = street_beside(answer_.weights->graph(), longest);
  return kind + phrase("beside", readable_street(beside->second));
}

void Guide::add_leg(const Route& route, std::size_t leg, std::vector<Instruction>& all) {
  const Drive drive(answer_, route, leg, leg + 1, passages_);
  const std::vector<Step> steps = make_steps(*answer_.weights, drive);
  all.reserve(all.size() + steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    if (i == 0 || !repeats_the_exit(steps[i - 1], step)) {
      Sign sign{step.destinations, step.exits};
      if (step.passage != nullptr) sign.lanes = step.passage->sign.lanes;
      std::string text = step.move == Move::arrive ? arrival_words(answer_, leg + 1) + on_side(step)
                                                   : manoeuvre_words(step, road_words(step, drive));
      if (i == 0 && text.starts_with("Head") && turns_round_at_stop(route, leg))
        text.replace(0, 1, "Turn round and h");
      text.append(lane_words(sign.lanes))
          .append(mode_change_words(i > 0 ? &steps[i - 1].street : nullptr, step.street));
      all.push_back({.text = std::move(text),
                     .type = move_name(step.move),
                     .modifier = step.direction ? direction_name(*step.direction) : "",
                     .mode = mode_name(answer_.weights->graph(), step.street),
                     .name = step.street.name,
                     .ref = step.street.ref,
                     .exit = step.exit,
                     .point = step.point,
                     .sign = std::move(sign)});
    }
    all.back().length += step.length;
    for (std::size_t s = step.first_stretch; s < step.last_stretch; ++s)
      all.back().duration += drive.stretches[s].duration;
  }
}

std::vector<Instruction> Guide::instructions(const Route& route) {
  std::vector<Instruction> all;
  for (std::size_t leg = 0; leg < route.legs.size() && answer_.weights->graph().from_osm(); ++leg)
    add_leg(route, leg, all);
  return all;
}

}  // namespace ksp::directions
