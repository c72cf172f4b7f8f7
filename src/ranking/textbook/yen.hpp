#pragma once

#include <functional>

#include "ranking/textbook/deviations.hpp"
#include "ranking/textbook/textbook.hpp"

namespace ksp {

/// An algorithm's own idea: how it finds the spur paths of a path that has at least one spur node.
using FindDeviations = std::function<void(CurrentPath& path, Deviations& deviations)>;

/// The thesis's Algorithm 1, which all the textbook algorithms share.
std::unique_ptr<Ranking> rank_by_deviations(const Task& task, const TextbookSettings& settings,
                                            FindDeviations find_deviations);

/// The thesis's Algorithm 2.
void find_yen_deviations(const Task& task, CurrentPath& path, Deviations& deviations);

}  // namespace ksp
