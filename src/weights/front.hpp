#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "weights/contraction.hpp"

namespace ksp {

/// The costs from one state to another, and back.
template <class Weight>
struct BothWays {
  /// Two of them add up without wrapping.
  static constexpr Weight kNoPath = std::numeric_limits<Weight>::max() / 2;
  /// Two weights below this add up to less than kNoPath.
  static constexpr Weight kTooLarge = kNoPath / 2;

  Weight there, back;

  static constexpr BothWays none() { return {kNoPath, kNoPath}; }
  BothWays reversed() const { return {back, there}; }
  void lower_to(BothWays other) { *this = {std::min(there, other.there), std::min(back, other.back)}; }
};

/// The costs between the states that hold a slot, as a matrix; the frontal matrix of sparse elimination. It
/// has one state in focus, and relaxes all the triangles between that and its upper neighbours. For one
/// thread.
///
/// A row is worked on in blocks of one vector register. Only blocks with a neighbour's slot are touched:
///
///     slots    0 1 2 3 | 4 5 6 7 | 8 9 . .
///     focus    . x x . | . . . . | x . . .      blocks 0 and 2
///
/// The functions are always inlined, so that they get the instruction set of their caller.
template <class Weight, std::size_t kVectorBytes>
class Front {
 public:
  using Pair = BothWays<Weight>;

  explicit Front(const Contraction& contraction)
      : contraction_(contraction),
        // An odd number of cache lines, so that a column's cells do not all compete for one set of the cache.
        stride_(((contraction.slot_count() / kPairsInLine + 1) | 1U) * kPairsInLine),
        storage_(stride_ * contraction.slot_count() + kPairsInLine, Pair::none()),
        slots_(stride_),
        blocks_(stride_ + kBlocksAtOnce) {
    void* start = storage_.data();
    std::size_t room = storage_.size() * sizeof(Pair);
    rows_ = {static_cast<Pair*>(std::align(kLineBytes, room - kLineBytes, start, room)), stride_};
  }

  [[gnu::always_inline]] void focus(StateId state) {
    own_ = contraction_.slot(state);
    const auto upper = contraction_.upper(state);
    std::size_t last_slot = 0;
    for (std::size_t i = 0; i < upper.size(); ++i) {
      slots_[i] = contraction_.slot(upper[i]);
      last_slot = std::max<std::size_t>(last_slot, slots_[i]);
    }
    degree_ = upper.size();

    std::size_t count = 0;
    for (std::size_t first = 0; first * kPairsInBlock <= last_slot; first += kWordBits) {
      std::uint64_t touched = 0;
      for (const auto slot : slots()) {
        const std::size_t bit = slot / kPairsInBlock - first;
        touched |= static_cast<std::uint64_t>(bit < kWordBits) << (bit % kWordBits);
      }
      for (; touched != 0; touched &= touched - 1) {
        blocks_[count++] =
            static_cast<Contraction::Slot>((first + std::countr_zero(touched)) * kPairsInBlock);
      }
    }
    // Doing a block twice does no harm, and costs less than asking how many are left.
    if (count > 0) std::fill_n(&blocks_[count], kBlocksAtOnce - 1, blocks_[count - 1]);
    block_count_ = count;
  }

  std::size_t degree() const { return degree_; }
  /// From the focus to its `i`th upper neighbour.
  Pair& to_neighbour(std::size_t i) { return row(own_)[slots_[i]]; }
  Pair& to_state(StateId upper) { return row(own_)[contraction_.slot(upper)]; }

  /// Lets each two neighbours reach each other by way of the focus.
  [[gnu::always_inline]] void bypass() {
    Pair* const own = row(own_);
    own[own_] = Pair::none();
    const Rows rows = rows_;
    const auto neighbours = slots();
    for (std::size_t first = 0; first < block_count_; first += kBlocksAtOnce) {
      const Group group = group_from(first);
      Registers onward;
      load(onward, own, group);
      for (const auto slot : neighbours) {
        Registers best;
        load(best, rows[slot], group);
        relax(best, own[slot].reversed(), onward);
        store(rows[slot], group, best);
      }
    }
  }

  /// Leaves the focus's row and column empty for the next holder of its slot.
  [[gnu::always_inline]] void vacate() {
    Pair* const own = row(own_);
    own[own_] = Pair::none();
    for (const auto slot : slots()) own[slot] = row(slot)[own_] = Pair::none();
  }

  /// Enters the focus's true distances to its neighbours, given its shortcuts and their true distances to
  /// each other. Cells of states that are not neighbours are left meaningless.
  [[gnu::always_inline]] void measure(const Pair* shortcuts) {
    Pair* const own = row(own_);
    for (std::size_t first = 0; first < block_count_; first += kBlocksAtOnce) {
      const Group group = group_from(first);
      Registers best;
      for (Lanes& lanes : best.of) lanes = Lanes{} + Pair::kNoPath;
      for (std::size_t i = 0; i < degree_; ++i) {
        Registers onward;
        load(onward, row(slots_[i]), group);
        relax(best, shortcuts[i], onward);
      }
      store(own, group, best);
    }
    own[own_] = {0, 0};
    for (const auto slot : slots()) row(slot)[own_] = own[slot].reversed();
  }

 private:
  static constexpr std::size_t kLineBytes = 64;
  static constexpr std::size_t kPairsInLine = kLineBytes / sizeof(Pair);
  static constexpr std::size_t kPairsInBlock = kVectorBytes / sizeof(Pair);
  using Lanes [[gnu::vector_size(kVectorBytes)]] = Weight;
  using WideLanes [[gnu::vector_size(kVectorBytes)]] = std::uint64_t;

  static constexpr std::size_t kWordBits = 64;
  static constexpr std::size_t kBlocksAtOnce = 4;
  /// The first slots of some blocks, and their cells in one row.
  using Group = std::array<std::size_t, kBlocksAtOnce>;
  struct Registers {
    Lanes of[kBlocksAtOnce];  // NOLINT(modernize-avoid-c-arrays): a template would drop the vector attribute
  };
  struct Rows {
    Pair* cells;
    std::size_t stride;
    Pair* operator[](Contraction::Slot slot) const { return cells + slot * stride; }
  };

  Pair* row(Contraction::Slot slot) const { return rows_[slot]; }
  std::span<const Contraction::Slot> slots() const { return {slots_.data(), degree_}; }
  Group group_from(std::size_t first) const {
    return {blocks_[first], blocks_[first + 1], blocks_[first + 2], blocks_[first + 3]};
  }

  [[gnu::always_inline]] static void load(Registers& to, const Pair* from, const Group& group) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kBlocksAtOnce; ++i) {
      Lanes lanes;
      std::memcpy(&lanes, from + group[i], sizeof lanes);
      to.of[i] = lanes;
    }
  }

  [[gnu::always_inline]] static void store(Pair* to, const Group& group, const Registers& from) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kBlocksAtOnce; ++i) {
      const Lanes lanes = from.of[i];
      std::memcpy(to + group[i], &lanes, sizeof lanes);
    }
  }

  /// best = min(best, step + onward), cell by cell.
  [[gnu::always_inline]] static void relax(Registers& best, Pair step, const Registers& onward) {
    Lanes steps;
    if constexpr (kPairsInBlock == 1) {
      std::memcpy(&steps, &step, sizeof steps);
    } else {
      static_assert(sizeof step == sizeof(std::uint64_t));
      std::uint64_t both = 0;
      std::memcpy(&both, &step, sizeof both);
      const WideLanes repeated = WideLanes{} + both;
      std::memcpy(&steps, &repeated, sizeof steps);
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kBlocksAtOnce; ++i) {
      const Lanes old = best.of[i];
      const Lanes sum = onward.of[i] + steps;
      best.of[i] = sum < old ? sum : old;
    }
  }

  const Contraction& contraction_;
  std::size_t stride_;
  std::vector<Pair> storage_;
  Rows rows_{};

  Contraction::Slot own_ = 0;
  /// Those of the focus's neighbours, and the first of each of their blocks.
  std::vector<Contraction::Slot> slots_, blocks_;
  std::size_t degree_ = 0, block_count_ = 0;
};

}  // namespace ksp
