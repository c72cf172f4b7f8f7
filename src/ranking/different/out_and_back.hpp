#pragma once

#include <cstddef>
#include <span>

#include "ranking/workspace.hpp"

namespace ksp {

/// Whether a path runs out to its plateau and comes back close to where it was, for no reason:
///
///     start ---- p ======>======.        From p to q is a few steps on the map and a long way by this
///                q ======<======'        path, which costs over twice what that gets it nearer its end.
///                 `---- destination
///
/// Hairpins and ramps do not count, as they are best ways. `plateau` gives the positions of its transitions.
/// Always false without coordinates.
bool runs_out_and_back(const Task& task, std::span<const Transition> transitions,
                       IdRange<std::size_t> plateau, Distances& behind, Distances& ahead);

}  // namespace ksp
