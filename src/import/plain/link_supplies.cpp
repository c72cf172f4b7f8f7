#include "import/plain/link_supplies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "text/figure_cells.hpp"
#include "text/numerals.hpp"

namespace ksp {
namespace {

bool is_capacity_column(std::size_t column) { return column >= kLinkCapacity && column <= kLinkLaneCapacity; }

/// Leaves `figures` empty if both are.
void fill_blank_figures(std::vector<double>& figures, const std::vector<double>& others) {
  figures.resize(std::max(figures.size(), others.size()), kNoFigure);
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (std::isnan(figures[i])) figures[i] = others[i];
  }
}

/// A link that does not give its lanes has one.
std::vector<double> times_lanes(std::vector<double> capacities, const std::vector<double>& lanes) {
  for (std::size_t i = 0; i < std::min(capacities.size(), lanes.size()); ++i) {
    if (lanes[i] > 0) capacities[i] *= lanes[i];
  }
  return capacities;
}

}  // namespace

LinkSupplies::LinkSupplies(Rows& rows, const LinkContext& context, const PlainOptions& options)
    : row_(rows), context_(context), options_(options) {
  // Many tables call the two ends of a link A and B.
  for (const auto column : {kLinkSource, kLinkTarget}) {
    if (rows.has(kLinkB) && rows.has(column) && rows.name_of(kLinkB) == rows.name_of(column))
      rows.ignore(kLinkB);
  }
  for (const auto column :
       {kLinkCost, kLinkReverseCost, kLinkWeight, kLinkTime, kLinkLength, kLinkCapacity, kLinkReverseCapacity,
        kLinkLaneCapacity, kLinkLanes, kLinkReverseLanes, kLinkB, kLinkPower, kLinkToll}) {
    if (rows.has(column)) values_.try_emplace(column);
  }
}

void LinkSupplies::add_row() {
  for (auto& [column, values] : values_) {
    const bool is_capacity = is_capacity_column(column);
    // Nearly every cell is a plain number, which is far quicker to read as such.
    const auto plain = is_capacity ? std::nullopt : from_all_chars<double>(row_.value(column));
    if (plain >= 0 && std::isfinite(plain.value_or(0))) {
      values.push_back(plain.value_or(0));
      continue;
    }
    const auto [figure, fault] = read_figure(
        row_.value(column), is_capacity ? FigureKind::capacity : FigureKind::small, row_.delimiter());
    values.push_back(figure);
    const bool is_supply = column >= kLinkCapacity && column <= kLinkToll;
    if (!fault.empty() && is_supply && !first_faults_.contains(column))
      first_faults_[column] = row_.fault(column, fault);
  }
}

std::vector<double> LinkSupplies::take(std::size_t column) {
  auto entry = values_.extract(column);
  return entry.empty() ? std::vector<double>() : std::move(entry.mapped());
}

/// GMNS says so, but some programs write that of the whole link.
bool LinkSupplies::capacity_is_per_lane() {
  constexpr double kMostForALane = 2600;
  if (context_.capacity_per_lane) return *context_.capacity_per_lane;
  if (context_.source != LinkSource::gmns || options_.columns.contains("capacity")) return false;
  const std::vector<double>& capacities = values_[kLinkCapacity];
  const std::vector<double>& lanes = values_[kLinkLanes];
  std::size_t wide = 0;
  std::size_t of_all_lanes = 0;
  for (std::size_t i = 0; i < std::min(capacities.size(), lanes.size()); ++i) {
    if (lanes[i] > 1) ++wide;
    if (capacities[i] > kMostForALane && capacities[i] / lanes[i] <= kMostForALane) ++of_all_lanes;
  }
  return 10 * of_all_lanes <= wide;
}

void LinkSupplies::finish_capacities(PlainImport& result) {
  const bool per_lane = capacity_is_per_lane();
  result.survey.capacity_per_lane = per_lane;
  std::vector<double> whole = per_lane ? std::vector<double>() : take(kLinkCapacity);
  std::vector<double> of_lane = take(kLinkLaneCapacity);
  fill_blank_figures(of_lane, take(kLinkCapacity));
  const std::vector<double>& lanes = result.network.figures.of(LinkFigure::lanes) = take(kLinkLanes);
  std::vector<double>& lanes_back = result.network.reverse_figures.of(LinkFigure::lanes) =
      take(kLinkReverseLanes);
  std::vector<double>& back = result.network.reverse_figures.of(LinkFigure::capacity) =
      take(kLinkReverseCapacity);
  if (!lanes_back.empty()) {
    fill_blank_figures(lanes_back, lanes);
    fill_blank_figures(back, whole);
    fill_blank_figures(back, times_lanes(of_lane, lanes_back));
  }
  fill_blank_figures(whole, times_lanes(of_lane, lanes));
  if (!back.empty()) fill_blank_figures(back, whole);
  const bool matters = std::ranges::any_of(lanes, [](double count) { return count > 1; }) &&
                       std::ranges::any_of(whole, [](double capacity) { return capacity > 0; });
  if (matters && context_.source == LinkSource::gmns && row_.has(kLinkCapacity) &&
      !options_.columns.contains("capacity")) {
    result.notes.push_back(fmt::format("capacities were taken to be for {}; --column {}={} overrides that",
                                       per_lane ? "one lane" : "all lanes, being too large for one",
                                       per_lane ? "capacity" : "lane_capacity", row_.name_of(kLinkCapacity)));
  }
  result.network.figures.of(LinkFigure::capacity) = std::move(whole);
}

void LinkSupplies::finish(std::optional<std::size_t> cost_column, PlainImport& result) {
  auto& figures = result.network.figures;
  if (cost_column) figures.of(LinkFigure::free_time) = values_[*cost_column];
  result.network.reverse_figures.of(LinkFigure::free_time) = take(kLinkReverseCost);
  figures.of(LinkFigure::b) = take(kLinkB);
  figures.of(LinkFigure::power) = take(kLinkPower);
  figures.of(LinkFigure::toll) = take(kLinkToll);
  finish_capacities(result);

  // The survey has rounded the lengths, but knows from the whole column whether "1,234" has thousands.
  constexpr double kRounding = 1e-6;
  std::vector<double>& lengths = figures.of(LinkFigure::length) = take(kLinkLength);
  for (std::size_t i = 0; i < std::min(lengths.size(), result.survey.lengths.size()); ++i) {
    if (std::abs(lengths[i] - result.survey.lengths[i]) > kRounding) lengths[i] = result.survey.lengths[i];
  }
  for (const auto& [column, fault] : first_faults_)
    result.notes.push_back(fmt::format("{}, so it was left out, as are any others like it", fault));
}

}  // namespace ksp
