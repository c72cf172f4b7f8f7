#include "server/osrm/services.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "describe/blocked.hpp"
#include "describe/directions/steps.hpp"
#include "engine/table.hpp"
#include "places/waypoints.hpp"
#include "server/osrm/match.hpp"
#include "server/osrm/route_json.hpp"
#include "server/table.hpp"

namespace ksp::server::osrm {
namespace {

Refusal no_segment(std::size_t point) {
  return {400, "NoSegment", fmt::format("Could not find a matching segment for coordinate {}", point)};
}

const ServedGraph& graph_with_roads(const ServiceRequest& query, const Context& context) {
  // OSRM has one graph and never reads the name, so its clients send all kinds.
  const auto graphs = context.catalogue.graphs();
  const bool any_name = graphs.size() == 1 && context.catalogue.vehicles().empty();
  const ServedGraph& served =
      any_name ? context.answer_with(std::nullopt) : context.answer_with(query.profile);
  if (served.graph.from_osm()) return served;
  throw UsageError(
      fmt::format("{} is a plain graph, which has no roads; use /ksp/v1/routes", served.profile));
}

RouteRequest as_route_request(const ServiceRequest& query) {
  RouteRequest request;
  request.set("k", std::to_string(query.alternatives + 1));
  if (query.alternatives > 0) request.set("diverse", "true");
  if (query.exclude != 0) request.set("avoid", avoid_list(query.exclude));
  if (query.continue_straight) request.set("continue-straight", "true");
  if (query.service == Service::route) {
    for (std::size_t i = 1; i + 1 < query.points.size(); ++i) request.add_stop(query.points[i]);
  }
  return request;
}

/// One request, from its parsed query to its JSON.
class ServiceCall {
 public:
  ServiceCall(const ServiceRequest& query, const Context& context, std::string& out)
      : query_(query),
        context_(context),
        served_(graph_with_roads(query, context)),
        json_(out),
        request_(served_.planner(as_route_request(query), context.allowance)) {}

  void run() {
    json_.begin_object().key("code").text("Ok");
    if (query_.service == Service::route) route();
    if (query_.service == Service::nearest) nearest();
    if (query_.service == Service::table) table();
    if (query_.service == Service::match) write_match_members(json_, served_, request_, query_, context_);
    json_.end_object();
    context_.check_answer(json_.size());
  }

 private:
  void check(const Answer& answer) const {
    context_.allowance.check();
    if (answer.status == Status::off_network) throw no_segment(answer.failed_point.value_or(0));
    if (answer.status == Status::gave_up) throw too_big(answer.message);
    if (answer.status == Status::no_route) throw Refusal(400, "NoRoute", "Impossible route between points");
    if (answer.status != Status::ok) throw UsageError(answer.message);
  }

  void route() {
    const Answer answer = request_.route_without_hints(query_.points.front(), query_.points.back(),
                                                       context_.allowance.interrupt());
    check(answer);
    json_.key("routes").begin_array();
    for (const Route& route : answer.routes) {
      write_route(json_, served_, query_, answer, route);
      context_.check_answer(json_.size());
    }
    json_.end_array();
    waypoints("waypoints", answer.places, query_.waypoints);
    warn_of_far_points(answer.places);
  }

  void nearest() {
    const auto places = request_.nearest(query_.points.front(), query_.number).places;
    if (places.empty()) throw no_segment(0);
    warn_of_far_points(std::span(places).first(1));
    if (query_.skip_waypoints) return;
    json_.key("waypoints").begin_array();
    for (const Place& place : places) {
      begin_waypoint(place);
      const auto [from, to] = segment_nodes(served_.graph, place);
      json_.key("nodes").begin_array().integer(from).integer(to).end_array();
      json_.end_object();
    }
    json_.end_array();
  }

  /// Also gives each point's place.
  std::vector<TableCell> table_cells(std::vector<Place>& places) const {
    TableRequest asked = table_between(numbered(query_.points));
    asked.sources = query_.sources;
    asked.targets = query_.destinations;
    const BatchSettings settings = table_settings(asked, context_);
    const Table found(request_, std::move(asked), settings);
    for (const LocatedPoint& point : found.located()) {
      const std::size_t number = places.size();
      // A blocked point has no routes, but OSRM's clients expect a place for it.
      const auto own = point.place ? std::vector{point.refuge.value_or(*point.place)}
                                   : request_.nearest(query_.points[number], 1).places;
      if (own.empty()) throw no_segment(number);
      places.push_back(own.front());
      places.back().blocked_by = point.blocked_by;
    }
    return found.cells();
  }

  void table() {
    const auto &sources = query_.sources, &targets = query_.destinations;
    std::vector<Place> places;
    std::vector<TableCell> cells = table_cells(places);
    if (query_.fallback_speed) estimate_missing_cells(cells, places);
    const auto matrix = [&](std::string_view name, auto write) {
      json_.key(name).begin_array();
      for (std::size_t row = 0; row < sources.size(); ++row) {
        json_.begin_array();
        for (const auto& cell : std::span(cells).subspan(row * targets.size(), targets.size())) {
          if (cell.has_route()) {
            write(cell);
          } else {
            json_.null();
          }
        }
        json_.end_array();
        context_.check_answer(json_.size());
      }
      json_.end_array();
    };
    if (query_.annotations.duration) {
      matrix("durations", [&](const TableCell& cell) {
        constexpr double kLongest = 1e15;
        json_.rounded(std::min(seconds(cell.duration) * query_.scale_factor, kLongest), 3);
      });
    }
    if (query_.annotations.distance)
      matrix("distances", [&](const TableCell& cell) { json_.metres(cell.length); });
    waypoints("sources", places, sources);
    waypoints("destinations", places, targets);
    warn_of_far_points(places);
  }

  /// OSRM snaps from any distance, so a mistaken point still gets an answer. There is a place for each point.
  void warn_of_far_points(std::span<const Place> places) {
    const double far_m = Options{}.radius_m;
    const auto count =
        std::ranges::count_if(places, [&](const Place& place) { return place.snap_m > far_m; });
    if (count == 0) return;
    const auto farthest = std::ranges::max_element(places, {}, &Place::snap_m);
    const std::size_t number = farthest - places.begin();
    std::string warning =
        fmt::format("coordinate {} was moved {:.1f} km to reach a road", number, farthest->snap_m / 1000);
    if (count > 1) warning += fmt::format(", and {} more over {} km", count - 1, far_m / 1000);
    const LatLon asked = std::get<LatLon>(query_.points[number].where), swapped{asked.lon, asked.lat};
    if (on_earth(swapped) && !request_.nearest({.where = swapped}, 1).places.empty())
      warning += fmt::format("; longitude comes first, and {},{} is on the map", swapped.lon, swapped.lat);
    json_.key("warnings").begin_array().text(warning).end_array();
  }

  /// Fills each empty cell as the crow flies, and writes the list of them.
  void estimate_missing_cells(std::span<TableCell> cells, std::span<const Place> places) {
    const auto at = [&](std::size_t point) {
      return query_.fallback_from_snapped ? *places[point].point
                                          : std::get<LatLon>(query_.points[point].where);
    };
    json_.key("fallback_speed_cells").begin_array();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].has_route()) continue;
      const std::size_t row = i / query_.destinations.size(), column = i % query_.destinations.size();
      const double length_m = distance_m(at(query_.sources[row]), at(query_.destinations[column]));
      cells[i] = {.cost = 0,
                  .duration = Milliseconds::rounded(1000 * length_m / *query_.fallback_speed),
                  .length = Centimetres::rounded(100 * length_m)};
      json_.begin_array().integer(row).integer(column).end_array();
    }
    json_.end_array();
  }

  void waypoints(std::string_view name, const std::vector<Place>& places,
                 const std::vector<std::size_t>& which) {
    if (query_.skip_waypoints) return;
    json_.key(name).begin_array();
    for (const std::size_t i : which) {
      begin_waypoint(places[i]);
      json_.end_object();
    }
    json_.end_array();
  }

  void begin_waypoint(const Place& place) {
    json_.begin_object();
    if (query_.generate_hints) json_.key("hint").text("");
    json_.key("name")
        .text(directions::street_at(*request_.weights(), place).name)
        .key("location")
        .location(fixed(*place.point));
    json_.key("distance").rounded(place.snap_m, 2);
    write_blocked_member(json_, place);
  }

  const ServiceRequest& query_;
  const Context& context_;
  const ServedGraph& served_;
  JsonWriter json_;
  const Planner request_;
};

}  // namespace

Response answer(const Request& request, const Context& context) {
  const ServiceRequest query = request.method == Method::post
                                   ? parse_post(request.target, request.body, context.limits)
                                   : parse_target(request.target, context.limits);
  Response response;
  ServiceCall(query, context, response.body).run();
  return response;
}

}  // namespace ksp::server::osrm
