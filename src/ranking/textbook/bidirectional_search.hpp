#pragma once

#include "ranking/textbook/current_path.hpp"

namespace ksp {

/// The best way that takes one of `exits` and goes on through the network to the destination, if it costs
/// less than `limit`. The search grows from both ends.
SpurPath bidirectional_dijkstra(const Task& task, RemainingNetwork network, std::span<const Transition> exits,
                                Cost limit);

}  // namespace ksp
