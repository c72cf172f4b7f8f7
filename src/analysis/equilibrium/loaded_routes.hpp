#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/equilibrium/link_loads.hpp"
#include "base/buckets.hpp"
#include "search/place.hpp"

/// What both kinds of equilibrium work on: a few routes for each pair, each with its flow.
namespace ksp {

enum class PlaceId : std::uint32_t {};

/// The ends of all pairs, each once.
class Places {
 public:
  PlaceId add(const Place& place);
  const Place& operator[](PlaceId id) const { return places_[id]; }
  std::size_t size() const { return places_.size(); }

 private:
  IdVector<PlaceId, Place> places_;
  std::map<std::tuple<NodeId, EdgeId, Centimetres, ArcId, bool>, PlaceId> ids_;
};

/// Weights::turn_time() from a table, for work on millions of turns.
class TurnTimes {
 public:
  explicit TurnTimes(const Weights& weights);

  Cost between(ArcId from, ArcId to) const {
    for (const auto& [next, time] : turns_[index(from)]) {
      if (next == to) return time;
    }
    return 0;
  }
  Cost along(std::span<const ArcId> arcs) const;

 private:
  /// By the arc that they leave. Only those that take time.
  Buckets<std::pair<ArcId, Cost>> turns_;
};

/// The roads of one run, and the traffic on them.
struct LoadedNetwork {
  /// Those at no flow.
  std::shared_ptr<const Weights> weights;
  TurnTimes turns;
  LinkLoads loads;
};

/// A route that starts or ends inside a link loads the whole link, and pays for the share that it drives.
struct LoadedRoute {
  std::vector<ArcId> arcs;
  double flow = 0;
  /// What its turns cost.
  Cost turns = 0;
  /// The shares of their costs that the first and the last arc add to those of loaded_arcs(); usually below
  /// 0.
  double first_share = 0, last_share = 0;
  /// Whether it ends behind its start on the same arc, which it then loads once.
  bool wraps = false;
  /// For a stochastic equilibrium. The utility is that at no flow.
  double path_size = 1, free_utility = 0;

  std::span<const ArcId> loaded_arcs() const { return std::span(arcs).subspan(wraps ? 1 : 0); }

  /// With `of_link(arc)` as the cost of each link.
  template <class OfLink>
  double sum(OfLink of_link) const {
    if (arcs.empty()) return 0;
    double total = first_share * of_link(arcs.front()) + last_share * of_link(arcs.back());
    // Two sums, so that one addition need not wait for the last.
    double other = 0;
    std::size_t i = wraps ? 1 : 0;
    for (; i + 1 < arcs.size(); i += 2) {
      total += of_link(arcs[i]);
      other += of_link(arcs[i + 1]);
    }
    return total + other + (i < arcs.size() ? of_link(arcs[i]) : 0);
  }
  double cost(const LinkLoads& loads) const {
    return loads.in_units(turns) + sum([&](ArcId arc) { return loads.cost(arc); });
  }
};

struct LoadedPair {
  /// kNo for a pair whose ends could not be found.
  PlaceId from = kNo<PlaceId>, to = kNo<PlaceId>;
  double demand = 0;
  /// Their flows add up to the demand. Empty if there is no route.
  std::vector<LoadedRoute> routes;
  /// At the user equilibrium, the cost of its cheapest route, which need not be among those.
  double least_cost = std::numeric_limits<double>::infinity();
};

/// For a pass over the pairs that is at `i`. Their routes lie all over memory, and waiting for them would
/// take longer than the work.
inline void prefetch_routes(std::span<const LoadedPair> pairs, std::size_t i) {
  constexpr std::size_t kPairsAhead = 6, kLineBytes = 64;
  if (i + 2 * kPairsAhead >= pairs.size()) return;
  for (const LoadedRoute& route : pairs[i + 2 * kPairsAhead].routes) __builtin_prefetch(&route);
  for (const LoadedRoute& route : pairs[i + kPairsAhead].routes) {
    __builtin_prefetch(&route.wraps);
    for (std::size_t at = 0; at < route.arcs.size(); at += kLineBytes / sizeof(ArcId))
      __builtin_prefetch(&route.arcs[at]);
  }
}

/// The share of the arc's cost that is due between two places on it. A junction, or null, stands for that end
/// of it.
double share_driven(const LoadedNetwork& network, ArcId arc, const Place* from, const Place* to);
/// The route between the places by these arcs, without flow.
LoadedRoute route_between(const LoadedNetwork& network, const Place& from, const Place& to,
                          std::vector<ArcId> arcs);
/// Gives each link the sum of its routes' flows, which undoes the rounding of many small changes.
void load_afresh(std::span<const LoadedPair> pairs, LinkLoads& loads);

/// Throws InputError.
[[noreturn]] void refuse_overflow();

/// How near to equilibrium the flows are.
struct Convergence {
  std::size_t iterations = 0;
  double gap = 0;
};

struct SolverSettings {
  double gap = 0;
  std::size_t max_iterations = 0;
  /// Of run_batch(), as is the interrupt.
  std::size_t threads = 0;
  std::function<bool()> interrupt;
  /// Told of each iteration, on the calling thread. May be empty.
  std::function<void(const Convergence&)> on_iteration;

  /// Tells of the iteration, and says whether it is the last. Throws InputError if the costs have overflowed.
  bool ends_with(const Convergence& reached) const;
};

}  // namespace ksp
