#pragma once

#include <span>
#include <string>
#include <vector>

#include "weights/editor.hpp"
#include "weights/edits.hpp"

namespace ksp {

/// The figures of a plain graph's weights with the lists' costs, which may have more decimals. What is closed
/// stays closed. Throws UsageError.
WeightFigures with_cost_lists(const Weights& weights, std::span<const ListedCosts> lists,
                              std::vector<std::string>& warnings);

/// For an OSM graph: lays the lists' costs, which are seconds, over the links that they name. Like speeds,
/// they hold for every vehicle and hour. Throws UsageError.
void set_link_costs(const Graph& graph, std::span<const ListedCosts> lists, Editor& editor,
                    std::vector<std::string>& warnings);

}  // namespace ksp
