#include "analysis/flow_report.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "analysis/roads.hpp"

namespace ksp {
namespace {

/// Two equilibria differ a little on every link. So small a change is no news.
constexpr double kLeastShareOfLargestChange = 1e-4;

RoadRow flow_row(const RoadReport& report, const Loading& now, const Loading::Link& link,
                 double unchanged_flow) {
  const Weights& weights = *report.weights;
  const Cost free_cost = weights.arc(link.arc);
  const double open_cost = now.equilibrium ? link.cost : weights.in_units(free_cost);
  RoadRow row{.arcs = {link.arc},
              .figures = {link.flow, free_cost < kInfinite ? open_cost : kNotKnown, unchanged_flow,
                          link.flow - unchanged_flow}};
  if (now.equilibrium) {
    row.later_figures = {link.capacity, link.volume_to_capacity, link.free_cost, link.time, link.distance};
  } else {
    row.later_figures = {link.time, link.distance};
  }
  return row;
}

/// A row for each link of either run. Without a comparison the difference is from nothing, and so is the
/// flow.
void add_flow_rows(RoadReport& report, const Loading& now, std::span<const Loading::Link> unchanged) {
  std::vector<RoadRow> rows;
  rows.reserve(now.links.size());
  auto before = unchanged.begin();
  const auto add_those_before = [&](ArcId end) {
    for (; before != unchanged.end() && before->arc < end; ++before)
      rows.push_back(flow_row(report, now, {.arc = before->arc}, before->flow));
  };
  for (const Loading::Link& link : now.links) {
    add_those_before(link.arc);
    const bool in_both = before != unchanged.end() && before->arc == link.arc;
    rows.push_back(flow_row(report, now, link, in_both ? before->flow : 0));
    if (in_both) ++before;
  }
  add_those_before(kNo<ArcId>);

  // Of equal changes, those of links that carry nothing come last.
  std::vector<std::tuple<double, bool, std::size_t>> ranking;
  ranking.reserve(rows.size());
  for (const RoadRow& row : rows)
    ranking.emplace_back(-std::abs(row.figures[kDifference]), row.carries_nothing(), ranking.size());
  std::ranges::sort(ranking);
  report.rows.reserve(rows.size());
  for (const auto& entry : ranking) report.rows.push_back(std::move(rows[std::get<2>(entry)]));
}

/// The first row of each street whose flow changes with this sign.
std::vector<std::size_t> streets_that_change(const RoadReport& report, double sign) {
  const Graph& graph = report.graph();
  std::vector<std::size_t> firsts;
  std::set<std::pair<std::string_view, std::int64_t>> seen;
  const double largest = report.rows.empty() ? 0 : std::abs(report.rows.front().figures[kDifference]);
  const double least = report.total("gap") ? kLeastShareOfLargestChange * largest : 0;
  for (std::size_t i = 0; i < report.rows.size(); ++i) {
    if (sign * report.rows[i].figures[kDifference] <= least) continue;
    const ArcId arc = report.rows[i].arcs.front();
    const std::string_view street = street_of(graph, arc);
    if (seen.emplace(street, street.empty() ? road_number(graph, arc) : 0).second) firsts.push_back(i);
  }
  return firsts;
}

void add_known_total(RoadReport& report, std::string name, double total) {
  if (!std::isnan(total)) report.totals.emplace_back(std::move(name), total);
}

/// With `prefix` before each name.
void add_loading_totals(RoadReport& report, const Loading& loading, const std::string& prefix) {
  add_known_total(report, prefix + std::string(loading.time_name), loading.time);
  if (!loading.distance_name.empty())
    add_known_total(report, prefix + std::string(loading.distance_name), loading.distance);
  if (!loading.equilibrium) return;
  add_known_total(report, prefix + "gap", loading.equilibrium->gap);
  add_known_total(report, prefix + "iterations", loading.equilibrium->iterations);
  add_known_total(report, prefix + "objective", loading.equilibrium->objective);
  add_known_total(report, prefix + "converged", loading.equilibrium->converged ? 1 : 0);
}

}  // namespace

std::string_view time_name_of(const Graph& graph) {
  return graph.has_two_metrics() ? "vehicle_hours" : "vehicle_time";
}

void ZoneChanges::add(const PairResult& result) {
  if (result.unchanged.flows.empty()) return;
  const double demand = result.pair.demand;
  if (!result.routed()) cut_off_ += demand;
  too_many_ = too_many_ || zones_.size() > limits::kComparedOrigins;
  if (too_many_) return;
  ZoneChange& zone = zones_[origin_text(result.pair)];
  zone.demand += demand;
  if (result.routed()) {
    zone.extra_cost += demand * (result.choice.mean_cost - result.unchanged.mean_cost);
  } else {
    zone.cut_off += demand;
  }
}

std::vector<ZoneChange> ZoneChanges::ranked() const {
  std::vector<ZoneChange> zones;
  if (too_many_) return zones;
  zones.reserve(zones_.size());
  for (const auto& [name, change] : zones_) {
    zones.push_back(change);
    zones.back().zone = name;
  }
  std::ranges::sort(zones, {}, [](const ZoneChange& zone) {
    return std::tuple(-zone.cut_off, -zone.extra_cost, std::string_view(zone.zone));
  });
  return zones;
}

void add_flows(RoadReport& report, const Loading& now, const Loading* unchanged) {
  report.figures = {"flow", "cost"};
  if (now.equilibrium) report.later_figures = {"capacity", "vc", "free_cost"};
  report.later_figures.push_back(now.time_name);
  if (!now.distance_name.empty()) report.later_figures.push_back(now.distance_name);
  report.all_digits = now.equilibrium.has_value();
  for (auto& [name, total] : report.totals) {
    if (now.equilibrium && name == "cost") total = now.cost;
  }
  if (unchanged == nullptr) {
    add_loading_totals(report, now, "");
    add_flow_rows(report, now, {});
    return;
  }

  report.figures.insert(report.figures.end(), {"unchanged_flow", "difference"});
  add_known_total(report, "unchanged_cost", unchanged->cost);
  add_known_total(report, "unchanged_unrouted_demand", unchanged->unrouted_demand);
  add_loading_totals(report, now, "");
  add_loading_totals(report, *unchanged, "unchanged_");
  if (now.time_name == unchanged->time_name)
    add_known_total(report, std::string(now.time_name) + "_difference", now.time - unchanged->time);
  if (!now.distance_name.empty() && now.distance_name == unchanged->distance_name)
    add_known_total(report, std::string(now.distance_name) + "_difference",
                    now.distance - unchanged->distance);
  add_flow_rows(report, now, unchanged->links);
  report.comparison =
      Comparison{.gaining = streets_that_change(report, 1), .losing = streets_that_change(report, -1)};
}

}  // namespace ksp
