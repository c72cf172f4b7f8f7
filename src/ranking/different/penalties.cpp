#include <set>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/walk.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// By default each use makes an arc dearer by this fraction of its own cost.
constexpr Cost kPenaltyDivisor = 6;
/// The rounds in a row that may find nothing new before the search ends.
constexpr std::size_t kIdlePenaltyRounds = 20;

class PenaltyRanking final : public Ranking {
 public:
  PenaltyRanking(const Task& task, const AlternativeLimits& limits)
      : task_(task),
        factor_(limits.penalty_factor),
        uses_(task.weights.graph().arc_count()),
        label_of_(task.weights.graph().state_count()) {
    auto path = rank_by_postponed_deviations(task)->next();
    if (!path) return;
    limit_ = alternative_limit(task.trip, *path, limits);
    ahead_ = &task.workspace.to_destination.up_to(limit_, task.weights, task.trip, Side::to_destination,
                                                  task.budget);
    for (const ArcId arc : path->arcs) ++uses_[arc];
    std::set<std::vector<ArcId>> known{path->arcs};
    pool_.push_back(*std::move(path));
    const std::size_t rounds = (limits.wanted - 1) * (limits.effort == Effort::thorough ? 10 : 3);
    std::size_t idle = 0;
    for (std::size_t round = 0; round < rounds && idle < kIdlePenaltyRounds && !task.budget.spent();
         ++round) {
      path = search();
      const bool is_new = path && known.insert(path->arcs).second;
      idle = is_new ? 0 : idle + 1;
      if (is_new) pool_.push_back(*std::move(path));
    }
    std::ranges::stable_sort(pool_, {}, &Path::cost);
  }

  std::optional<Path> next() override {
    if (taken_ == pool_.size()) return std::nullopt;
    return std::move(pool_[taken_++]);
  }

 private:
  enum class LabelId : std::uint32_t {};
  struct Label {
    Transition transition;
    OriginId origin;
    /// kNo for a transition from the origin.
    LabelId parent;
    Cost cost, penalised;
  };

  Cost penalty(ArcId arc, Cost cost) const {
    if (arc == kNo<ArcId>) return 0;
    const Cost used = cost * std::min(uses_[arc], 255U);
    Cost added = used / kPenaltyDivisor;
    if (factor_)
      added = static_cast<Cost>(std::min(static_cast<double>(used) * (*factor_ - 1), double{kMaxTotalCost}));
    // An arc of no cost grows dearer too.
    return std::min<Cost>(added + uses_[arc], kMaxTotalCost);
  }

  void reach(const Transition& transition, OriginId origin, LabelId parent) {
    const Label before = parent == kNo<LabelId> ? Label{} : labels_[parent];
    const Cost cost = before.cost + transition.cost;
    const Cost ahead = ahead_->at(transition.state);
    if (cost + ahead > limit_ || task_.trip.is_barred(transition.state)) return;
    Cost penalised = before.penalised + transition.cost + penalty(transition.arc, transition.cost);
    if (const Goal* goal = task_.trip.goal(transition.state)) penalised += penalty(goal->arc, goal->cost);
    if (!task_.workspace.seen.insert(transition.state) &&
        labels_[label_of_[transition.state]].penalised <= penalised)
      return;
    label_of_[transition.state] = labels_.add({transition, origin, parent, cost, penalised});
    queue_.emplace(penalised + ahead, label_of_[transition.state]);
  }

  /// An A* under the penalties that keeps within the limit on true cost. It penalises the path that it finds.
  std::optional<Path> search() {
    labels_.clear();
    queue_.clear();
    task_.workspace.seen.clear();
    for (const OriginId origin : task_.trip.origins.ids()) {
      for (const Transition& transition : task_.trip.origins[origin].transitions)
        reach(transition, origin, kNo<LabelId>);
    }
    while (!queue_.empty()) {
      const LabelId label = queue_.take().second;
      const StateId state = labels_[label].transition.state;
      if (label_of_[state] != label) continue;
      if (!task_.budget.settle()) break;
      const Goal* goal = task_.trip.goal(state);
      if (goal == nullptr) {
        task_.weights.for_each_out(
            state, [&](const Transition& transition) { reach(transition, labels_[label].origin, label); });
        continue;
      }
      std::vector<Transition> transitions;
      for (LabelId at = label; at != kNo<LabelId>; at = labels_[at].parent)
        transitions.push_back(labels_[at].transition);
      std::ranges::reverse(transitions);
      for (const Transition& transition : transitions) {
        if (transition.arc != kNo<ArcId>) ++uses_[transition.arc];
      }
      if (goal->arc != kNo<ArcId>) ++uses_[goal->arc];
      return loopless_path(task_, labels_[label].origin, transitions);
    }
    return std::nullopt;
  }

  Task task_;
  std::optional<double> factor_;
  Cost limit_ = 0;
  Distances* ahead_ = nullptr;
  ZeroedArray<ArcId, std::uint32_t> uses_;
  /// For the states in the workspace's set.
  ZeroedArray<StateId, LabelId> label_of_;
  IdVector<LabelId, Label> labels_;
  MinHeap<std::pair<Cost, LabelId>> queue_;
  std::vector<Path> pool_;
  std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_penalties(const Task& task, const AlternativeLimits& limits) {
  return std::make_unique<PenaltyRanking>(task, limits);
}

}  // namespace ksp
