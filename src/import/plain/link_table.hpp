#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "import/plain/plain.hpp"
#include "text/rows.hpp"

/// Tables with a row for each link: CSV, GMNS, GeoJSON's lines and GraphML's edges.
namespace ksp {

/// Users may name those before kLinkWeight.
enum LinkColumn : std::uint8_t {
  kLinkSource,
  kLinkTarget,
  kLinkCost,
  kLinkReverseCost,
  kLinkOwnId,
  kLinkLength,
  kLinkTime,
  kLinkSpeed,
  kLinkDirected,
  kLinkOneway,
  kLinkName,
  kLinkGeometry,
  kLinkUses,
  kLinkDirection,
  kLinkCapacity,
  kLinkReverseCapacity,
  kLinkLaneCapacity,
  kLinkLanes,
  kLinkReverseLanes,
  kLinkB,
  kLinkPower,
  kLinkToll,
  kLinkWeight,
  kLinkGeometryId,
  /// Beside u and v, in osmnx's layers.
  kLinkOsmnxFrom,
  kLinkOsmnxTo
};

/// Throws UsageError for an unknown role.
CsvLayout link_table_layout(const ByRole& names);

/// Tells whether a list of uses, such as GMNS's "auto, bike", admits a profile.
class Uses {
 public:
  explicit Uses(Profile profile);
  /// Makes each group stand for the uses and groups in its list.
  void define(const std::map<std::string, std::string>& groups);
  /// An empty list admits everybody.
  bool admit(std::string_view list) const;
  /// The same for a list that may also be a letter for each mode, as AequilibraE's "ctw" is.
  bool admit_modes(std::string_view list) const;

 private:
  Profile profile_;
  std::vector<std::string> words_;
};

/// A `direction` of AequilibraE or TransCAD: 0, 1 or -1. Nothing for any other text.
std::optional<Passage> parse_direction(std::string_view text);

enum class LinkSource : std::uint8_t { csv, gmns, geojson, graphml };

struct LinkContext {
  LinkSource source = LinkSource::csv;
  Uses uses;
  /// GMNS's shared shapes, by id.
  std::map<std::string, PlaneLine, std::less<>> shapes;
  /// What the file states outside the table.
  StatedUnits units;
  /// For links that join a network: how that one's were read.
  std::optional<CostBasis> basis;
  std::optional<bool> capacity_per_lane;
};

/// `layout` is link_table_layout(). The result is still to be settled. Throws InputError.
PlainImport read_link_table(Rows& rows, const CsvLayout& layout, const LinkContext& context,
                            const PlainOptions& options);

/// A cell's line; empty if it has none. Throws InputError.
PlaneLine line_in(const Rows& row, std::size_t column);

}  // namespace ksp
