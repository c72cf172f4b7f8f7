#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "weights/supply.hpp"

namespace ksp {

/// Rows by link, by way or arc, or by class, with any of capacity, lane_capacity, lanes, b, power and toll.
/// Throws InputError, naming the line; `name` stands for the file.
std::vector<CapacityRow> parse_capacities(std::string_view text, const std::string& name,
                                          std::vector<std::string>& warnings);

}  // namespace ksp
