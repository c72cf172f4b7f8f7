#include "server/osrm/route_json.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "describe/details.hpp"
#include "describe/directions/steps.hpp"
#include "output/sign_json.hpp"
#include "server/osrm/polyline.hpp"

namespace ksp::server::osrm {
namespace {

using directions::Branch;
using directions::Drive;
using directions::Junction;
using directions::Move;
using directions::Step;
using directions::Street;

int whole_degrees(double bearing) { return static_cast<int>(std::lround(bearing) % 360); }

/// The straight pieces of some legs in a row.
struct DrivenPieces {
  DrivenPieces(const Answer& answer, const Route& route, std::size_t first_leg, std::size_t last_leg) {
    std::vector<Piece> of_leg;
    for (std::size_t leg = first_leg; leg < last_leg; ++leg) {
      pieces(answer, route, leg, of_leg);
      for (std::size_t i = 0; i < of_leg.size(); ++i) {
        if (i == 0 || of_leg[i].arc_index != of_leg[i - 1].arc_index) first.push_back(all.size() + i);
      }
      all.insert(all.end(), of_leg.begin(), of_leg.end());
    }
    first.push_back(all.size());
  }

  std::vector<Piece> all;
  /// For each of a Drive's stretches, and one more.
  std::vector<std::size_t> first;
};

class RouteWriter {
 public:
  RouteWriter(JsonWriter& json, const ServedGraph& served, const ServiceRequest& query)
      : json_(json), served_(served), graph_(served.graph), query_(query) {}

  void route(const Answer& answer, const Route& route, std::optional<double> confidence) {
    json_.begin_object();
    if (confidence) json_.key("confidence").rounded(*confidence, 3);
    figures(route.length, route.duration, route.cost);
    json_.key("weight_name").text(answer.weights->has_penalties() ? "routability" : "duration");
    if (query_.overview == Overview::simplified || query_.overview == Overview::full) {
      geometry(answer, route, points_);
      if (query_.overview == Overview::simplified) points_ = overview_of(points_);
      line();
    }
    json_.key("legs").begin_array();
    for (std::size_t i = 1; i < query_.waypoints.size(); ++i) {
      leg(answer, route, query_.waypoints[i - 1], query_.waypoints[i]);
    }
    json_.end_array().end_object();
  }

 private:
  void figures(Centimetres length, Milliseconds duration, Cost cost) {
    json_.key("distance")
        .metres(length)
        .key("duration")
        .seconds(duration)
        .key("weight")
        .seconds(Milliseconds(cost));
  }

  /// Writes `points_`.
  void line() {
    json_.key("geometry");
    if (query_.geometries == Geometries::geojson) {
      append_json_line(json_.begin_object().key("type").text("LineString").key("coordinates").value(),
                       points_);
      json_.end_object();
    } else {
      append_polyline(json_.value(), points_, query_.geometries == Geometries::polyline ? 5 : 6);
    }
  }

  void leg(const Answer& answer, const Route& route, std::size_t first, std::size_t last) {
    const auto legs = std::span(route.legs).subspan(first, last - first);
    Leg sum;
    for (const Leg& part : legs) {
      sum.length += part.length;
      sum.duration += part.duration;
      sum.cost += part.cost;
    }
    json_.begin_object();
    figures(sum.length, sum.duration, sum.cost);
    if (query_.overview == Overview::by_legs) {
      const auto ends = std::span(answer.places).subspan(first, last - first + 1);
      geometry({.places = {ends.begin(), ends.end()}, .weights = answer.weights},
               {.legs = {legs.begin(), legs.end()}}, points_);
      line();
    }
    // As in OSRM, the summary comes with the steps.
    const bool whole_route = legs.size() == route.legs.size();
    const auto streets = [&] { return whole_route ? summary(graph_, route) : summary(graph_, legs); };
    json_.key("summary").text(query_.steps ? streets() : "");
    std::optional<DrivenPieces> driven;
    if (query_.steps || query_.annotations.any()) driven.emplace(answer, route, first, last);
    json_.key("steps").begin_array();
    if (query_.steps) {
      directions::Passages passages(*answer.weights);
      const Drive drive(answer, route, first, last, passages);
      for (const Step& each : make_steps(*answer.weights, drive)) {
        step(each, *driven);
        intersections(each, drive);
        json_.end_object();
      }
    }
    json_.end_array();
    if (query_.annotations.any()) annotation(driven->all, answer.places[first]);
    json_.end_object();
  }

  /// Leaves its object open.
  void step(const Step& step, const DrivenPieces& driven) {
    Milliseconds duration{};
    Cost cost = 0;
    points_.assign(1, step.point);
    for (std::size_t i = driven.first[step.first_stretch]; i < driven.first[step.last_stretch]; ++i) {
      const Piece& piece = driven.all[i];
      duration += piece.duration + piece.turn;
      cost += piece.cost + piece.turn.count();
      points_.push_back(piece.to);
    }
    if (points_.size() == 1) points_.push_back(step.point);

    json_.begin_object();
    figures(step.length, duration, cost);
    line();
    json_.key("name").text(step.street.name);
    if (!step.street.ref.empty()) json_.key("ref").text(step.street.ref);
    write_signposts(json_, step.destinations, step.exits);
    if (!step.rotary_name.empty()) json_.key("rotary_name").text(step.rotary_name);
    json_.key("mode").text(mode_name(graph_, step.street));
    json_.key("driving_side").text(served_.graph.keeps_left() ? "left" : "right");

    json_.key("maneuver").begin_object().key("type").text(move_name(step.move));
    if (step.direction) json_.key("modifier").text(direction_name(*step.direction));
    if (step.exit > 0) json_.key("exit").integer(step.exit);
    json_.key("location").location(step.point);
    json_.key("bearing_before").integer(whole_degrees(step.bearing_before));
    json_.key("bearing_after").integer(whole_degrees(step.bearing_after)).end_object();
  }

  /// The manoeuvre's own, and then the junctions that are passed.
  void intersections(const Step& step, const Drive& drive) {
    json_.key("intersections").begin_array();
    if (step.passage == nullptr) {
      stopping_place(step);
    } else {
      intersection(*step.passage);
    }
    for (std::size_t i = step.first_stretch + 1; i < step.last_stretch; ++i) {
      if (drive.stretches[i].passage == nullptr) continue;
      const directions::Passage& passed = *drive.stretches[i].passage;
      if (passed.junction.branches.size() > 2) intersection(passed);
    }
    json_.end_array();
  }

  /// The intersection of a step that departs, arrives or turns round: it has only the one road.
  void stopping_place(const Step& step) {
    const bool arrives = step.move == Move::arrive;
    json_.begin_object().key("location").location(step.point).key("bearings").begin_array();
    json_.integer(whole_degrees(arrives ? step.bearing_before + 180 : step.bearing_after)).end_array();
    json_.key("entry").begin_array().boolean(true).end_array();
    if (step.move != Move::depart) json_.key("in").integer(0);
    if (!arrives) {
      json_.key("out").integer(0);
      classes(step.street);
    }
    json_.end_object();
  }

  void intersection(const directions::Passage& passage) {
    const Junction& junction = passage.junction;
    json_.begin_object().key("location").location(junction.point).key("bearings").begin_array();
    // Rounding 359.6 to 0 would spoil the order.
    for (const Branch& branch : junction.branches)
      json_.integer(whole_degrees(std::min(branch.bearing, 359.0)));
    json_.end_array().key("entry").begin_array();
    for (const Branch& branch : junction.branches) json_.boolean(branch.enterable);
    json_.end_array().key("in").integer(junction.in).key("out").integer(junction.out);
    classes(junction.onto().street);
    write_lanes(json_, passage.sign.lanes);
    json_.end_object();
  }

  void classes(const Street& street) {
    constexpr std::array<std::pair<std::uint8_t, std::string_view>, 4> kClasses{
        {{way_flag::kToll, "toll"},
         {way_flag::kMotorway, "motorway"},
         {way_flag::kFerry, "ferry"},
         {way_flag::kTunnel, "tunnel"}}};
    bool any = false;
    for (const auto& [flag, name] : kClasses) {
      if ((street.flags & flag) == 0) continue;
      if (!std::exchange(any, true)) json_.key("classes").begin_array();
      json_.text(name);
    }
    if (any) json_.end_array();
  }

  void annotation(std::span<const Piece> driven, const Place& start) {
    // As in OSRM, a leg that goes nowhere has one segment, of no length.
    Piece standstill{};
    if (driven.empty()) std::tie(standstill.from_node, standstill.to_node) = segment_nodes(graph_, start);
    const auto pieces = driven.empty() ? std::span<const Piece>(&standstill, 1) : driven;
    const Annotations& wanted = query_.annotations;
    const auto list = [&](bool is_wanted, std::string_view name, auto write) {
      if (!is_wanted) return;
      json_.key(name).begin_array();
      std::ranges::for_each(pieces, write);
      json_.end_array();
    };
    json_.key("annotation").begin_object();
    list(wanted.distance, "distance", [&](const Piece& piece) { json_.metres(piece.length); });
    list(wanted.duration, "duration",
         [&](const Piece& piece) { json_.seconds(piece.duration + piece.turn); });
    list(wanted.weight, "weight",
         [&](const Piece& piece) { json_.seconds(Milliseconds(piece.cost) + piece.turn); });
    list(wanted.speed, "speed", [&](const Piece& piece) {
      json_.rounded(piece.duration > 0_s ? metres(piece.length) / seconds(piece.duration) : 0, 1);
    });
    list(wanted.nodes, "nodes", [&](const Piece& piece) {
      if (&piece == pieces.data()) json_.integer(piece.from_node);
      json_.integer(piece.to_node);
    });
    list(wanted.datasources, "datasources", [&](const Piece& /*piece*/) { json_.integer(0); });
    if (wanted.datasources) {
      json_.key("metadata").begin_object().key("datasource_names").begin_array().text("profile");
      json_.end_array().end_object();
    }
    json_.end_object();
  }

  JsonWriter& json_;
  const ServedGraph& served_;
  const Graph& graph_;
  const ServiceRequest& query_;
  std::vector<FixedPoint> points_;
};

}  // namespace

std::pair<std::int64_t, std::int64_t> segment_nodes(const Graph& graph, const Place& place) {
  const bool on_edge = place.edge != kNo<EdgeId>;
  const ArcId arc =
      on_edge ? forward_arc(place.edge) : graph.topology.out_arc[graph.topology.first_out[place.node]];
  ShapeNode from, to = graph.shape_node(arc, 0);
  Centimetres reached{};
  for (std::size_t i = 1; i < graph.shape_size(arc) && (i == 1 || (on_edge && reached < place.offset)); ++i) {
    from = std::exchange(to, graph.shape_node(arc, i));
    reached += segment_length(from.point, to.point);
  }
  if (!graph.is_open(arc)) std::swap(from, to);
  return {from.id, to.id};
}

void write_route(JsonWriter& json, const ServedGraph& served, const ServiceRequest& query,
                 const Answer& answer, const Route& route, std::optional<double> confidence) {
  RouteWriter(json, served, query).route(answer, route, confidence);
}

}  // namespace ksp::server::osrm
