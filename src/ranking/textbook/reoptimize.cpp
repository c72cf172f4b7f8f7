// Chen, Chen, Chen and Lam (2020), after its published outline: the order of Martins and Pascoal, but the
// tree is a lifelong planning A* that stops as soon as the spur node's cost is certain, and later goes on
// from there.
//
// The estimate of the way from a spur node to a state is the state's distance from the start less the spur
// node's. The second term is the same for every state, so the queue stays in order when the spur node moves.

#include "ranking/textbook/memory.hpp"
#include "ranking/textbook/yen.hpp"

namespace ksp {
namespace {

void reoptimize_spurs(const Task& task, Distances& from_start, CurrentPath& path, Deviations& deviations) {
  BackwardTree& tree = textbook_memory(task).tree;
  tree.start(task, path.removals(), path.end_spur() - 1, &from_start);
  for (std::size_t i = path.end_spur() - 1; !task.budget.spent(); --i) {
    const auto exits = path.exits(i);
    const Cost limit = deviations.limit(i);
    const Cost behind = i == 0 ? 0 : from_start.at(path.state(i));
    // Looking at the exits once for as many settled states keeps a hub from taking quadratic time.
    for (bool more = !exits.empty(); more;)
      more = tree.grow(behind + std::min(limit, tree.least_cost(exits)), exits.size());
    deviations.add(i, tree.best_spur(exits, limit));
    if (i == path.first_spur()) break;
    tree.restore();
  }
}

}  // namespace

std::unique_ptr<Ranking> rank_reoptimize(const Task& task, const TextbookSettings& settings) {
  Distances* from_start = nullptr;
  return rank_by_deviations(task, settings,
                            [task, from_start](CurrentPath& path, Deviations& deviations) mutable {
                              if (from_start == nullptr) {
                                from_start = &task.workspace.from_start.up_to(
                                    kInfinite - 1, task.weights, task.trip, Side::from_start, task.budget);
                              }
                              const std::size_t measured = from_start->measured().size();
                              reoptimize_spurs(task, *from_start, path, deviations);
                              task.budget.count_settled(from_start->measured().size() - measured);
                            });
}

}  // namespace ksp
