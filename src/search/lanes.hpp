#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "search/sweeps.hpp"

namespace ksp {

/// Some of a block's sources, a bit each.
using SourceSet = std::uint16_t;
static_assert(std::numeric_limits<SourceSet>::digits == kSweepLanes);

template <class Visit>
void for_each_source(SourceSet sources, Visit visit) {
  for (unsigned left = sources; left != 0; left &= left - 1) visit(std::countr_zero(left));
}

/// A number for each source of a block.
template <class Lane>
struct alignas(64) PerSource : std::array<Lane, kSweepLanes> {
  /// The cost of no walk. Any step may be added to it.
  static constexpr Lane kNoWalk = Lane{1} << (std::numeric_limits<Lane>::digits - 1);
  /// While all steps and all walks cost less than this, none is mistaken for kNoWalk.
  static constexpr Lane kTooLarge = kNoWalk / 2;

  static PerSource all(Lane value) {
    PerSource lanes;
    lanes.fill(value);
    return lanes;
  }

  /// The sources that have this number.
  SourceSet where(Lane value) const {
    using Four [[gnu::vector_size(4 * sizeof(Lane))]] = Lane;
    Four bits{};
#pragma GCC unroll 4
    for (std::size_t first = 0; first < kSweepLanes; first += 4) {
      Four some;
      std::memcpy(&some, &(*this)[first], sizeof some);
      bits |= (some == value) & (Four{1, 2, 4, 8} << static_cast<Lane>(first));
    }
    return static_cast<SourceSet>(bits[0] | bits[1] | bits[2] | bits[3]);
  }
};

/// The best walks so far to one node, in vector registers: their costs, and the last step of each. The
/// functions are always inlined, so that they get the instruction set of their caller.
template <class Lane, std::size_t kVectorBytes>
class BestWalks {
 public:
  [[gnu::always_inline]] BestWalks(const PerSource<Lane>& costs, const PerSource<Lane>& steps) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i) {
      Vector cost, step;
      std::memcpy(&cost, &costs[i * kLanesInVector], sizeof cost);
      std::memcpy(&step, &steps[i * kLanesInVector], sizeof step);
      costs_[i] = cost;
      steps_[i] = step;
    }
  }

  /// Takes the walks that cost `before` and then make this step, where they are better.
  [[gnu::always_inline]] void offer(const PerSource<Lane>& before, Lane step_cost, Lane step) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i) {
      Vector cost;
      std::memcpy(&cost, &before[i * kLanesInVector], sizeof cost);
      cost += step_cost;
      const Vector old = costs_[i];
      steps_[i] = cost < old ? Vector{} + step : steps_[i];
      costs_[i] = cost < old ? cost : old;
    }
  }

  [[gnu::always_inline]] void store(PerSource<Lane>& costs, PerSource<Lane>& steps) const {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i) {
      const Vector cost = costs_[i], step = steps_[i];
      std::memcpy(&costs[i * kLanesInVector], &cost, sizeof cost);
      std::memcpy(&steps[i * kLanesInVector], &step, sizeof step);
    }
  }

 private:
  static constexpr std::size_t kLanesInVector = kVectorBytes / sizeof(Lane);
  static constexpr std::size_t kVectors = kSweepLanes / kLanesInVector;
  using Vector [[gnu::vector_size(kVectorBytes)]] = Lane;

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the vector attribute
  Vector costs_[kVectors], steps_[kVectors];
};

}  // namespace ksp
