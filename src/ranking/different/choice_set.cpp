// A choice set in three steps:
//
// 1. Pool the paths through one plateau near the best path, and through two.
// 2. Weigh each by how likely a driver is to go that way.
// 3. Keep the few that stand best for them all; see ranking/different/representatives.hpp.
//
// The constants were fitted to taxi trips in Porto.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/plateau_tree.hpp"
#include "ranking/different/representatives.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// A path's weight falls by a factor of e^this for each time over that it costs, and is as long as, the best.
constexpr double kCostAversion = 4, kLengthAversion = 1.5;
/// How readily drivers leave the best way for a tertiary road and for a lesser one, beside a main road.
constexpr double kTertiaryAppeal = 0.7, kMinorAppeal = 0.3;
/// Drivers who leave the best way once do so again more often than chance would have it.
constexpr double kSecondDetourOdds = 3;
/// For each route wanted: the pool's paths through one plateau and through two, and the states to look at
/// for each arc of the best path.
constexpr std::size_t kSinglesPerRoute = 3, kDoublesPerRoute = 2, kStatesPerArcAndRoute = 2;
/// Choosing takes the square of the pool's size, so a set larger than this is just the likeliest paths.
constexpr std::size_t kMostRoutesToChoose = 400;
/// When the near plateaus reach no further than the best cost over this, far ones are added.
constexpr Cost kNarrowReachDivisor = 10;

struct WeighedPlateau {
  double weight;
  PlateauTree::Plateau plateau;
};

double appeal(RoadClass road_class) {
  if (road_class <= RoadClass::secondary) return 1;
  return road_class == RoadClass::tertiary ? kTertiaryAppeal : kMinorAppeal;
}

class ChoiceSetRanking final : public Ranking {
 public:
  ChoiceSetRanking(const Task& task, const AlternativeLimits& limits) : task_(task), limits_(limits) {
    auto best = rank_by_postponed_deviations(task_)->next();
    if (!best) return;
    limit_ = alternative_limit(task_.trip, *best, limits_);
    best_cost_ = best->cost;
    if (best_cost_ > limit_) return;
    best_length_ = length_of(*best);
    add(std::move(best), 1);
    if (limits_.wanted > 1) fill_pool();
    for (const std::size_t i : choose()) chosen_.push_back(std::move(pool_[i].path));
    std::ranges::stable_sort(chosen_, {}, &Path::cost);
  }

  std::optional<Path> next() override {
    if (taken_ == chosen_.size()) return std::nullopt;
    return std::move(chosen_[taken_++]);
  }

 private:
  struct PoolOrder {
    const std::vector<LikelyPath>* pool;
    bool operator()(std::size_t a, std::size_t b) const {
      const Path& first = (*pool)[a].path;
      const Path& second = (*pool)[b].path;
      return std::tie(first.cost, first.arcs) < std::tie(second.cost, second.arcs);
    }
  };

  /// In a plain graph, its cost again.
  double length_of(const Path& path) const {
    Cost length = 1;
    for (const ArcId arc : path.arcs) length += sharing_weight(task_.weights, arc);
    return static_cast<double>(length);
  }

  double over_best(Cost cost) const {
    return static_cast<double>(cost + 1) / static_cast<double>(best_cost_ + 1);
  }
  double cost_weight(Cost cost) const { return std::exp(kCostAversion * (1 - over_best(cost))); }

  /// The longer a plateau, the more places there are that a driver might want to pass by way of it.
  double weight_of(const PlateauTree& tree, const PlateauTree::Plateau& plateau) const {
    const Graph& graph = task_.weights.graph();
    double extent = graph.has_turns() ? 1 : static_cast<double>(plateau.entry.cost + 1);
    for (const auto vertex : plateau.own) {
      const Transition& transition = tree.transition_from(vertex);
      if (transition.arc == kNo<ArcId>) continue;
      const double liking = graph.has_ways() ? appeal(graph.labels.way_class[graph.way(transition.arc)]) : 1;
      extent += static_cast<double>(transition.cost) * liking;
    }
    return extent / static_cast<double>(best_cost_ + 1) * cost_weight(plateau.cost);
  }

  /// Whether there was a path, new and within the limit.
  bool add(std::optional<Path> path, double weight) {
    if (!path || path->cost > limit_) return false;
    weight *= std::exp(kLengthAversion * (1 - length_of(*path) / best_length_));
    pool_.push_back({*std::move(path), weight});
    const bool fresh = known_.insert(pool_.size() - 1).second;
    if (!fresh) pool_.pop_back();
    return fresh;
  }

  bool chooses() const { return limits_.wanted <= kMostRoutesToChoose; }

  void fill_pool() {
    const auto& [weights, trip, budget, workspace] = task_;
    PlateauTree tree(
        task_, workspace.to_destination.up_to(limit_, weights, trip, Side::to_destination, budget), limit_);
    const std::size_t most_states = kStatesPerArcAndRoute * pool_.front().path.arcs.size() * limits_.wanted;
    std::vector<WeighedPlateau> plateaus;
    Cost reach = limit_;
    while (const auto plateau = tree.next()) {
      plateaus.push_back({weight_of(tree, *plateau), *plateau});
      if (tree.size() < most_states) continue;
      reach = plateau->cost;
      break;
    }
    const auto pooled = add_singles(tree, std::move(plateaus));
    if (chooses()) add_doubles(tree, pooled);
    if (chooses() && reach < std::min(limit_, best_cost_ + best_cost_ / kNarrowReachDivisor))
      add_far_plateaus();
    if (pool_.size() < limits_.wanted) add_shortest();
  }

  /// Adds the likeliest, and returns them.
  std::vector<WeighedPlateau> add_singles(PlateauTree& tree, std::vector<WeighedPlateau> plateaus) {
    const std::size_t room = limits_.wanted * (chooses() ? kSinglesPerRoute : 1);
    std::vector<WeighedPlateau> pooled;
    std::ranges::make_heap(plateaus, {}, &WeighedPlateau::weight);
    while (pool_.size() < room && !plateaus.empty() && !task_.budget.spent()) {
      std::ranges::pop_heap(plateaus, {}, &WeighedPlateau::weight);
      const WeighedPlateau& likeliest = plateaus.back();
      if (add(tree.path_through(likeliest.plateau), likeliest.weight)) pooled.push_back(likeliest);
      plateaus.pop_back();
    }
    return pooled;
  }

  /// The likeliest paths that take one of the plateaus and, further on, another.
  void add_doubles(PlateauTree& tree, const std::vector<WeighedPlateau>& singles) {
    // The singles that branch from each vertex, as linked lists.
    const std::size_t none = singles.size();
    IdVector<PlateauTree::VertexId, std::size_t> first_at(tree.size(), none);
    std::vector<std::size_t> next_at(singles.size(), none);
    for (std::size_t i = 0; i < singles.size(); ++i) {
      const auto branch = singles[i].plateau.branch;
      if (branch != kNo<PlateauTree::VertexId>) next_at[i] = std::exchange(first_at[branch], i);
    }
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < singles.size(); ++i) {
      tree.for_each_onward(singles[i].plateau, [&](PlateauTree::VertexId vertex) {
        for (std::size_t j = first_at[vertex]; j != none; j = next_at[j]) {
          pairs.emplace_back(kSecondDetourOdds * singles[i].weight * singles[j].weight, i, j);
        }
      });
    }
    const std::size_t room = pool_.size() + kDoublesPerRoute * limits_.wanted;
    std::ranges::make_heap(pairs);
    while (pool_.size() < room && !pairs.empty() && !task_.budget.spent()) {
      std::ranges::pop_heap(pairs);
      const auto [weight, first, second] = pairs.back();
      pairs.pop_back();
      add(tree.path_through(singles[first].plateau, singles[second].plateau), weight);
    }
  }

  /// On a long trip the side streets along the best path use up the states, and the other main roads lie
  /// beyond.
  void add_far_plateaus() {
    constexpr Cost kLeastExtentDivisor = 10;
    const AlternativeLimits far{.slack = limits_.slack, .local_optimum = best_cost_ / kLeastExtentDivisor};
    const auto ranking = rank_by_plateaus(task_, far);
    for (std::size_t added = 0; added < limits_.wanted;) {
      auto path = ranking->next();
      if (!path) break;
      const double weight = cost_weight(path->cost) / kLeastExtentDivisor;
      if (add(std::move(path), weight)) ++added;
    }
  }

  /// For networks with few plateaus.
  void add_shortest() {
    const auto ranking = rank_by_postponed_deviations(task_);
    while (pool_.size() < limits_.wanted) {
      auto path = ranking->next();
      if (!path || path->cost > limit_) break;
      add(std::move(path), 0);
    }
  }

  std::vector<std::size_t> choose() const {
    if (pool_.size() > limits_.wanted) return choose_representatives(task_, pool_, limits_.wanted);
    std::vector<std::size_t> all(pool_.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  Task task_;
  AlternativeLimits limits_;
  Cost best_cost_ = 0, limit_ = 0;
  double best_length_ = 1;
  /// The best path comes first.
  std::vector<LikelyPath> pool_;
  /// Positions in the pool.
  std::set<std::size_t, PoolOrder> known_{PoolOrder{&pool_}};
  std::vector<Path> chosen_;
  std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<Ranking> rank_choice_set(const Task& task, const AlternativeLimits& limits) {
  return std::make_unique<ChoiceSetRanking>(task, limits);
}

}  // namespace ksp
