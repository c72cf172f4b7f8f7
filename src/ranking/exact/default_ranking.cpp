#include "ranking/exact/default_ranking.hpp"

#include <algorithm>
#include <utility>

namespace ksp {
namespace {

class HierarchyRanking final : public Ranking {
 public:
  explicit HierarchyRanking(const Task& task)
      : task_(task),
        distances_(task.workspace.to_destination.by_hierarchy(task.weights, Side::to_destination,
                                                              seeds_of(task.trip.goals))) {
    task.workspace.postponed.start(task.weights, task.trip, distances_, task.budget);
  }

  std::optional<Path> next() override {
    auto path = task_.workspace.postponed.next();
    task_.budget.count_settled(distances_.measured().size() - counted_);
    counted_ = distances_.measured().size();
    return path;
  }

 private:
  Task task_;
  Distances& distances_;
  std::size_t counted_ = distances_.measured().size();
};

/// Ranks as far as a backward search's distances reach, then widens the search and ranks again from the first
/// path. Each round repeats the one before step by step, and only the last is paid for. So the paths, their
/// order and the steps that they take are those of HierarchyRanking.
class WideningRanking final : public Ranking {
 public:
  explicit WideningRanking(const Task& task)
      : task_(task),
        distances_(task.workspace.to_destination.by_search(task.weights, task.trip, Side::to_destination)),
        starts_(seeds_of(task.trip, Side::from_start)) {
    begin_round();
  }

  std::optional<Path> next() override {
    for (;;) {
      const std::uint64_t used = task_.budget.used();
      auto path = task_.workspace.postponed.next();
      round_steps_ += task_.budget.used() - used;
      if (path) {
        if (++round_paths_ <= given_) continue;
        ++given_;
        return path;
      }
      if (distances_.horizon() == kInfinite || !widen()) return std::nullopt;
      begin_round();
    }
  }

 private:
  static constexpr std::size_t kLeastWidening = 256;

  void begin_round() {
    task_.budget.refund(std::exchange(round_steps_, 0));
    round_paths_ = 0;
    task_.workspace.postponed.start(task_.weights, task_.trip, distances_, task_.budget);
    task_.workspace.postponed.stop_short_of(distances_.horizon());
  }

  bool settle(std::size_t states) {
    for (; states > 0 && distances_.horizon() < kInfinite; --states) {
      if (!task_.budget.settle_for_distances()) return false;
      distances_.advance();
    }
    return !task_.budget.spent();
  }

  bool reaches_start() {
    return std::ranges::any_of(starts_,
                               [&](const Seed& seed) { return distances_.at(seed.state) < kInfinite; });
  }

  /// A little past the start at first, and by half from then on.
  bool widen() {
    const Cost horizon = distances_.horizon();
    const std::size_t divisor = reaches_start() ? 2 : 8;
    while (distances_.horizon() < kInfinite && !reaches_start()) {
      if (!settle(kLeastWidening / 4)) return false;
    }
    return settle(kLeastWidening + distances_.measured().size() / divisor) &&
           distances_.grow_to(horizon + 1, task_.budget);
  }

  Task task_;
  SearchedDistances& distances_;
  std::vector<Seed> starts_;
  std::size_t given_ = 0, round_paths_ = 0;
  std::uint64_t round_steps_ = 0;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_postponed_deviations(const Task& task) {
  if (task.weights.hierarchy_exact()) return std::make_unique<HierarchyRanking>(task);
  return std::make_unique<WideningRanking>(task);
}

}  // namespace ksp
