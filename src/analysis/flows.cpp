#include "analysis/flows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include "analysis/roads.hpp"
#include "analysis/shared_choices.hpp"

namespace ksp {
namespace {

/// Positions in Figures.
constexpr std::size_t kFlowNow = 0, kFlowUnchanged = 1;

/// The same taste in each unit: 0.3 a minute, which at 36 km/h is 600 m.
double default_theta(const Weights& weights) {
  if (!weights.graph().has_two_metrics()) return 0.3;
  return weights.metric() == Metric::time ? 0.005 : 0.0005;
}

double checked_parameter(std::string_view name, double value, double most) {
  if (value >= 0 && value <= most) return value;
  throw UsageError(fmt::format("{} must be from 0 to {}, not {}", name, most, value));
}

/// Adds the flows of the routes that count to their arcs. Returns the demand times the cost of all routes.
Volume load_routes(const Answer& answer, const RouteChoice& choice, std::size_t figure, RunningSums& tally) {
  const Graph& graph = answer.weights->graph();
  Volume cost = 0;
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    const Route& route = answer.routes[i];
    cost += choice.flows[i] * route.cost;
    if (!choice.selected[i]) continue;
    ArcId stopped_on = kNo<ArcId>;
    for (const Leg& leg : route.legs) {
      std::span<const ArcId> arcs = leg.arcs;
      if (arcs.empty()) continue;
      // An arc that is driven in two parts, either side of a stop or round a block, is driven once.
      const bool ends_behind_start = arcs.size() > 1 && arcs.front() == arcs.back() &&
                                     leg.skipped_before + leg.skipped_after >= graph.length(arcs.front());
      if (arcs.front() == stopped_on || ends_behind_start) arcs = arcs.subspan(1);
      for (const ArcId arc : arcs) tally.add(index(arc), figure, choice.flows[i]);
      stopped_on = leg.skipped_after > 0_m ? leg.arcs.back() : kNo<ArcId>;
    }
  }
  return cost;
}

}  // namespace

void default_to_choice_set(RouteRequest& request) {
  const Options& options = request.options();
  if (!options.k_given && !options.wants_different() && options.algorithm == Algorithm::automatic)
    request.set("choice-set", "true");
}

Flows::Flows(Planner planner, const FlowSettings& settings)
    : Analysis(std::move(planner)),
      theta_(checked_parameter("theta", settings.theta.value_or(default_theta(*request().weights())),
                               limits::kTheta)),
      beta_(checked_parameter("beta", settings.beta, limits::kBeta)) {
  const Weights& weights = *request().weights();
  if (!settings.select_ways.empty()) selected_arcs_ = arcs_of_roads(weights.graph(), settings.select_ways);
  if (!settings.compare) return;
  unchanged_ = request().without_edits().without_blocked_routes();
  homes_ = request().without_edits(request().options().edits.avoid);
}

RouteChoice Flows::choose(const Answer& answer, Volume demand) const {
  const std::vector<Route>& routes = answer.routes;
  const Cost best = std::ranges::min_element(routes, {}, &Route::cost)->cost;

  // Utilities are taken from the best route's cost and then from the largest, so that no weight overflows.
  std::vector<double> utilities;
  utilities.reserve(routes.size());
  for (const Route& route : routes) {
    const double size = std::max(route.path_size, std::numeric_limits<double>::min());
    utilities.push_back(beta_ * std::log(size) - theta_ * answer.weights->in_units(route.cost - best));
  }
  const auto likeliest = static_cast<std::size_t>(std::ranges::max_element(utilities) - utilities.begin());
  double total = 0;
  for (const double utility : utilities) total += std::exp(utility - utilities[likeliest]);

  RouteChoice choice{.best_cost = answer.weights->in_units(best)};
  choice.logsum = std::log(total) + utilities[likeliest] - theta_ * answer.weights->in_units(best);
  const auto is_selected = [&](ArcId arc) { return selected_arcs_[arc] != 0; };
  const auto uses_selected = [&](const Leg& leg) { return std::ranges::any_of(leg.arcs, is_selected); };
  Volume left = demand;
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const double probability = std::exp(utilities[i] - utilities[likeliest]) / total;
    const auto share = static_cast<Volume>(std::round(probability * static_cast<double>(demand)));
    choice.probabilities.push_back(probability);
    choice.flows.push_back(i == likeliest ? 0 : std::min(share, left));
    left -= choice.flows.back();
    choice.selected.push_back(!selects() || std::ranges::any_of(routes[i].legs, uses_selected));
    choice.mean_cost += probability * answer.weights->in_units(routes[i].cost);
  }
  // It takes what the rounding leaves, so that no demand is lost.
  choice.flows[likeliest] = left;
  return choice;
}

Answer Flows::compare(const BatchRow& row, PairResult& result, OverlapMeter& meter) const {
  Answer before = result.answer;
  if (before.status == Status::invalid) return before;
  if (request().options().edits.avoid != 0) {
    before = result.routed() ? unchanged_->route_between(result.answer)
                             : unchanged_->route_without_hints(row.points.front(), row.points.back());
  }
  // Edits open nothing, so a pair without a route has none with them either.
  if (!result.routed() || before.routes.empty()) return before;
  result.answer = request().route_between(before);
  // One route for each pair is all or nothing, and no choice.
  if (result.routed() && request().options().k > 1) share_choice_set(before, result.answer, meter);
  return before;
}

Analysis::Assessor Flows::make_assessor() const {
  const auto meter = compares() ? std::make_shared<OverlapMeter>(request().graph()) : nullptr;
  return [this, meter](const BatchRow& row, PairResult& result, RunningSums& tally) {
    const Volume demand = volume_of(result.pair.demand);
    if (compares()) {
      const Answer before = compare(row, result, *meter);
      if (before.routes.empty()) {
        tally.add(Total::unchanged_unrouted_demand, demand);
      } else {
        result.unchanged = choose(before, demand);
        tally.add(Total::unchanged_cost, load_routes(before, result.unchanged, kFlowUnchanged, tally));
      }
    }
    if (!result.routed()) return;
    result.choice = choose(result.answer, demand);
    tally.add(Total::cost, load_routes(result.answer, result.choice, kFlowNow, tally));
    tally.add(Total::selected_pairs, result.selected_flow() > 0 ? 1 : 0);
    tally.add(Total::selected_demand, result.selected_flow());
  };
}

RoadReport Flows::report(const Sums& sums) const {
  RoadReport report = empty_report(ReportKind::flows, sums);
  const Weights& weights = *report.weights;
  report.figures = {"flow", "cost"};
  if (selects()) {
    report.totals.emplace_back("selected_pairs", static_cast<double>(sums[Total::selected_pairs]));
    report.totals.emplace_back("selected_demand", trips_in(sums[Total::selected_demand]));
  }
  if (unchanged_) {
    report.figures.insert(report.figures.end(), {"unchanged_flow", "difference"});
    report.totals.emplace_back("unchanged_cost",
                               trip_costs_in(sums[Total::unchanged_cost], *unchanged_->weights()));
    report.totals.emplace_back("unchanged_unrouted_demand", trips_in(sums[Total::unchanged_unrouted_demand]));
  }

  // Without a comparison the difference is from nothing, and so is the flow.
  const auto change = [](const Sums::Entry* entry) {
    const auto [least, most] = std::minmax(entry->figures[kFlowNow], entry->figures[kFlowUnchanged]);
    return most - least;
  };
  std::vector<const Sums::Entry*> ranked;
  ranked.reserve(sums.entries.size());
  for (const Sums::Entry& entry : sums.entries) ranked.push_back(&entry);
  std::ranges::stable_sort(ranked, std::greater(), change);

  report.rows.reserve(ranked.size());
  for (const Sums::Entry* entry : ranked) {
    const auto arc = static_cast<ArcId>(entry->key);
    const Volume now = entry->figures[kFlowNow], before = entry->figures[kFlowUnchanged];
    const double cost = weights.arc(arc) < kInfinite ? weights.in_units(weights.arc(arc))
                                                     : std::numeric_limits<double>::quiet_NaN();
    const double difference = now >= before ? trips_in(now - before) : -trips_in(before - now);
    report.rows.push_back({{arc}, {trips_in(now), cost, trips_in(before), difference}});
  }
  return report;
}

}  // namespace ksp
