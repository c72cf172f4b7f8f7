#include "analysis/equilibrium/held_demand.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/equilibrium/in_blocks.hpp"
#include "routing/snapping/locate.hpp"

namespace ksp {
namespace {

constexpr std::size_t kPointsInBlock = 16;

/// The point's place in every route; nothing if that depends on the route's other end, or it has none.
std::optional<Place> settled_place(const Planner& planner, const Waypoint& point) {
  if (point.text_is != PointText::node) return std::nullopt;
  try {
    const LocatedPoint located = locate_each(*planner.weights(), {&point, 1}, planner.options()).front();
    return located.refuge || located.blocked_by ? std::nullopt : located.place;
  } catch (const UsageError&) {
    return std::nullopt;
  }
}

/// Without its routes.
Answer places_of_route(const Planner& planner, const Waypoint& from, const Waypoint& to) {
  try {
    Answer answer = planner.route_without_hints(from, to);
    answer.routes.clear();
    return answer;
  } catch (const UsageError& error) {
    return {.status = Status::invalid, .message = error.what()};
  }
}

void warn_of_far_moves(const std::vector<LoadedPair>& pairs, const Places& places,
                       std::vector<std::string>& warnings) {
  std::size_t count = 0;
  double farthest_m = 0;
  for (const LoadedPair& pair : pairs) {
    if (pair.from == kNo<PlaceId>) continue;
    const double moved_m = std::max(places[pair.from].snap_m, places[pair.to].snap_m);
    count += moved_m >= kFarSnapM ? 1 : 0;
    farthest_m = std::max(farthest_m, moved_m);
  }
  if (count == 0) return;
  warnings.push_back(
      fmt::format("{} of {} pairs had a point moved {} m or more to reach a road, at most {:.0f} m", count,
                  pairs.size(), kFarSnapM, farthest_m));
}

}  // namespace

std::size_t HeldDemand::add_end(Waypoint& point, std::string& zone, bool is_sound) {
  if (is_sound && !point.radius_m && !point.bearing) {
    const char kind =
        static_cast<char>(zone.empty() ? '1' + 2 * index(point.text_is) + point.where.index() : '0');
    const auto [known, is_new] = end_by_text_.try_emplace(kind + end_text(zone, point), ends_.size());
    if (!is_new) return known->second;
  }
  ends_.push_back({std::move(point), std::move(zone)});
  return ends_.size() - 1;
}

void HeldDemand::add(Pair pair) {
  const bool is_sound = pair.error.empty();
  if (!is_sound) errors_.emplace(rows_.size(), std::move(pair.error));
  const std::size_t from = add_end(pair.from, pair.from_zone, is_sound);
  const std::size_t to = add_end(pair.to, pair.to_zone, is_sound);
  rows_.push_back({std::move(pair.id), pair.line, pair.demand, from, to});
}

Pair HeldDemand::pair(std::size_t i) const {
  const Row& row = rows_[i];
  const auto error = errors_.find(i);
  return {.id = row.id,
          .from = ends_[row.from].point,
          .to = ends_[row.to].point,
          .error = error == errors_.end() ? "" : error->second,
          .line = row.line,
          .demand = row.demand,
          .from_zone = ends_[row.from].zone,
          .to_zone = ends_[row.to].zone};
}

std::optional<HeldDemand::Located> HeldDemand::locate(const Planner& planner, Places& places,
                                                      const SolverSettings& settings) const {
  std::vector<std::optional<Place>> settled(ends_.size());
  const auto settle = [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) settled[i] = settled_place(planner, ends_[i].point);
  };
  if (!for_each_block(ends_.size(), kPointsInBlock, settings, settle)) return std::nullopt;
  std::vector<PlaceId> place_of_end(ends_.size(), kNo<PlaceId>);
  for (std::size_t i = 0; i < ends_.size(); ++i) {
    if (const auto& place = settled[i]) place_of_end[i] = places.add(*place);
  }

  Located located;
  located.pairs.reserve(rows_.size());
  std::vector<std::size_t> unsettled;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    LoadedPair& pair = located.pairs.emplace_back(LoadedPair{.demand = row.demand});
    if (const auto error = errors_.find(i); error != errors_.end()) {
      located.failures[i] = {.status = Status::invalid, .message = error->second};
    } else if (place_of_end[row.from] == kNo<PlaceId> || place_of_end[row.to] == kNo<PlaceId>) {
      unsettled.push_back(i);
    } else {
      pair.from = place_of_end[row.from];
      pair.to = place_of_end[row.to];
    }
  }

  // A route moves such a point off its fragment, or says what is wrong with it.
  std::vector<Answer> answers(unsettled.size());
  const auto ask = [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i)
      answers[i] = places_of_route(planner, ends_[rows_[unsettled[i]].from].point,
                                   ends_[rows_[unsettled[i]].to].point);
  };
  if (!for_each_block(unsettled.size(), kPointsInBlock, settings, ask)) return std::nullopt;
  for (std::size_t i = 0; i < unsettled.size(); ++i) {
    if (answers[i].status != Status::ok) {
      located.failures[unsettled[i]] = std::move(answers[i]);
      continue;
    }
    located.pairs[unsettled[i]].from = places.add(answers[i].places.front());
    located.pairs[unsettled[i]].to = places.add(answers[i].places.back());
  }
  warn_of_far_moves(located.pairs, places, located.warnings);
  return located;
}

}  // namespace ksp
