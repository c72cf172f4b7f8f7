#pragma once

#include <optional>
#include <vector>

#include "analysis/equilibrium/loaded_routes.hpp"
#include "weights/contraction.hpp"

namespace ksp {

/// Finds the flows at which no trip has a cheaper route, by the method of Xie, Nie and Liu (2018): each
/// iteration gives every pair its cheapest route, and then moves flow among the known routes many times over.
/// The pairs must have no routes yet. Some end with a route that has no flow. Returns nothing when
/// interrupted.
std::optional<Convergence> find_user_equilibrium(std::vector<LoadedPair>& pairs, Places& places,
                                                 const Contraction& contraction, LoadedNetwork& network,
                                                 const SolverSettings& settings);

}  // namespace ksp
