// Vanhove and Fack (2012), after its published outline: grow one tree towards the destination and never
// search again. A detour is one arc and then the tree's path; when that runs into the root, the detour is
// lost.

#include "ranking/textbook/memory.hpp"
#include "ranking/textbook/yen.hpp"

namespace ksp {
namespace {

SpurPath detour_along_tree(const Task& task, const BackwardTree& tree, CurrentPath& path,
                           std::size_t position, Cost limit) {
  SpurPath best;
  std::vector<StateId> states;
  const auto is_open = [&](StateId state) { return path.network_without_root(position).has(state); };
  for (const Transition& exit : path.exits(position)) {
    if (tree.cost_by(exit) >= std::min(limit, best.cost)) continue;
    states.clear();
    tree.labels().append_chain(exit.state, states);
    task.budget.spend(states.size() / 8);
    if (std::all_of(states.begin() + 1, states.end(), is_open)) best = {tree.cost_by(exit), exit, states};
  }
  return best;
}

}  // namespace

std::unique_ptr<Ranking> rank_vanhove_fack(const Task& task, const TextbookSettings& settings) {
  return rank_by_deviations(
      task, settings, [task, grown = false](CurrentPath& path, Deviations& deviations) mutable {
        // The tree's own path may have a needless loop, and a trip that has a route must get one.
        if (path.precedes_best()) return find_yen_deviations(task, path, deviations);
        BackwardTree& tree = textbook_memory(task).tree;
        if (!std::exchange(grown, true)) {
          tree.start(task, path.removals(), 0);
          tree.restore();
          tree.grow(kInfinite);
        }
        for (std::size_t i = path.first_spur(); i < path.end_spur() && !task.budget.spent(); ++i)
          deviations.add(i, detour_along_tree(task, tree, path, i, deviations.limit(i)));
      });
}

}  // namespace ksp
