#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "analysis/equilibrium/loaded_routes.hpp"
#include "base/buckets.hpp"

namespace ksp {

/// The choices that pairs have between two of their routes. Only the links that the two do not share matter:
///
///                 left
///              .--------.
///     A --.   /          \   .-- C        A to C, A to D, B to C and B to D
///          >-<            >-<             all have this one fork
///     B --'   \          /   '-- D
///              '--------'
///                 right
///
/// One Newton step moves flow for all the pairs that have a fork, and the same share of each one's. So
/// which of them takes which side, which equilibrium leaves open, does not depend on their order.
class Forks {
 public:
  /// The pairs must keep their routes for as long as it lives.
  Forks(std::span<LoadedPair> pairs, const LinkLoads& loads);

  /// Moves flow to the cheaper sides, until all that trips could still save by changing sides is about
  /// `tolerance`, or progress is slow, or `interrupt` returns true. That may be empty.
  void balance(LinkLoads& loads, double tolerance, const std::function<bool()>& interrupt);

 private:
  /// A share of a link's cost that a trip's end adds to the left side, and not to the right.
  struct EndShare {
    ArcId arc{};
    double share = 0;
    bool operator==(const EndShare&) const = default;
  };
  /// Positions in `arcs_`: the left side's begin at `left`, and the right side's at `right`.
  struct Fork {
    std::size_t left = 0, right = 0, end = 0;
    /// The cost of the left side's turns, less that of the right's.
    double turns = 0;
    std::size_t first_share = 0, end_share = 0;
  };
  /// The flows of one pair's two routes, the left first.
  using User = std::array<double*, 2>;
  class Finder;

  /// The left side's cost less the right's.
  double difference(const Fork& fork, const LinkLoads& loads) const;
  void move_right(const Fork& fork, double flow, LinkLoads& loads) const;
  /// Returns what its users could have saved before. Does nothing if that is less than `negligible`.
  double balance_fork(std::size_t fork, LinkLoads& loads, double negligible);

  std::vector<Fork> forks_;
  std::vector<ArcId> arcs_;
  std::vector<EndShare> shares_;
  /// By fork.
  Buckets<User> users_;
};

}  // namespace ksp
