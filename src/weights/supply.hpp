#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/id_vector.hpp"
#include "weights/link_key.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// What a link's cost under a flow is made from: free_time × (1 + b × (flow / capacity)^power), and its toll
/// and length by their weights.
struct LinkSupply {
  /// At full precision, in the unit of Weights::in_units() for the time metric.
  double free_time = 0;
  /// 0 for a link whose cost never rises, such as a connector or a link of no time.
  double capacity = 0;
  double b = 0, power = 0, toll = 0;
  /// In the file's own unit; for OSM, or a file without lengths, in kilometres.
  double length = 0;
  double lanes = 0;
};

/// One row of a file of capacities. What it leaves as kNoFigure stays as it was.
struct CapacityRow {
  /// Empty in a row for a whole class.
  LinkKey link;
  std::optional<RoadClass> road_class;
  /// For one direction, with all its lanes. Infinite for a link whose cost never rises.
  double capacity = kNoFigure;
  /// Without a `capacity`, these two give it. On OSM roads, signals then lower it.
  double lane_capacity = kNoFigure, lanes = kNoFigure;
  double b = kNoFigure, power = kNoFigure, toll = kNoFigure;
};

struct CapacitySettings {
  /// A link's row counts before its way's, and that before its class's. Of two equals, the later counts.
  std::vector<CapacityRow> overrides;
  /// Multiplies every capacity, the overrides' too: the hours in the demand's period.
  double factor = 1;
};

/// All zeros for an arc that is closed. Throws UsageError if an open link has no usable capacity, as in a
/// graph from an older release.
IdVector<ArcId, LinkSupply> link_supplies(const Weights& weights, const CapacitySettings& settings,
                                          std::vector<std::string>& warnings);

/// Whether the graph has capacities of its own, or for OSM can derive the default ones.
bool has_capacities(const Graph& graph);
/// The graph's own figure, or the default of an OSM road's lanes or capacity; else kNoFigure.
double figure_of(const Graph& graph, ArcId arc, LinkFigure figure);

}  // namespace ksp
