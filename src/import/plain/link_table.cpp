#include "import/plain/link_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/id_list.hpp"
#include "import/plain/link_measures.hpp"
#include "import/plain/link_passages.hpp"
#include "import/plain/link_supplies.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// A few names among numbers are more often a slip, such as "n/a" or "1,300", than meant.
void note_stray_names(const std::vector<std::string>& ids, std::string_view kind,
                      std::vector<std::string>& notes) {
  const auto is_name = [](const std::string& id) { return !parse_whole(id); };
  const std::size_t names = std::ranges::count_if(ids, is_name);
  if (names == 0 || 2 * names >= ids.size()) return;
  notes.push_back(fmt::format("most {} ids are plain numbers, but {} is not, so all are compared as text",
                              kind, excerpt(*std::ranges::find_if(ids, is_name))));
}

/// osmnx writes the names of a merged edge as Python prints a list.
std::string tidy_street_name(std::string_view name) {
  if (name.size() < 4 || !name.starts_with("['") || !name.ends_with("']")) return std::string(name);
  std::string tidy(name.substr(2, name.size() - 4));
  for (auto at = tidy.find("', '"); at != std::string::npos; at = tidy.find("', '", at))
    tidy.replace(at, 4, "; ");
  return tidy;
}

/// As osmnx, osm2gmns, osm2pgrouting and Geofabrik's layers call the column.
bool holds_osm_ids(std::string_view heading) {
  const auto name = bare_column_name(heading);
  return name == "osmid" || name == "osmwayid";
}

/// An undirected layer of osmnx has each street once, between u and v in any order.
bool has_osmnx_streets(const Rows& rows, const PlainOptions& options) {
  return rows.has(kLinkSource) && rows.has(kLinkTarget) &&
         bare_column_name(rows.name_of(kLinkSource)) == "u" && !options.columns.contains("source") &&
         rows.has(kLinkOsmnxFrom) && rows.has(kLinkOsmnxTo) && rows.has(kLinkOneway);
}

class LinkTableReader {
 public:
  LinkTableReader(Rows& rows, const LinkContext& context, const PlainOptions& options)
      : row_(rows),
        context_(context),
        options_(options),
        has_ends_(rows.has(kLinkSource) && rows.has(kLinkTarget)),
        osmnx_streets_(has_osmnx_streets(rows, options)),
        measures_(rows, context, options),
        passages_(rows, context, options, !has_ends_ || osmnx_streets_),
        supplies_(rows, context, options) {}

  PlainImport read() && {
    choose_columns();
    network_.derived_from_osm = std::ranges::any_of(row_.header(), holds_osm_ids);
    for (std::size_t count = 0; row_.next(); ++count) {
      if (count == limits::kEdges)
        row_.fail_row(fmt::format("more edges than the limit of {}", limits::kEdges));
      has_ends_ ? add_link() : add_lines();
    }
    connect_ends(std::move(ends_), network_);
    if (network_.edges.empty()) row_.lines().fail_file("there are no edges below the header");
    if (!id_lacking_) std::move(own_ids_).move_to(network_.edge_ids, network_.edge_names);
    survey_.units = context_.units;
    const bool has_lines = !survey_.lines.values.empty();
    measures_.finish(has_lines, result_);
    supplies_.finish(measures_.cost_column(), result_);
    finish_shapes(has_lines);
    add_notes();
    return std::move(result_);
  }

 private:
  bool is_csv() const { return context_.source == LinkSource::csv || context_.source == LinkSource::gmns; }
  bool is_named(std::string_view role) const { return options_.columns.contains(role); }

  void choose_columns() {
    if (!has_ends_ && (is_csv() || is_named("source") || is_named("target"))) {
      row_.lines().fail_file(
          "name both ends of the links, with --column source=NAME and --column target=NAME");
    }
    if (has_ends_) {
      row_.require_one(kLinkSource);
      row_.require_one(kLinkTarget);
    }
    reads_lines_ = context_.source != LinkSource::csv || is_named("geometry") ||
                   (row_.has(kLinkGeometry) && !measures_.has_own_cost());
  }

  void add_link() {
    const auto label = row_.has(kLinkOwnId) ? kLinkOwnId : kLinkSource;
    // Sums of the source and target columns would otherwise pass for an edge.
    if (is_csv() && (row_.has(kLinkOwnId) ? own_ids_ : ends_).has_numbers() &&
        labels_totals(row_.text(label).substr(0, row_.text(label).find(':')))) {
      row_.fail(label, "looks like a row of totals; remove it");
    }
    auto from = row_.id(kLinkSource);
    auto to = row_.id(kLinkTarget);
    if (osmnx_streets_ && row_.value(kLinkOsmnxFrom) == to && row_.value(kLinkOsmnxTo) == from)
      std::swap(from, to);
    ends_.add(from);
    ends_.add(to);
    add_attributes(reads_lines_ ? line_of_link() : PlaneLine());
  }

  PlaneLine line_of_link() {
    // A table may keep its shapes in another form, such as PostGIS's binary, and still be a good edge list.
    const bool optional = context_.source == LinkSource::csv && !is_named("geometry");
    if (optional &&
        lower_case(row_.value(kLinkGeometry).substr(0, 40)).find("linestring") == std::string::npos)
      return {};
    if (PlaneLine line = line_in(row_, kLinkGeometry); !line.empty()) return line;
    const auto shared = context_.shapes.find(row_.value(kLinkGeometryId));
    return shared == context_.shapes.end() ? PlaneLine() : shared->second;
  }

  /// For a table without nodes: there is one wherever lines end.
  void add_lines() {
    if (row_.value(kLinkGeometry).empty()) {
      ++without_line_;
      return;
    }
    auto parts = parse_wkt_lines(row_.value(kLinkGeometry));
    // One cost cannot serve several parts.
    if (!parts || measures_.has_amounts()) parts = {line_in(row_, kLinkGeometry)};
    for (const PlaneLine& line : *parts) {
      if (line.empty()) continue;
      for (const PlanePoint end : {line.front(), line.back()}) {
        PlanePoint rounded{std::round(end.x * 1e7), std::round(end.y * 1e7)};
        // GeoJSON cuts a line at 180°, where east and west are one place.
        if (rounded.x == -180e7 && context_.units.coordinates != Coordinates::plane) rounded.x = 180e7;
        const auto [node, added] = node_at_.try_emplace(rounded, node_at_.size() + 1);
        if (added) survey_.nodes.push_back(end);
        ends_.add(std::to_string(node->second));
      }
      add_attributes(line);
    }
  }

  void add_attributes(const PlaneLine& line) {
    measures_.add_row(passages_.add_row());
    supplies_.add_row();
    survey_.rows.push_back(row_.line());
    id_lacking_ |= !row_.has(kLinkOwnId) || (!is_csv() && row_.value(kLinkOwnId).empty());
    if (!id_lacking_) own_ids_.add(row_.id(kLinkOwnId));
    if (!reads_lines_) return;
    survey_.lines.values.insert(survey_.lines.values.end(), line.begin(), line.end());
    survey_.lines.close_bucket();
    if (row_.has(kLinkName)) network_.streets.push_back(tidy_street_name(row_.value(kLinkName)));
  }

  void finish_shapes(bool has_lines) {
    // osmnx leaves out the lines that are straight.
    const bool straight_streets =
        context_.source == LinkSource::graphml && context_.units.coordinates == Coordinates::degrees;
    if (!has_lines && !straight_streets) survey_.lines = {};
    if (std::ranges::all_of(network_.streets, &std::string::empty)) network_.streets.clear();
    if (context_.source == LinkSource::csv && !has_lines) network_.streets.clear();
  }

  void add_notes() {
    auto& notes = result_.notes;
    if (!has_ends_)
      notes.emplace_back("the lines were joined where their ends meet, and the nodes numbered from 1");
    if (const auto pieces = has_ends_ ? 1 : count_pieces(network_); pieces > 1) {
      notes.push_back(
          fmt::format("they fall into {} pieces; where lines should meet partway, split them there", pieces));
    }
    if (without_line_ > 0)
      notes.push_back(fmt::format("{} features have no line, and were left out", without_line_));
    if (osmnx_streets_)
      notes.emplace_back("as in osmnx, a street runs as its from and to say, and both ways unless oneway");
    if (row_.has(kLinkGeometry) && !reads_lines_) {
      notes.push_back(fmt::format("arcs are straight; --column geometry={} gives them their shapes",
                                  row_.name_of(kLinkGeometry)));
    }
    passages_.finish(result_);
    row_.warn_of_unused({.harmless = {"osm*id", "id", "fid", "gid", "ogcfid", "objectid", "key",
                                      "graphmledge", "note*", "remark*", "comment*"}},
                        notes);
    note_stray_names(network_.node_names, "node", notes);
    note_stray_names(network_.edge_names, "edge", notes);
    const auto warning = row_.lines().encoding_warning();
    const auto all_ascii = [](const auto& texts) { return std::ranges::all_of(texts, is_ascii); };
    if (warning &&
        !(all_ascii(network_.node_names) && all_ascii(network_.edge_names) && all_ascii(network_.streets))) {
      notes.push_back(*warning);
    }
  }

  Rows& row_;
  const LinkContext& context_;
  const PlainOptions& options_;
  const bool has_ends_, osmnx_streets_;
  LinkMeasures measures_;
  LinkPassages passages_;
  LinkSupplies supplies_;
  PlainImport result_;
  PlainNetwork& network_ = result_.network;
  Survey& survey_ = result_.survey;

  bool reads_lines_ = false;
  IdList ends_, own_ids_;
  bool id_lacking_ = false;
  /// By ten-millionths.
  std::map<PlanePoint, std::size_t> node_at_;
  std::size_t without_line_ = 0;
};

}  // namespace

PlainImport read_link_table(Rows& rows, const CsvLayout& layout, const LinkContext& context,
                            const PlainOptions& options) {
  rows.find_columns(layout.columns, options.columns);
  if (options.profile != Profile::car && context.source != LinkSource::gmns && !rows.has(kLinkUses)) {
    refuse_profile(rows.lines(), options.profile);
  }
  return LinkTableReader(rows, context, options).read();
}

}  // namespace ksp
