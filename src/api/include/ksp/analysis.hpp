#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ksp/v1.hpp"

namespace ksp::v1::detail {
struct Analysed;
}  // namespace ksp::v1::detail

#pragma GCC visibility push(default)

/// Flows and vital roads, as ksp-flows and ksp-vital give them; docs/flows.md defines the figures.
namespace ksp::v1 {

struct OdDemand {
  Point from, to;
  double demand = 1;
};

/// A file as the programs read it, with their --zones and their --column by role.
struct DemandFile {
  std::filesystem::path path;
  std::optional<std::filesystem::path> zones = {};
  std::map<std::string, std::string> columns = {};
};

using Demand = std::variant<DemandFile, std::vector<OdDemand>>;

/// What became of one pair.
struct PairFlows {
  /// The id, or else the pair's number from 1; and its ends as text.
  std::string id, origin, destination;
  double demand = 0;
  /// With its routes, or why there are none.
  Answer answer;
  /// For flows: each route's probability, and the pair's mean cost and logsum. A user equilibrium's logsum is
  /// NaN.
  std::vector<double> probabilities;
  double mean_cost = 0, logsum = 0;
  /// In a comparison, for a pair that has a route without the changes.
  std::optional<double> unchanged_best_cost = std::nullopt, unchanged_mean_cost = std::nullopt,
                        unchanged_logsum = std::nullopt;
};

/// Called for each pair in order, on one thread at a time.
using PairObserver = std::function<void(const PairFlows& pair)>;

/// 20 routes that drivers might take.
inline Options choice_set_options() {
  Options options;
  options.k = 20;
  return options.set("choice-set");
}

/// Costs that rise with flow, as under ksp-flows --equilibrium.
struct EquilibriumOptions {
  double gap = 1e-5;
  std::size_t max_iterations = 500;
  /// Whether trips choose by logit among FlowOptions::routes. Otherwise each takes a cheapest route.
  bool stochastic = false;
  double toll_weight = 0, distance_weight = 0;
  std::optional<std::filesystem::path> capacities = {};
  double capacity_factor = 1;
  /// Told of each iteration, on the calling thread. In a comparison those of the unchanged map come second.
  std::function<void(std::size_t iteration, double gap)> on_iteration = {};
};

struct FlowOptions {
  /// With `threads` and `interrupt`.
  Options routes = choice_set_options();
  /// For each unit of cost. By default 0.005 a second, 0.0005 a metre, or 0.3 in a plain graph.
  std::optional<double> theta;
  double beta = 1;
  /// If there are any, only the trips that use one of these ways or arcs count.
  std::vector<std::string> select_ways;
  /// Whether to report the difference that the changes in `routes` make.
  bool compare = false;
  PairObserver on_pair;
  /// In place of theta and beta: a coefficient for each figure of a route, such as "minutes".
  std::map<std::string, double> utility = {};
  /// The CSV files of an earlier run to compare with: its flows, and perhaps its pairs.
  std::vector<std::filesystem::path> compare_with = {};
  std::optional<EquilibriumOptions> equilibrium = {};
};

struct VitalOptions {
  /// With `threads` and `interrupt`. Only the best route counts, whatever `k` is.
  Options routes;
  /// Any of "bridge", "tunnel" and "street".
  std::vector<std::string> together;
  PairObserver on_pair;
};

/// One row of a report. The figures that the report lacks are 0; the cost of what is closed is infinite.
struct RoadFigures {
  /// The id of the OSM way or of the arc; of several ways that close together, the first.
  std::string road;
  /// For vital roads in an OSM graph, all the ways; otherwise the two nodes.
  std::vector<std::int64_t> ways;
  std::string from_node, to_node;
  std::string name;
  double flow = 0, cost = 0, unchanged_flow = 0, difference = 0;
  double extra_cost = 0, cut_off = 0, detour_cost = 0;
  /// For a single trip, the ways or arcs of the best route without this road.
  std::vector<std::string> detour;
  /// Empty without coordinates.
  std::vector<std::vector<LatLon>> lines;
  /// For flows. The link's id holds for one import.
  std::int64_t link = 0;
  /// At equilibrium. The first two are 0 for a link without a capacity.
  double capacity = 0, vc = 0, free_cost = 0;
  /// In a graph that does not know its units, the last two take the place of the first.
  double vehicle_hours = 0, vehicle_km = 0, vehicle_time = 0, vehicle_distance = 0;
  /// Whether the graph of the earlier run lacked it.
  bool is_new = false;
};

/// What a comparison finds of the trips from one origin.
struct ZoneFigures {
  std::string zone;
  double demand = 0, extra_cost = 0, cut_off = 0;
};

struct RoadReport {
  /// The most important first; for a single trip, in the order driven.
  std::vector<RoadFigures> roads;
  /// By name: pairs, demand, unrouted_pairs, unrouted_demand, cost and so on.
  std::map<std::string, double> totals;
  std::vector<std::string> warnings;
  /// `gave_up` when interrupted; for a single trip, also why it has no route. There are then no roads.
  Status status = Status::ok;
  /// For format().
  std::shared_ptr<const detail::Analysed> inside;
  /// In a comparison, positions in `roads`: for each street the link that gains most, and the one that loses
  /// most.
  std::vector<std::size_t> gaining_roads = {}, losing_roads = {};
  /// Those that lose most come first.
  std::vector<ZoneFigures> zones = {};
  /// The links of the earlier run that this graph lacks.
  std::vector<RoadFigures> removed = {};

  /// What the programs print with this --format. Throws UsageError.
  std::string format(const std::string& name = "csv") const;
};

/// These three throw Error.
RoadReport flows(const Graph& graph, const Demand& demand, const FlowOptions& options = {});
RoadReport vital(const Graph& graph, const Demand& demand, const VitalOptions& options = {});
/// The detour round each road of one trip's best route.
RoadReport detours(const Graph& graph, const Point& from, const Point& to, const VitalOptions& options = {});

}  // namespace ksp::v1

#pragma GCC visibility pop
