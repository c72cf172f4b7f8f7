#include "describe/directions/instructions.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "describe/directions/steps.hpp"
#include "text/street_text.hpp"

namespace ksp::directions {
namespace {

/// " onto High St (A 1)", or nothing for a road without a label.
std::string street_phrase(std::string_view preposition, const Street& street) {
  if (!street.is_labelled()) return {};
  const std::string name = readable_street(street.name), ref = readable_street(street.ref);
  if (name.empty() || ref.empty()) return fmt::format(" {} {}{}", preposition, name, ref);
  return fmt::format(" {} {} ({})", preposition, name, ref);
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
std::string_view side_word(const Step& step) {
  const auto name = direction_name(step.direction.value_or(Direction::straight));
  if (name.ends_with("left")) return "left";
  return name.ends_with("right") ? "right" : "";
}

std::string on_side(const Step& step) {
  return side_word(step).empty() ? "" : fmt::format(" on the {}", side_word(step));
}

std::string_view turn_words(const Step& step) {
  // In the order of Direction.
  constexpr std::array<std::string_view, 8> kWords{"Turn round", "Turn sharp right", "Turn right",
                                                   "Bear right", "Go straight",      "Bear left",
                                                   "Turn left",  "Turn sharp left"};
  return kWords.at(index(step.direction.value_or(Direction::straight)));
}

std::string roundabout_words(const Step& step) {
  const std::string ring = step.rotary_name.empty() ? "the roundabout" : readable_street(step.rotary_name);
  if (step.exit == 0) return fmt::format("Enter {}", ring);
  return fmt::format("At {}, take the {} exit{}", ring, ordinal_of(step.exit),
                     street_phrase("onto", step.street));
}

/// `arrival` is what the leg ends at: "the destination" or "stop 1".
std::string manoeuvre_words(const Step& step, std::string_view arrival) {
  const std::string onto = street_phrase("onto", step.street);
  if (step.move == Move::arrive) return fmt::format("{}{}", arrival, on_side(step));
  if (step.street.is_ferry())
    return step.street.name.empty() ? "Take the ferry"
                                    : "Take the ferry " + readable_street(step.street.name);
  switch (step.move) {
    case Move::depart:
      return fmt::format("Head {}{}", compass_point(step.bearing_after), street_phrase("on", step.street));
    case Move::stay_on:
      return fmt::format("{}{}", turn_words(step), street_phrase("to stay on", step.street));
    case Move::new_name:
    case Move::notification:
      if (step.direction == Direction::straight) return "Continue" + onto;
      break;
    case Move::end_of_road:
      return fmt::format("At the end of the road, turn {}{}", side_word(step), onto);
    case Move::fork:
      return fmt::format("Keep {} at the fork{}", side_word(step).empty() ? "straight on" : side_word(step),
                         onto);
    case Move::merge:
      return fmt::format("Merge {}{}", side_word(step), onto);
    case Move::on_ramp:
      return fmt::format("Take the slip road{}{}", on_side(step), onto);
    case Move::off_ramp:
      return fmt::format("Take the exit{}{}", on_side(step), onto);
    case Move::roundabout:
    case Move::rotary:
      return roundabout_words(step);
    case Move::exit_roundabout:
    case Move::exit_rotary:
      return "Leave the roundabout" + onto;
    default:
      break;
  }
  return fmt::format("{}{}", turn_words(step), onto);
}

/// Whether the step before has said it all, by naming the exit.
bool repeats_the_exit(const Step& before, const Step& step) {
  return (before.move == Move::roundabout || before.move == Move::rotary) &&
         (step.move == Move::exit_roundabout || step.move == Move::exit_rotary) &&
         before.street.pushed == step.street.pushed;
}

void add_leg_instructions(const Weights& weights, const Drive& drive, std::string_view arrival,
                          std::vector<Instruction>& all) {
  const std::vector<Step> steps = make_steps(weights, drive);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    if (i == 0 || !repeats_the_exit(steps[i - 1], step)) {
      const bool dismounts = step.street.pushed && (i == 0 || !steps[i - 1].street.pushed);
      const bool mounts =
          i > 0 && steps[i - 1].street.pushed && !step.street.pushed && !step.street.is_ferry();
      const char* change = dismounts ? ", pushing the bike" : mounts ? ", riding again" : "";
      all.push_back({.text = manoeuvre_words(step, arrival) + change,
                     .type = move_name(step.move),
                     .modifier = step.direction ? direction_name(*step.direction) : "",
                     .mode = mode_name(weights.graph(), step.street),
                     .name = step.street.name,
                     .ref = step.street.ref,
                     .exit = step.exit,
                     .point = step.point});
    }
    all.back().length += step.length;
    for (std::size_t p = step.first_piece; p < step.last_piece; ++p) {
      all.back().duration += drive.pieces[p].duration + drive.pieces[p].turn;
    }
  }
}

}  // namespace

std::vector<Instruction> instructions(const Answer& answer, const Route& route) {
  const Graph& graph = answer.weights->graph();
  std::vector<Instruction> all;
  for (std::size_t leg = 0; leg < route.legs.size() && graph.from_osm(); ++leg) {
    const std::string role = waypoint_role(leg + 1, route.legs.size() + 1);
    const auto& blockage = answer.places[leg + 1].blocked_by;
    const std::string arrival =
        blockage ? fmt::format("Stop {:.0f} m short of {}, which is blocked", blockage->moved_m, role)
                 : "Arrive at " + role;
    add_leg_instructions(*answer.weights, Drive(answer, route, leg, leg + 1), arrival, all);
  }
  return all;
}

}  // namespace ksp::directions
