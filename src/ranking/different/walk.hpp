#pragma once

#include <span>

#include "ranking/workspace.hpp"

namespace ksp {

/// The path that takes `transitions` from the origin, unless it misses a goal, passes one or a barred state,
/// or has a needless loop. It uses the workspace's root.
std::optional<Path> loopless_path(const Task& task, OriginId origin, std::span<const Transition> transitions);

}  // namespace ksp
