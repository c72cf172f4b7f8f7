#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "base/ids.hpp"

namespace ksp {

static_assert(std::endian::native == std::endian::little, "graph files are little-endian");

class PageChecks;

/// The 57 or more bits that start `bit` bits after `data`.
inline std::uint64_t bits_at(const char* data, std::uint64_t bit) {
  std::uint64_t word = 0;
  std::memcpy(&word, data + bit / 8, sizeof word);
  return word >> (bit % 8);
}

/// std::popcount, which is a library call unless the whole program is built for processors since 2008.
inline std::uint64_t count_ones(std::uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  __asm__("popcnt %0, %0" : "+r"(word) : : "cc");
  return word;
#else
  return std::popcount(word);
#endif
}

/// Which values of a column share an anchor. The numbers are stored in graph files.
enum class Grouping : std::uint8_t {
  /// There are no anchors.
  none,
  /// Each kBlockValues in a row: for offsets, which rise evenly.
  blocks,
  /// Stretches of any length, whose starts are marked: for ids and coordinates, which jump now and then.
  runs,
};

/// Integers in few bits each, any of which is read in constant time. A value is the column's bias, plus the
/// anchor of its group, plus its own excess.
///
///     values     507 502 504 911 910 503      bias 502
///     marks        1   0   0   1   0   1      only for runs
///     anchors      0         408       1
///     excesses     5   0   2   1   0   0
///
/// A column is built without groups, and gets them when it is saved; see graph/compaction.hpp.
struct PackedIntegers {
  /// Values of up to 57 bits lie within one unaligned 8-byte load; wider ones take all 64.
  static constexpr std::uint64_t kWidestPacked = 57;
  static constexpr std::size_t kBlockValues = 16;
  /// A record of marks is a bit for each of 64 values, and then the 32-bit count of all earlier marks.
  static constexpr std::size_t kMarkedValues = 64, kMarksBytes = 12;

  /// The excesses. The marks and the anchors follow them.
  const char* data = nullptr;
  std::uint64_t count = 0, bits = 0, bias = 0, mask = 0;
  /// Keeps `data` and `checks` alive: a buffer, or the mapped file.
  std::shared_ptr<const void> owner;
  /// Set when the bytes are in a file that was not checked as a whole.
  const PageChecks* checks = nullptr;
  Grouping grouping = Grouping::none;
  std::uint8_t anchor_bits = 0;
  std::uint32_t anchor_count = 0;
  std::uint64_t anchor_mask = 0;
  const char *marks = nullptr, *anchors = nullptr;

  static constexpr std::uint64_t mask_of(std::uint64_t width) {
    return width >= 64 ? ~0ULL : (1ULL << width) - 1;
  }
  /// With the padding that makes the last load safe.
  std::uint64_t byte_size() const;
  /// Sets the pointers and the masks, once the counts, the widths and the grouping are known.
  void place_at(const char* bytes);
  /// Whether every value has an anchor.
  bool groups_agree() const;

  /// Throws InputError if the value lies in a damaged part of a file.
  [[gnu::always_inline]] std::uint64_t get(std::size_t i) const {
    assert(i < count);
    if (checks != nullptr) [[unlikely]]
      check_value(i);
    const std::uint64_t value = bias + (bits_at(data, i * bits) & mask);
    if (grouping == Grouping::none) return value;
    return value + (bits_at(anchors, group_of(i) * anchor_bits) & anchor_mask);
  }
  /// For reading in place, by bytes or with bits_at(), from byte `first` up to `last`. Returns `data`.
  const char* checked_data(std::size_t first, std::size_t last) const {
    if (checks != nullptr) [[unlikely]]
      check_bytes(first, last);
    return data;
  }

 private:
  std::size_t group_of(std::size_t i) const {
    if (grouping == Grouping::blocks) return i / kBlockValues;
    const char* record = marks + i / kMarkedValues * kMarksBytes;
    std::uint32_t earlier = 0;
    std::memcpy(&earlier, record + sizeof(std::uint64_t), sizeof earlier);
    const std::uint64_t up_to_here = bits_at(record, 0) << (kMarkedValues - 1 - i % kMarkedValues);
    return earlier + count_ones(up_to_here) - 1;
  }
  void check_value(std::size_t i) const;
  void check_bytes(std::size_t first, std::size_t last) const;
};

/// A read-only array of integers, ids or enums, indexed by one kind of id. Copies share the storage.
template <class Index, class Value>
class Column : public PackedIntegers {
 public:
  Column() = default;

  /// Packs `value_at(0)` to `value_at(size - 1)`, calling it twice for each.
  template <class ValueAt>
  Column(std::size_t size, ValueAt value_at) {
    const auto number = [&](std::size_t i) { return static_cast<std::int64_t>(value_at(i)); };
    std::int64_t low = size > 0 ? number(0) : 0, high = low;
    for (std::size_t i = 1; i < size; ++i) {
      const std::int64_t value = number(i);
      low = std::min(low, value);
      high = std::max(high, value);
    }
    count = size;
    bias = static_cast<std::uint64_t>(low);
    // At least one bit a value, so that a file's size bounds every count in it.
    bits = std::bit_width((static_cast<std::uint64_t>(high) - bias) | 1U);
    if (bits > kWidestPacked) bits = 64;
    mask = mask_of(bits);
    auto words = std::make_shared<std::vector<std::uint64_t>>(byte_size() / 8 + 1);
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t excess = static_cast<std::uint64_t>(number(i)) - bias, bit = i * bits;
      (*words)[bit / 64] |= excess << (bit % 64);
      if (bit % 64 + bits > 64) (*words)[bit / 64 + 1] |= excess >> (64 - bit % 64);
    }
    data = reinterpret_cast<const char*>(words->data());
    owner = std::move(words);
  }

  template <class Stored>
  explicit Column(const std::vector<Stored>& values)
      : Column(values.size(), [&](std::size_t i) { return values[i]; }) {}

  /// Takes 64-bit values as they are, without the time that packing takes.
  static Column unpacked(std::vector<std::uint64_t> values) {
    Column column;
    column.count = values.size();
    column.bits = 64;
    column.mask = mask_of(64);
    auto words = std::make_shared<std::vector<std::uint64_t>>(std::move(values));
    column.data = reinterpret_cast<const char*>(words->data());
    column.owner = std::move(words);
    return column;
  }

  [[gnu::always_inline]] Value operator[](Index i) const { return static_cast<Value>(get(index(i))); }
  std::size_t size() const { return count; }
  bool empty() const { return count == 0; }
};

/// For a column of offsets with one entry more than it has owners: the positions that belong to `owner`.
template <class Index, class Value>
[[gnu::always_inline]] inline IdRange<Value> range_of(const Column<Index, Value>& first, Index owner) {
  return {first[owner], first[after(owner)]};
}

/// The first position below `size` at which `before` is false, given that it is true up to some point.
template <class Before>
std::size_t partition_point(std::size_t size, Before before) {
  std::size_t low = 0;
  while (low < size) {
    const std::size_t middle = low + (size - low) / 2;
    if (before(middle))
      low = middle + 1;
    else
      size = middle;
  }
  return low;
}

template <class Id>
std::optional<std::size_t> position_in_sorted(const Column<std::size_t, Id>& sorted, Id id) {
  const auto i = partition_point(sorted.size(), [&](std::size_t at) { return sorted[at] < id; });
  return i < sorted.size() && sorted[i] == id ? std::optional(i) : std::nullopt;
}

/// A read-only array of strings.
struct Strings {
  Column<std::size_t, std::size_t> first;
  /// Always 8 bits wide with no bias and no groups, so that it can be read in place.
  PackedIntegers bytes;

  Strings() = default;
  explicit Strings(const std::vector<std::string_view>& strings);

  std::size_t size() const { return first.empty() ? 0 : first.size() - 1; }
  std::string_view operator[](std::size_t i) const {
    const auto [start, end] = range_of(first, i);
    return {bytes.checked_data(start, end) + start, end - start};
  }
};

}  // namespace ksp
