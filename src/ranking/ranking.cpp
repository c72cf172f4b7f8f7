#include "ranking/ranking.hpp"

#include <utility>

namespace ksp {
namespace {

class DirectPathMerger final : public Ranking {
 public:
  DirectPathMerger(std::unique_ptr<Ranking> ranking, const Trip& trip, const Budget& budget)
      : ranking_(std::move(ranking)), direct_(trip.direct), budget_(budget) {
    for (const Origin& origin : trip.origins) {
      for (const Transition& transition : origin.transitions)
        least_other_ = std::min(least_other_, transition.cost);
    }
  }

  std::optional<Path> next() override {
    const bool direct_left = taken_ < direct_.size();
    if (direct_left && direct_[taken_].cost <= least_other_) return direct_[taken_++];
    if (!waiting_) waiting_ = ranking_->next();
    if (direct_left && (waiting_ ? direct_[taken_].cost <= waiting_->cost : !budget_.spent()))
      return direct_[taken_++];
    return std::exchange(waiting_, std::nullopt);
  }

 private:
  std::unique_ptr<Ranking> ranking_;
  const std::vector<Path>& direct_;
  const Budget& budget_;
  /// No other path costs less.
  Cost least_other_ = kInfinite;
  std::size_t taken_ = 0;
  std::optional<Path> waiting_;
};

}  // namespace

std::unique_ptr<Ranking> with_direct_paths(std::unique_ptr<Ranking> ranking, const Trip& trip,
                                           const Budget& budget) {
  if (trip.direct.empty()) return ranking;
  return std::make_unique<DirectPathMerger>(std::move(ranking), trip, budget);
}

}  // namespace ksp
