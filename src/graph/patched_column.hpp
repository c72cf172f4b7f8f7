#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "base/zeroed_array.hpp"
#include "graph/column.hpp"

namespace ksp {

/// New values for some positions of a column. Of two for one position, the later counts.
template <class Index, class Value>
using Patches = std::vector<std::pair<Index, Value>>;

/// A column in which some values are replaced. Making one takes time for the patches only, however long the
/// column is. Copies share the storage.
template <class Index, class Value>
class PatchedColumn {
 public:
  PatchedColumn() = default;
  explicit PatchedColumn(const Column<Index, Value>& base) : base_(base), size_(base.size()) {}
  /// An empty `base` stands for `size` zeros.
  PatchedColumn(const Column<Index, Value>& base, std::size_t size) : base_(base), size_(size) {}

  [[gnu::always_inline]] Value operator[](Index i) const {
    if (layer_ != nullptr) [[unlikely]] {
      if (const Value* patch = layer_->find(i)) return *patch;
    }
    return base_value(i);
  }
  /// True only if every value is zero.
  bool blank() const { return base_.empty() && layer_ == nullptr; }
  bool is_patched() const { return layer_ != nullptr; }
  const Column<Index, Value>& base() const { return base_; }
  /// In order of position. Each differs from the base.
  const Patches<Index, Value>& patches() const {
    static const Patches<Index, Value> kNone;
    return layer_ != nullptr ? layer_->patches : kNone;
  }

  PatchedColumn with(const Patches<Index, Value>& more) const {
    if (more.empty()) return *this;
    Patches<Index, Value> all = patches();
    all.insert(all.end(), more.begin(), more.end());
    constexpr auto kPosition = &std::pair<Index, Value>::first;
    if (!std::ranges::is_sorted(all, {}, kPosition)) std::ranges::stable_sort(all, {}, kPosition);
    Patches<Index, Value> kept;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const bool is_last = i + 1 == all.size() || all[i + 1].first != all[i].first;
      if (is_last && all[i].second != base_value(all[i].first)) kept.push_back(all[i]);
    }
    PatchedColumn result(base_, size_);
    if (!kept.empty()) result.layer_ = std::make_shared<const Layer>(size_, std::move(kept));
    return result;
  }

  /// The same values as a plain column, which takes a pass over them if any is patched.
  Column<Index, Value> flattened() const {
    if (layer_ == nullptr) return base_;
    return {size_, [&](std::size_t i) { return (*this)[static_cast<Index>(i)]; }};
  }

  /// Whether the two have one base, and equal patches.
  bool operator==(const PatchedColumn& other) const {
    return base_.data == other.base_.data && patches() == other.patches();
  }

 private:
  /// The patches, and an index that finds each in constant time.
  struct Layer {
    static constexpr std::size_t kBlockValues = 32;
    struct Block {
      /// A bit for each value that is patched.
      std::uint32_t marks;
      /// The position in `patches` of the first of them.
      std::uint32_t first;
    };

    Layer(std::size_t size, Patches<Index, Value> sorted)
        : patches(std::move(sorted)), blocks(size / kBlockValues + 1) {
      for (std::uint32_t at = 0; at < patches.size(); ++at) {
        const std::size_t i = index(patches[at].first);
        Block& block = blocks[i / kBlockValues];
        if (block.marks == 0) block.first = at;
        block.marks |= 1U << (i % kBlockValues);
      }
    }

    const Value* find(Index i) const {
      const Block block = blocks[index(i) / kBlockValues];
      const std::uint32_t mark = 1U << (index(i) % kBlockValues);
      if ((block.marks & mark) == 0) return nullptr;
      return &patches[block.first + count_ones(block.marks & (mark - 1))].second;
    }

    Patches<Index, Value> patches;
    ZeroedArray<std::size_t, Block> blocks;
  };

  [[gnu::always_inline]] Value base_value(Index i) const { return base_.empty() ? Value{} : base_[i]; }

  std::shared_ptr<const Layer> layer_;
  Column<Index, Value> base_;
  std::size_t size_ = 0;
};

}  // namespace ksp
