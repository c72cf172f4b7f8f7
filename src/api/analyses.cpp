// Flows and vital roads, from the public types to the engine's and back.

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <span>
#include <string_view>

#include "analysis/equilibrium/equilibrium.hpp"
#include "analysis/vital.hpp"
#include "api/inside.hpp"
#include "inputs/zones.hpp"
#include "ksp/analysis.hpp"

namespace ksp::v1 {

/// A report of the engine's, which keeps its graph open.
struct detail::Analysed {
  std::shared_ptr<const Network> network;
  ksp::RoadReport report;
};

namespace {

using SharedNetwork = std::shared_ptr<const detail::Network>;

constexpr std::array<std::pair<std::string_view, double RoadFigures::*>, 14> kFigureMembers{
    {{"flow", &RoadFigures::flow},
     {"cost", &RoadFigures::cost},
     {"unchanged_flow", &RoadFigures::unchanged_flow},
     {"difference", &RoadFigures::difference},
     {"extra_cost", &RoadFigures::extra_cost},
     {"cut_off", &RoadFigures::cut_off},
     {"detour_cost", &RoadFigures::detour_cost},
     {"capacity", &RoadFigures::capacity},
     {"vc", &RoadFigures::vc},
     {"free_cost", &RoadFigures::free_cost},
     {"vehicle_hours", &RoadFigures::vehicle_hours},
     {"vehicle_km", &RoadFigures::vehicle_km},
     {"vehicle_time", &RoadFigures::vehicle_time},
     {"vehicle_distance", &RoadFigures::vehicle_distance}}};

/// `missing` stands for NaN.
void set_figures(RoadFigures& road, const std::vector<std::string_view>& names,
                 std::span<const double> figures, double missing) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const auto& [name, member] : kFigureMembers) {
      if (name == names[i]) road.*member = std::isnan(figures[i]) ? missing : figures[i];
    }
  }
}

void set_lines(RoadFigures& road, const Lines& lines) {
  for (const auto& line : lines) {
    auto& points = road.lines.emplace_back();
    points.reserve(line.size());
    for (const FixedPoint point : line) points.push_back({degrees(point).lat, degrees(point).lon});
  }
}

void add_comparison(RoadReport& report, const Comparison& comparison) {
  report.gaining_roads = comparison.gaining;
  report.losing_roads = comparison.losing;
  for (const auto& [zone, demand, extra_cost, cut_off] : comparison.zones)
    report.zones.push_back({zone, demand, extra_cost, cut_off});
  for (const RemovedLink& link : comparison.removed) {
    report.removed.push_back({.road = link.key.road,
                              .from_node = link.key.from_node,
                              .to_node = link.key.to_node,
                              .name = link.name,
                              .cost = HUGE_VAL,
                              .unchanged_flow = link.flow,
                              .difference = -link.flow});
    set_lines(report.removed.back(), link.lines);
  }
}

RoadFigures road_figures(const ksp::RoadReport& report, const RoadRow& row) {
  const ksp::Graph& graph = report.graph();
  const ArcId first = row.arcs.front();
  RoadFigures road{.road = road_label(graph, first), .name = std::string(name_of(graph, row))};
  if (report.rows_have_ways()) {
    road.ways = ways_of(graph, row);
  } else {
    road.from_node = graph.node_label(graph.tail(first));
    road.to_node = graph.node_label(graph.head(first));
  }
  set_figures(road, report.figures, row.figures, HUGE_VAL);
  set_figures(road, report.later_figures, row.later_figures, 0);
  if (report.kind == ReportKind::flows) road.link = static_cast<std::int64_t>(index(first));
  road.is_new = row.is_new;
  for (const ArcId arc : detour_roads(graph, row)) road.detour.push_back(road_label(graph, arc));
  set_lines(road, lines_of(graph, row));
  return road;
}

RoadReport public_report(const SharedNetwork& network, ksp::RoadReport inner,
                         std::vector<std::string> warnings) {
  inner.warnings = warnings;
  RoadReport report{.warnings = std::move(warnings)};
  report.roads.reserve(inner.rows.size());
  for (const RoadRow& row : inner.rows) report.roads.push_back(road_figures(inner, row));
  for (const auto& [name, total] : inner.totals) report.totals.emplace(name, total);
  if (inner.comparison) add_comparison(report, *inner.comparison);
  report.inside = std::make_shared<detail::Analysed>(detail::Analysed{network, std::move(inner)});
  return report;
}

std::vector<std::string> joined_warnings(std::vector<std::string> first,
                                         const std::vector<std::string>& then) {
  first.insert(first.end(), then.begin(), then.end());
  return first;
}

DemandSource listed_demand(const std::vector<OdDemand>& pairs, PairsLeftOut& left_out) {
  return [&pairs, &left_out, taken = std::size_t{0}]() mutable -> std::optional<DemandEntry> {
    while (taken < pairs.size()) {
      const OdDemand& given = pairs[taken++];
      if (!std::isfinite(given.demand) || given.demand < 0)
        throw ksp::UsageError(
            fmt::format("pair {}: the demand must be 0 or more, not {}", taken, given.demand));
      Pair pair{.id = std::to_string(taken),
                .from = detail::waypoint_of(given.from),
                .to = detail::waypoint_of(given.to),
                .line = taken,
                .demand = given.demand};
      if (pair.demand == 0) {
        ++left_out.without_demand;
      } else if (pair.from.where == pair.to.where) {
        ++left_out.within_zone;
        left_out.demand_within_zone += pair.demand;
      } else {
        return DemandEntry{std::move(pair), static_cast<double>(taken) / static_cast<double>(pairs.size())};
      }
    }
    return std::nullopt;
  };
}

RoadReport run_on_demand(const SharedNetwork& network, const Analysis& analysis, const Demand& demand,
                         const Options& options, const PairObserver& observer,
                         std::vector<std::string> warnings,
                         const std::function<void(std::size_t, double)>& on_iteration = {}) {
  RunSettings settings{.threads = options.threads, .interrupt = options.interrupt};
  settings.reads_routes = observer != nullptr;
  if (on_iteration)
    settings.on_iteration = [&](const Iteration& iteration) {
      on_iteration(iteration.number, iteration.gap);
    };
  if (observer) {
    settings.on_pair = [&](const PairResult& result, double /*share_read*/) {
      const OutputSettings output = analysis.request().output(Format::json, result.answer);
      const auto unchanged = [&](double figure) {
        return result.unchanged.flows.empty() ? std::nullopt : std::optional(figure);
      };
      observer({result.pair.id, origin_text(result.pair), destination_text(result.pair), result.pair.demand,
                detail::Access::answer({network, result.answer, output}), result.choice.probabilities,
                result.choice.mean_cost, result.choice.logsum, unchanged(result.unchanged.best_cost),
                unchanged(result.unchanged.mean_cost), unchanged(result.unchanged.logsum)});
    };
  }

  ksp::Analysed done;
  if (const auto* file = std::get_if<DemandFile>(&demand)) {
    PairReader reader(file->path, {.zones = zones_of(network->engine.graph(), file->zones),
                                   .columns = {file->columns.begin(), file->columns.end()}});
    done = analysis.run(reader, settings);
  } else {
    PairsLeftOut left_out;
    done = analysis.run(listed_demand(std::get<1>(demand), left_out), settings);
    count_left_out(left_out, done.sums);
  }
  RoadReport report = public_report(network, done.finished ? analysis.report_of(done) : analysis.report({}),
                                    joined_warnings(std::move(warnings), done.warnings));
  if (!done.finished) report.status = Status::gave_up;
  return report;
}

FlowSettings flow_settings_of(const FlowOptions& options) {
  FlowSettings settings{options.theta, options.beta, options.select_ways, options.compare};
  settings.utility.assign(options.utility.begin(), options.utility.end());
  for (const auto& file : options.compare_with) settings.compare_with.push_back(read_option_file(file));
  if (const auto& given = options.equilibrium) {
    settings.equilibrium = EquilibriumSettings{
        given->gap,
        given->max_iterations,
        given->toll_weight,
        given->distance_weight,
        given->capacities ? std::optional(read_option_file(*given->capacities)) : std::nullopt,
        given->capacity_factor};
  }
  return settings;
}

Vital vital_of(const SharedNetwork& network, const VitalOptions& options) {
  Together together;
  for (const std::string& kind : options.together) together.add(kind);
  RouteRequest request = detail::request_of(options.routes);
  request.set("k", "1");
  return {network->engine.planner(request), together};
}

}  // namespace

std::string RoadReport::format(const std::string& name) const {
  if (!inside) throw UsageError("this report is of no analysis");
  return detail::with_public_errors([&] {
    std::string text;
    write_report(inside->report, parse_format(name), [&](std::string_view piece) { text += piece; });
    return text;
  });
}

RoadReport flows(const Graph& graph, const Demand& demand, const FlowOptions& options) {
  return detail::with_public_errors([&] {
    const SharedNetwork network = detail::Access::network(graph);
    RouteRequest request = detail::request_of(options.routes);
    if (options.equilibrium && !options.equilibrium->stochastic) {
      request.set("choice-set", "false");
      request.set("k", "1");
    }
    const auto analysis = make_flows(network->engine.planner(request), flow_settings_of(options));
    return run_on_demand(network, *analysis, demand, options.routes, options.on_pair,
                         joined_warnings(analysis->request().warnings(), analysis->warnings()),
                         options.equilibrium ? options.equilibrium->on_iteration : nullptr);
  });
}

RoadReport vital(const Graph& graph, const Demand& demand, const VitalOptions& options) {
  return detail::with_public_errors([&] {
    const SharedNetwork network = detail::Access::network(graph);
    const Vital analysis = vital_of(network, options);
    return run_on_demand(network, analysis, demand, options.routes, options.on_pair,
                         joined_warnings(analysis.request().warnings(), analysis.warnings()));
  });
}

RoadReport detours(const Graph& graph, const Point& from, const Point& to, const VitalOptions& options) {
  return detail::with_public_errors([&] {
    const SharedNetwork network = detail::Access::network(graph);
    const Vital analysis = vital_of(network, options);
    ksp::RoadReport found = analysis.detours(detail::waypoint_of(from), detail::waypoint_of(to));
    if (found.trip.status == ksp::Status::invalid) throw ksp::UsageError(found.trip.message);
    Outcome outcome = detail::outcome_of(found.graph(), found.trip, analysis.request().warnings(found.trip));
    if (!outcome.message.empty()) outcome.warnings.push_back(outcome.message);
    RoadReport report =
        public_report(network, std::move(found), joined_warnings(outcome.warnings, analysis.warnings()));
    report.status = outcome.status;
    return report;
  });
}

}  // namespace ksp::v1
