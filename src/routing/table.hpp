#pragma once

#include <span>

#include "ranking/workspace.hpp"
#include "routing/router.hpp"

namespace ksp {

/// Enough that the interrupt is asked every few cells.
inline constexpr std::uint64_t kStepsPerCell = 256;

/// Fills in those of the empty cells, row by row, that have a route between the places as they stand. It
/// stops when the budget runs out.
void fill_cells(const Weights& weights, std::span<const Place> places, std::span<const std::size_t> sources,
                std::span<const std::size_t> targets, bool with_lengths, Budget& budget, Workspace& workspace,
                std::span<std::optional<TableCell>> cells);

}  // namespace ksp
