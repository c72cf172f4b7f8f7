#include "routing/table.hpp"

#include <algorithm>
#include <utility>

namespace ksp {
namespace {

/// The tries before this one leave each point where it snapped.
constexpr std::size_t kFirstMovedTry = 2;

std::optional<Place> place_in_try(const LocatedPoint& point, std::size_t attempt) {
  std::optional<Place> place = attempt >= kFirstMovedTry && point.refuge ? point.refuge : point.place;
  if (place) place->by_local_roads = attempt % 2 == 1;
  return place;
}

bool same_terminals(const End& a, const End& b) {
  return std::ranges::equal(a, b, [](const Terminal& one, const Terminal& other) {
    return one.state == other.state && one.cost == other.cost && one.arc == other.arc;
  });
}

/// Whether searches without a hierarchy, one for each start, would settle fewer states than the graph has.
/// Customising takes about as long as that. The first start stands for all.
bool searches_are_short(const Weights& weights, const std::vector<End>& starts,
                        const std::vector<End>& destinations) {
  if (starts.size() <= 1) return true;
  const std::size_t states = weights.graph().state_count();
  SearchedDistances distances(states);
  distances.start(weights, Side::from_start, seeds_of(starts.front()), nullptr);
  for (std::size_t left = states / starts.size(); left > 0; --left) distances.advance();
  const auto is_reached = [&](const Terminal& terminal) { return distances.at(terminal.state) < kInfinite; };
  return std::ranges::all_of(destinations,
                             [&](const End& end) { return std::ranges::all_of(end, is_reached); });
}

Options best_route_only(const Options& given) {
  Options options{.k = 1, .metric = given.metric, .radius_m = given.radius_m};
  options.edits = given.edits;
  options.situation = given.situation;
  options.overlaps_on_demand = true;
  options.blocked_has_no_route = true;
  return options;
}

}  // namespace

Place place_to_report(const LocatedPoint& point) {
  Place place = point.refuge.value_or(point.place.value_or(Place{}));
  place.blocked_by = point.blocked_by;
  return place;
}

TableEnds::TableEnds(const Weights& weights, std::span<const LocatedPoint> located,
                     std::span<const std::size_t> which, Side side) {
  for (const std::size_t point : which) {
    const std::size_t first = ends.size();
    for (std::size_t attempt = 0; attempt < kTries; ++attempt) {
      Spot spot;
      End end;
      if (const auto place = place_in_try(located[point], attempt)) {
        end = end_at(weights, *place, side);
        spot.node = place->node;
        if (!place->at_junction()) spot.edge = place->edge;
      }
      std::size_t position = first;
      while (position < ends.size() && !same_terminals(ends[position], end)) ++position;
      if (position == ends.size()) ends.push_back(std::move(end));
      spot.end = static_cast<std::uint32_t>(position);
      spots[attempt].push_back(spot);
    }
  }
}

TablePlan::TablePlan(std::shared_ptr<const Weights> weights, const Customise& customise,
                     const Options& options, const TablePoints& points, std::span<const LocatedPoint> located,
                     CellFigures figures)
    : weights_(std::move(weights)),
      points_(points),
      located_(located),
      figures_(figures),
      best_route_(best_route_only(options)),
      starts_(*weights_, located, points.sources, Side::from_start),
      destinations_(*weights_, located, points.targets, Side::to_destination) {
  if (!weights_->hierarchy_exact() && !searches_are_short(*weights_, starts_.ends, destinations_.ends))
    weights_ = customise();
  targets_.emplace(*weights_, Side::from_start, std::move(destinations_.ends));

  const std::size_t rows = points.sources.size();
  first_ends_.reserve(rows + 1);
  for (const TableEnds::Spot& spot : starts_.spots.front()) first_ends_.push_back(spot.end);
  first_ends_.push_back(starts_.ends.size());
  for (std::size_t row = 0; row < rows; ++row) {
    if (row == 0 || first_ends_[row + 1] - first_ends_[first_rows_.back()] > targets_->block_size())
      first_rows_.push_back(row);
  }
  first_rows_.push_back(rows);
}

TableFiller::TableFiller(const TablePlan& plan) : plan_(plan), search_(make_one_to_many(*plan.targets_)) {}

std::span<const TableCell> TableFiller::fill(std::size_t block, const Interrupt& interrupt) {
  rows_ = plan_.rows_of(block);
  const std::size_t count = (rows_.last - rows_.first) * plan_.points_.targets.size();
  cells_.assign(count, {});
  settled_by_.assign(count, TableEnds::kTries);
  is_near_.assign(count, 0);
  const std::size_t last = plan_.first_ends_[rows_.last];
  const std::size_t lanes = plan_.targets_->block_size();
  for (std::size_t first = plan_.first_ends_[rows_.first]; first < last; first += lanes) {
    search_->run(std::span(plan_.starts_.ends).subspan(first, std::min(lanes, last - first)));
    for (const std::size_t row : rows_) {
      for (std::size_t attempt = 0; attempt < TableEnds::kTries; ++attempt) {
        const std::size_t end = plan_.starts_.spots[attempt][row].end;
        if (end >= first && end < first + lanes) take_walks(row, attempt, end - first);
      }
    }
  }
  ask_router(interrupt);
  return cells_;
}

void TableFiller::take_walks(std::size_t row, std::size_t attempt, std::size_t lane) {
  const Graph& graph = plan_.weights_->graph();
  const TableEnds::Spot from = plan_.starts_.spots[attempt][row];
  const bool inside = from.edge != kNo<EdgeId>;
  if (!inside && from.node == kNo<NodeId>) return;
  const NodeId ahead = inside ? graph.head(forward_arc(from.edge)) : from.node;
  const NodeId behind = inside ? graph.tail(forward_arc(from.edge)) : from.node;

  const std::span<const TableEnds::Spot> columns = plan_.destinations_.spots[attempt];
  const std::size_t first_cell = (row - rows_.first) * columns.size();
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::size_t cell = first_cell + column;
    if (settled_by_[cell] <= attempt) continue;
    const TableEnds::Spot to = columns[column];
    // The best route may then pass no state.
    const bool near = to.node == ahead || to.node == behind || (inside && to.edge == from.edge);
    const Cost cost = search_->cost(lane, to.end);
    if (cost >= kInfinite && !near) continue;
    settled_by_[cell] = static_cast<std::uint8_t>(attempt);
    is_near_[cell] = near ? 1 : 0;
    if (near) continue;
    const Extent extent = plan_.figures_ == CellFigures::all ? search_->extent(lane, to.end) : Extent{};
    cells_[cell] = {cost, extent.duration, extent.length};
  }
}

void TableFiller::ask_router(const Interrupt& interrupt) {
  const TablePoints& points = plan_.points_;
  std::size_t cell = 0;
  for (const std::size_t row : rows_) {
    const LocatedPoint& from = plan_.located_[points.sources[row]];
    for (std::size_t column = 0; column < points.targets.size(); ++column, ++cell) {
      if (is_near_[cell] == 0 && settled_by_[cell] < kFirstMovedTry) continue;
      const LocatedPoint& to = plan_.located_[points.targets[column]];
      if (!from.place || !to.place) continue;
      if (from.place->same_spot(*to.place)) {
        cells_[cell] = {.cost = 0};
      } else if (is_near_[cell] != 0 || needs_router(from, to)) {
        if (interrupt && interrupt()) return;
        cells_[cell] = by_router(row, column, interrupt);
      }
    }
  }
}

TableCell TableFiller::by_router(std::size_t row, std::size_t column, const Interrupt& interrupt) {
  const TablePoints& points = plan_.points_;
  if (!router_) router_.emplace(plan_.weights_->graph());
  const std::array ends{points.points[points.sources[row]], points.points[points.targets[column]]};
  const Answer answer = router_->route(ends, plan_.best_route_, plan_.weights_, interrupt);
  if (answer.routes.empty()) return {};
  const Route& best = answer.routes.front();
  return {best.cost, best.duration, best.length};
}

}  // namespace ksp
