#include "server/osrm/match.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <variant>
#include <vector>

#include "matching/matcher.hpp"
#include "server/http.hpp"
#include "server/osrm/route_json.hpp"

namespace ksp::server::osrm {
namespace {

std::vector<Fix> fixes_asked(const ServiceRequest& query) {
  std::vector<Fix> fixes;
  for (std::size_t i = 0; i < query.points.size(); ++i) {
    const Waypoint& point = query.points[i];
    Fix& fix = fixes.emplace_back(Fix{std::get<LatLon>(point.where)});
    if (!query.timestamps.empty()) fix.time_s = query.timestamps[i];
    if (point.radius_m && std::isfinite(*point.radius_m)) fix.accuracy_m = point.radius_m;
  }
  return fixes;
}

/// A matched fix as its route has it.
struct Tracepoint {
  LatLon point;
  /// Absent for one at which no leg ends.
  std::optional<std::size_t> waypoint;
};

void write_matching(JsonWriter& json, const ServedGraph& served, ServiceRequest query, const Match& match,
                    const MatchedPiece& piece, std::vector<Tracepoint>& tracepoints) {
  std::vector<RoutePosition> stops;
  stops.reserve(piece.fixes.size());
  for (const std::size_t fix : piece.fixes) stops.push_back(match.fixes[fix].position);
  const CutRoute cut = cut_route(piece.answer.weights, piece.stretches, stops);

  std::vector<std::size_t> leg_ends;
  for (std::size_t i = 0; i < piece.fixes.size(); ++i) {
    Tracepoint& tracepoint = tracepoints[piece.fixes[i]];
    tracepoint.point = *cut.answer.places[cut.stop_places[i]].point;
    if (!std::ranges::binary_search(query.waypoints, piece.fixes[i])) continue;
    tracepoint.waypoint = leg_ends.size();
    leg_ends.push_back(cut.stop_places[i]);
  }
  query.waypoints = leg_ends;
  write_route(json, served, query, cut.answer, cut.answer.routes.front(), piece.confidence);
}

}  // namespace

void write_match_members(JsonWriter& json, const ServedGraph& served, const Planner& request,
                         const ServiceRequest& query, const Context& context) {
  const Match match = Matcher(request.weights()).match(fixes_asked(query), context.allowance.interrupt());
  context.allowance.check();
  if (match.status == Status::off_network)
    throw Refusal(400, "NoSegment", "Could not find a matching segment for any coordinate.");
  if (match.status != Status::ok) throw Refusal(400, "NoMatch", "Could not match the trace.");
  if (query.waypoints.size() < query.points.size()) {
    const auto unmatched = [&](std::size_t i) { return match.fixes[i].status != FixStatus::matched; };
    if (match.pieces.size() > 1 || std::ranges::any_of(query.waypoints, unmatched))
      throw Refusal(400, "NoMatch", "Could not match the trace with the given waypoints.");
  }

  std::vector<Tracepoint> tracepoints(match.fixes.size());
  json.key("matchings").begin_array();
  for (const MatchedPiece& piece : match.pieces) {
    write_matching(json, served, query, match, piece, tracepoints);
    context.check_answer(json.size());
  }
  json.end_array();
  if (query.skip_waypoints) return;

  const Graph& graph = request.graph();
  json.key("tracepoints").begin_array();
  for (std::size_t i = 0; i < match.fixes.size(); ++i) {
    const MatchedFix& fix = match.fixes[i];
    if (fix.status != FixStatus::matched) {
      json.null();
      continue;
    }
    const auto& [point, waypoint] = tracepoints[i];
    json.begin_object();
    if (query.generate_hints) json.key("hint").text("");
    json.key("name").text(graph.name(graph.way(match.arc_of(fix))));
    json.key("location").location(fixed(point)).key("distance").rounded(distance_m(fix.recorded, point), 2);
    json.key("matchings_index").integer(fix.piece).key("alternatives_count").integer(fix.rivals);
    json.key("waypoint_index");
    waypoint ? json.integer(*waypoint) : json.null();
    json.end_object();
  }
  json.end_array();
}

}  // namespace ksp::server::osrm
