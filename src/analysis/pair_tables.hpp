#pragma once

#include <string>
#include <string_view>

#include "analysis/analysis.hpp"

/// What became of each pair, as CSV. Each function appends a pair's rows, which may be none.
namespace ksp {

inline constexpr std::string_view kUnroutedHeader = "id,origin,destination,demand,status,message\n";
void append_unrouted_row(std::string& out, const PairResult& result);

std::string pairs_header(bool compares);
void append_pair_row(std::string& out, const PairResult& result, bool compares);

std::string routes_header(const Graph& graph);
/// A row for each route that counts.
void append_route_rows(std::string& out, const PairResult& result);

}  // namespace ksp
