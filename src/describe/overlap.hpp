#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "base/buckets.hpp"
#include "base/id_vector.hpp"
#include "base/zeroed_array.hpp"
#include "describe/answer.hpp"

namespace ksp {

/// Measures how routes share road with those before them: by length and in either direction, or in a graph
/// without shapes by the cost of shared arcs.
///
/// Comparing every pair would take K² passes over a route. Instead a route is kept as a few stretches of the
/// first route, the trunk, and a few pieces off it. Each piece keeps the set of routes that use it, and a
/// branch-and-bound over those sets leaves few earlier routes whose stretches need comparing.
class OverlapMeter {
 public:
  explicit OverlapMeter(const Graph& graph) : after_position_(graph.arc_count()) {}

  /// Forgets all routes.
  void start(const Weights& weights);
  /// The largest share of the route that lies on any one route added so far.
  double measure(const Route& route);
  /// Adds the route that was measured last.
  void add();
  /// The path-size factor of each added route, among all those added.
  std::vector<double> path_sizes();
  /// Starts again, and gives each route its overlap with those before it and its path size.
  void measure_all(const Weights& weights, std::span<Route> routes);
  /// The work done since the last call, in steps of about the time that a search takes to settle a state.
  std::uint64_t take_steps() { return std::exchange(operations_, 0) / kOperationsPerStep; }

 private:
  static constexpr std::uint64_t kOperationsPerStep = 32;
  enum class PieceId : std::uint32_t {};
  /// A place in `arcs_`.
  using Position = std::uint32_t;
  struct Stretch {
    Position begin, end;
  };
  /// Routes 64 × `block` to 64 × `block` + 63. A set is a sorted list of these, none empty.
  struct Word {
    std::uint64_t block, bits;
  };
  /// Consecutive arcs off the trunk that every route so far takes together or not at all.
  struct Piece {
    Stretch stretch{};
    std::uint32_t users = 0;
    /// Equal for pieces with the same users.
    std::uint64_t signature = 0;
    std::vector<Word> set;
    /// The first `tabled_users` of the set again, as bits by block. Made when it is needed.
    std::vector<std::uint64_t> table;
    std::uint32_t tabled_users = 0;
  };
  /// Pieces of one route that have the same users.
  struct Group {
    std::uint32_t users;
    PieceId piece;
    std::uint64_t signature;
    Cost weight;
  };
  struct Subproblem {
    std::size_t group, begin, end;
    Cost missed;
  };

  Cost weight_of(Stretch stretch) const {
    return by_count_ ? stretch.end - stretch.begin
                     : weight_before_[stretch.end] - weight_before_[stretch.begin];
  }
  /// kNo stands for a part of an arc.
  void log(ArcId arc, Cost weight);
  bool is_logged(ArcId arc) const;
  void list_stretch(Stretch stretch);
  void list_whole_arcs(std::span<const ArcId> arcs);
  void list_part(const Leg& leg, std::size_t i);
  /// Fills `stretches_`.
  void list_stretches(const Route& route);

  PieceId new_piece();
  /// Makes a piece begin at the position, which is off the trunk.
  void cut_at(Position at);
  /// Fills `on_trunk_` and `uses_` from `stretches_`.
  void list_pieces();

  std::size_t block_count() const { return routes_ / 64 + 1; }
  void update_table(Piece& piece) const;
  /// Replaces the set at the end of `words_` by its routes that lack the piece, if those are kept, and then
  /// those that have it. Returns where the latter begin.
  std::size_t divide(std::size_t begin, Piece& piece, bool keep_lacking);
  /// The weight of `on_trunk_` that an added route lacks, or anything from `enough` up if it is as much.
  Cost missed_on_trunk(std::size_t route, Cost enough) const;
  void merge_groups();
  /// The least weight of `groups_` and `on_trunk_` that any one route lacks.
  Cost least_missed();

  const Weights* weights_ = nullptr;
  std::uint32_t routes_ = 0;
  std::uint64_t operations_ = 0;

  /// Each arc of any route once. The trunk's come first, up to `trunk_end_`.
  std::vector<ArcId> arcs_;
  Position trunk_end_ = 0;
  std::vector<Cost> weight_before_;
  /// One more than the arc's position.
  ZeroedArray<ArcId, Position> after_position_;
  /// By edge, offset along it and length.
  std::map<std::tuple<EdgeId, Centimetres, Centimetres>, Position> part_positions_;

  /// Those past `piece_count_` keep their memory for the next query.
  IdVector<PieceId, Piece> pieces_;
  std::uint32_t piece_count_ = 0;
  /// By position; the trunk's have none.
  std::vector<PieceId> piece_at_;

  // By added route.
  Buckets<Stretch> driven_;
  /// In order, and apart from each other.
  Buckets<Stretch> covered_on_trunk_;
  std::vector<Cost> weights_on_trunk_;

  // Of the route that was measured last.
  std::vector<Stretch> stretches_, on_trunk_;
  Cost weight_on_trunk_ = 0;
  std::vector<PieceId> uses_;
  /// It has no length at all, and is measured by its number of arcs.
  bool by_count_ = false;
  /// It takes some of the trunk twice, as a route with stops may.
  bool repeats_trunk_ = false;
  std::vector<Group> groups_;
  std::vector<Word> words_, lacking_;
  std::vector<Subproblem> open_;
};

}  // namespace ksp
