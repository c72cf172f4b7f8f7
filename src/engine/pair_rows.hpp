#pragma once

#include <string>
#include <vector>

#include "inputs/batch_row.hpp"
#include "inputs/pairs.hpp"
#include "output/formats.hpp"

/// From the entries of a table to the rows of a batch.
namespace ksp {

/// What the rows carry to the output: their zones and demand if the table has them, and then the columns that
/// the reader keeps. One of those gets "input_" in front if the output already uses its name.
std::vector<CarriedColumn> carried_columns(const PairReader& pairs, const std::vector<std::string>& kept);

/// With a cell for each of those columns.
BatchRow batch_row(Pair pair, const PairReader& pairs);

}  // namespace ksp
