#include "inputs/link_rows.hpp"

#include "text/numerals.hpp"

namespace ksp {
namespace {

/// Without the apostrophe that ksp writes before a name which a spreadsheet would take for a formula.
std::string_view unguarded(std::string_view id) {
  return id.size() > 1 && id[0] == '\'' && std::string_view("=+-@").find(id[1]) != std::string_view::npos
             ? id.substr(1)
             : id;
}

}  // namespace

std::vector<ColumnSpec> link_key_columns(const std::vector<ColumnSpec>& own) {
  std::vector<ColumnSpec> columns{
      {"link", {{"link"}}},
      {"way", {{"way", "wayid", "osmwayid", "arc", "arcid"}, {"osmid", "linkid", "edgeid"}, {"id"}}},
      {"from_node", {{"fromnode", "fromnodeid"}, {"from", "source", "initnode", "anode", "u"}}},
      {"to_node", {{"tonode", "tonodeid"}, {"to", "target", "termnode", "bnode", "v"}}}};
  columns.insert(columns.end(), own.begin(), own.end());
  return columns;
}

LinkKey link_key_in(const CsvReader& row) {
  LinkKey key;
  if (!says_nothing(row[kKeyRoad])) key.road = unguarded(row[kKeyRoad]);
  if (says_nothing(row[kKeyFromNode]) && says_nothing(row[kKeyToNode])) {
    if (!says_nothing(row[kKeyLink])) key.link = row.whole(kKeyLink);
    return key;
  }
  key.link = parse_whole(row[kKeyLink]);
  key.from_node = unguarded(row.text(kKeyFromNode));
  key.to_node = unguarded(row.text(kKeyToNode));
  return key;
}

}  // namespace ksp
