#include "routing/clock/timed_ranking.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace ksp {
namespace {

constexpr std::uint32_t kNoLabel = std::numeric_limits<std::uint32_t>::max();
/// A move takes about as long as this many steps of a search without a clock.
constexpr std::uint64_t kStepsAMove = 6;

std::uint64_t key_of(const Visit& visit) {
  return (std::uint64_t{2 * visit.stage + (visit.first ? 1 : 0)} << 32U) | index(visit.state);
}

}  // namespace

TimedRanking::TimedRanking(TimedTrip& trip, const Bounds& bounds, Budget& budget, Concessions concessions)
    : trip_(trip), bounds_(bounds), budget_(budget), concessions_(std::move(concessions)) {
  if (bounds.least() < kInfinite)
    queue(bounds.least(), Work::search, {std::make_shared<const TimedPath>(trip, std::vector<Move>{})});
}

void TimedRanking::queue(Cost bound, Work work, Spur spur) {
  work_.emplace(std::pair(bound, work), std::move(spur));
}

std::optional<Cost> TimedRanking::least_left() const {
  return work_.empty() ? std::nullopt : std::optional(work_.begin()->first.first);
}

std::optional<Itinerary> TimedRanking::advance() {
  auto urgent = work_.extract(work_.begin());
  const auto [bound, work] = urgent.key();
  if (work == Work::hand_out) {
    handed_out_ = bound;
    return trip_.itinerary_of(urgent.mapped().root->moves());
  }
  if (work == Work::split) {
    split(bound, urgent.mapped());
  } else {
    search(bound, std::move(urgent.mapped()));
  }
  return std::nullopt;
}

void TimedRanking::find_moves(const Spur& spur, const Move* from) {
  const bool follows_root = from == nullptr;
  if (follows_root && spur.length > 0) from = &spur.root->moves()[spur.length - 1];
  // The root's moments are known, so nothing is gained by a wait at its end.
  trip_.next_moves(from, concessions_.waits && !follows_root, moves_);
  std::erase_if(moves_, [&](const Move& move) {
    if (follows_root && std::ranges::count(spur.taken, move.visit) > 0) return true;
    return keeps_off(from, move) || spur.root->closes_loop(spur.length, move, follows_root);
  });
  budget_.spend(kStepsAMove);
}

bool TimedRanking::keeps_off(const Move* from, const Move& move) const {
  const std::set<LateOpening>& kept_off = concessions_.kept_off;
  if (kept_off.empty() || from == nullptr) return false;
  const ArcId arc = trip_.arc_of(move.visit);
  return kept_off.contains({move.visit.stage, arc, kNo<ArcId>}) ||
         kept_off.contains({move.visit.stage, arc, trip_.arc_of(from->visit)});
}

/// An earlier label beats a later one if it could wait for it and still cost no more.
bool TimedRanking::is_beaten(const Move& move, std::uint32_t rival) const {
  const TimedRoads& roads = trip_.roads();
  const bool waiting_costs = roads.loosest().metric() == Metric::time;
  const auto has_seen_all = [&](const Move& one) {
    if (roads.costs_follow_speeds()) return false;
    if (roads.changes().empty()) return true;
    return trip_.backwards() ? one.crossing.entered < roads.changes().front()
                             : one.crossing.entered >= roads.changes().back();
  };
  for (; rival != kNoLabel; rival = labels_[rival].rival) {
    const Move& other = labels_[rival].move;
    if (other.cost > move.cost) continue;
    if (has_seen_all(other) && has_seen_all(move)) return true;
    if (trip_.elapsed(other) > trip_.elapsed(move)) continue;
    const Cost wait = waiting_costs ? trip_.elapsed(move) - trip_.elapsed(other) : 0;
    if (other.cost + wait <= move.cost) return true;
  }
  return false;
}

void TimedRanking::search(Cost bound, Spur spur) {
  labels_.clear();
  settled_ = {};
  open_.clear();
  const auto add_labels = [&](std::uint32_t parent) {
    for (const Move& move : moves_) {
      open_.emplace(move.cost + bounds_.after(move.visit), ~static_cast<std::uint32_t>(labels_.size()));
      labels_.push_back({move, parent, kNoLabel});
    }
  };
  find_moves(spur, nullptr);
  add_labels(kNoLabel);
  const Cost next_work = least_left().value_or(kInfinite);
  for (std::size_t count = 0; !open_.empty();) {
    const auto [key, complement] = open_.take();
    const std::uint32_t label = ~complement;
    const Move move = labels_[label].move;
    std::uint32_t& last_settled = settled_.try_emplace(key_of(move.visit), kNoLabel).first->second;
    if (is_beaten(move, last_settled)) continue;
    labels_[label].rival = std::exchange(last_settled, label);
    if (trip_.completes_route(move.visit)) {
      for (std::uint32_t i = label; i != kNoLabel; i = labels_[i].parent)
        spur.found.push_back(labels_[i].move);
      std::ranges::reverse(spur.found);
      // Without waits, a spur may undercut the route that it left, and so may endless others after it.
      if (!concessions_.waits && move.cost < handed_out_) return;
      return queue(std::max(bound, move.cost), Work::split, std::move(spur));
    }
    if (!budget_.settle() || (++count > spur.patience && key > next_work)) {
      spur.patience = 4 * count;
      return queue(std::max(bound, key), Work::search, std::move(spur));
    }
    find_moves(spur, &move);
    add_labels(label);
  }
}

std::vector<Move> TimedRanking::driven(const Spur& spur) {
  const std::vector<Move>& root = spur.root->moves();
  std::vector<Move> route(root.begin(), root.begin() + static_cast<std::ptrdiff_t>(spur.length));
  if (std::ranges::none_of(spur.found, &Move::waited)) {
    route.insert(route.end(), spur.found.begin(), spur.found.end());
    return route;
  }
  ++misses_;
  for (const Move& wanted : spur.found) {
    trip_.next_moves(route.empty() ? nullptr : &route.back(), false, moves_);
    const auto move = std::ranges::find(moves_, wanted.visit, &Move::visit);
    if (move != moves_.end()) {
      route.push_back(*move);
      continue;
    }
    const ArcId arc = trip_.arc_of(wanted.visit);
    const bool road_is_shut = !trip_.roads().at(trip_.clock_after(route.back())).permits(arc);
    late_openings_.insert(
        {wanted.visit.stage, arc, road_is_shut ? kNo<ArcId> : trip_.arc_of(route.back().visit)});
    break;
  }
  return route;
}

void TimedRanking::split(Cost bound, const Spur& spur) {
  const auto path = std::make_shared<const TimedPath>(trip_, driven(spur));
  const std::size_t size = spur.length + spur.found.size();
  const auto needless = path->first_needless();
  if (!needless && path->moves().size() == size) queue(path->moves().back().cost, Work::hand_out, {path});

  // No route agrees with this one beyond the move at which it fails.
  const std::size_t last = needless.value_or(std::min(path->moves().size(), size - 1));
  for (std::size_t length = spur.length; length <= last; ++length) {
    Spur next{path, length, length == spur.length ? spur.taken : std::vector<Visit>{}};
    next.taken.push_back(spur.found[length - spur.length].visit);
    find_moves(next, nullptr);
    Cost least = kInfinite;
    for (const Move& move : moves_) least = std::min(least, move.cost + bounds_.after(move.visit));
    if (least < kInfinite) queue(std::max(bound, least), Work::search, std::move(next));
  }
}

}  // namespace ksp
