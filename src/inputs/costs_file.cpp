#include <fmt/core.h>

#include <cstdint>
#include <utility>

#include "base/limits.hpp"
#include "inputs/change_files.hpp"
#include "inputs/link_rows.hpp"
#include "text/csv.hpp"
#include "text/decimal_costs.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

enum NewCostColumn : std::uint8_t {
  kNewCostId = kLinkKeyColumns,
  kNewCostValue,
  kNewCostReverse,
  kNewCostPosition
};

const CsvLayout& new_costs_layout() {
  static const CsvLayout layout{
      .columns = {{"link", {{"link"}}},
                  {"way", {{"way", "wayid", "osmwayid", "arc"}}},
                  {"from_node", {{"fromnode"}}},
                  {"to_node", {{"tonode"}}},
                  {"id", {{"arc", "arcid"}, {"id"}, {"edgeid", "linkid", "edge", "link"}, {"gid"}, {"fid"}}},
                  {"cost", {{"newcost"}, {"cost"}, {"weight", "time", "traveltime", "impedance"}}},
                  {"reverse_cost", {{"newreversecost"}, {"reversecost"}, {"rcost", "revcost"}}},
                  {"position", {{"position"}}}},
      .needs = {{kNewCostId, kNewCostValue},
                {kNewCostPosition, kNewCostValue},
                {kKeyFromNode, kKeyToNode, kNewCostValue}},
      .headerless = {kNewCostId, kNewCostValue}};
  return layout;
}

void add_new_cost(const CsvReader& row, std::size_t column, DecimalCosts& costs) {
  constexpr std::string_view kClosing = "-1";
  const std::string word = lower_case(row[column]);
  const bool infinite = word == "inf" || word == "+inf" || word == "infinity" || word == "∞";
  if (!row.has(kNewCostReverse) && parse_real(word).value_or(0) < 0) row.fail(column, "is negative");
  const auto fault = costs.add(infinite ? kClosing : row[column], row.line());
  if (!fault.empty()) row.fail(column, fault);
}

}  // namespace

ListedCosts parse_costs(std::string_view text, const std::string& name, std::vector<std::string>& warnings) {
  LineReader lines(memory_bytes(text, name));
  CsvReader row(lines, new_costs_layout());
  ListedCosts result{.both_ways = row.has(kNewCostReverse)};
  DecimalCosts costs(true);
  costs.set_delimiter(row.delimiter());
  row.warn_of_unused({.suspects = {"*cost*", "*time*", "*weight*", "dir*", "*reverse*", "*hour*", "*period*"},
                      .harmless = {"freecost", "unchanged*", "*vehiclehours*"}},
                     warnings);
  // Beside the ids of a plain graph's own table, nodes only describe the arc, which may run both ways.
  const bool names_links =
      !result.both_ways && (row.has(kKeyLink) || row.has(kKeyRoad) ||
                            (row.has(kKeyFromNode) && !row.has(kNewCostId) && !row.has(kNewCostPosition)));
  const bool has_nodes = names_links && row.has(kKeyFromNode) && row.has(kKeyToNode);
  std::size_t blanks = 0;
  for (std::size_t count = 1; row.next(); ++count) {
    if (count > limits::kEdges) row.fail_row(fmt::format("more rows than the limit of {}", limits::kEdges));
    row.check_row();
    if (has_nodes && says_nothing(row[kNewCostValue])) {
      ++blanks;
      continue;
    }
    // A plain graph's arcs may have names under the heading "link".
    if (names_links)
      result.links.push_back(has_nodes || parse_whole(row[kKeyLink]) ? link_key_in(row) : LinkKey());
    if (row.has(kNewCostId)) {
      result.ids.emplace_back(has_nodes ? row[kNewCostId] : row.text(kNewCostId));
    } else if (row.has(kNewCostPosition) && std::cmp_not_equal(row.whole(kNewCostPosition), count)) {
      row.fail(kNewCostPosition, "does not count the rows from 1; to name arcs, call the column id");
    }
    add_new_cost(row, kNewCostValue, costs);
    if (result.both_ways) add_new_cost(row, kNewCostReverse, costs);
  }
  if (blanks > 0)
    warnings.push_back(fmt::format("{}: {} rows have no cost, and were left out", name, blanks));
  ScaledCosts scaled = std::move(costs).finish(lines, warnings);
  result.costs = std::move(scaled.costs);
  result.decimals = scaled.decimals;
  return result;
}

}  // namespace ksp
