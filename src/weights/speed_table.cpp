#include "weights/speed_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "weights/link_finder.hpp"

namespace ksp {
namespace {

/// The rows by their two nodes, in either order. Most of a map's segments have no row, and the table is built
/// to say so at the first look, in a filter of bits that is small enough to stay in the cache. Behind that is
/// a hash table with open addressing, at most half full.
class SpeedTable {
 public:
  explicit SpeedTable(std::span<const SegmentSpeed> rows)
      : rows_(rows),
        bits_(std::bit_width(rows.size()) + 1),
        filter_(std::size_t{1} << (bits_ + kFinerFilterBits)),
        places_(std::size_t{1} << bits_),
        copies_(rows.size()) {
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      std::uint32_t& place = place_of(rows[row].from, rows[row].to);
      copies_[row] = 1 + (place == kEmpty ? 0 : std::exchange(copies_[place - 1], 0));
      place = row + 1;
      filter_[filter_place(rows[row].from, rows[row].to)] = true;
    }
  }

  /// False only if there is no row for either direction.
  bool may_have(std::int64_t a, std::int64_t b) const { return filter_[filter_place(a, b)]; }

  /// The last row for the segment, if there is one. Its rows then count as matched.
  const SegmentSpeed* take(std::int64_t from, std::int64_t to) {
    const std::uint32_t place = place_of(from, to);
    if (place == kEmpty) return nullptr;
    copies_[place - 1] = 0;
    return &rows_[place - 1];
  }

  std::size_t unmatched() const { return std::accumulate(copies_.begin(), copies_.end(), std::size_t{0}); }

 private:
  static constexpr std::uint32_t kEmpty = 0;
  static constexpr std::size_t kFinerFilterBits = 3;

  std::size_t filter_place(std::int64_t from, std::int64_t to) const {
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    const auto low = static_cast<std::uint64_t>(std::min(from, to));
    const auto high = static_cast<std::uint64_t>(std::max(from, to));
    return ((std::rotl(low * kGolden, 32) ^ high) * kGolden) >> (64 - bits_ - kFinerFilterBits);
  }

  std::uint32_t& place_of(std::int64_t from, std::int64_t to) {
    std::size_t at = filter_place(from, to) >> kFinerFilterBits;
    while (places_[at] != kEmpty &&
           (rows_[places_[at] - 1].from != from || rows_[places_[at] - 1].to != to)) {
      at = (at + 1) & (places_.size() - 1);
    }
    return places_[at];
  }

  std::span<const SegmentSpeed> rows_;
  std::size_t bits_;
  std::vector<bool> filter_;
  /// One more than a row's position.
  std::vector<std::uint32_t> places_;
  /// For the last row of each segment that is not matched yet: how many rows it has.
  std::vector<std::uint32_t> copies_;
};

MatchedSpeeds match_segments(const Graph& graph, std::span<const SegmentSpeed> rows, Pulse& pulse) {
  for (const SegmentSpeed& row : rows) {
    if (std::isfinite(row.kmh) && row.kmh >= 0) continue;
    throw UsageError(fmt::format("the speed from node {} to node {} must be 0 or more, not {}", row.from,
                                 row.to, row.kmh));
  }
  SpeedTable table(rows);
  MatchedSpeeds matched;
  matched.speeds.reserve(rows.size());
  for (const auto edge : ids<EdgeId>(graph.edge_count())) {
    pulse.beat();
    const auto look_up = [&](ArcId arc, std::size_t segment, std::int64_t from, std::int64_t to) {
      if (!graph.may_be_open(arc)) return;
      const SegmentSpeed* row = table.take(from, to);
      if (row != nullptr) matched.speeds.push_back({arc, static_cast<std::uint32_t>(segment), row->kmh});
    };
    const ArcId arc = forward_arc(edge);
    // Only the ids are read: Graph::shape_node() would fetch the coordinates too.
    const auto inner = range_of(graph.shapes.first_inner, edge);
    const std::size_t segments = inner.last - inner.first + 1;
    std::int64_t from = graph.labels.node_id[graph.tail(arc)];
    for (std::size_t i = 0; i < segments; ++i) {
      const std::int64_t to =
          i + 1 < segments ? graph.shapes.inner_id[inner.first + i] : graph.labels.node_id[graph.head(arc)];
      if (table.may_have(from, to)) {
        look_up(arc, i, from, to);
        look_up(opposite(arc), segments - 1 - i, to, from);
      }
      from = to;
    }
  }
  matched.unmatched_rows = table.unmatched();
  return matched;
}

}  // namespace

MatchedSpeeds match_speeds(const Graph& graph, std::span<const SegmentSpeed> rows,
                           std::span<const LinkSpeed> link_rows, Pulse& pulse) {
  if (link_rows.empty()) return match_segments(graph, rows, pulse);
  LinkFinder finder(graph);
  std::vector<SegmentSpeed> all;
  std::size_t copied = 0;
  std::size_t unmatched = 0;
  for (const auto& [link, kmh, rows_before] : link_rows) {
    for (; copied < std::min(rows_before, rows.size()); ++copied) all.push_back(rows[copied]);
    const std::vector<ArcId> arcs = finder.find(link);
    for (const ArcId arc : arcs) {
      pulse.beat();
      for (std::size_t i = 1; i < graph.shape_size(arc); ++i)
        all.push_back({graph.shape_node(arc, i - 1).id, graph.shape_node(arc, i).id, kmh});
    }
    // A table of segments may say which way each is on.
    const auto from = parse_id(link.from_node);
    const auto to = parse_id(link.to_node);
    if (arcs.empty() && from && to) {
      all.push_back({*from, *to, kmh});
    } else if (arcs.empty()) {
      ++unmatched;
    }
  }
  std::ranges::copy(rows.subspan(copied), std::back_inserter(all));
  MatchedSpeeds matched = match_segments(graph, all, pulse);
  matched.unmatched_rows += unmatched;
  return matched;
}

}  // namespace ksp
