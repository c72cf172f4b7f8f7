// The K shortest paths with limited overlap (Chondrogiannis, Bouros, Gamper, Leser and Blumenthal).
//
// Each path is found by an A* over labels: the cost of a beginning, and what it shares with each earlier
// path. A label is dropped when another at its state is no worse in any of these. That finds the cheapest
// *walk* within the allowances. It is nearly always a new, loopless path. When it is not (a loop can cost
// less than the turn that it avoids), the beginning that makes it faulty is forbidden and the search repeats.

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "ranking/different/alternatives.hpp"
#include "ranking/different/overlap_bounds.hpp"
#include "ranking/different/unpacked_states.hpp"
#include "ranking/different/walk.hpp"
#include "ranking/exact/default_ranking.hpp"

namespace ksp {
namespace {

/// Most searches end within the first attempt's steps. Others begin again with more bounds, each of which
/// costs about one search of the whole area.
struct Attempt {
  std::size_t more_bounds;
  std::uint64_t most_work;
};
constexpr std::array<Attempt, 4> kAttempts{{{0, 150'000}, {2, 400'000}, {5, 2'000'000}, {9, kInfinite}}};
/// What storing a label counts as in the budget, beside a step for each share. This bounds the memory.
constexpr std::uint64_t kStepsPerLabel = 6;
constexpr std::uint64_t kComparisonsPerStep = 16;
/// Room for most searches, so that their vectors need not grow.
constexpr std::size_t kFirstFrontRoom = 48, kFirstLabelRoom = 8192;

/// The beginnings that no path may have, as a trie.
class ForbiddenBeginnings {
 public:
  /// A beginning of a forbidden beginning; kNo for any other.
  enum class Id : std::uint32_t {};
  static constexpr Id kEmpty{};

  Id after_transition(Id beginning, const Transition& transition) const {
    if (beginning == kNo<Id>) return kNo<Id>;
    const auto found = children_.find({beginning, transition.state, transition.arc});
    return found != children_.end() ? found->second : kNo<Id>;
  }
  bool forbids(Id beginning) const { return beginning != kNo<Id> && forbidden_[index(beginning)]; }

  void add(std::span<const Transition> transitions) {
    Id beginning = kEmpty;
    for (const Transition& transition : transitions) {
      const auto fresh = static_cast<Id>(forbidden_.size());
      beginning = children_.try_emplace({beginning, transition.state, transition.arc}, fresh).first->second;
      if (beginning == fresh) forbidden_.push_back(false);
    }
    forbidden_[index(beginning)] = true;
  }

 private:
  std::map<std::tuple<Id, StateId, ArcId>, Id> children_;
  std::vector<bool> forbidden_{false};
};

class LimitedOverlapRanking final : public Ranking {
 public:
  LimitedOverlapRanking(const Task& task, const Place& from, const Place& to, const AlternativeLimits& limits)
      : task_(task), limits_(limits), shared_(task, from, to, limits.max_overlap) {}

  std::optional<Path> next() override {
    std::optional<Path> path = given_.empty() ? best_path() : next_different();
    if (!path) return std::nullopt;
    shared_.add(*path);
    given_.push_back(path->arcs);
    return path;
  }

 private:
  enum class LabelId : std::uint32_t {};
  struct Label {
    Cost cost;
    UnpackedStates::ExitId exit;
    UnpackedStates::Id state;
    OriginId origin;
    /// kNo for a transition from the origin.
    LabelId parent;
    ForbiddenBeginnings::Id beginning;
  };

  std::optional<Path> best_path() {
    auto best = rank_by_postponed_deviations(task_)->next();
    if (!best) return std::nullopt;
    limit_ = alternative_limit(task_.trip, *best, limits_);
    Cost weight = 1;
    for (const ArcId arc : best->arcs) weight += sharing_weight(task_.weights, arc);
    cost_per_weight_ = static_cast<double>(best->cost + 1) / static_cast<double>(weight);
    return best;
  }

  std::optional<Path> next_different() {
    const auto& [weights, trip, budget, workspace] = task_;
    if (ahead_ == nullptr) {
      ahead_ = &workspace.to_destination.up_to(limit_, weights, trip, Side::to_destination, budget);
    }
    bounds_.emplace(task_, shared_, cost_per_weight_);
    for (std::size_t attempt = 0; !budget.spent();) {
      if (const LabelId arrived = search(kAttempts[attempt].most_work); arrived != kNo<LabelId>) {
        if (auto path = accept(arrived)) return path;
      } else if (is_exhausted() || budget.spent()) {
        break;
      } else {
        ++attempt;
        for (std::size_t i = 0; i < kAttempts[attempt].more_bounds; ++i) bounds_->tighten();
      }
    }
    return std::nullopt;
  }

  std::span<const Cost> shares_of(LabelId label) const {
    return std::span(shares_).subspan(index(label) * shared_.size(), shared_.size());
  }

  /// Whether a label that was settled at the state is as good in every way. A label that may yet turn out to
  /// be forbidden is never listed as settled.
  bool is_dominated(UnpackedStates::Id state, Cost cost, std::span<const Cost> shares) {
    if (index(state) >= front_count_ || fronts_[state].empty()) return false;
    const std::vector<Cost>& front = fronts_[state];
    const std::size_t width = shares.size() + 1;
    const auto is_no_worse = [&](const Cost* other) {
      // Without a branch, as none could be foreseen.
      bool no_worse = *other <= cost;
      for (std::size_t i = 0; i < shares.size(); ++i) no_worse &= other[i + 1] <= shares[i];
      return no_worse;
    };
    if (!is_no_worse(front.data())) return false;
    // The latest labels cost most and share least, so they are the likeliest.
    std::size_t compared = 0;
    std::size_t end = front.size();
    for (; end > width && !is_no_worse(&front[end - width]); end -= width) ++compared;
    work_ += compared / kComparisonsPerStep;
    return end > width;
  }

  void list_as_settled(UnpackedStates::Id state, Cost cost, std::span<const Cost> shares) {
    for (; front_count_ < states_.size(); ++front_count_) {
      if (front_count_ == fronts_.size()) fronts_.emplace_back();
      fronts_[static_cast<UnpackedStates::Id>(front_count_)].clear();
    }
    std::vector<Cost>& front = fronts_[state];
    if (front.empty()) {
      front.reserve(kFirstFrontRoom);
      front.assign(shares.size() + 1, kInfinite);
    }
    front[0] = std::min(front[0], cost);
    front.push_back(cost);
    for (std::size_t i = 0; i < shares.size(); ++i) {
      front[i + 1] = std::min(front[i + 1], shares[i]);
      front.push_back(shares[i]);
    }
  }

  /// Adds to `trial_`; false when that breaks an allowance.
  bool take(const SharedRoad::Use& use) {
    for (const auto path : use.paths) {
      trial_[path] += use.weight;
      if (trial_[path] > shared_.allowances()[path]) return false;
    }
    return true;
  }

  /// `trial_` holds the shares before the label's transition.
  void reach(const Label& label) {
    const UnpackedStates::Exit& exit = states_[label.exit];
    if (label.cost + exit.ahead > limit_ || forbidden_.forbids(label.beginning) || !take(exit.use)) return;
    Cost bound = label.cost + exit.ahead;
    if (!bounds_->empty()) bound = std::max(bound, label.cost + bounds_->at(exit.transition.state, trial_));
    if (const Goal* goal = states_[label.state].goal) {
      if (!take(shared_.of_goal(goal->arc))) return;
      bound = label.cost + goal->cost;
    }
    if (bound > limit_ || is_dominated(label.state, label.cost, trial_)) return;
    for (const Cost share : trial_) shares_.push_back(share);
    const LabelId id = labels_.add(label);
    if (bound <= least_bound_) {
      next_up_.push_back(id);
    } else {
      queue_.emplace(bound, id);
    }
    work_ += kStepsPerLabel + trial_.size();
  }

  void start_search() {
    labels_.clear();
    labels_.reserve(kFirstLabelRoom);
    shares_.clear();
    shares_.reserve(2 * kFirstLabelRoom);
    queue_.clear();
    next_up_.clear();
    least_bound_ = 0;
    states_.start(*ahead_);
    front_count_ = 0;
    for (const OriginId origin : task_.trip.origins.ids()) {
      for (const auto exit : states_.add_exits_of(task_.trip.origins[origin])) {
        const Transition& transition = states_[exit].transition;
        trial_.assign(shared_.size(), 0);
        const auto beginning = forbidden_.after_transition(ForbiddenBeginnings::kEmpty, transition);
        reach({transition.cost, exit, states_[exit].head, origin, kNo<LabelId>, beginning});
      }
    }
  }

  bool is_exhausted() const { return queue_.empty() && next_up_.empty(); }

  LabelId take_label() {
    if (next_up_.empty()) {
      least_bound_ = queue_.top().first;
      return queue_.take().second;
    }
    const LabelId id = next_up_.back();
    next_up_.pop_back();
    return id;
  }

  /// The end of the cheapest walk within the limits. kNo when there is none, and then no label is left, or
  /// when the work ran out.
  LabelId search(std::uint64_t most_work) {
    start_search();
    for (std::uint64_t done = 0; !is_exhausted();) {
      done += work_;
      if (!task_.budget.spend(std::exchange(work_, 0)) || done > most_work) break;
      const LabelId id = take_label();
      const UnpackedStates::Id state = labels_[id].state;
      if (states_[state].goal != nullptr) return id;
      if (!is_dominated(state, labels_[id].cost, shares_of(id))) expand(id);
    }
    return kNo<LabelId>;
  }

  void expand(LabelId id) {
    const Label label = labels_[id];
    // Where states are nodes, the parent is as good as any label that goes straight back to it.
    const bool may_go_back = task_.weights.graph().has_turns() || label.parent == kNo<LabelId> ||
                             labels_[label.parent].beginning != kNo<ForbiddenBeginnings::Id>;
    const auto behind = may_go_back ? kNo<UnpackedStates::Id> : labels_[label.parent].state;
    task_.budget.count_settled(1);
    if (label.beginning == kNo<ForbiddenBeginnings::Id>)
      list_as_settled(label.state, label.cost, shares_of(id));
    for (const auto exit : states_.exits_of(label.state)) {
      const auto& [transition, head, ahead, use] = states_[exit];
      if (head == behind) continue;
      const auto shares = shares_of(id);
      for (std::size_t i = 0; i < shares.size(); ++i) trial_[i] = shares[i];
      const auto beginning = forbidden_.after_transition(label.beginning, transition);
      reach({label.cost + transition.cost, exit, head, label.origin, id, beginning});
    }
  }

  /// The walk's path, if it is loopless and new. Otherwise it is forbidden from now on.
  std::optional<Path> accept(LabelId arrived) {
    std::vector<Transition> transitions;
    for (LabelId at = arrived; at != kNo<LabelId>; at = labels_[at].parent)
      transitions.push_back(states_[labels_[at].exit].transition);
    std::ranges::reverse(transitions);
    auto path = loopless_path(task_, labels_[arrived].origin, transitions);
    if (path && std::ranges::find(given_, path->arcs) == given_.end()) return path;
    if (!path) transitions.resize(task_.workspace.root.first_needless(transitions.back().state));
    assert(!transitions.empty());
    forbidden_.add(transitions);
    return std::nullopt;
  }

  Task task_;
  AlternativeLimits limits_;
  SharedRoad shared_;
  UnpackedStates states_{task_, shared_};
  std::vector<std::vector<ArcId>> given_;
  Cost limit_ = 0;
  double cost_per_weight_ = 1;
  Distances* ahead_ = nullptr;
  std::optional<OverlapBounds> bounds_;
  ForbiddenBeginnings forbidden_;

  IdVector<LabelId, Label> labels_;
  /// For each label in turn, what it shares with each earlier path.
  std::vector<Cost> shares_;
  /// The same for the label being made.
  std::vector<Cost> trial_;
  MinHeap<std::pair<Cost, LabelId>> queue_;
  /// No walk that is left costs less than `least_bound_`, so labels of that bound need no place in the queue.
  std::vector<LabelId> next_up_;
  Cost least_bound_ = 0;
  /// By state, rows of a cost and its shares: the least of each among the labels settled there, and
  /// then each of those labels.
  IdVector<UnpackedStates::Id, std::vector<Cost>> fronts_;
  /// Those after this many are left from an earlier search, for their memory.
  std::uint32_t front_count_ = 0;
  /// The steps that the budget has not yet been told of.
  std::uint64_t work_ = 0;
};

}  // namespace

std::unique_ptr<Ranking> rank_with_limited_overlap(const Task& task, const Place& from, const Place& to,
                                                   const AlternativeLimits& limits) {
  return std::make_unique<LimitedOverlapRanking>(task, from, to, limits);
}

}  // namespace ksp
