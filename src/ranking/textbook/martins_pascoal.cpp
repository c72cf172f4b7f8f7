// Martins and Pascoal (2003), after its published outline: remove the whole path, grow one tree towards the
// destination, and take the spur nodes backwards, repairing the tree as each is given back.

#include "ranking/textbook/memory.hpp"
#include "ranking/textbook/yen.hpp"

namespace ksp {

std::unique_ptr<Ranking> rank_martins_pascoal(const Task& task, const TextbookSettings& settings) {
  return rank_by_deviations(task, settings, [task](CurrentPath& path, Deviations& deviations) {
    BackwardTree& tree = textbook_memory(task).tree;
    tree.start(task, path.removals(), path.end_spur() - 1);
    for (std::size_t i = path.end_spur() - 1; !task.budget.spent(); --i) {
      tree.grow(deviations.limit(i));
      deviations.add(i, tree.best_spur(path.exits(i), deviations.limit(i)));
      if (i == path.first_spur()) break;
      tree.restore();
    }
  });
}

}  // namespace ksp
