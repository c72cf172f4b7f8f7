// A folder in the General Modeling Network Specification.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/id_list.hpp"
#include "import/plain/link_table.hpp"
#include "import/plain/node_index.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

std::string gmns_id_key(std::string_view id) {
  const auto number = id_number(id);
  return number ? std::to_string(*number) : std::string(id);
}

/// Calls `visit(Rows&)` for each row of a table, if the folder has it.
template <class Visit>
void for_each_gmns_row(const GmnsFolder& folder, std::string_view table, const CsvLayout& layout,
                       Visit visit) {
  auto source = folder(table);
  if (!source) return;
  LineReader lines(std::move(source));
  CsvRows rows(lines, layout);
  rows.find_columns(layout.columns);
  while (rows.next()) visit(rows);
}

StatedUnits read_gmns_config(const GmnsFolder& folder) {
  enum Setting : std::uint8_t { kLength, kSpeed, kCrs, kDataset };
  static const CsvLayout layout{
      .columns = {{"long_length", {{"longlength"}}},
                  {"speed", {{"speed"}}},
                  {"crs", {{"crs"}}},
                  {"dataset_name", {{"datasetname"}}}},
      .needs = {{kLength, kSpeed}, {kDataset, kCrs}, {kLength}, {kSpeed}, {kCrs}, {kDataset}}};
  StatedUnits units;
  bool first = true;
  for_each_gmns_row(folder, "config", layout, [&](const Rows& row) {
    if (!std::exchange(first, false)) row.fail_row("there may be only one row of settings");
    units.length = parse_unit(Quantity::length, row.value(kLength));
    if (!units.length && !row.value(kLength).empty()) row.fail(kLength, "is not mile, km, meter or foot");
    units.speed = parse_unit(Quantity::speed, row.value(kSpeed));
    if (!units.speed && !row.value(kSpeed).empty()) row.fail(kSpeed, "is not mph, kph or m/s");
    units.coordinates = coordinates_of_crs(row.value(kCrs));
    units.plane_in_metres = is_utm(row.value(kCrs));
  });
  return units;
}

Uses read_gmns_uses(const GmnsFolder& folder, Profile profile) {
  static const CsvLayout use_layout{.columns = {{"use", {{"use"}}}}, .needs = {{0}}};
  static const CsvLayout group_layout{.columns = {{"use_group", {{"usegroup"}}}, {"uses", {{"uses"}}}},
                                      .needs = {{0, 1}}};
  std::map<std::string, std::string> groups;
  for_each_gmns_row(folder, "use_group", group_layout, [&](const Rows& row) {
    std::string& list = groups[lower_case(row.text(0))];
    list.append(list.empty() ? "" : ",").append(row.value(1));
  });
  if (profile == Profile::truck) {
    // Where autos and trucks are two uses, the one does not include the other.
    std::set<std::string> listed;
    for_each_gmns_row(folder, "use_definition", use_layout,
                      [&](const Rows& row) { listed.insert(lower_case(row.value(0))); });
    if (listed.contains("auto") && listed.contains("truck")) groups.try_emplace("auto");
  }
  Uses uses(profile);
  uses.define(groups);
  return uses;
}

void note_unread_gmns_tables(const GmnsFolder& folder, std::vector<std::string>& notes) {
  for (const char* table : {"link_tod", "movement_tod", "segment", "segment_tod"}) {
    if (folder(table)) notes.push_back(fmt::format("the table {}.csv was not used", table));
  }
}

void read_gmns_geometry(const GmnsFolder& folder, LinkContext& context) {
  static const CsvLayout layout{.columns = {{"geometry_id", {{"geometryid"}}}, {"geometry", {{"geometry"}}}},
                                .needs = {{0, 1}}};
  for_each_gmns_row(folder, "geometry", layout, [&](const Rows& row) {
    const auto [shape, added] = context.shapes.emplace(row.id(0), line_in(row, 1));
    if (!added) row.fail(0, "is listed twice");
    // A table with gaps in this column may have saved its ids as floats.
    if (parse_whole(shape->first)) context.shapes.emplace(shape->first + ".0", shape->second);
  });
}

class MovementReader {
 public:
  MovementReader(PlainImport& result, const Uses& uses)
      : result_(result), network_(result.network), uses_(uses) {}

  void read(const GmnsFolder& folder) {
    static const CsvLayout layout{.columns = {{"node_id", {{"nodeid"}}},
                                              {"ib_link_id", {{"iblinkid"}}},
                                              {"ob_link_id", {{"oblinkid"}}},
                                              {"penalty", {{"penalty"}}},
                                              {"allowed_uses", {{"alloweduses"}}}},
                                  .needs = {{kNode, kInbound, kOutbound}}};
    for_each_gmns_row(folder, "movement", layout, [&, first = true](const Rows& row) mutable {
      if (std::exchange(first, false))
        row.warn_of_unused(
            {.suspects = {"*penalt*", "*delay*", "*cost*", "*time*", "*allow*", "*ban*", "*prohib*"}},
            result_.notes);
      add(row);
    });
    if (!network_.movements.empty()) {
      result_.notes.emplace_back("a link whose movements are listed may take no other");
    }
    if (strays_ > 0) {
      result_.notes.push_back(
          fmt::format("{} movements were left out, as their links do not meet at their node; "
                      "the first is in {}",
                      strays_, first_stray_));
    }
    if (penalty_ignored_)
      result_.notes.emplace_back("the movements' penalties were left out, as the costs are not seconds");
  }

 private:
  enum Field : std::uint8_t { kNode, kInbound, kOutbound, kPenalty, kUses };

  EdgeId link_in(const Rows& row, Field field) {
    if (edge_of_id_.empty()) {
      for (const auto edge : ids<EdgeId>(network_.edge_ids.size())) {
        edge_of_id_.emplace(std::to_string(network_.edge_ids[index(edge)]), edge);
      }
      for (const auto edge : ids<EdgeId>(network_.edge_names.size())) {
        edge_of_id_.emplace(gmns_id_key(network_.edge_names[index(edge)]), edge);
      }
      if (edge_of_id_.size() != network_.edges.size())
        row.fail_row("movements need a link_id for each link, all different");
    }
    const auto found = edge_of_id_.find(gmns_id_key(row.id(field)));
    if (found == edge_of_id_.end()) row.fail(field, "is not in the link table");
    return found->second;
  }

  /// The direction of a link that leaves a node, or that enters it.
  std::optional<ArcId> arc_at(EdgeId edge, NodeId node, bool leaving) const {
    const auto& link = network_.edges[index(edge)];
    if ((leaving ? link.from : link.to) == node) return forward_arc(edge);
    const bool closed = link.cost == kInfinite;
    if ((leaving ? link.to : link.from) == node && (closed || link.reverse_cost != kInfinite))
      return backward_arc(edge);
    return std::nullopt;
  }

  Milliseconds penalty_in(const Rows& row) {
    constexpr double kMostSeconds = 1e6;
    if (row.value(kPenalty).empty()) return 0_s;
    const auto penalty = parse_real(row.value(kPenalty));
    if (!penalty || *penalty < 0 || *penalty > kMostSeconds)
      row.fail(kPenalty, "is not from 0 to 1,000,000 seconds");
    const bool costs_are_seconds = network_.two_metrics && network_.durations.empty();
    penalty_ignored_ |= !costs_are_seconds && *penalty > 0;
    return costs_are_seconds ? Milliseconds::rounded(1000 * *penalty) : 0_s;
  }

  void add(const Rows& row) {
    const EdgeId inbound = link_in(row, kInbound);
    const EdgeId outbound = link_in(row, kOutbound);
    const auto node = node_with_id(network_, row.id(kNode));
    const auto from = node ? arc_at(inbound, *node, false) : std::nullopt;
    const auto to = node ? arc_at(outbound, *node, true) : std::nullopt;
    if (!from || !to) {
      if (strays_++ == 0) first_stray_ = row.lines().where(row.line());
      return;
    }
    network_.movements.push_back({*from, *to, uses_.admit(row.value(kUses)) ? penalty_in(row) : kForever});
  }

  PlainImport& result_;
  PlainNetwork& network_;
  const Uses& uses_;
  std::map<std::string, EdgeId> edge_of_id_;
  std::size_t strays_ = 0;
  std::string first_stray_;
  bool penalty_ignored_ = false;
};

}  // namespace

PlainImport read_gmns(const GmnsFolder& folder, const PlainOptions& options) {
  LinkContext context{.source = LinkSource::gmns,
                      .uses = read_gmns_uses(folder, options.profile),
                      .units = read_gmns_config(folder)};
  read_gmns_geometry(folder, context);

  LineReader lines(folder("link"));
  CsvLayout layout = link_table_layout(options.columns);
  // Its nodes can measure a link.
  layout.needs.push_back({kLinkSource, kLinkTarget});
  layout.headerless.clear();
  CsvRows links(lines, layout);
  PlainImport result = read_link_table(links, layout, context, options);
  if (auto nodes = options.coordinates ? file_bytes(*options.coordinates) : folder("node")) {
    read_node_file(std::move(nodes), false, result);
  }
  if (options.profile != Profile::car && result.survey.basis == CostBasis::speed) {
    result.notes.emplace_back(
        "a link's speed is the same for all who use it; --metric distance gives the shortest route");
  }
  settle(result, lines, options);
  MovementReader(result, context.uses).read(folder);
  note_unread_gmns_tables(folder, result.notes);
  return result;
}

}  // namespace ksp
