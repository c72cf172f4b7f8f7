#pragma once

#include "ranking/workspace.hpp"

namespace ksp {

/// The default exact ranking: postponed deviations over the hierarchy's distances or, when there is none for
/// these costs, over those of a backward search.
std::unique_ptr<Ranking> rank_by_postponed_deviations(const Task& task);

}  // namespace ksp
