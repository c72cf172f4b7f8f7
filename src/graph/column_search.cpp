#include "graph/column_search.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ksp {
namespace {

constexpr std::size_t kSearchedAtOnce = PackedIntegers::kMarkedValues;

/// The first group of the values from `first` up to `end`, and the one after their last.
std::pair<std::size_t, std::size_t> groups_between(const PackedIntegers& column, std::size_t first,
                                                   std::size_t end) {
  if (column.grouping == Grouping::blocks)
    return {first / PackedIntegers::kBlockValues, (end - 1) / PackedIntegers::kBlockValues + 1};
  const char* record = column.marks + first / PackedIntegers::kMarkedValues * PackedIntegers::kMarksBytes;
  const std::uint64_t marks = bits_at(record, 0) & PackedIntegers::mask_of(end - first);
  std::uint32_t earlier = 0;
  std::memcpy(&earlier, record + sizeof marks, sizeof earlier);
  return {earlier + (marks & 1U) - 1, earlier + count_ones(marks)};
}

}  // namespace

std::vector<std::size_t> positions_of(const PackedIntegers& column, std::span<const std::int64_t> wanted) {
  std::vector<std::size_t> found;
  if (wanted.empty() || column.count == 0) return found;
  // Differences are unsigned, so that one comparison tells whether a value lies in a range.
  const auto lowest = static_cast<std::uint64_t>(wanted.front());
  const std::uint64_t spread = static_cast<std::uint64_t>(wanted.back()) - lowest;
  const auto may_hold_one = [&](std::size_t first, std::size_t end) {
    if (column.grouping == Grouping::none || spread + column.mask < spread) return true;
    const auto [first_group, end_group] = groups_between(column, first, end);
    bool may = false;
    for (std::size_t group = first_group; group < end_group; ++group) {
      const std::uint64_t anchor = bits_at(column.anchors, group * column.anchor_bits) & column.anchor_mask;
      may |= column.bias + anchor + column.mask - lowest <= spread + column.mask;
    }
    return may;
  };

  if (column.grouping != Grouping::none)
    column.checked_data(static_cast<std::size_t>(column.marks - column.data), column.byte_size() - 1);
  for (std::size_t first = 0; first < column.count; first += kSearchedAtOnce) {
    const std::size_t end = std::min<std::size_t>(first + kSearchedAtOnce, column.count);
    if (!may_hold_one(first, end)) continue;
    for (std::size_t i = first; i < end; ++i) {
      const std::uint64_t value = column.get(i);
      if (value - lowest <= spread && std::ranges::binary_search(wanted, static_cast<std::int64_t>(value)))
        found.push_back(i);
    }
  }
  return found;
}

std::vector<ArcId> arcs_with_ids(const Graph& graph, std::span<const std::int64_t> wanted) {
  const Labels& labels = graph.labels;
  const std::vector<std::size_t> labelled =
      graph.from_osm() ? positions_of(labels.way_id, wanted) : positions_of(labels.edge_id, wanted);
  const std::vector<std::int64_t> places(labelled.begin(), labelled.end());
  std::vector<ArcId> arcs;
  if (graph.from_osm()) {
    for (const std::size_t arc : positions_of(labels.arc_way, places))
      arcs.push_back(static_cast<ArcId>(arc));
    return arcs;
  }
  for (const std::size_t edge : labelled) {
    if (edge < graph.edge_count()) arcs.push_back(forward_arc(static_cast<EdgeId>(edge)));
  }
  for (const std::size_t edge :
       labels.backward_label.empty() ? labelled : positions_of(labels.backward_label, places))
    arcs.push_back(opposite(forward_arc(static_cast<EdgeId>(edge))));
  std::ranges::sort(arcs);
  return arcs;
}

}  // namespace ksp
