#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/flow_report.hpp"
#include "engine/route_request.hpp"
#include "text/csv.hpp"

namespace ksp {

/// What an earlier run of ksp-flows wrote as CSV, perhaps for another import: its flows, and perhaps its
/// pairs.
class EarlierRun {
 public:
  /// Each file is known by its header. Throws InputError, or UsageError unless exactly one holds flows.
  EarlierRun(const Graph& graph, std::span<const OptionFile> files, std::vector<std::string>& warnings);

  /// On this graph's links. A link that this import has split gives its flow to each part.
  const Loading& loading() const { return loading_; }
  bool has_pairs() const { return has_pairs_; }
  /// The pair's costs in that run; empty if it had no route, or was not there.
  RouteChoice choice_of(const Pair& pair) const;
  /// Marks the report's new links, and lists the removed ones.
  void add_new_and_removed(RoadReport& report) const;

 private:
  struct PairCosts {
    double best = 0, mean = 0, logsum = 0;
  };

  void read_flows(const Graph& graph, CsvReader& row, const std::string& name,
                  std::vector<std::string>& warnings);
  void read_pairs(CsvReader& row);

  Loading loading_;
  /// Whether it lists the links without flow too, as it does at equilibrium.
  bool lists_all_ = false;
  std::vector<RemovedLink> removed_;
  bool has_pairs_ = false;
  /// By origin and destination, with a line break between.
  std::unordered_map<std::string, PairCosts> pairs_;
};

}  // namespace ksp
