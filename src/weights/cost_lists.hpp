#pragma once

#include <span>
#include <string>
#include <vector>

#include "weights/edits.hpp"

namespace ksp {

/// The figures of a plain graph's weights with the lists' costs, which may have more decimals. What is closed
/// stays closed. Throws UsageError.
WeightFigures with_cost_lists(const Weights& weights, std::span<const ListedCosts> lists,
                              std::vector<std::string>& warnings);

}  // namespace ksp
