#pragma once

#include <string_view>

#include "inputs/link_rows.hpp"
#include "text/csv.hpp"

/// What the two readers of speeds share.
namespace ksp {

/// The column after those of link_rows.hpp.
inline constexpr std::size_t kSpeedValue = kLinkKeyColumns;

const CsvLayout& speeds_layout();
double kmh_in_unit_of(std::string_view heading);
/// Otherwise the row's nodes are those of a segment. Throws InputError for a row that names nothing.
bool names_link(const CsvReader& row);

}  // namespace ksp
