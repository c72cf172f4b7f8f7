#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "inputs/zones.hpp"
#include "output/cost_table.hpp"
#include "places/waypoints.hpp"
#include "routing/table.hpp"

namespace ksp {

namespace limits {
/// Of a table that is held in memory. One that is streamed may have any number of rows.
inline constexpr std::size_t kTableCells = 25'000'000;
inline constexpr std::size_t kTableColumns = 200'000;
}  // namespace limits

/// A point may be a name.
struct PointList {
  std::vector<Waypoint> points;
  /// What the output and the warnings call each.
  std::vector<std::string> ids;
};

/// Their ids count from 0.
PointList numbered(std::vector<Waypoint> points);
/// They snap as a route's points do, and not as centroids.
PointList table_points(const Zones& zones);

/// Its points and their ids are as in a PointList.
struct TableRequest : TablePoints {
  std::vector<std::string> ids;
  CellFigures figures = CellFigures::all;
};

/// Without `to`, the table is square.
TableRequest table_between(PointList from, std::optional<PointList> to = std::nullopt);

/// The best route's figures from each source to each target, under a planner's weights.
class Table {
 public:
  /// Takes whole rows, the first of which is `first_row`. It is called on several threads at once.
  using RowsHandler =
      std::function<void(std::size_t first_row, std::span<const TableCell> cells, const Deliver& deliver)>;

  /// Snaps the points. The planner must outlive it. Throws UsageError for a request that makes no sense, and
  /// an Error with Status::gave_up past the work limit or when interrupted.
  Table(const Planner& planner, TableRequest request, BatchSettings settings);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  const TableRequest& request() const { return request_; }
  /// For each of the request's points.
  const std::vector<LocatedPoint>& located() const { return located_; }
  /// The sources' places and then the targets', with an empty one for a point that is off the network. Its
  /// status and message are those of the first point that has no routes.
  Answer snapped() const;
  /// Of the points: those without routes, those that were moved far, and names that several places share.
  std::vector<std::string> warnings() const;

  /// Returns false when interrupted.
  bool run(const RowsHandler& handle) const;
  /// All the cells, row by row. Throws as the constructor does, and past limits::kTableCells.
  std::vector<TableCell> cells() const;
  /// Streams it. `on_rows` may be empty, and is told how many rows are written. Returns false when
  /// interrupted.
  bool write(TableLayout layout, const Sink& sink,
             const std::function<void(std::size_t rows)>& on_rows = {}) const;

 private:
  void locate();
  /// With no more threads than jobs.
  BatchSettings settings_for(std::size_t jobs) const;
  std::string point_words(std::size_t point) const;

  const Planner& planner_;
  TableRequest request_;
  BatchSettings settings_;
  std::vector<LocatedPoint> located_;
  std::optional<TablePlan> plan_;
};

/// Throws UsageError past limits::kTableCells.
void check_cells_in_memory(const TableRequest& request);

}  // namespace ksp
