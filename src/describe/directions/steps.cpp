#include "describe/directions/steps.hpp"

#include <algorithm>
#include <utility>

#include "describe/directions/clutter.hpp"

namespace ksp::directions {
namespace {

/// A smaller ring is no place that people know by name: 15 m in radius, as in OSRM.
constexpr Centimetres kSmallestRotary = 94_m;

double reversed(double bearing) { return bearing >= 180 ? bearing - 180 : bearing + 180; }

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
      : weights_(weights), graph_(weights_.graph()), drive_(drive) {}

  std::vector<Step> find(Step depart) {
    steps_.push_back(std::move(depart));
    const auto& stretches = drive_.stretches;
    for (std::size_t i = 1; i < stretches.size(); ++i) {
      if (stretches[i].passage != nullptr) {
        pass(*stretches[i].passage, i);
      } else if (stretches[i].arc != stretches[i - 1].arc) {
        turn_round(i);
      }
    }
    return std::move(steps_);
  }

 private:
  void turn_round(std::size_t position) {
    const Drive::Stretch& stretch = drive_.stretches[position];
    const double heading = bearing_at_start(graph_, stretch);
    steps_.push_back({.move = Move::stay_on,
                      .direction = Direction::uturn,
                      .street = Street(weights_, stretch.arc),
                      .point = fixed(*drive_.places[stretch.waypoint].point),
                      .bearing_before = reversed(heading),
                      .bearing_after = heading,
                      .first_stretch = position});
  }

  void pass(const Passage& passage, std::size_t stretch) {
    const Junction& junction = passage.junction;
    const Street &from = junction.from().street, &onto = junction.onto().street;
    const Direction direction = direction_of(junction.onto().angle);
    // People on foot cross a roundabout as they would any other road.
    const bool circles = graph_.profile != Profile::foot && junction.in != junction.out;
    const auto is_ring = [](const Branch& branch) {
      return branch.inviting && branch.street.is_roundabout();
    };
    if (circles && from.is_roundabout() && onto.is_roundabout()) {
      exits_ += exits_before_ours(junction);
      ring_has_own_name_ = ring_has_own_name_ && has_own_name(steps_.back().street, junction);
    } else if (circles && from.is_roundabout()) {
      leave_roundabout(passage, stretch);
    } else if (circles && (onto.is_roundabout() || junction.closest(0, is_ring) != nullptr)) {
      exits_ = onto.is_roundabout() ? exits_at_entry(junction) : 0;
      ring_has_own_name_ = has_own_name(onto, junction) && is_large_ring(junction.onto().arc);
      begin_step({Move::roundabout, direction}, passage, stretch);
      // Two roads that meet the ring at one node: the second is the first exit.
      if (!onto.is_roundabout()) steps_.back().exit = 1;
    } else if (const auto& turn = passage.turn;
               turn && !(turn->move == Move::new_name && steps_.back().street.same_as(onto))) {
      begin_step(*turn, passage, stretch);
      if (turn->move == Move::roundabout_turn) steps_.back().exit = exit_of_circle(junction);
    }
  }

  /// At a mini-roundabout, which has no ring of its own.
  std::size_t exit_of_circle(const Junction& junction) const {
    const Branch& onto = junction.onto();
    return 1 + std::ranges::count_if(junction.branches, [&](const Branch& branch) {
             const bool comes_first =
                 graph_.keeps_left() ? branch.angle < onto.angle : branch.angle > onto.angle;
             return &branch != &junction.from() && comes_first && is_exit(branch, onto.street);
           });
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
  static bool is_exit(const Branch& branch, const Street& ring) {
    const Street& street = branch.street;
    return branch.inviting && !street.is_roundabout() && !street.pushed &&
           street.road_class <= std::max(ring.road_class, RoadClass::residential);
  }

  /// Where the route joins the ring, only a road between its own and the way on goes by. The others, such as
  /// the way back, come last of all.
  static std::size_t exits_at_entry(const Junction& junction) {
    const Branch& onto = junction.onto();
    const Branch* behind =
        junction.closest(0, [](const Branch& branch) { return branch.street.is_roundabout(); });
    if (behind == nullptr) return 0;
    return std::ranges::count_if(junction.branches, [&](const Branch& branch) {
      const bool is_outside = (branch.angle - onto.angle) * (behind->angle - onto.angle) < 0;
      return &branch != &junction.from() && is_outside && is_exit(branch, onto.street);
    });
  }

  /// The exits at one node of a roundabout that go by before the branch that the route takes.
  static std::size_t exits_before_ours(const Junction& junction) {
    const Branch& onto = junction.onto();
    const Street& ring_street = onto.street.is_roundabout() ? onto.street : junction.from().street;
    const Branch* ring =
        junction.closest(0, [](const Branch& branch) { return branch.street.is_roundabout(); });
    return std::ranges::count_if(junction.branches, [&](const Branch& branch) {
      if (&branch == &junction.from() || !is_exit(branch, ring_street)) return false;
      return onto.street.is_roundabout() ||
             (ring != nullptr && std::abs(branch.angle - ring->angle) > std::abs(onto.angle - ring->angle));
    });
  }

  void leave_roundabout(const Passage& passage, std::size_t stretch) {
    const Junction& junction = passage.junction;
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
      entry.destinations = passage.sign.destinations;
    }
    const Direction direction = direction_of(junction.onto().angle);
    begin_step({move, direction}, passage, stretch);
    steps_.back().exit = exit;
    exits_ = 0;
  }

  void begin_step(Turn turn, const Passage& passage, std::size_t stretch) {
    const Junction& junction = passage.junction;
    steps_.push_back({.move = turn.move,
                      .direction = turn.direction,
                      .street = junction.onto().street,
                      .point = junction.point,
                      .bearing_before = reversed(junction.from().bearing),
                      .bearing_after = junction.onto().bearing,
                      .first_stretch = stretch,
                      .passage = &passage,
                      .destinations = passage.sign.destinations,
                      .exits = passage.sign.exits});
  }

  const Weights& weights_;
  const Graph& graph_;
  const Drive& drive_;
  std::vector<Step> steps_;
  // Of the roundabout that the route is on.
  std::size_t exits_ = 0;
  bool ring_has_own_name_ = false;
};

}  // namespace

Street street_at(const Weights& weights, const Place& place) {
  const Topology& topology = weights.graph().topology;
  if (place.edge != kNo<EdgeId>) return {weights, forward_arc(place.edge)};
  return {weights, topology.out_arc[topology.first_out[place.node]]};
}

std::vector<Step> make_steps(const Weights& weights, const Drive& drive) {
  const Graph& graph = weights.graph();
  const auto& stretches = drive.stretches;
  Step depart{.move = Move::depart, .point = fixed(*drive.start.point)};
  Step arrive{.move = Move::arrive, .point = fixed(*drive.end.point), .first_stretch = stretches.size()};
  if (stretches.empty()) {
    depart.street = street_at(weights, drive.start);
    arrive.street = street_at(weights, drive.end);
  } else {
    const auto moves = [](const Drive::Stretch& stretch) { return stretch.length > 0_m; };
    const auto first = std::find_if(stretches.begin(), stretches.end() - 1, moves);
    const auto last = std::find_if(stretches.rbegin(), stretches.rend() - 1, moves);
    depart.bearing_after = bearing_at_start(graph, *first);
    depart.direction = side_of_road(drive.start, depart.bearing_after);
    depart.street = Street(weights, stretches.front().arc);
    arrive.bearing_before = bearing_at_end(graph, *last);
    arrive.direction = side_of_road(drive.end, arrive.bearing_before);
    arrive.street = Street(weights, stretches.back().arc);
  }

  std::vector<Step> steps = StepFinder(weights, drive).find(std::move(depart));
  steps.push_back(std::move(arrive));
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Step& step = steps[i];
    step.last_stretch = i + 1 < steps.size() ? steps[i + 1].first_stretch : stretches.size();
    for (std::size_t s = step.first_stretch; s < step.last_stretch; ++s) step.length += stretches[s].length;
  }
  steps = without_clutter(std::move(steps));
  const bool is_slow = graph.profile == Profile::foot || graph.profile == Profile::bike;
  if (is_slow) steps = without_short_steps(std::move(steps));
  return steps;
}

}  // namespace ksp::directions
