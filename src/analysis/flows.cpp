#include "analysis/flows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>

#include "analysis/roads.hpp"
#include "analysis/shared_choices.hpp"
#include "describe/driven_links.hpp"

namespace ksp {
namespace {

/// Positions in Figures.
constexpr std::size_t kFlowNow = 0, kFlowUnchanged = 1, kTimeNow = 2, kDistanceNow = 3;

/// The same taste in each unit: 0.3 a minute, which at 36 km/h is 600 m.
double default_theta(const Weights& weights) {
  if (!weights.graph().has_two_metrics()) return 0.3;
  return weights.metric() == Metric::time ? 0.005 : 0.0005;
}

double checked_parameter(std::string_view name, double value, double most) {
  if (value >= 0 && value <= most) return value;
  throw UsageError(fmt::format("{} must be from 0 to {}, not {}", name, most, value));
}

UtilityTerms utility_terms(const Weights& weights, const FlowSettings& settings) {
  if (!settings.utility.empty()) {
    if (settings.theta || settings.beta != 1)
      throw UsageError(
          "utility takes the place of theta and beta; give them in it, as cost and ln_path_size");
    return settings.utility;
  }
  return {
      {"cost", -checked_parameter("theta", settings.theta.value_or(default_theta(weights)), limits::kTheta)},
      {"ln_path_size", checked_parameter("beta", settings.beta, limits::kBeta)}};
}

/// Adds the time and the distance that this flow drives: link by link, or for the unchanged run to the
/// totals.
void load_driving(const Weights& weights, const Route& route, Volume flow, std::size_t figure,
                  RunningSums& tally) {
  const bool has_durations = weights.graph().has_two_metrics();
  if (figure == kFlowUnchanged) {
    tally.add(Total::unchanged_time, flow * (has_durations ? route.duration.count() : route.cost));
    tally.add(Total::unchanged_distance, flow * route.length.count());
    return;
  }
  for (const DrivenLink& link : driven_links(weights, route)) {
    tally.add(index(link.arc), kTimeNow, flow * (has_durations ? link.duration.count() : link.cost));
    tally.add(index(link.arc), kDistanceNow, flow * link.length.count());
  }
}

/// Adds the flows of the routes that count to their arcs. Returns the demand times the cost of all routes.
Volume load_routes(const Answer& answer, const RouteChoice& choice, std::size_t figure, RunningSums& tally) {
  const Graph& graph = answer.weights->graph();
  Volume cost = 0;
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    const Route& route = answer.routes[i];
    cost += choice.flows[i] * route.cost;
    if (!choice.selected[i]) continue;
    load_driving(*answer.weights, route, choice.flows[i], figure, tally);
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

void default_routes(RouteRequest& request, bool at_equilibrium) {
  const Options& options = request.options();
  if (options.k_given || options.wants_different() || options.algorithm != Algorithm::automatic) return;
  if (at_equilibrium) {
    request.set("k", "1");
  } else {
    request.set("choice-set", "true");
  }
}

Flows::Flows(Planner planner, const FlowSettings& settings)
    : Analysis(std::move(planner)),
      utility_(request().graph(), utility_terms(*request().weights(), settings)) {
  const Graph& graph = request().graph();
  if (settings.compare && !settings.compare_with.empty())
    throw UsageError(
        "compare is with the unchanged map, and compare-with with an earlier run; give only one");
  if (!settings.select_ways.empty()) selected_arcs_ = arcs_of_roads(graph, settings.select_ways);
  if (!settings.compare_with.empty()) earlier_.emplace(graph, settings.compare_with, warnings_);
  if (!settings.compare) return;
  unchanged_ = request().without_edits().without_blocked_routes();
  homes_ = request().without_edits(request().options().edits.avoid);
}

void Flows::add_warning(std::string warning) {
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(std::move(warning));
}

RouteChoice Flows::choose(const Answer& answer, Volume demand) const {
  const std::vector<Route>& routes = answer.routes;
  const Cost best = std::ranges::min_element(routes, {}, &Route::cost)->cost;

  // Utilities are taken from the best route's cost and then from the largest, so that no weight overflows.
  const std::vector<double> utilities = utility_.of_routes(answer, best);
  const double largest = std::ranges::max(utilities);
  double total = 0;
  for (const double utility : utilities) total += std::exp(utility - largest);

  RouteChoice choice{.best_cost = answer.weights->in_units(best)};
  const double base_utility = utility_.per_cost() * choice.best_cost;
  choice.logsum = std::log(total) + largest + base_utility;
  const auto is_selected = [&](ArcId arc) { return selected_arcs_[arc] != 0; };
  const auto uses_selected = [&](const Leg& leg) { return std::ranges::any_of(leg.arcs, is_selected); };
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const double probability = std::exp(utilities[i] - largest) / total;
    choice.probabilities.push_back(probability);
    choice.utilities.push_back(utilities[i] + base_utility);
    choice.selected.push_back(!selects() || std::ranges::any_of(routes[i].legs, uses_selected));
    choice.mean_cost += probability * answer.weights->in_units(routes[i].cost);
  }
  choice.share_out(demand);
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
  const auto meter = unchanged_ ? std::make_shared<OverlapMeter>(request().graph()) : nullptr;
  return [this, meter](const BatchRow& row, PairResult& result, RunningSums& tally) {
    const Volume demand = volume_of(result.pair.demand);
    result.unchanged = earlier_choice(result.pair);
    if (unchanged_) {
      result.unchanged_answer = compare(row, result, *meter);
      const Answer& before = result.unchanged_answer;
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

Analysed Flows::load(const DemandSource& demand, const RunSettings& settings,
                     FlowDetails& /*details*/) const {
  return Analysis::run(demand, settings);
}

Analysed Flows::run(const DemandSource& demand, const RunSettings& given) const {
  const auto details = std::make_shared<FlowDetails>();
  RunSettings settings = given;
  if (unchanged_ || (earlier_ && earlier_->has_pairs())) {
    settings.on_pair = [&given, &zones = details->zones.emplace()](const PairResult& result,
                                                                   double share_read) {
      zones.add(result);
      if (given.on_pair) given.on_pair(result, share_read);
    };
  }
  Analysed done = load(demand, settings, *details);
  done.details = details;
  return done;
}

std::vector<Loading> Flows::loadings_in(const Sums& sums) const {
  constexpr double kMillisecondsInHour = 3.6e6;
  constexpr int kCentimetreDecimalsOfKm = 5;
  const Graph& graph = request().graph();
  const auto time_in = [&](Volume sum, const Planner& planner) {
    return graph.has_two_metrics() ? trips_in(sum) / kMillisecondsInHour
                                   : trip_costs_in(sum, *planner.weights());
  };
  const auto kilometres_in = [&](Volume sum) { return trips_in(sum, kCentimetreDecimalsOfKm); };

  Loading now{.time_name = time_name_of(graph), .distance_name = graph.has_lengths() ? kKilometresName : ""};
  Loading before = now;
  Volume time = 0, distance = 0;
  for (const auto& [key, figures] : sums.entries) {
    const auto arc = static_cast<ArcId>(key);
    if (figures[kFlowNow] > 0)
      now.links.push_back({arc, trips_in(figures[kFlowNow]), time_in(figures[kTimeNow], request()),
                           kilometres_in(figures[kDistanceNow])});
    if (figures[kFlowUnchanged] > 0) before.links.push_back({arc, trips_in(figures[kFlowUnchanged])});
    add_volume(time, figures[kTimeNow]);
    add_volume(distance, figures[kDistanceNow]);
  }
  now.time = time_in(time, request());
  now.distance = kilometres_in(distance);
  if (!unchanged_) return {now};
  before.time = time_in(sums[Total::unchanged_time], *unchanged_);
  before.distance = kilometres_in(sums[Total::unchanged_distance]);
  before.cost = trip_costs_in(sums[Total::unchanged_cost], *unchanged_->weights());
  before.unrouted_demand = trips_in(sums[Total::unchanged_unrouted_demand]);
  return {now, before};
}

RoadReport Flows::report_of(const Analysed& done) const {
  const Sums& sums = done.sums;
  const FlowDetails none;
  const FlowDetails& details = done.details ? *done.details : none;
  RoadReport report = empty_report(ReportKind::flows, sums);
  if (selects()) {
    report.totals.emplace_back("selected_pairs", static_cast<double>(sums[Total::selected_pairs]));
    report.totals.emplace_back("selected_demand", trips_in(sums[Total::selected_demand]));
  }

  const std::vector<Loading> summed = details.loadings.empty() ? loadings_in(sums) : std::vector<Loading>{};
  const std::vector<Loading>& loadings = details.loadings.empty() ? summed : details.loadings;
  const Loading* before = unchanged_ ? &loadings.back() : nullptr;
  add_flows(report, loadings.front(), earlier_ ? &earlier_->loading() : before);
  if (earlier_) earlier_->add_new_and_removed(report);
  if (details.zones) {
    report.comparison.value().zones = details.zones->ranked();
    report.totals.emplace_back("cut_off", details.zones->cut_off());
  } else if (unchanged_) {
    report.totals.emplace_back("cut_off", trips_in(sums[Total::unrouted_demand]) - before->unrouted_demand);
  }
  return report;
}

}  // namespace ksp
