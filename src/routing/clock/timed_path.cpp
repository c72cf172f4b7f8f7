#include "routing/clock/timed_path.hpp"

#include <algorithm>

namespace ksp {

TimedPath::TimedPath(TimedTrip& trip, std::vector<Move> moves)
    : trip_(trip), graph_(trip.roads().graph()), moves_(std::move(moves)) {
  junctions_.reserve(moves_.size());
  for (std::size_t i = 0; i < moves_.size(); ++i) {
    const Visit& visit = moves_[i].visit;
    if (!(trip.backwards() ? visit.first : visit.last)) junctions_.emplace_back(far_end(visit), i);
  }
  std::ranges::sort(junctions_);
}

NodeId TimedPath::far_end(const Visit& visit) const {
  return trip_.backwards() ? graph_.tail(trip_.arc_of(visit)) : graph_.head(trip_.arc_of(visit));
}

NodeId TimedPath::near_end(const Visit& visit) const {
  return trip_.backwards() ? graph_.head(trip_.arc_of(visit)) : graph_.tail(trip_.arc_of(visit));
}

/// An arc's fresh state allows all that its other states do.
bool TimedPath::is_as_free(StateId state, const Visit& visit) const {
  return state == visit.state || state == graph_.fresh_state(trip_.arc_of(visit));
}

bool TimedPath::closes_loop(std::size_t length, const Move& move, bool follows) const {
  const bool backwards = trip_.backwards();
  if (backwards ? move.visit.last : move.visit.first) return false;
  const NodeId junction = near_end(move.visit);
  auto entry = std::ranges::lower_bound(junctions_, std::pair(junction, std::size_t{0}));
  for (; entry != junctions_.end() && entry->first == junction; ++entry) {
    const Move& known = moves_[entry->second];
    if (entry->second + (follows ? 1 : 0) >= length || known.visit.stage != move.visit.stage) continue;
    const Move& before = backwards ? move : known;
    const Visit& after = backwards ? known.visit : move.visit;
    const Moment moment = trip_.clock_after(known);
    const ArcId exit = trip_.arc_of(after);
    if (!trip_.roads().at(moment).permits(exit)) return true;
    if (is_as_free(trip_.roads().onward(before.visit.state, before.crossing.entered, exit, moment), after))
      return true;
  }
  return false;
}

std::optional<std::size_t> TimedPath::needless_at(std::size_t earlier, std::size_t later) const {
  const bool backwards = trip_.backwards();
  // The two arcs that lead into the junction, in the order driven.
  const std::size_t into_loop = backwards ? later + 1 : earlier;
  std::size_t position = backwards ? earlier + 1 : later;
  if (into_loop >= moves_.size()) return std::nullopt;
  const Moment loop_time = moves_[position].crossing.left - moves_[into_loop].crossing.left;

  // Drives on with and without the loop, both at the moments of the route without it.
  StateId cut = moves_[into_loop].visit.state;
  StateId own = moves_[position].visit.state;
  Moment cut_entered = moves_[into_loop].crossing.entered;
  for (;;) {
    const Move& behind = moves_[position];
    position = backwards ? position - 1 : position + 1;
    if (position >= moves_.size()) return std::nullopt;
    const Move& ahead = moves_[position];
    const Moment moment = backwards ? ahead.crossing.entered : behind.crossing.left - loop_time;
    const ArcId arc = trip_.arc_of(ahead.visit);
    own = backwards ? ahead.visit.state : trip_.roads().onward(own, behind.crossing.entered, arc, moment);
    cut = trip_.roads().onward(cut, cut_entered, arc, moment);
    cut_entered = moment;
    if (own != kNo<StateId> && cut == kNo<StateId>) return std::nullopt;
    if (own == kNo<StateId> || cut == own || is_as_free(cut, ahead.visit) || ahead.visit.last)
      return std::max(position, into_loop);
  }
}

/// A leg that comes back to its own stop, and leaves it by a way that it could have taken at once.
std::optional<std::size_t> TimedPath::needless_return() const {
  const bool backwards = trip_.backwards();
  for (std::size_t i = 0; i < moves_.size(); ++i) {
    const Visit& visit = moves_[i].visit;
    const Place& stop = *trip_.stages()[visit.stage].from;
    if (visit.first || visit.stage == 0 || graph_.tail(trip_.arc_of(visit)) != stop.node) continue;
    const auto arrival = std::ranges::find_if(
        moves_, [&](const Move& move) { return move.visit.last && move.visit.stage + 1 == visit.stage; });
    if (arrival == moves_.end()) continue;
    const Moment moment = backwards ? moves_[i].crossing.entered : (arrival + 1)->crossing.entered;
    if (trip_.sets_out(&*arrival, visit, moment))
      return std::max(i, static_cast<std::size_t>(arrival - moves_.begin()));
  }
  return std::nullopt;
}

std::optional<std::size_t> TimedPath::first_needless() const {
  std::optional<std::size_t> first = needless_return();
  for (std::size_t i = 0; i < junctions_.size(); ++i) {
    for (std::size_t j = i + 1; j < junctions_.size() && junctions_[j].first == junctions_[i].first; ++j) {
      const std::size_t earlier = junctions_[i].second, later = junctions_[j].second;
      if (moves_[earlier].visit.stage != moves_[later].visit.stage) continue;
      const auto position = needless_at(earlier, later);
      if (position && (!first || *position < *first)) first = position;
    }
  }
  return first;
}

}  // namespace ksp
