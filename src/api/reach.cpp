// Reach and accessibility, in the public types.

#include "ksp/reach.hpp"

#include <cmath>

#include "analysis/reach/accessibility.hpp"
#include "api/inside.hpp"

namespace ksp::v1 {
namespace {

Planner reach_planner(const Graph& graph, const ReachOptions& options) {
  return detail::Access::network(graph)->engine.planner(for_reach(detail::request_of(options.routes)));
}

AreaInReach public_area(double minutes, const MultiPolygon& found) {
  AreaInReach area{minutes};
  for (const FixedPolygon& polygon : found) {
    auto& rings = area.polygons.emplace_back();
    for (const auto& ring : polygon) {
      auto& points = rings.emplace_back();
      points.reserve(ring.size());
      for (const FixedPoint point : ring) points.push_back({degrees(point).lat, degrees(point).lon});
    }
  }
  return area;
}

Reach public_reach(const Planner& planner, ksp::Reach& found) {
  Reach result{detail::outcome_of(planner.graph(), found.snapped(), found.warnings())};
  for (const auto [node, cost] : found.junctions())
    result.junctions.push_back({planner.graph().node_label(node), planner.weights()->in_units(cost)});
  for (const MultiPolygon& area : found.areas())
    result.areas.push_back(public_area(found.minutes()[result.areas.size()], area));
  return result;
}

}  // namespace

Reach reach(const Graph& graph, const Point& point, const ReachOptions& options) {
  return detail::with_public_errors([&] {
    const Planner planner = reach_planner(graph, options);
    try {
      ksp::Reach found(planner, detail::waypoint_of(point), {options.minutes, options.inbound},
                       options.routes.interrupt);
      return public_reach(planner, found);
    } catch (const ksp::Error& error) {
      if (error.status() != ksp::Status::gave_up) throw;
      return Reach{{Status::gave_up, error.what(), Ended::work_limit, planner.warnings()}};
    }
  });
}

Accessibility accessibility(const Graph& graph, const std::filesystem::path& zones_file,
                            const std::string& column, const ReachOptions& options) {
  return detail::with_public_errors([&] {
    const Planner planner = reach_planner(graph, options);
    const Zones zones(file_bytes(zones_file), {.amount = column});
    const ksp::Accessibility found =
        ksp::accessibility(planner, zones, {options.minutes, options.inbound},
                           {.threads = options.routes.threads, .interrupt = options.routes.interrupt});
    Accessibility result;
    for (const auto* lines : {&planner.warnings(), &zones.warnings(), &found.warnings})
      result.warnings.insert(result.warnings.end(), lines->begin(), lines->end());
    const double* sums = found.sums.data();
    for (const Zone& zone : zones.all()) {
      const std::size_t count = std::isnan(*sums) ? 0 : found.minutes.size();
      result.zones.push_back({zone.id, {sums, sums + count}});
      sums += found.minutes.size();
    }
    return result;
  });
}

}  // namespace ksp::v1
