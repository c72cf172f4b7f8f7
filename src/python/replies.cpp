// Answers, which Python reads part by part as they are wanted.

#include <charconv>
#include <cmath>

#include "base/atomic_file.hpp"
#include "describe/details.hpp"
#include "describe/directions/instructions.hpp"
#include "describe/passed_rules.hpp"
#include "output/antimeridian.hpp"
#include "places/place_words.hpp"
#include "python/bindings.hpp"
#include "text/local_time.hpp"
#include "text/numbers.hpp"

namespace ksp::python {
namespace {

using Coordinates = std::vector<std::pair<double, double>>;

/// A junction's id: a number, unless the graph has names.
nb::object node_id(const Graph& graph, NodeId node) {
  nb::str label = to_text(graph.node_label(node));
  if (graph.labels.node_name.size() > 0) return label;
  return nb::int_(label);
}

nb::dict place_fields(const Graph& graph, const Place& place) {
  nb::dict fields;
  if (place.point) {
    const LatLon point = degrees(fixed(*place.point));
    fields["lat"] = point.lat;
    fields["lon"] = point.lon;
    fields["snap_m"] = printed_metres(place.snap_m);
  }
  if (place.at_junction()) fields["node"] = node_id(graph, place.node);
  if (const auto& blockage = place.blocked_by) {
    nb::dict by;
    const auto number = parse_id(blockage->id);
    by[std::string(blockage->subject).c_str()] = number ? nb::cast(*number) : nb::cast(blockage->id);
    by[blockage->tag.empty() ? "option" : "tag"] = blockage->tag + std::string(blockage->option);
    by["moved_m"] = printed_metres(blockage->moved_m);
    fields["blocked_by"] = by;
  }
  return fields;
}

void add_name_fields(nb::dict& fields, const NameMatch& match) {
  const nb::dict taken = named_place_fields(match.taken);
  for (const char* key : {"name", "kind", "near"}) fields[key] = taken[key];
  if (match.others.empty()) return;
  nb::list others;
  for (const NamedPlace& other : match.others) others.append(named_place_fields(other));
  fields["others"] = others;
}

nb::list reply_places(const Reply& reply) {
  nb::list places;
  for (std::size_t i = 0; i < reply.answer.places.size(); ++i) {
    nb::dict fields = place_fields(reply.graph(), reply.answer.places[i]);
    if (const NameMatch* match = reply.answer.name_at(i)) add_name_fields(fields, *match);
    places.append(fields);
  }
  return places;
}

/// The fields of the JSON answer that come before its places.
nb::dict reply_head(const Reply& reply) {
  const Answer& answer = reply.answer;
  const Planner& request = reply.request->planner;
  nb::dict fields;
  fields["status"] = codes(answer.status).name;
  if (answer.status != Status::ok) fields["message"] = to_text(answer.message);
  fields["ended"] = name_of(answer.ended);
  if (answer.approximate) fields["approximate"] = true;
  fields["search_ms"] = std::round(answer.search_ms * 1e4) / 1e4;
  if (const auto unmatched = request.edit_report().unmatched_speeds) fields["unmatched_speeds"] = *unmatched;
  if (const auto warnings = request.warnings(answer); !warnings.empty())
    fields["warnings"] = to_texts(warnings);
  if (answer.places.empty()) return fields;
  fields["settled"] = answer.settled;
  if (reply.graph().has_two_metrics()) fields["metric"] = name_of(answer.metric);
  fields["algorithm"] = name_of(answer.algorithm);
  return fields;
}

std::vector<double> reply_costs(const Reply& reply) {
  std::vector<double> costs;
  costs.reserve(reply.answer.routes.size());
  for (const Route& route : reply.answer.routes) {
    costs.push_back(reply.answer.weights->in_units(route.cost));
  }
  return costs;
}

std::optional<double> duration_if_known(const Reply& reply, Milliseconds duration) {
  return reply.graph().has_two_metrics() ? std::optional(seconds(duration)) : std::nullopt;
}

std::optional<double> length_if_known(const Reply& reply, Centimetres length) {
  return reply.graph().has_lengths() ? std::optional(metres(length)) : std::nullopt;
}

nb::object time_if_known(std::optional<Moment> moment) {
  return moment ? nb::object(nb::str(second_text(moment).c_str())) : nb::none();
}

nb::list route_legs(const Reply& reply, std::size_t position) {
  nb::list legs;
  for (const Leg& leg : reply.route(position).legs) {
    legs.append(nb::make_tuple(reply.answer.weights->in_units(leg.cost),
                               duration_if_known(reply, leg.duration), length_if_known(reply, leg.length),
                               to_text(summary(reply.graph(), {&leg, 1})), time_if_known(leg.departs),
                               time_if_known(leg.arrives())));
  }
  return legs;
}

nb::list route_rules(const Reply& reply, std::size_t position) {
  nb::list rules;
  for (const PassedRule& rule : passed_rules(reply.graph(), reply.route(position))) {
    nb::dict fields;
    fields["type"] = name_of(rule.subject);
    fields["id"] = rule.id;
    fields["street"] = to_text(rule.street);
    fields["key"] = to_text(rule.key);
    fields["value"] = to_text(rule.value);
    fields["kind"] = name_of(rule.note);
    rules.append(fields);
  }
  return rules;
}

nb::list lane_list(const std::vector<directions::Lane>& lanes) {
  nb::list list;
  for (const directions::Lane& lane : lanes) {
    nb::list indications;
    for (const std::string_view indication : lane.indications) indications.append(indication);
    nb::dict fields;
    fields["indications"] = indications;
    fields["valid"] = lane.valid;
    list.append(fields);
  }
  return list;
}

nb::list route_directions(const Reply& reply, std::size_t position) {
  nb::list steps;
  for (const auto& step : directions::instructions(reply.answer, reply.route(position))) {
    nb::dict fields;
    fields["text"] = to_text(step.text);
    fields["type"] = step.type;
    if (!step.modifier.empty()) fields["modifier"] = step.modifier;
    if (step.exit > 0) fields["exit"] = step.exit;
    fields["name"] = to_text(step.name);
    if (!step.ref.empty()) fields["ref"] = to_text(step.ref);
    fields["mode"] = step.mode;
    fields["lat"] = degrees(step.point).lat;
    fields["lon"] = degrees(step.point).lon;
    fields["distance_m"] = metres(step.length);
    fields["duration_s"] = seconds(step.duration);
    if (!step.sign.destinations.empty()) fields["destinations"] = to_text(step.sign.destinations);
    if (!step.sign.exits.empty()) fields["exits"] = to_text(step.sign.exits);
    if (!step.sign.lanes.empty()) fields["lanes"] = lane_list(step.sign.lanes);
    steps.append(fields);
  }
  return steps;
}

nb::object scaled_number(std::uint64_t value, int decimals) {
  if (decimals == 0) return nb::int_(value);
  return nb::float_(static_cast<double>(value) / std::pow(10, decimals));
}

/// Empty unless they were asked for.
nb::dict route_attributes(Reply& reply, std::size_t position) {
  nb::dict fields;
  if (!reply.request->planner.options().attributes) return fields;
  if (!reply.attributes) reply.attributes = std::make_shared<RouteAttributes>(reply.answer);
  for (const Attribute& attribute : reply.attributes->of(reply.route(position))) {
    fields[attribute.name.c_str()] = scaled_number(attribute.value, attribute.decimals);
  }
  return fields;
}

/// The same.
nb::dict route_links(const Reply& reply, std::size_t position) {
  nb::dict fields;
  if (!reply.request->planner.options().links) return fields;
  for (const LinkFigures& figures : link_figures(reply.answer, reply.route(position))) {
    nb::list values;
    for (const auto value : figures.values) values.append(scaled_number(value, figures.decimals));
    fields[to_text(figures.name)] = values;
  }
  return fields;
}

template <auto Detail>
nb::object route_detail(const Reply& reply, std::size_t position) {
  return to_array(Detail(reply.answer, reply.route(position)));
}

/// It changes the reply on first use, so it needs the GIL.
const Reply& with_overlaps(Reply& reply) {
  reply.request->planner.add_overlaps(reply.answer);
  return reply;
}

Reply with_one_route(Reply& reply, std::size_t position) {
  const Answer& all = with_overlaps(reply).answer;
  return {reply.request,
          {.ended = Ended::count,
           .metric = all.metric,
           .algorithm = all.algorithm,
           .places = all.places,
           .routes = {reply.route(position)},
           .weights = all.weights,
           .names = all.names}};
}

void write_reply(const Reply& reply, Format format, bool details, const Sink& sink) {
  OutputSettings settings = reply.request->planner.output(format, reply.answer);
  settings.geometry = settings.ids = details;
  SignalWatch watch;
  write_answer(reply.graph(), reply.answer, settings, [&](std::string_view piece) {
    watch();
    sink(piece);
  });
}

std::string format_reply(Reply& reply, std::string_view format, bool details) {
  with_overlaps(reply);
  const GilReleased unlocked;
  std::string text;
  write_reply(reply, parse_format(format), details, [&](std::string_view piece) { text += piece; });
  return text;
}

void save_reply(Reply& reply, const std::filesystem::path& path) {
  with_overlaps(reply);
  const GilReleased unlocked;
  const auto format = format_of_file(path);
  if (!format) throw UsageError(path.string() + ": its ending is not one of " + format_names());
  AtomicFile file(path);
  write_reply(reply, *format, true, [&](std::string_view piece) { file.write(piece); });
  file.commit();
}

/// Longitudes come first.
std::vector<Coordinates> cut_line(const Coordinates& line) {
  std::vector<FixedPoint> points;
  for (const auto& [lon, lat] : line) points.push_back(fixed({lat, lon}));
  std::vector<Coordinates> parts;
  for (const auto& part : cut_at_antimeridian(points)) {
    parts.emplace_back();
    for (const FixedPoint point : part) parts.back().emplace_back(degrees(point).lon, degrees(point).lat);
  }
  return parts;
}

double read_back(const std::string& printed) {
  double value = 0;
  std::from_chars(printed.data(), printed.data() + printed.size(), value);
  return value;
}

}  // namespace

nb::dict named_place_fields(const NamedPlace& place) {
  nb::dict fields;
  fields["name"] = to_text(place.name);
  fields["kind"] = place.kind;
  fields["near"] = place.near.empty() ? nb::none() : nb::object(to_text(place.near));
  fields["lat"] = degrees(place.point).lat;
  fields["lon"] = degrees(place.point).lon;
  return fields;
}

double printed_share(double share) {
  std::string text;
  append_share(text, share);
  return read_back(text);
}

double printed_metres(double length_m) {
  std::string text;
  append_rounded(text, length_m, 2);
  return read_back(text);
}

std::vector<double> line_degrees(const Answer& answer, const Route& route) {
  std::vector<FixedPoint> points;
  geometry(answer, route, points);
  std::vector<double> line;
  line.reserve(2 * points.size());
  for (const FixedPoint point : points) line.insert(line.end(), {degrees(point).lon, degrees(point).lat});
  return line;
}

void bind_replies(nb::module_& module) {
  using Position = std::size_t;
  nb::class_<Reply>(module, "Reply")
      .def("head", reply_head)
      .def("places", reply_places)
      .def("costs", reply_costs)
      .def_prop_ro("has_trace", [](const Reply& r) { return !r.answer.explanations.empty(); })
      .def("duration_s", [](const Reply& r, Position i) { return duration_if_known(r, r.route(i).duration); })
      .def("distance_m", [](const Reply& r, Position i) { return length_if_known(r, r.route(i).length); })
      .def("overlap", [](Reply& r, Position i) { return printed_share(with_overlaps(r).route(i).overlap); })
      .def("path_size",
           [](Reply& r, Position i) { return printed_share(with_overlaps(r).route(i).path_size); })
      .def("summary", [](const Reply& r, Position i) { return to_text(summary(r.graph(), r.route(i))); })
      .def("legs", route_legs)
      .def("attributes", route_attributes)
      .def("links", route_links)
      .def("rules", route_rules)
      .def("directions", route_directions)
      .def_prop_ro(
          "wants_directions",
          [](const Reply& r) { return r.request->planner.options().directions && r.graph().from_osm(); })
      .def("nodes", route_detail<node_numbers>)
      .def("roads", route_detail<road_numbers>)
      .def("line", route_detail<line_degrees>)
      .def("only", with_one_route)
      .def("format", format_reply)
      .def("save", save_reply);
  module.def("cut_at_antimeridian", cut_line);
}

}  // namespace ksp::python
