#include "ranking/textbook/deviation_loop.hpp"

#include <boost/heap/fibonacci_heap.hpp>
#include <queue>
#include <tuple>

#include "ranking/textbook/recorder.hpp"

namespace ksp {
namespace {

/// What storing a state, and a candidate, count as in the budget: about a step a byte. This bounds a query's
/// memory.
constexpr std::uint64_t kStepsPerStoredState = 4, kStepsPerHeapEntry = 96;

class DeviationLoop final : public Ranking, private Iteration {
 public:
  DeviationLoop(const Task& task, const TextbookSettings& settings, FindSpurs find_spurs)
      : budget_(task.budget),
        find_spurs_(std::move(find_spurs)),
        tree_(task.weights, task.trip.origins.size()),
        path_(task),
        // Under turn restrictions a few candidates prove to have needless loops.
        expected_(settings.expected + (task.weights.graph().has_turns() ? settings.expected / 8 + 1 : 0)) {
    if (settings.explanation != nullptr) recorder_.emplace(task, *settings.explanation);
    for (const auto origin : ids<BranchId>(task.trip.origins.size())) candidates_.push({0, origin});
  }

  std::optional<Path> next() override {
    if (std::exchange(unexplored_, false)) deviate(0);
    while (!budget_.spent() && !candidates_.empty()) {
      const Candidate candidate = candidates_.top();
      candidates_.pop();
      if (candidate.detour_size == 0) {
        resume(candidate);
        continue;
      }
      load(tree_.add(candidate.parent, candidate.position, candidate.exit,
                     {&detours_[candidate.first_state], candidate.detour_size}, candidate.rejoined));
      if (path_.is_route()) best_ = std::min(best_, branch_);
      recording_ = recorder_ && recorder_->begin(path_);
      // A route's deviations wait until another is asked for, unless they are to be shown.
      unexplored_ = path_.is_route() && !recording_;
      if (!unexplored_) deviate(0);
      if (path_.is_route()) return path_.path();
    }
    return std::nullopt;
  }

 private:
  using BranchId = PseudoTree::BranchId;

  /// A path that follows its parent to a spur node, makes a detour, and ends as the parent does. Without a
  /// detour it stands for all the parent's deviations that cost this much or more, which are yet to be found.
  struct Candidate {
    Cost cost;
    BranchId parent;
    std::uint32_t position = 0, detour_size = 0, rejoined = 0;
    std::size_t first_state = 0;
    Transition exit = PseudoTree::kNoLink;

    bool operator>(const Candidate& other) const {
      return std::tie(cost, parent, position, detour_size) >
             std::tie(other.cost, other.parent, other.position, other.detour_size);
    }
  };

  void load(BranchId branch) {
    branch_ = branch;
    path_.load(tree_, branch);
    budget_.spend(kStepsPerStoredState * path_.transitions().size());
  }

  /// Seeks the deviations that were put off, because more paths are wanted than were expected.
  void resume(const Candidate& rest) {
    load(rest.parent);
    if (ceiling() <= rest.cost) expected_ *= 2;
    deviate(rest.cost);
  }

  /// Queues the current path's deviations that cost at least `floor`.
  void deviate(Cost floor) {
    floor_ = floor;
    if (path_.first_spur() < path_.end_spur() && ceiling() > path_.cost()) find_spurs_(*this);
    const Cost put_off = std::max(ceiling(), floor);
    for (const Candidate& candidate : found_) {
      if (candidate.cost < put_off) candidates_.push(candidate);
    }
    found_.clear();
    if (put_off < kInfinite) candidates_.push({put_off, branch_});
    if (std::exchange(recording_, false)) recorder_->end(budget_.spent());
  }

  /// A deviation of the current path that costs this much is not among the expected paths.
  Cost ceiling() const {
    if (cheapest_.size() < expected_ || recording_) return kInfinite;
    const auto [cost, parent] = cheapest_.top();
    return parent < branch_ ? cost : cost + 1;
  }

  CurrentPath& path() override { return path_; }
  bool seeks_best() const override { return branch_ < best_; }

  Cost limit(std::size_t position) const override {
    const Cost whole = ceiling();
    return whole == kInfinite ? whole : whole - std::min(whole, path_.root_cost(position));
  }

  void offer(std::size_t position, const SpurPath& spur) override {
    if (budget_.spent()) return;
    if (recording_) recorder_->add(path_, position, spur);
    const Cost cost = path_.root_cost(position) + spur.cost;
    if (cost < floor_ || cost >= ceiling()) return;

    const auto transitions = path_.transitions();
    const std::size_t most =
        std::min(spur.states.size(), std::max(transitions.size() - position, std::size_t{1})) - 1;
    std::size_t rejoined = 0;
    while (rejoined < most && spur.states.rbegin()[rejoined] == transitions.rbegin()[rejoined].state)
      ++rejoined;
    const std::size_t detour_size = spur.states.size() - rejoined;
    found_.push_back({cost, branch_, static_cast<std::uint32_t>(position),
                      static_cast<std::uint32_t>(detour_size), static_cast<std::uint32_t>(rejoined),
                      detours_.size(), spur.exit});
    detours_.insert(detours_.end(), spur.states.begin(), spur.states.begin() + detour_size);
    budget_.spend(kStepsPerHeapEntry + kStepsPerStoredState * detour_size);

    cheapest_.emplace(cost, branch_);
    if (cheapest_.size() > expected_) cheapest_.pop();
  }

  Budget& budget_;
  FindSpurs find_spurs_;
  PseudoTree tree_;
  boost::heap::fibonacci_heap<Candidate, boost::heap::compare<std::greater<>>> candidates_;
  std::vector<StateId> detours_;

  CurrentPath path_;
  BranchId branch_{};
  /// The first branch that is a route.
  BranchId best_ = kNo<BranchId>;
  /// The current path has been handed out, and its deviations not yet sought.
  bool unexplored_ = false;
  Cost floor_ = 0;
  std::vector<Candidate> found_;

  /// The costs and parents of the cheapest candidates ever found, up to `expected_` of them.
  std::priority_queue<std::pair<Cost, BranchId>> cheapest_;
  std::size_t expected_;

  std::optional<TraceRecorder> recorder_;
  bool recording_ = false;
};

}  // namespace

std::unique_ptr<Ranking> rank_by_deviations(const Task& task, const TextbookSettings& settings,
                                            FindSpurs find_spurs) {
  return std::make_unique<DeviationLoop>(task, settings, std::move(find_spurs));
}

}  // namespace ksp
