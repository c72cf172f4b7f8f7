#include "analysis/equilibrium/settled_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/trip.hpp"

namespace ksp {
namespace {

constexpr double kSecondsInHour = 3600;
/// A plain graph's costs under load get this many decimals, or as many as their sum leaves room for.
constexpr int kMostDecimals = 9;

Weights congested_weights(const LoadedNetwork& network, const IdVector<ArcId, double>& link_seconds) {
  const Weights& weights = *network.weights;
  const Graph& graph = weights.graph();
  const auto most = static_cast<double>(kMaxTotalCost);
  double total = 0;
  for (const auto arc : network.loads.arcs()) total += network.loads.cost(arc);
  // Turns take milliseconds, whatever the costs count.
  int decimals = weights.decimals();
  while (!graph.costs_milliseconds() && decimals < kMostDecimals &&
         total * std::pow(10.0, decimals + 1) < most)
    ++decimals;

  const double factor = std::pow(10.0, decimals);
  WeightFigures figures =
      figures_under_load(weights, network.loads, {.factor = factor, .most = most / factor});
  if (!graph.from_osm()) figures.cost_decimals = decimals;
  figures.free_time = figures.time;
  const auto duration = [&](std::size_t arc) {
    return Milliseconds::rounded(std::min(1000 * link_seconds[static_cast<ArcId>(arc)], most));
  };
  figures.free_duration = PatchedColumn(Column<ArcId, Milliseconds>(graph.arc_count(), duration));
  return {graph, Metric::time, std::move(figures)};
}

double log_sum_of(const std::vector<double>& utilities) {
  const double best = std::ranges::max(utilities);
  double total = 0;
  for (const double utility : utilities) total += std::exp(utility - best);
  return best + std::log(total);
}

/// Whether distances are in the unit of the network's file, which is not known.
bool keeps_own_lengths(const Graph& graph) {
  return !graph.has_two_metrics() && !graph.link_figures.of(LinkFigure::length).empty();
}

}  // namespace

double seconds_per_unit(const LoadedNetwork& network, ArcId arc) {
  const Weights& weights = *network.weights;
  const Graph& graph = weights.graph();
  const double free_time = network.loads.supply(arc).free_time;
  if (!graph.has_two_metrics() || !(free_time > 0)) return 0;
  const Milliseconds duration = weights.arc(arc) < kInfinite
                                    ? weights.part(arc, 0_m, graph.length(arc)).duration
                                    : weights.figures().free_duration[arc];
  return seconds(duration) / free_time;
}

SettledRun::SettledRun(const EquilibriumRun& run, const Places& places,
                       const IdVector<ArcId, std::uint8_t>& selected)
    : run_(run), places_(places), selected_(selected), seconds_(run.network.loads.arc_count()) {
  for (const auto arc : seconds_.ids())
    seconds_[arc] = seconds_per_unit(run.network, arc) * run.network.loads.time(arc);
  congested_ = std::make_shared<const Weights>(congested_weights(run.network, seconds_));
}

bool SettledRun::counts(const LoadedRoute& route) const {
  return selected_.empty() || std::ranges::any_of(route.arcs, [&](ArcId arc) { return selected_[arc] != 0; });
}

double SettledRun::selected_flow(std::size_t pair) const {
  double flow = 0;
  for (const LoadedRoute& route : run_.pairs[pair].routes) flow += counts(route) ? route.flow : 0;
  return flow;
}

std::pair<Centimetres, Centimetres> SettledRun::skipped(const LoadedPair& pair,
                                                        const LoadedRoute& route) const {
  const Graph& graph = congested_->graph();
  const Place& from = places_[pair.from];
  const Place& to = places_[pair.to];
  return {from.at_junction() ? 0_m : offset_along(graph, from, route.arcs.front()),
          to.at_junction() ? 0_m : offset_along(graph, to, opposite(route.arcs.back()))};
}

Route SettledRun::public_route(const LoadedPair& pair, const LoadedRoute& loaded, double cost) const {
  const Graph& graph = congested_->graph();
  const auto most = static_cast<double>(kMaxTotalCost);
  Leg leg{.arcs = loaded.arcs,
          .cost = static_cast<Cost>(std::round(std::min(cost / congested_->in_units(1), most)))};
  if (graph.has_lengths() && !leg.arcs.empty()) {
    std::tie(leg.skipped_before, leg.skipped_after) = skipped(pair, loaded);
    for (const ArcId arc : leg.arcs) leg.length += graph.length(arc);
    leg.length -= leg.skipped_before + leg.skipped_after;
  }
  if (graph.has_two_metrics()) {
    const double driving = loaded.sum([&](ArcId arc) { return seconds_[arc]; });
    leg.duration = Milliseconds::rounded(std::clamp(1000 * driving, 0.0, most)) + Milliseconds(loaded.turns);
  }
  Route route{
      .cost = leg.cost, .duration = leg.duration, .length = leg.length, .path_size = loaded.path_size};
  route.legs.push_back(std::move(leg));
  return route;
}

std::pair<Answer, RouteChoice> SettledRun::outcome(std::size_t pair_number) const {
  if (const auto failure = run_.failures.find(pair_number); failure != run_.failures.end())
    return {failure->second, {}};
  const LoadedPair& pair = run_.pairs[pair_number];
  const LinkLoads& loads = run_.network.loads;
  const bool is_stochastic = !run_.theta.empty();
  Answer answer{.places = {places_[pair.from], places_[pair.to]}, .weights = congested_};
  if (pair.routes.empty()) {
    answer.status = Status::no_route;
    answer.message = fmt::format("no legal route leads from the start to the destination{}",
                                 run_.network.weights->edited() ? " with these closures" : "");
    return {std::move(answer), RouteChoice{}};
  }

  std::vector<std::pair<double, const LoadedRoute*>> ranked;
  ranked.reserve(pair.routes.size());
  for (const LoadedRoute& route : pair.routes) ranked.emplace_back(route.cost(loads), &route);
  std::ranges::sort(ranked);
  RouteChoice choice{.best_cost = std::min(ranked.front().first, pair.least_cost), .logsum = kNotKnown};
  for (const auto& [cost, route] : ranked) {
    if (route->flow <= 0 && !is_stochastic && pair.routes.size() > 1) continue;
    answer.routes.push_back(public_route(pair, *route, cost));
    choice.probabilities.push_back(pair.demand > 0 ? route->flow / pair.demand : 1);
    choice.selected.push_back(counts(*route));
    choice.mean_cost += choice.probabilities.back() * cost;
    if (is_stochastic) choice.utilities.push_back(utility_of(*route, run_.theta, loads));
  }
  choice.share_out(volume_of(pair.demand));
  if (is_stochastic) choice.logsum = log_sum_of(choice.utilities);
  answer.lacks_overlaps = !is_stochastic && answer.routes.size() > 1;
  return {std::move(answer), std::move(choice)};
}

Loading SettledRun::loading(double capacity_factor) const {
  const LinkLoads& loads = run_.network.loads;
  const Weights& weights = *run_.network.weights;
  const Graph& graph = weights.graph();

  /// Of the trips that count: how often the link's cost and its length are paid in full, and the turns off
  /// it.
  struct Use {
    double flow = 0, costs = 0, lengths = 0, turns = 0;
  };
  IdVector<ArcId, Use> uses(loads.arc_count());
  const auto share_of_length = [&](ArcId arc, Centimetres part) {
    return part > 0_m ? part.as_double() / graph.length(arc).as_double() : 0;
  };
  Loading made{.time_name = time_name_of(graph), .time = 0, .distance = 0, .cost = 0, .unrouted_demand = 0};
  for (std::size_t at = 0; at < run_.pairs.size(); ++at) {
    prefetch_routes(run_.pairs, at);
    const LoadedPair& pair = run_.pairs[at];
    if (pair.routes.empty()) made.unrouted_demand += pair.demand;
    for (const LoadedRoute& route : pair.routes) {
      made.cost += route.flow * route.cost(loads);
      if (route.arcs.empty() || !counts(route)) continue;
      for (const ArcId arc : route.loaded_arcs()) uses[arc].flow += route.flow;
      for (std::size_t i = 1; i < route.arcs.size() && route.turns > 0; ++i) {
        const Cost turn = run_.network.turns.between(route.arcs[i - 1], route.arcs[i]);
        uses[route.arcs[i - 1]].turns += route.flow * static_cast<double>(turn);
      }
      const ArcId first = route.arcs.front(), last = route.arcs.back();
      const auto [before, after] = skipped(pair, route);
      uses[first].costs += route.flow * route.first_share;
      uses[last].costs += route.flow * route.last_share;
      uses[first].lengths += route.flow * ((route.wraps ? 1 : 0) - share_of_length(first, before));
      uses[last].lengths -= route.flow * share_of_length(last, after);
    }
  }

  const bool own_lengths = keeps_own_lengths(graph);
  if (own_lengths || graph.has_lengths())
    made.distance_name = own_lengths ? kOwnDistanceName : kKilometresName;
  for (const auto arc : uses.ids()) {
    const Use& use = uses[arc];
    if (use.flow == 0 && weights.arc(arc) >= kInfinite) continue;
    const LinkSupply& supply = loads.supply(arc);
    Loading::Link link{
        .arc = arc, .flow = use.flow, .cost = loads.cost(arc), .free_cost = loads.free_cost(arc)};
    const double paid = std::max(use.flow + use.costs, 0.0);
    link.time = graph.has_two_metrics() ? (paid * seconds_[arc] + use.turns / 1000) / kSecondsInHour
                                        : paid * loads.time(arc) + use.turns * loads.in_units(1);
    const double length =
        own_lengths || !graph.has_lengths() ? supply.length : metres(graph.length(arc)) / 1000;
    link.distance = std::max(use.flow + use.lengths, 0.0) * length;
    // A link whose cost never rises may have a capacity all the same.
    const double capacity =
        supply.capacity > 0 ? supply.capacity : capacity_factor * figure_of(graph, arc, LinkFigure::capacity);
    if (std::isfinite(capacity) && capacity > 0) {
      link.capacity = capacity;
      link.volume_to_capacity = loads.flow(arc) / capacity;
    }
    made.time += link.time;
    made.distance += link.distance;
    made.links.push_back(link);
  }
  return made;
}

}  // namespace ksp
