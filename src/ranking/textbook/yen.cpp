// Yen's algorithm, as Tavares (2021) gives it. The numbers in the margin are the lines of that thesis's
// pseudo-code, which docs/algorithms.md repeats.

#include "ranking/textbook/yen.hpp"

#include <boost/heap/fibonacci_heap.hpp>
#include <utility>

#include "ranking/textbook/bidirectional_search.hpp"

namespace ksp {
namespace {

/// Algorithm 1, the generic deviation algorithm. Each call of next() is one turn of the loop of line 4, so
/// the caller decides on K as it goes.
class DeviationAlgorithm final : public Ranking {
 public:
  DeviationAlgorithm(const Task& task, const TextbookSettings& settings, FindDeviations find_deviations)
      : budget_(task.budget),
        find_deviations_(std::move(find_deviations)),
        tree_(task.weights, task.trip.origins.size()),  // 3
        path_(task),
        recorder_(task, settings.explanation),
        deviations_(task, path_, recorder_, settings.expected) {
    // The shortest path is the one deviation of the path that has not yet left the start.
    for (const auto start : tree_.roots()) candidates_.push(Candidate::put_off(start, 0));  // 1, 2
  }

  std::optional<Path> next() override {
    if (std::exchange(deviations_due_, false)) add_deviations();
    while (!candidates_.empty() && !budget_.spent()) {  // 5
      const Candidate cheapest = candidates_.top();     // 8
      candidates_.pop();
      if (cheapest.is_put_off()) {
        path_.load(tree_, cheapest.parent);
        deviations_.make_room_for(cheapest.cost);
        add_deviations(cheapest.cost);
        continue;
      }
      const auto branch = tree_.add(cheapest, deviations_.detour_of(cheapest));  // 9
      path_.load(tree_, branch);
      recorder_.begin(path_);
      // A route's deviations wait until another route is asked for, unless they are to be shown.
      deviations_due_ = path_.is_route() && !recorder_.is_recording();
      if (!deviations_due_) add_deviations();
      if (path_.is_route()) return path_.path();
    }
    return std::nullopt;  // 6
  }

 private:
  /// Those of the current path that cost at least `floor`.
  void add_deviations(Cost floor = 0) {
    deviations_.begin(floor);
    if (deviations_.are_wanted()) find_deviations_(path_, deviations_);                // 10
    for (const Candidate& candidate : deviations_.end()) candidates_.push(candidate);  // 11
    if (recorder_.is_recording()) recorder_.end({candidates_.begin(), candidates_.end()});
  }

  Budget& budget_;
  FindDeviations find_deviations_;
  boost::heap::fibonacci_heap<Candidate, boost::heap::compare<std::greater<>>> candidates_;  // C
  PseudoTree tree_;                                                                          // L
  CurrentPath path_;                                                                         // p_j
  Recorder recorder_;
  Deviations deviations_;  // D_j
  bool deviations_due_ = false;
};

}  // namespace

/// Algorithm 2. Removed nodes and arcs are only hidden from the search, so line 15 has nothing to restore.
void find_yen_deviations(const Task& task, CurrentPath& path, Deviations& deviations) {
  const std::size_t deviation_vertex = path.first_spur();                                     // 1
  for (std::size_t i = deviation_vertex; i < path.end_spur() && !task.budget.spent(); ++i) {  // 7
    const RemainingNetwork network = path.network_without_root(i);                            // 3 to 5, 13
    const auto arcs_left = path.exits(i);                                                     // 2, 6, 8
    const SpurPath spur = bidirectional_dijkstra(task, network, arcs_left, deviations.limit(i));  // 10
    deviations.add(i, spur);                                                                      // 9, 11, 12
  }
}

std::unique_ptr<Ranking> rank_by_deviations(const Task& task, const TextbookSettings& settings,
                                            FindDeviations find_deviations) {
  return std::make_unique<DeviationAlgorithm>(task, settings, std::move(find_deviations));
}

std::unique_ptr<Ranking> rank_yen(const Task& task, const TextbookSettings& settings) {
  return rank_by_deviations(task, settings, std::bind_front(find_yen_deviations, task));
}

}  // namespace ksp
