#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ranking/workspace.hpp"

namespace ksp {

/// A path that a driver might take.
struct LikelyPath {
  Path path;
  /// In proportion to the chance of that.
  double weight = 0;
};

/// The positions of `count` of the paths, among them the first, that stand best for them all: a path picked
/// at random, by weight, should lie mostly on one of the chosen. Time and memory grow with the square of the
/// number of paths. It uses the workspace's set of arcs and their slots.
std::vector<std::size_t> choose_representatives(const Task& task, std::span<const LikelyPath> paths,
                                                std::size_t count);

}  // namespace ksp
