#include "routing/clock/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "text/local_time.hpp"
#include "text/street_text.hpp"

namespace ksp {
namespace {

/// A much cheaper trip saves a fifth of the cost, and at least a minute or 600 m.
constexpr Cost kMuchCheaperDivisor = 5, kLeastSaving = 60'000;

std::string road_words(const Graph& graph, ArcId arc) {
  const WayId way = graph.way(arc);
  const std::string_view street = graph.name(way).empty() ? graph.ref(way) : graph.name(way);
  if (street.empty()) return fmt::format("way {}", graph.labels.way_id[way]);
  return fmt::format("{} (way {})", readable_street(street), graph.labels.way_id[way]);
}

}  // namespace

std::optional<std::string> advice_on_opening(TimedTrip& trip, const Bounds& bounds,
                                             const std::optional<Itinerary>& best, Budget& budget) {
  if (trip.backwards() || bounds.least() >= kInfinite) return std::nullopt;
  if (best && best->cost < bounds.least() + std::max(best->cost / kMuchCheaperDivisor, kLeastSaving))
    return std::nullopt;

  // Follows the way that would be best were every road open, to the end, and notes its first wait.
  std::optional<Move> here, first_wait;
  std::vector<Move> moves;
  std::set<std::pair<std::uint32_t, StateId>> seen;
  const auto promise = [&](const Move& move) {
    return std::pair(move.turn.count() + move.crossing.cost + bounds.after(move.visit), move.crossing.left);
  };
  Cost driven = 0;
  while (!here || !trip.completes_route(here->visit)) {
    trip.next_moves(here ? &*here : nullptr, true, moves);
    // A wait that only brings a higher speed limit is not for an opening.
    const std::vector<Move> all = moves;
    std::erase_if(moves, [&](const Move& move) {
      const auto goes_at_once = [&](const Move& other) { return !other.waited && other.visit == move.visit; };
      return move.waited && std::ranges::any_of(all, goes_at_once);
    });
    if (moves.empty() || !budget.spend(1)) return std::nullopt;
    here = *std::ranges::min_element(moves, {}, promise);
    if (!seen.emplace(here->visit.stage, here->visit.state).second) return std::nullopt;
    if (here->waited && !first_wait) first_wait = here;
    driven += here->crossing.cost;
  }
  if (!first_wait || (best && driven >= best->cost)) return std::nullopt;
  return fmt::format("{} is shut when this trip gets there, and opens at {}; leaving later {}",
                     road_words(trip.roads().graph(), trip.arc_of(first_wait->visit)),
                     minute_text(first_wait->crossing.entered),
                     best ? "would be much quicker" : "may give a route");
}

}  // namespace ksp
