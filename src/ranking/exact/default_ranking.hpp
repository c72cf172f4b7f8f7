#pragma once

#include "ranking/workspace.hpp"

namespace ksp {

/// The default exact ranking: postponed deviations over the hierarchy's distances or, when there is none for
/// these weights, over those of a backward search. Both give the same paths for the same steps of the budget.
std::unique_ptr<Ranking> rank_by_postponed_deviations(const Task& task);

}  // namespace ksp
