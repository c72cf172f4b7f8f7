#include "engine/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "places/place_words.hpp"
#include "places/waypoints.hpp"

namespace ksp {
namespace {

/// Against Options::work_limit.
constexpr std::uint64_t kStepsACell = 16;
constexpr std::size_t kPointsNamedInWarnings = 10;
constexpr std::size_t kTablePieceBytes = std::size_t{1} << 16U;

Error table_gave_up() {
  return {Status::gave_up, "the search reached its work limit before the table was full"};
}

std::vector<std::size_t> positions_from(std::size_t first, std::size_t count) {
  std::vector<std::size_t> positions(count);
  std::iota(positions.begin(), positions.end(), first);
  return positions;
}

/// A source for run_batch().
auto numbers_below(std::size_t count) {
  return [count, next = std::size_t{0}]() mutable {
    return next < count ? std::optional(next++) : std::nullopt;
  };
}

bool has_side(const Waypoint& point) { return point.side != RoadSide::either; }

}  // namespace

PointList numbered(std::vector<Waypoint> points) {
  PointList list{std::move(points)};
  list.ids.reserve(list.points.size());
  for (std::size_t i = 0; i < list.points.size(); ++i) list.ids.push_back(std::to_string(i));
  return list;
}

PointList table_points(const Zones& zones) {
  PointList list;
  std::ranges::transform(zones.all(), std::back_inserter(list.points), &Zone::point);
  std::ranges::transform(zones.all(), std::back_inserter(list.ids), &Zone::id);
  return list;
}

TableRequest table_between(PointList from, std::optional<PointList> to) {
  TableRequest request;
  request.sources = positions_from(0, from.points.size());
  request.targets = to ? positions_from(from.points.size(), to->points.size()) : request.sources;
  request.points = std::move(from.points);
  request.ids = std::move(from.ids);
  if (!to) return request;
  std::ranges::move(to->points, std::back_inserter(request.points));
  std::ranges::move(to->ids, std::back_inserter(request.ids));
  return request;
}

void check_cells_in_memory(const TableRequest& request) {
  if (request.sources.size() * request.targets.size() <= limits::kTableCells) return;
  throw UsageError(
      fmt::format("a table of {} by {} is past the limit of {} cells; ksp-table streams any size",
                  request.sources.size(), request.targets.size(), limits::kTableCells));
}

Table::Table(const Planner& planner, TableRequest request, BatchSettings settings)
    : planner_(planner), request_(std::move(request)), settings_(std::move(settings)) {
  const Options& options = planner.options();
  if (planner.has_stops()) throw UsageError("a table has no stops; leave out via");
  if (options.heading) throw UsageError("a table has no one start; leave out heading");
  if (request_.targets.size() > limits::kTableColumns) {
    throw UsageError(fmt::format("{} destinations are past the limit of {}", request_.targets.size(),
                                 limits::kTableColumns));
  }
  if (kStepsACell * request_.sources.size() * request_.targets.size() >
      options.work_limit.value_or(kInfinite))
    throw table_gave_up();

  for (Waypoint& point : request_.points) point = planner.looked_up(std::move(point));
  set_sides(request_.points, options.approaches, "approach");
  locate();
  const Interrupt& interrupt = settings_.interrupt;
  const auto customise = [&] {
    auto weights = planner.weights_for_work(kInfinite, interrupt);
    if (interrupt && interrupt()) throw table_gave_up();
    return weights;
  };
  plan_.emplace(planner.weights(), customise, options, request_, located_, request_.figures);
}

BatchSettings Table::settings_for(std::size_t jobs) const {
  BatchSettings settings = settings_;
  settings.threads = std::clamp<std::size_t>(jobs, 1, thread_count(settings_));
  return settings;
}

void Table::locate() {
  constexpr std::size_t kPointsAJob = 64;
  const std::span<const Waypoint> points(request_.points);
  located_.resize(points.size());
  const auto make_worker = [&] {
    return [&](std::size_t job, const BatchTurn& turn) {
      const std::size_t first = job * kPointsAJob;
      const auto some = points.subspan(first, std::min(kPointsAJob, points.size() - first));
      std::ranges::move(locate_each(*planner_.weights(), some, planner_.options(), turn.stopped),
                        located_.data() + first);
    };
  };
  const std::size_t jobs = (points.size() + kPointsAJob - 1) / kPointsAJob;
  if (!run_batch(numbers_below(jobs), make_worker, settings_for(jobs))) throw table_gave_up();
  for (std::size_t i = 0; i < located_.size(); ++i) {
    if (located_[i].status == Status::invalid)
      throw UsageError(fmt::format("{}: {}", point_words(i), located_[i].message));
    if (located_[i].status == Status::gave_up) throw table_gave_up();
  }
}

std::string Table::point_words(std::size_t point) const {
  const bool apart = request_.sources != request_.targets;
  const std::string_view role = !apart ? "point" : point < request_.sources.size() ? "origin" : "destination";
  return fmt::format("{} {:.80}", role, request_.ids[point]);
}

Answer Table::snapped() const {
  Answer answer{.metric = planner_.weights()->metric(), .weights = planner_.weights()};
  for (const auto* side : {&request_.sources, &request_.targets}) {
    for (const std::size_t point : *side) {
      const LocatedPoint& found = located_[point];
      answer.places.push_back(place_to_report(found));
      answer.names.push_back(request_.points[point].name);
      if (found.status == Status::ok || answer.status != Status::ok) continue;
      answer.status = found.status;
      answer.message = fmt::format("{}: {}", point_words(point), found.message);
      answer.failed_point = point;
    }
  }
  return answer;
}

std::vector<std::string> Table::warnings() const {
  std::vector<std::string> lines;
  std::size_t lost = 0, moved = 0, farthest = 0, sided_nodes = 0;
  double farthest_m = 0;
  for (std::size_t i = 0; i < located_.size(); ++i) {
    const LocatedPoint& found = located_[i];
    const Waypoint& point = request_.points[i];
    if (has_side(point) && !std::holds_alternative<LatLon>(point.where)) ++sided_nodes;
    if (point.name && !point.name->others.empty()) {
      lines.push_back(fmt::format("{} could mean several places, and was taken to be {}", point_words(i),
                                  place_words(point.name->taken)));
    }
    if (!found.message.empty() && ++lost <= kPointsNamedInWarnings) {
      const std::string_view routes = found.place ? "only nearby routes" : "no routes";
      lines.push_back(fmt::format("{} has {}: {}", point_words(i), routes, found.message));
    }
    if (!found.place) continue;
    const double snap_m = place_to_report(found).snap_m;
    if (snap_m >= kFarSnapM) ++moved;
    if (snap_m > farthest_m) farthest = i;
    farthest_m = std::max(farthest_m, snap_m);
  }
  if (lost > kPointsNamedInWarnings)
    lines.push_back(fmt::format("{} more points have no routes", lost - kPointsNamedInWarnings));
  if (moved > 0) {
    lines.push_back(
        fmt::format("{} of {} points were moved {} m or more to reach a road, at most {:.0f} m ({})", moved,
                    located_.size(), kFarSnapM, farthest_m, point_words(farthest)));
  }
  if (sided_nodes > 0)
    lines.push_back(
        fmt::format("the approach of {} points is ignored: a node is on no side of a road", sided_nodes));
  return lines;
}

bool Table::run(const RowsHandler& handle) const {
  const TablePlan& plan = plan_.value();
  const auto make_worker = [&] {
    return [&, filler = TableFiller(plan)](std::size_t block, const BatchTurn& turn) mutable {
      const auto cells = filler.fill(block, turn.stopped);
      if (!turn.stopped()) handle(plan.rows_of(block).first, cells, turn.deliver);
    };
  };
  return run_batch(numbers_below(plan.block_count()), make_worker, settings_for(plan.block_count()));
}

std::vector<TableCell> Table::cells() const {
  check_cells_in_memory(request_);
  const std::size_t columns = request_.targets.size();
  std::vector<TableCell> all(request_.sources.size() * columns);
  const auto keep = [&](std::size_t first_row, std::span<const TableCell> block, const Deliver& /*deliver*/) {
    std::ranges::copy(block, all.data() + first_row * columns);
  };
  if (!run(keep)) throw table_gave_up();
  return all;
}

bool Table::write(TableLayout layout, const Sink& sink,
                  const std::function<void(std::size_t rows)>& on_rows) const {
  std::vector<std::string> all_warnings = planner_.warnings();
  std::ranges::move(warnings(), std::back_inserter(all_warnings));
  const TableWriter writer(*planner_.weights(), layout, request_, request_.ids);
  sink(writer.head(located_, all_warnings));

  const std::size_t columns = request_.targets.size();
  const auto write_rows = [&](std::size_t row, std::span<const TableCell> block, const Deliver& deliver) {
    std::string text;
    for (; !block.empty(); block = block.subspan(columns)) {
      writer.append_row(text, row++, block.first(columns));
      if (text.size() < kTablePieceBytes && block.size() > columns) continue;
      const std::size_t bytes = text.capacity();
      auto hand_over = [&, row, piece = std::exchange(text, {})] {
        sink(piece);
        if (on_rows) on_rows(row);
      };
      deliver(std::move(hand_over), bytes);
    }
  };
  if (!run(write_rows)) return false;
  sink(writer.tail());
  return true;
}

}  // namespace ksp
