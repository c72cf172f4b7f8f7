#include "engine/pair_rows.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace ksp {

std::vector<CarriedColumn> carried_columns(const PairReader& pairs, const std::vector<std::string>& kept) {
  std::vector<CarriedColumn> columns;
  if (pairs.has_zones()) columns = {{"from_zone"}, {"to_zone"}};
  if (pairs.has_demand()) columns.push_back({.name = "demand", .is_number = true});
  std::set<std::string> taken{"id",          "status",
                              "message",     "ended",
                              "approximate", "search_ms",
                              "rank",        "cost",
                              "duration_s",  "overlap",
                              "path_size",   "summary",
                              "nodes",       "distance_m",
                              "ways",        "arcs",
                              "geometry",    "from_snap_m",
                              "to_snap_m",   "warnings",
                              "settled",     "metric",
                              "algorithm",   "from",
                              "to",          "via",
                              "routes",      "legs",
                              "explain",     "directions",
                              "rules",       "attributes",
                              "links",       "unmatched_speeds",
                              "blocked_by"};
  for (const CarriedColumn& column : columns) taken.insert(column.name);
  for (std::string name : kept) {
    while (!taken.insert(name).second) name.insert(0, "input_");
    columns.push_back({std::move(name)});
  }
  return columns;
}

BatchRow batch_row(Pair pair, const PairReader& pairs) {
  BatchRow row{.id = std::move(pair.id),
               .points = {std::move(pair.from), std::move(pair.to)},
               .fault = std::move(pair.error)};
  if (pairs.has_zones()) row.carried = {std::move(pair.from_zone), std::move(pair.to_zone)};
  if (pairs.has_demand()) row.carried.push_back(fmt::format("{}", pair.demand));
  for (std::string& cell : pair.kept) row.carried.push_back(std::move(cell));
  return row;
}

}  // namespace ksp
