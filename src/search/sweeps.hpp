#pragma once

#include "search/one_to_many.hpp"

namespace ksp {

/// The sources that share a sweep, each in one lane of the vector registers.
inline constexpr std::size_t kSweepLanes = 16;

/// The search from one to many for weights with an exact hierarchy.
std::unique_ptr<OneToMany> make_sweeps(const Targets& targets);

}  // namespace ksp
