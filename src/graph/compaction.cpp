#include "graph/compaction.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cassert>
#include <cstring>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "base/parallel.hpp"
#include "graph/bit_writer.hpp"
#include "graph/sections.hpp"
#include "graph/shortcuts.hpp"

namespace ksp {
namespace {

/// The bits a value that a grouping must save to repay its slower reading.
constexpr double kBlocksHandicap = 0.5, kRunsHandicap = 1.5;
/// The width for runs is chosen on this many stretches of this many values.
constexpr std::size_t kSampledStretches = 128, kSampledValues = 256;
constexpr std::size_t kCompactingThreads = 4;

/// The least and the greatest of some values, as signed numbers.
struct ValueSpan {
  std::int64_t low = std::numeric_limits<std::int64_t>::max();
  std::int64_t high = std::numeric_limits<std::int64_t>::min();

  ValueSpan with(std::uint64_t value) const {
    const auto number = static_cast<std::int64_t>(value);
    return {std::min(low, number), std::max(high, number)};
  }
  std::uint64_t least() const { return static_cast<std::uint64_t>(low); }
  std::uint64_t spread() const { return static_cast<std::uint64_t>(high) - least(); }
  /// At least one, so that a file's size bounds every count in it.
  std::uint64_t bits() const { return std::bit_width(spread() | 1U); }
};

/// Calls `visit(positions, span)` for each block.
template <class Visit>
void for_each_block(const PackedIntegers& column, Visit visit) {
  for (std::size_t first = 0; first < column.count; first += PackedIntegers::kBlockValues) {
    const IdRange<std::size_t> block{
        first, std::min<std::size_t>(first + PackedIntegers::kBlockValues, column.count)};
    ValueSpan span;
    for (const auto i : block) span = span.with(column.get(i));
    visit(block, span);
  }
}

/// Calls `visit(positions, span)` for each run in the range, making each as long as excesses of `bits` allow.
template <class Visit>
void for_each_value_run(const PackedIntegers& column, IdRange<std::size_t> range, std::uint64_t bits,
                        Visit visit) {
  const std::uint64_t largest = PackedIntegers::mask_of(bits);
  std::size_t first = range.first;
  ValueSpan span;
  for (const auto i : range) {
    const std::uint64_t value = column.get(i);
    if (span.with(value).spread() > largest) {
      visit(IdRange<std::size_t>{first, i}, span);
      first = i;
      span = {};
    }
    span = span.with(value);
  }
  visit(IdRange<std::size_t>{first, range.last}, span);
}

/// An estimate of the runs a value.
double share_of_run_starts(const PackedIntegers& column, std::uint64_t bits) {
  const std::size_t step = std::max<std::size_t>(kSampledValues, column.count / kSampledStretches);
  std::size_t values = 0, runs = 0;
  for (std::size_t first = 0; first < column.count; first += step) {
    const std::size_t last = std::min<std::size_t>(first + kSampledValues, column.count);
    for_each_value_run(column, {first, last}, bits, [&](auto, auto) { ++runs; });
    values += last - first;
  }
  return static_cast<double>(runs) / static_cast<double>(values);
}

/// A column with its widths and its grouping, but no bytes and no count of anchors.
PackedIntegers best_shape(const PackedIntegers& column) {
  ValueSpan whole;
  std::uint64_t block_bits = 0;
  for_each_block(column, [&](auto, ValueSpan block) {
    whole = {std::min(whole.low, block.low), std::max(whole.high, block.high)};
    block_bits = std::max(block_bits, block.bits());
  });
  PackedIntegers shape{.count = column.count, .bits = whole.bits(), .bias = whole.least()};
  if (shape.bits > PackedIntegers::kWidestPacked) shape.bits = 64;
  if (shape.bits == 64 || column.count > std::numeric_limits<std::uint32_t>::max()) return shape;

  const auto full_bits = static_cast<double>(whole.bits());
  double fewest = full_bits;
  const auto offer = [&](Grouping grouping, std::uint64_t bits, double overhead) {
    if (static_cast<double>(bits) + overhead >= fewest) return;
    fewest = static_cast<double>(bits) + overhead;
    shape.grouping = grouping;
    shape.bits = bits;
    shape.anchor_bits = static_cast<std::uint8_t>(whole.bits());
  };
  offer(Grouping::blocks, block_bits, full_bits / PackedIntegers::kBlockValues + kBlocksHandicap);
  constexpr double kRunsOverhead =
      8.0 * PackedIntegers::kMarksBytes / PackedIntegers::kMarkedValues + kRunsHandicap;
  for (std::uint64_t bits = 0; static_cast<double>(bits) + kRunsOverhead < fewest; ++bits)
    offer(Grouping::runs, bits, full_bits * share_of_run_starts(column, bits) + kRunsOverhead);
  return shape;
}

template <class Visit>
void for_each_group(const PackedIntegers& column, const PackedIntegers& shape, Visit visit) {
  if (shape.grouping == Grouping::blocks) {
    for_each_block(column, visit);
  } else {
    for_each_value_run(column, ids<std::size_t>(column.count), shape.bits, visit);
  }
}

void write_marks(const std::vector<std::uint64_t>& marks, char* record) {
  std::uint32_t earlier = 0;
  for (const std::uint64_t word : marks) {
    std::memcpy(record, &word, sizeof word);
    std::memcpy(record + sizeof word, &earlier, sizeof earlier);
    earlier += std::popcount(word);
    record += PackedIntegers::kMarksBytes;
  }
}

void write_groups(const PackedIntegers& column, const PackedIntegers& shape, char* bytes) {
  constexpr auto kMarked = PackedIntegers::kMarkedValues;
  BitWriter excesses(bytes), anchors(bytes + (shape.anchors - shape.data));
  std::vector<std::uint64_t> marks((column.count + kMarked - 1) / kMarked);
  for_each_group(column, shape, [&](IdRange<std::size_t> group, ValueSpan span) {
    marks[group.first / kMarked] |= std::uint64_t{1} << (group.first % kMarked);
    anchors.put(span.least() - shape.bias, shape.anchor_bits);
    for (const auto i : group) excesses.put(column.get(i) - span.least(), shape.bits);
  });
  if (shape.grouping == Grouping::runs) write_marks(marks, bytes + (shape.marks - shape.data));
}

}  // namespace

PackedIntegers compacted(const PackedIntegers& column) {
  if (column.count == 0) return {};
  PackedIntegers result = best_shape(column);
  if (result.grouping != Grouping::none)
    for_each_group(column, result, [&](auto, auto) { ++result.anchor_count; });
  const auto bytes = std::make_shared<std::string>(result.byte_size(), '\0');
  result.owner = bytes;
  result.place_at(bytes->data());
  if (result.grouping == Grouping::none) {
    BitWriter excesses(bytes->data());
    for (std::size_t i = 0; i < column.count; ++i) excesses.put(column.get(i) - result.bias, result.bits);
  } else {
    write_groups(column, result, bytes->data());
  }
  return result;
}

PackedIntegers stepped_column(std::size_t size, std::span<const ColumnStep> steps) {
  constexpr auto kMarked = PackedIntegers::kMarkedValues;
  assert(!steps.empty() && steps.front().position == 0 && steps.back().position < size);
  const std::uint64_t largest = std::ranges::max(steps, {}, &ColumnStep::value).value;
  PackedIntegers column{.count = size,
                        .grouping = Grouping::runs,
                        .anchor_bits = static_cast<std::uint8_t>(std::bit_width(largest | 1U)),
                        .anchor_count = static_cast<std::uint32_t>(steps.size())};
  const auto bytes = std::make_shared<std::string>(column.byte_size(), '\0');
  column.owner = bytes;
  column.place_at(bytes->data());
  BitWriter anchors(bytes->data() + (column.anchors - column.data));
  std::vector<std::uint64_t> marks((size + kMarked - 1) / kMarked);
  for (const auto [position, value] : steps) {
    marks[position / kMarked] |= std::uint64_t{1} << (position % kMarked);
    anchors.put(value, column.anchor_bits);
  }
  write_marks(marks, bytes->data() + (column.marks - column.data));
  return column;
}

Graph compacted(Graph graph) {
  for (Hierarchy& hierarchy : graph.hierarchies) hierarchy = packed(hierarchy);
  graph.lower_bounds = packed(graph.lower_bounds);
  std::vector<PackedIntegers*> columns;
  for_each_section(graph, [&](const std::string& tag, PackedIntegers& column) {
    if (!is_read_in_place(tag) && column.grouping == Grouping::none) columns.push_back(&column);
  });
  std::atomic<std::size_t> next = 0;
  side_by_side(kCompactingThreads, [&](std::size_t) {
    for (auto i = next++; i < columns.size(); i = next++) *columns[i] = compacted(*columns[i]);
  });
  return graph;
}

}  // namespace ksp
