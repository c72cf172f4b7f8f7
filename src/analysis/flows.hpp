#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "base/id_vector.hpp"
#include "describe/overlap.hpp"

namespace ksp {

namespace limits {
inline constexpr double kTheta = 1e6, kBeta = 100;
}  // namespace limits

struct FlowSettings {
  /// For each unit of cost. By default 0.005 a second, 0.0005 a metre, or 0.3 in a plain graph.
  std::optional<double> theta;
  double beta = 1;
  /// The ids of roads. If there are any, only the routes that use one of them count.
  std::vector<std::string> select_ways;
  /// Whether to load the graph without the request's edits too, and report the difference.
  bool compare = false;
};

/// Asks for a choice set, unless the request says how many routes, or of what kind.
void default_to_choice_set(RouteRequest& request);

/// Spreads each pair's demand over its routes by path-size logit (Ben-Akiva and Bierlaire), and sums the flow
/// on each arc. Costs do not rise with flow.
class Flows final : public Analysis {
 public:
  /// Throws UsageError.
  Flows(Planner planner, const FlowSettings& settings);

  bool compares() const { return unchanged_.has_value(); }
  bool selects() const { return !selected_arcs_.empty(); }
  /// Whether the pair belongs in a table of pairs: any does, unless roads are selected that it does not use.
  bool counts(const PairResult& result) const { return !selects() || result.selected_flow() > 0; }
  RoadReport report(const Sums& sums) const override;

 private:
  const Planner& first_planner() const override { return homes_ ? *homes_ : request(); }
  std::size_t key_count() const override { return request().graph().arc_count(); }
  Assessor make_assessor() const override;
  /// Returns the answer without the edits, and gives the result the one with them.
  Answer compare(const BatchRow& row, PairResult& result, OverlapMeter& meter) const;
  RouteChoice choose(const Answer& answer, Volume demand) const;

  double theta_, beta_;
  /// Empty when all routes count.
  IdVector<ArcId, std::uint8_t> selected_arcs_;
  /// Absent unless it compares. The second finds the ends, which of all edits only avoided kinds of road may
  /// move.
  std::optional<Planner> unchanged_, homes_;
};

}  // namespace ksp
