#include "analysis/earlier_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "analysis/roads.hpp"
#include "inputs/link_rows.hpp"
#include "text/numerals.hpp"
#include "text/wkt.hpp"
#include "weights/link_finder.hpp"

namespace ksp {
namespace {

enum EarlierColumn : std::uint8_t {
  kWasFlow = kLinkKeyColumns,
  kWasHours,
  kWasTime,
  kWasKilometres,
  kWasDistance,
  kWasLoad,
  kWasChange,
  kWasName,
  kWasGeometry,
  kWasOrigin,
  kWasDestination,
  kWasDemand,
  kWasBestCost,
  kWasMeanCost,
  kWasLogsum,
};

/// The first of its needs is that of a table of pairs.
const CsvLayout& earlier_layout() {
  static const CsvLayout layout = [] {
    CsvLayout made{.columns = link_key_columns({{"flow", {{"flow"}}},
                                                {"vehicle_hours", {{"vehiclehours"}}},
                                                {"vehicle_time", {{"vehicletime"}}},
                                                {"vehicle_km", {{"vehiclekm"}}},
                                                {"vehicle_distance", {{"vehicledistance"}}},
                                                {"vc", {{"vc"}}},
                                                {"change", {{"change"}}},
                                                {"name", {{"name"}}},
                                                {"geometry", {{"geometry", "wkt"}}},
                                                {"origin", {{"origin"}}},
                                                {"destination", {{"destination"}}},
                                                {"demand", {{"demand"}}},
                                                {"best_cost", {{"bestcost"}}},
                                                {"mean_cost", {{"meancost"}}},
                                                {"logsum", {{"logsum"}}}}),
                   .needs = {{kWasOrigin, kWasDestination, kWasDemand, kWasBestCost, kWasMeanCost},
                             {kKeyFromNode, kKeyToNode, kWasFlow},
                             {kKeyLink, kWasFlow}}};
    // The origin of a pair, or of a row of --routes, is no link's end.
    made.columns[kKeyFromNode].names = {{"fromnode"}};
    made.columns[kKeyToNode].names = {{"tonode"}};
    return made;
  }();
  return layout;
}

/// kNotKnown for a blank.
double earlier_figure(const CsvReader& row, std::size_t column) {
  if (says_nothing(row[column])) return kNotKnown;
  const auto figure = parse_real(row[column]);
  if (!figure) row.fail(column, "is not a number");
  return *figure;
}

double earlier_amount(const CsvReader& row, std::size_t column) {
  const double amount = earlier_figure(row, column);
  if (!(amount >= 0)) row.fail(column, "is not a number from 0 up");
  return amount;
}

Lines earlier_lines(std::string_view text) {
  Lines lines;
  for (const PlaneLine& part : parse_wkt_lines(text).value_or(std::vector<PlaneLine>{})) {
    auto& line = lines.emplace_back();
    for (const auto [lon, lat] : part) {
      if (std::abs(lon) > 180 || std::abs(lat) > 90) return {};
      line.push_back(fixed({lat, lon}));
    }
  }
  return lines;
}

/// A road that was there may have split links that are whole in this graph. Gives each such link the largest
/// flow of its pieces, and takes those out of `unmatched`.
void rejoin_pieces(const Graph& graph, std::vector<RemovedLink>& unmatched, std::map<ArcId, double>& flows) {
  std::multimap<std::pair<std::string, std::string>, std::size_t> by_start;
  for (std::size_t i = 0; i < unmatched.size(); ++i)
    by_start.emplace(std::pair(unmatched[i].key.road, unmatched[i].key.from_node), i);
  const auto piece_after = [&](const LinkKey& piece) -> std::optional<std::size_t> {
    for (auto [next, end] = by_start.equal_range({piece.road, piece.to_node}); next != end; ++next) {
      if (unmatched[next->second].key.to_node != piece.from_node) return next->second;
    }
    return std::nullopt;
  };
  const auto is_junction = [&](const std::string& node) { return graph.find_node(node).has_value(); };

  constexpr std::size_t kMostPieces = 1000;
  LinkFinder finder(graph);
  std::vector<bool> joined(unmatched.size());
  for (std::size_t first = 0; first < unmatched.size(); ++first) {
    LinkKey whole = unmatched[first].key;
    if (whole.road.empty() || !is_junction(whole.from_node)) continue;
    std::vector<std::size_t> pieces{first};
    while (!is_junction(whole.to_node) && pieces.size() < kMostPieces) {
      const auto next = piece_after(unmatched[pieces.back()].key);
      if (!next) break;
      pieces.push_back(*next);
      whole.to_node = unmatched[*next].key.to_node;
    }
    for (const ArcId arc : finder.find(whole)) {
      for (const std::size_t piece : pieces) {
        flows[arc] = std::max(flows[arc], unmatched[piece].flow);
        joined[piece] = true;
      }
    }
  }
  std::vector<RemovedLink> left;
  for (std::size_t i = 0; i < unmatched.size(); ++i) {
    if (!joined[i]) left.push_back(std::move(unmatched[i]));
  }
  unmatched = std::move(left);
}

std::string pair_key(std::string_view origin, std::string_view destination) {
  return fmt::format("{}\n{}", origin, destination);
}

}  // namespace

EarlierRun::EarlierRun(const Graph& graph, std::span<const OptionFile> files,
                       std::vector<std::string>& warnings) {
  bool has_flows = false;
  for (const OptionFile& file : files) {
    const std::string name = file.name.empty() ? "compare_with" : file.name;
    LineReader lines(memory_bytes(file.contents, name));
    CsvReader row(lines, earlier_layout());
    const bool holds_pairs = row.need_met() == 0;
    if (std::exchange(holds_pairs ? has_pairs_ : has_flows, true))
      throw UsageError(
          fmt::format("compare-with: {} is a second table of {}", name, holds_pairs ? "pairs" : "flows"));
    if (holds_pairs) {
      read_pairs(row);
    } else {
      read_flows(graph, row, name, warnings);
    }
  }
  if (!has_flows) throw UsageError("compare-with needs the earlier run's flows, as well as its pairs");
}

void EarlierRun::read_flows(const Graph& graph, CsvReader& row, const std::string& name,
                            std::vector<std::string>& warnings) {
  lists_all_ = row.has(kWasLoad);
  const std::size_t time = row.has(kWasHours) ? kWasHours : kWasTime;
  const std::size_t distance = row.has(kWasKilometres) ? kWasKilometres : kWasDistance;
  loading_.time_name = earlier_layout().columns[time].name;
  loading_.distance_name = earlier_layout().columns[distance].name;
  if (row.has(time)) loading_.time = 0;
  if (row.has(distance)) loading_.distance = 0;

  LinkFinder finder(graph);
  std::map<ArcId, double> flows;
  while (row.next()) {
    row.check_row();
    // That run was itself compared with one before it.
    if (row[kWasChange] == "removed") continue;
    LinkKey key = link_key_in(row);
    if (!key.link && !key.has_nodes()) row.fail_row("the row names no link");
    const double flow = earlier_amount(row, kWasFlow);
    if (row.has(time)) loading_.time += earlier_amount(row, time);
    if (row.has(distance)) loading_.distance += earlier_amount(row, distance);
    const std::vector<ArcId> arcs = finder.find(key);
    if (key.road.empty() && arcs.size() > 1)
      row.fail_row("several links join these nodes, and the row has no way or arc");
    for (const ArcId arc : arcs) flows[arc] += flow;
    if (arcs.empty())
      removed_.push_back(
          {std::move(key), std::string(row[kWasName]), flow, earlier_lines(row[kWasGeometry])});
  }
  rejoin_pieces(graph, removed_, flows);
  if (flows.empty() && !removed_.empty())
    throw InputError(fmt::format("{}: none of its {} links is in this graph", name, removed_.size()));
  if (!removed_.empty()) {
    warnings.push_back(
        fmt::format("{}: this graph lacks {} of its links, the first being {}; they are listed as removed",
                    name, removed_.size(), link_words(graph, removed_.front().key)));
  }
  if (!row.has(time))
    warnings.push_back(
        fmt::format("{} has no column {}, so that total is not compared", name, time_name_of(graph)));
  std::ranges::stable_sort(removed_, std::greater(), &RemovedLink::flow);
  loading_.links.reserve(flows.size());
  for (const auto& [arc, flow] : flows) loading_.links.push_back({arc, flow});
}

void EarlierRun::read_pairs(CsvReader& row) {
  loading_.cost = loading_.unrouted_demand = 0;
  while (row.next()) {
    row.check_row();
    const double demand = earlier_amount(row, kWasDemand);
    if (says_nothing(row[kWasMeanCost])) {
      loading_.unrouted_demand += demand;
      continue;
    }
    const PairCosts costs{earlier_amount(row, kWasBestCost), earlier_amount(row, kWasMeanCost),
                          earlier_figure(row, kWasLogsum)};
    loading_.cost += demand * costs.mean;
    pairs_.insert_or_assign(pair_key(row[kWasOrigin], row[kWasDestination]), costs);
  }
}

RouteChoice EarlierRun::choice_of(const Pair& pair) const {
  if (!has_pairs_) return {};
  const auto found = pairs_.find(pair_key(origin_text(pair), destination_text(pair)));
  if (found == pairs_.end()) return {};
  const auto [best, mean, logsum] = found->second;
  return {.flows = {volume_of(pair.demand)}, .best_cost = best, .mean_cost = mean, .logsum = logsum};
}

void EarlierRun::add_new_and_removed(RoadReport& report) const {
  const Graph& graph = report.graph();
  Comparison& comparison = report.comparison.value();
  comparison.with_earlier_run = true;
  comparison.removed = removed_;
  double count = 0;
  for (RoadRow& row : report.rows) {
    const ArcId arc = row.arcs.front();
    // A file of only the links with flow cannot show that another was not there. An added road shows it
    // itself.
    const bool was_added = graph.from_osm() && road_number(graph, arc) < 0;
    row.is_new = (lists_all_ || was_added) &&
                 !std::ranges::binary_search(loading_.links, arc, {}, &Loading::Link::arc);
    count += row.is_new ? 1 : 0;
  }
  report.totals.emplace_back("new_links", count);
  report.totals.emplace_back("removed_links", static_cast<double>(removed_.size()));
}

}  // namespace ksp
