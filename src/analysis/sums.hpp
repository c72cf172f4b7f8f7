#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/zeroed_array.hpp"

/// What an analysis adds up. All of it is integers, so that the order of adding makes no difference: the
/// figures are the same on any number of threads or machines.
namespace ksp {

namespace limits {
/// The demand of one pair.
inline constexpr double kPairDemand = 1e12;
}  // namespace limits

/// Billionths of a trip; or those times a Cost.
__extension__ using Volume = unsigned __int128;

/// `demand` must not be negative.
Volume volume_of(double demand);
/// Over ten to the power `decimals`.
double trips_in(Volume volume, int decimals = 0);

/// Throws InputError rather than wrap round.
inline void add_volume(Volume& sum, Volume more) {
  sum += more;
  if (sum < more) throw InputError("demand times cost is too large to add up; scale the demand down");
}

/// What is summed over the whole demand table.
enum class Total : std::uint8_t {
  /// Of the pairs that were not left out, whether they have a route or not. Pairs are plain counts.
  pairs,
  demand,
  unrouted_pairs,
  unrouted_demand,
  /// Without demand, or with both ends in one zone.
  left_out_pairs,
  left_out_demand,
  /// Demand times cost.
  cost,
  selected_pairs,
  selected_demand,
  unchanged_cost,
  unchanged_unrouted_demand,
  /// Demand times milliseconds, or times cost in a graph without them; and demand times centimetres.
  unchanged_time,
  unchanged_distance,
};

/// The sums of one arc or road. Each analysis says what they mean.
using Figures = std::array<Volume, 4>;

/// The sums of a demand table, or of a part of one.
struct Sums {
  struct Entry {
    std::size_t key = 0;
    Figures figures{};
  };

  std::array<Volume, index(Total::unchanged_distance) + 1> totals{};
  /// In order of their keys, which are arcs or roads.
  std::vector<Entry> entries;

  Volume& operator[](Total total) { return totals.at(index(total)); }
  Volume operator[](Total total) const { return totals.at(index(total)); }
  void add(Sums other);

  /// For another process that runs this same release.
  std::string to_bytes() const;
  /// Throws InputError.
  static Sums from_bytes(std::string_view bytes);
};

/// One thread's sums while it is adding to them.
class RunningSums {
 public:
  explicit RunningSums(std::size_t keys) : figures_(keys) {}

  void add(std::size_t key, std::size_t figure, Volume volume) {
    if (volume == 0) return;
    Figures& figures = figures_[key];
    if ((figures[0] | figures[1] | figures[2] | figures[3]) == 0) used_.push_back(key);
    add_volume(figures[figure], volume);
  }
  void add(Total total, Volume volume) { add_volume(totals_[total], volume); }

  Sums sums() const;

 private:
  ZeroedArray<std::size_t, Figures> figures_;
  std::vector<std::size_t> used_;
  Sums totals_;
};

}  // namespace ksp
