#pragma once

#include <optional>
#include <span>

#include "analysis/equilibrium/loaded_routes.hpp"

namespace ksp {

/// How much a unit of delay on each link takes from a route's utility. None is below 0.
using Deterrence = IdVector<ArcId, double>;

double utility_of(const LoadedRoute& route, const Deterrence& theta, const LinkLoads& loads);

/// Finds the flows on the pairs' routes that logit gives at the costs that they cause. The gap is the share
/// of the demand that logit would move to another route. Returns nothing when interrupted.
std::optional<Convergence> find_stochastic_equilibrium(std::span<LoadedPair> pairs, const Deterrence& theta,
                                                       LinkLoads& loads, const SolverSettings& settings);

}  // namespace ksp
