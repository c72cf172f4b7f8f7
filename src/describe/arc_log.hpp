#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"

namespace ksp {

/// How many arcs two lists have in common at their starts.
inline std::size_t common_start(std::span<const ArcId> a, std::span<const ArcId> b) {
  constexpr std::size_t kAtOnce = 16;
  const std::size_t most = std::min(a.size(), b.size());
  std::size_t same = 0;
  for (; same + kAtOnce <= most; same += kAtOnce) {
    // A loop without a branch becomes a few vector instructions, unless it is unrolled first.
    std::uint32_t differences = 0;
#pragma GCC unroll 1
    for (std::size_t i = 0; i < kAtOnce; ++i)
      differences |= static_cast<std::uint32_t>(a[same + i]) ^ static_cast<std::uint32_t>(b[same + i]);
    if (differences != 0) break;
  }
  while (same < most && a[same] == b[same]) ++same;
  return same;
}

/// The arcs that routes have taken, in the order in which they were first met. The routes of one answer share
/// most of their arcs, so each is a few stretches of the log:
///
///     first route    a b c d e f        log    a b c d e f x y
///     second route   a b x y e f               0-2, 6-8, 4-6
///
/// Whoever keeps running sums or text beside the log then works by the stretch, not by the arc.
class ArcLog {
 public:
  std::size_t size() const { return arcs_.size(); }
  ArcId operator[](std::size_t position) const { return arcs_[position]; }
  void clear() { arcs_.clear(); }

  /// Calls `logged(ArcId)` for each arc that it adds, and `visit(begin, end)` for each stretch, in order.
  template <class Logged, class Visit>
  void for_each_stretch(std::span<const ArcId> route, Logged logged, Visit visit) {
    if (positions_.empty()) positions_.resize(std::size_t{1} << kSlotBits);
    while (!route.empty()) {
      std::size_t begin = slot_of(route[0]);
      std::size_t length = 0;
      if (knows(route[0])) {
        length = common_start(route, std::span(arcs_).subspan(begin));
      } else {
        begin = arcs_.size();
        for (; length < route.size() && !knows(route[length]); ++length) {
          slot_of(route[length]) = static_cast<std::uint32_t>(arcs_.size());
          arcs_.push_back(route[length]);
          logged(route[length]);
        }
      }
      visit(begin, begin + length);
      route = route.subspan(length);
    }
  }

 private:
  static constexpr unsigned kSlotBits = 14;

  /// Fibonacci hashing. An arc that loses its slot to another is simply logged again.
  std::uint32_t& slot_of(ArcId arc) {
    return positions_[(static_cast<std::uint32_t>(arc) * 0x9E3779B1U) >> (32 - kSlotBits)];
  }
  bool knows(ArcId arc) {
    const std::uint32_t position = slot_of(arc);
    return position < arcs_.size() && arcs_[position] == arc;
  }

  std::vector<ArcId> arcs_;
  std::vector<std::uint32_t> positions_;
};

}  // namespace ksp
