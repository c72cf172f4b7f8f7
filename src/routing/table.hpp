#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/router.hpp"
#include "routing/snapping/locate.hpp"
#include "search/one_to_many.hpp"

/// The best route's figures between many points, by the search from one to many.
namespace ksp {

struct TableCell {
  /// kInfinite when there is no route.
  Cost cost = kInfinite;
  Milliseconds duration{};
  Centimetres length{};

  bool has_route() const { return cost < kInfinite; }
};

/// The points of a table.
struct TablePoints {
  std::vector<Waypoint> points;
  /// Positions in `points`: of the rows, and of the columns.
  std::vector<std::size_t> sources, targets;
};

/// Where the point is in its routes to and from afar, and what blocks it. Empty if it is off the network.
Place place_to_report(const LocatedPoint& point);

/// Whether a cell needs its duration and length too, which takes about twice as long.
enum class CellFigures : std::uint8_t { cost, all };

/// The ends by which routes may leave some points, or reach them.
///
/// A route tries its points as they snapped, then by local roads, and then both again with the points moved
/// off their fragments. Most points have one end for all four tries.
class TableEnds {
 public:
  static constexpr std::size_t kTries = 4;
  /// A point in one try. A point without a place has an end without terminals.
  struct Spot {
    std::uint32_t end = 0;
    NodeId node = kNo<NodeId>;
    /// kNo at a junction.
    EdgeId edge = kNo<EdgeId>;
  };

  TableEnds(const Weights& weights, std::span<const LocatedPoint> located, std::span<const std::size_t> which,
            Side side);

  /// Those of each point in turn.
  std::vector<End> ends;
  /// By try, and then in the order of `which`.
  std::array<std::vector<Spot>, kTries> spots;
};

/// What the threads that fill one table share. Its rows come in blocks, each of which takes one search.
class TablePlan {
 public:
  /// Gives weights like the first, with a hierarchy if they can have one.
  using Customise = std::function<std::shared_ptr<const Weights>()>;

  /// `located` has an entry for each of the points, and both must outlive the plan. Whether it calls
  /// `customise` depends on its arguments alone, so that ties between routes always fall alike.
  TablePlan(std::shared_ptr<const Weights> weights, const Customise& customise, const Options& options,
            const TablePoints& points, std::span<const LocatedPoint> located, CellFigures figures);

  std::size_t block_count() const { return first_rows_.size() - 1; }
  IdRange<std::size_t> rows_of(std::size_t block) const {
    return {first_rows_[block], first_rows_[block + 1]};
  }

 private:
  friend class TableFiller;

  std::shared_ptr<const Weights> weights_;
  const TablePoints& points_;
  std::span<const LocatedPoint> located_;
  CellFigures figures_;
  /// For the few cells that are left to a Router.
  Options best_route_;
  TableEnds starts_, destinations_;
  /// It has taken the destinations' ends.
  std::optional<Targets> targets_;
  std::vector<std::size_t> first_rows_;
  /// For each row, and after the last: the position of its first end.
  std::vector<std::size_t> first_ends_;
};

/// For one thread. The plan must outlive it.
class TableFiller {
 public:
  explicit TableFiller(const TablePlan& plan);

  /// The block's cells, row by row, until the next call. They are not all there once `interrupt` has returned
  /// true.
  std::span<const TableCell> fill(std::size_t block, const Interrupt& interrupt);

 private:
  /// Takes the walks of one lane for those of the row's cells that no earlier try has settled.
  void take_walks(std::size_t row, std::size_t attempt, std::size_t lane);
  TableCell by_router(std::size_t row, std::size_t column, const Interrupt& interrupt);
  void ask_router(const Interrupt& interrupt);

  const TablePlan& plan_;
  std::unique_ptr<OneToMany> search_;
  std::optional<Router> router_;
  IdRange<std::size_t> rows_{};
  std::vector<TableCell> cells_;
  /// For each cell: the first try that settles it.
  std::vector<std::uint8_t> settled_by_;
  std::vector<std::uint8_t> is_near_;
};

}  // namespace ksp
