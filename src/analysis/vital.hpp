#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/roads.hpp"

namespace ksp {

/// Asks for just the best route, which is all that Vital needs. Returns a warning if more were asked for.
std::vector<std::string> ask_for_best_route(RouteRequest& request);

/// What closing each road alone would cost: the rise in each pair's best route, and the demand that is cut
/// off. A pair's ends stay where they are, so closing the road that one lies on cuts the pair off.
class Vital final : public Analysis {
 public:
  /// Throws UsageError.
  Vital(Planner planner, Together together);

  /// For the user: kinds of road to close together that the graph has none of.
  const std::vector<std::string>& warnings() const { return warnings_; }
  RoadReport report(const Sums& sums) const override;
  /// The detour round each road of one trip. Without a route the report has no rows, and its `trip` says why.
  RoadReport detours(const Waypoint& from, const Waypoint& to) const;

 private:
  std::size_t key_count() const override { return roads_.count(); }
  Assessor make_assessor() const override;
  bool needs_hierarchy() const override { return true; }
  /// A row for each of the roads, with its arcs.
  std::vector<RoadRow> rows_for(const std::vector<RoadId>& wanted) const;

  Roads roads_;
  std::vector<std::string> warnings_;
};

}  // namespace ksp
