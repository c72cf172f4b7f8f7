#include "matching/observed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "describe/measure.hpp"

namespace ksp {
namespace {

/// By direction. A road that the driven route takes twice is covered twice.
double share_of_driven(const Graph& graph, const Leg& driven, const Route& route) {
  std::unordered_map<ArcId, std::pair<Centimetres, Centimetres>> parts;
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) parts[leg.arcs[i]] = driven_part(graph, leg, i);
  }
  Centimetres shared{};
  for (std::size_t i = 0; i < driven.arcs.size(); ++i) {
    const auto part = parts.find(driven.arcs[i]);
    if (part == parts.end()) continue;
    const auto [from, to] = driven_part(graph, driven, i);
    const Centimetres low = std::max(from, part->second.first);
    const Centimetres high = std::min(to, part->second.second);
    if (low < high) shared += high - low;
  }
  return shared.as_double() / driven.length.as_double();
}

}  // namespace

std::optional<DrivenRoute> driven_route(const Match& match, std::string& why_not) {
  constexpr double kNearlyAll = 0.9;
  constexpr Centimetres kShortestTrip = 50_m;
  const MatchedPiece& main = *std::ranges::max_element(
      match.pieces, {}, [](const MatchedPiece& piece) { return piece.route().length; });
  // What lies between the pieces counts against it too, as the crow flies.
  double whole_m = 0;
  for (std::size_t i = 0; i < match.pieces.size(); ++i) {
    const Answer& piece = match.pieces[i].answer;
    whole_m += metres(piece.routes.front().length);
    if (i > 0) whole_m += distance_m(*match.pieces[i - 1].answer.places.back().point, *piece.places[0].point);
  }
  if (metres(main.route().length) < kNearlyAll * whole_m) {
    why_not = fmt::format("the trace is in {} pieces, so its route is not known; it is first {}",
                          match.pieces.size(), split_words(match, 1));
    return std::nullopt;
  }
  DrivenRoute driven{leg_without_spurs(*main.answer.weights, main.stretches),
                     *main.answer.places.front().point, *main.answer.places.back().point, main.confidence};
  if (driven.leg.length >= kShortestTrip && distance_m(driven.from, driven.to) >= metres(kShortestTrip))
    return driven;
  why_not = fmt::format("the trace ends within {} m of its start, so there is no choice of route",
                        metres(kShortestTrip));
  return std::nullopt;
}

ObservedChoice mark_chosen(Answer& answer, const DrivenRoute& driven, double close_enough,
                           OverlapMeter& meter) {
  std::vector<Route>& routes = answer.routes;
  ObservedChoice choice{.confidence = driven.confidence};
  std::vector<double>& shares = choice.driven_shares;
  for (const Route& route : routes)
    shares.push_back(share_of_driven(answer.weights->graph(), driven.leg, route));
  const auto closest = std::ranges::max_element(shares);
  // The ends are snapped a second time, which may move them by a centimetre.
  constexpr double kRounding = 1e-3;
  if (closest != shares.end() && *closest + kRounding >= close_enough) {
    choice.chosen = static_cast<std::size_t>(closest - shares.begin());
    return choice;
  }

  const Leg& leg = driven.leg;
  const auto place = std::ranges::upper_bound(routes, leg.cost, {}, &Route::cost) - routes.begin();
  routes.insert(routes.begin() + place,
                Route{.legs = {leg}, .cost = leg.cost, .duration = leg.duration, .length = leg.length});
  shares.insert(shares.begin() + place, 1);
  choice.chosen = static_cast<std::size_t>(place);
  choice.added = true;
  meter.measure_all(*answer.weights, routes);
  return choice;
}

}  // namespace ksp
