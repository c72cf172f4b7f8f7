#include "describe/directions/steps.hpp"

#include <algorithm>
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
/// A smaller ring is no place that people know by name: 15 m in radius, as in OSRM.
constexpr Centimetres kSmallestRotary = 94_m;
constexpr double kTurningBackAngle = 145;

double reversed(double bearing) { return bearing >= 180 ? bearing - 180 : bearing + 180; }

/// The direction of the first piece that has one.
template <class Iterator>
double first_bearing(const Iterator& begin, const Iterator& end) {
  const auto found = std::find_if(begin, end, [](const Piece& piece) { return piece.from != piece.to; });
  return found == end ? 0 : bearing(degrees(found->from), degrees(found->to));
}

/// Nothing when the point is on the road, or too far from it to be seen.
std::optional<Direction> side_of_road(const Place& place, double heading) {
  constexpr double kNearestM = 5, kFurthestM = 300;
  if (!place.asked || place.snap_m < kNearestM || place.snap_m > kFurthestM) return std::nullopt;
  const double angle = wrap_degrees(bearing(*place.point, *place.asked) - heading);
  if (direction_of(angle) == Direction::straight) return Direction::straight;
  if (std::abs(angle) > kTurningBackAngle) return std::nullopt;
  return angle > 0 ? Direction::right : Direction::left;
}

/// Walks a drive, and begins a step wherever there is something to say.
class StepFinder {
 public:
  StepFinder(const Weights& weights, const Drive& drive)
      : weights_(weights), graph_(weights.graph()), drive_(drive) {}

  std::vector<Step> find(Step depart) {
    steps_.push_back(std::move(depart));
    const auto& stretches = drive_.stretches;
    for (std::size_t i = 1; i < stretches.size(); ++i) {
      if (stretches[i].from_junction) {
        pass(Junction(weights_, stretches[i - 1].arc, stretches[i].arc), stretches[i].piece);
      } else if (stretches[i].arc != stretches[i - 1].arc) {
        turn_round(stretches[i]);
      }
    }
    return std::move(steps_);
  }

 private:
  void turn_round(const Drive::Stretch& stretch) {
    const double heading = first_bearing(drive_.pieces.begin() + stretch.piece, drive_.pieces.end());
    steps_.push_back({.move = Move::stay_on,
                      .direction = Direction::uturn,
                      .street = Street(weights_, stretch.arc),
                      .point = drive_.pieces[stretch.piece].from,
                      .bearing_before = reversed(heading),
                      .bearing_after = heading,
                      .first_piece = stretch.piece});
  }

  void pass(Junction junction, std::size_t piece) {
    const Street &from = junction.from().street, &onto = junction.onto().street;
    const Direction direction = direction_of(junction.onto().angle);
    // People on foot cross a roundabout as they would any other road.
    const bool circles = graph_.profile != Profile::foot && junction.in != junction.out;
    const auto is_ring = [](const Branch& branch) {
      return branch.enterable && branch.street.is_roundabout();
    };
    std::optional<Turn> turn;
    if (circles && from.is_roundabout() && onto.is_roundabout()) {
      exits_ += exits_before_ours(junction);
      ring_has_own_name_ = ring_has_own_name_ && has_own_name(steps_.back().street, junction);
    } else if (circles && from.is_roundabout()) {
      return leave_roundabout(std::move(junction), piece);
    } else if (circles && (onto.is_roundabout() || junction.closest(0, is_ring) != nullptr)) {
      exits_ = onto.is_roundabout() ? exits_before_ours(junction) : 0;
      ring_has_own_name_ = has_own_name(onto, junction) && is_large_ring(junction.onto().arc);
      turn = {Move::roundabout, direction};
    } else {
      turn = turn_at(junction, steps_.back().street);
    }
    if (turn) {
      begin_step(*turn, std::move(junction), piece);
      // Two roads that meet the ring at one node: the second is the first exit.
      if (turn->move == Move::roundabout && !steps_.back().street.is_roundabout()) steps_.back().exit = 1;
    } else if (junction.branches.size() > 2) {
      steps_.back().junctions.push_back(std::move(junction));
    }
  }

  bool is_large_ring(ArcId first) const {
    constexpr int kMostArcs = 100;
    Centimetres length{};
    ArcId arc = first;
    for (int i = 0; i < kMostArcs && arc != kNo<ArcId> && (i == 0 || arc != first); ++i) {
      length += graph_.length(arc);
      graph_.for_each_arc(graph_.head(std::exchange(arc, kNo<ArcId>)), [&](ArcId next) {
        if (weights_.permits(next) && Street(weights_, next).is_roundabout()) arc = next;
      });
    }
    return length >= kSmallestRotary;
  }

  /// Many rings only bear the name of one of their roads.
  static bool has_own_name(const Street& ring, const Junction& junction) {
    return !ring.name.empty() && std::ranges::none_of(junction.branches, [&](const Branch& branch) {
      return !branch.street.is_roundabout() && branch.street.name == ring.name;
    });
  }

  /// People count the roads, and not the driveways and paths, unless the ring is no more than that itself.
  static bool counts_as_exit(const Street& street, const Street& ring) {
    return street.road_class <= std::max(ring.road_class, RoadClass::residential) && !street.pushed;
  }

  /// The exits at one node of a roundabout that go by before the branch that the route takes.
  static std::size_t exits_before_ours(const Junction& junction) {
    const Branch& onto = junction.onto();
    const Street& ring_street = onto.street.is_roundabout() ? onto.street : junction.from().street;
    const Branch* ring =
        junction.closest(0, [](const Branch& branch) { return branch.street.is_roundabout(); });
    return std::ranges::count_if(junction.branches, [&](const Branch& branch) {
      if (!branch.enterable || branch.street.is_roundabout() || &branch == &junction.from()) return false;
      if (!counts_as_exit(branch.street, ring_street)) return false;
      return onto.street.is_roundabout() ||
             (ring != nullptr && std::abs(branch.angle - ring->angle) > std::abs(onto.angle - ring->angle));
    });
  }

  void leave_roundabout(Junction junction, std::size_t piece) {
    const std::size_t exit = exits_ + exits_before_ours(junction) + 1;
    Move move = Move::exit_roundabout;
    if (Step& entry = steps_.back(); entry.move == Move::roundabout && entry.exit == 0) {
      if (ring_has_own_name_ && has_own_name(entry.street, junction)) {
        entry.move = Move::rotary;
        entry.rotary_name = entry.street.name;
        move = Move::exit_rotary;
      }
      entry.exit = exit;
      entry.street = junction.onto().street;
    }
    const Direction direction = direction_of(junction.onto().angle);
    begin_step({move, direction}, std::move(junction), piece);
    steps_.back().exit = exit;
    exits_ = 0;
  }

  void begin_step(Turn turn, Junction junction, std::size_t piece) {
    steps_.push_back({.move = turn.move,
                      .direction = turn.direction,
                      .street = junction.onto().street,
                      .point = junction.point,
                      .bearing_before = reversed(junction.from().bearing),
                      .bearing_after = junction.onto().bearing,
                      .first_piece = piece,
                      .at_junction = true});
    steps_.back().junctions.push_back(std::move(junction));
  }

  const Weights& weights_;
  const Graph& graph_;
  const Drive& drive_;
  std::vector<Step> steps_;
  // Of the roundabout that the route is on.
  std::size_t exits_ = 0;
  bool ring_has_own_name_ = false;
};

bool is_plain_turn(const Step& step) {
  return (step.move == Move::turn || step.move == Move::stay_on || step.move == Move::end_of_road ||
          step.move == Move::fork || step.move == Move::new_name) &&
         step.direction != Direction::uturn && !step.street.is_ferry();
}

double angle_through(const Step& first, const Step& last) {
  return wrap_degrees(last.bearing_after - first.bearing_before);
}

/// Hands the second step's pieces to the first.
void absorb(Step& step, Step& next) {
  step.last_piece = next.last_piece;
  step.length += next.length;
  std::ranges::move(next.junctions, std::back_inserter(step.junctions));
}

/// Makes `step` say what it and `next` say together, if people would see one manoeuvre there.
bool combine(const Step& before, Step& step, const Step& next) {
  const bool takes_ramp = next.move == Move::on_ramp;
  if (!is_plain_turn(step) || !(is_plain_turn(next) || takes_ramp) || before.street.is_ferry()) return false;
  if (!before.street.same_mode(step.street) || !step.street.same_mode(next.street)) return false;
  const double first = angle_through(step, step), second = angle_through(next, next),
               both = angle_through(step, next);
  const bool same_road = before.street.same_as(next.street);
  if (same_road && step.length < kCentralReservation && first * second > 0 &&
      std::abs(both) > kTurningBackAngle) {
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
                             next.move != Move::fork && std::abs(first + second) < kTurningBackAngle &&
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

std::vector<Step> without_clutter(std::vector<Step> steps) {
  std::vector<Step> kept;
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

}  // namespace

Drive::Drive(const Answer& answer, const Route& route, std::size_t first, std::size_t last)
    : start(answer.places[first]), end(answer.places[last]) {
  std::vector<Piece> of_leg;
  for (std::size_t i = first; i < last; ++i) {
    const Leg& leg = route.legs[i];
    ksp::pieces(answer, route, i, of_leg);
    for (std::size_t p = 0; p < of_leg.size(); ++p) {
      if (p > 0 && of_leg[p].arc_index == of_leg[p - 1].arc_index) continue;
      stretches.push_back(
          {leg.arcs[of_leg[p].arc_index], pieces.size() + p, p > 0 || answer.places[i].at_junction()});
    }
    pieces.insert(pieces.end(), of_leg.begin(), of_leg.end());
  }
}

Street street_at(const Weights& weights, const Place& place) {
  const Topology& topology = weights.graph().topology;
  if (place.edge != kNo<EdgeId>) return {weights, forward_arc(place.edge)};
  return {weights, topology.out_arc[topology.first_out[place.node]]};
}

std::vector<Step> make_steps(const Weights& weights, const Drive& drive) {
  const auto& pieces = drive.pieces;
  const bool moves = !pieces.empty();
  const double heading_out = first_bearing(pieces.begin(), pieces.end());
  const double heading_in = first_bearing(pieces.rbegin(), pieces.rend());
  std::vector<Step> steps =
      StepFinder(weights, drive)
          .find({.move = Move::depart,
                 .direction = moves ? side_of_road(drive.start, heading_out) : std::nullopt,
                 .street =
                     moves ? Street(weights, drive.stretches.front().arc) : street_at(weights, drive.start),
                 .point = fixed(*drive.start.point),
                 .bearing_after = heading_out});
  steps.push_back(
      {.move = Move::arrive,
       .direction = moves ? side_of_road(drive.end, heading_in) : std::nullopt,
       .street = moves ? Street(weights, drive.stretches.back().arc) : street_at(weights, drive.end),
       .point = fixed(*drive.end.point),
       .bearing_before = heading_in,
       .first_piece = pieces.size()});
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Step& step = steps[i];
    step.last_piece = i + 1 < steps.size() ? steps[i + 1].first_piece : pieces.size();
    for (std::size_t p = step.first_piece; p < step.last_piece; ++p) step.length += pieces[p].length;
  }
  return without_clutter(std::move(steps));
}

}  // namespace ksp::directions
