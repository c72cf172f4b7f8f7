#include "ranking/exact/default_ranking.hpp"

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

/// Ranks the paths below the backward search's horizon. When they run out it widens the search by half and
/// ranks again, passing over those below the old horizon.
class WideningRanking final : public Ranking {
 public:
  explicit WideningRanking(const Task& task)
      : task_(task),
        distances_(task.workspace.to_destination.by_search(task.weights, task.trip, Side::to_destination)) {
    starts_ = seeds_of(task.trip, Side::from_start);
  }

  std::optional<Path> next() override {
    for (;;) {
      while (auto path = ceiling_ > 0 ? task_.workspace.postponed.next() : std::nullopt) {
        if (path->cost >= floor_) return path;
      }
      if (ceiling_ == kInfinite || !widen()) return std::nullopt;
    }
  }

 private:
  static constexpr std::size_t kLeastWidening = 256;

  bool settle(std::size_t states) {
    for (; states > 0 && distances_.horizon() < kInfinite; --states) {
      if (!task_.budget.settle()) return false;
      distances_.advance();
    }
    return !task_.budget.spent();
  }

  bool widen() {
    const auto reached = [&](const Seed& seed) { return distances_.at(seed.state) < kInfinite; };
    while (distances_.horizon() < kInfinite && std::ranges::none_of(starts_, reached)) {
      if (!settle(kLeastWidening / 4)) return false;
    }
    const std::size_t more = kLeastWidening + distances_.measured().size() / (ceiling_ == 0 ? 8 : 2);
    if (!settle(more) || !distances_.grow_to(ceiling_ + 1, task_.budget)) return false;
    floor_ = ceiling_;
    ceiling_ = distances_.horizon();
    task_.workspace.postponed.start(task_.weights, task_.trip, distances_, task_.budget, ceiling_);
    return true;
  }

  Task task_;
  SearchedDistances& distances_;
  std::vector<Seed> starts_;
  Cost floor_ = 0, ceiling_ = 0;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_postponed_deviations(const Task& task) {
  if (task.weights.hierarchy_exact()) return std::make_unique<HierarchyRanking>(task);
  return std::make_unique<WideningRanking>(task);
}

}  // namespace ksp
