// Queries: their options, and what can be asked under them.

#include <nanobind/stl/tuple.h>

#include <tuple>

#include "analysis/reach/reach.hpp"
#include "graph/graph_file.hpp"
#include "import/import.hpp"
#include "python/bindings.hpp"
#include "text/choices.hpp"
#include "text/coordinates.hpp"
#include "text/words.hpp"

namespace ksp::python {
namespace {

using SharedRequest = std::shared_ptr<const Request>;
using GivenTexts = std::vector<std::pair<std::string, std::string>>;
/// The option, the file's name or else nothing, and the contents.
using GivenFile = std::tuple<std::string, std::string, nb::bytes>;

struct Stream {
  Stream(SharedRequest of, const Point& origin, const Point& destination)
      : request(std::move(of)),
        routes(request->planner.stream(to_waypoint(origin), to_waypoint(destination), SignalWatch())) {}

  SharedRequest request;
  std::unique_ptr<RouteStream> routes;
};

/// `ways` are apart from the other options, as a plain graph's ids may hold commas.
RouteRequest route_request(const GivenTexts& texts, const std::vector<Point>& via,
                           const std::vector<std::string>& ways, const std::vector<GivenFile>& files) {
  RouteRequest request;
  for (const auto& [name, value] : texts) request.set(name, value);
  for (const Point& point : via) request.add_stop(to_waypoint(point));
  for (const std::string& way : ways) request.add_item("avoid_way", way);
  for (const auto& [option, name, contents] : files) {
    request.add_file(option, {name, std::string(contents.c_str(), contents.size())});
  }
  return request;
}

std::shared_ptr<Request> make_request(const std::shared_ptr<Network>& network, const GivenTexts& texts,
                                      const std::vector<Point>& via, const std::vector<std::string>& ways,
                                      const std::vector<GivenFile>& files, bool is_for_reach) {
  RouteRequest request = route_request(texts, via, ways, files);
  if (is_for_reach) request = for_reach(std::move(request));
  const GilReleased unlocked;
  return std::make_shared<Request>(Request{network, network->engine.planner(request, {}, SignalWatch())});
}

/// The changed graph, which is also saved if there is an output, and the warnings.
nb::tuple prepare_network(const Network& network, const GivenTexts& texts,
                          const std::vector<std::string>& ways, const std::vector<GivenFile>& files,
                          const std::optional<std::filesystem::path>& output) {
  RouteRequest request = route_request(texts, {}, ways, files);
  PreparedGraph prepared;
  {
    const GilReleased unlocked;
    if (output) check_graph_name(*output);
    prepared = prepare_graph(network.graph, request, SignalWatch());
    if (output) save_graph(prepared.graph, *output);
  }
  return nb::make_tuple(std::make_shared<Network>(std::move(prepared.graph)), to_texts(prepared.warnings));
}

nb::tuple read_given_file(const std::filesystem::path& path) {
  const OptionFile file = read_option_file(path);
  return nb::make_tuple(to_text(file.name), nb::bytes(file.contents.data(), file.contents.size()));
}

Reply route_reply(const SharedRequest& request, const Point& origin, const Point& destination) {
  return {request, request->planner.route_before_overlaps(to_waypoint(origin), to_waypoint(destination),
                                                          SignalWatch())};
}

std::shared_ptr<Stream> start_stream(const SharedRequest& request, const Point& origin,
                                     const Point& destination) {
  return std::make_shared<Stream>(request, origin, destination);
}

std::optional<Reply> next_reply(Stream& stream) {
  auto route = stream.routes->next();
  if (!route) return std::nullopt;
  Reply reply{stream.request, stream.routes->head()};
  reply.answer.routes.push_back(*std::move(route));
  return reply;
}

Reply nearest_reply(const SharedRequest& request, const Point& point, std::size_t count) {
  return {request, request->planner.nearest(to_waypoint(point), count)};
}

nb::dict declared_options() {
  nb::dict specs;
  for (const OptionSpec& spec : option_specs()) {
    specs[to_text(spec.keyword())] = nb::make_tuple(name_of(spec.kind), spec.choices());
  }
  return specs;
}

}  // namespace

Waypoint to_waypoint(const Point& point) {
  if (const auto* text = std::get_if<std::string>(&point))
    return {.where = *text, .text_is = PointText::node_or_name};
  return {LatLon{std::get<1>(point).first, std::get<1>(point).second}};
}

nb::class_<Request> bind_requests(nb::module_& module) {
  module.def("option_specs", declared_options);
  module.def("read_option_file", read_given_file);
  module.def("make_request", make_request);
  module.def("prepare_network", prepare_network, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  module.def("can_be_prepared", [](std::string_view name) {
    const OptionSpec* spec = find_option(name);
    return spec != nullptr && spec->can_be_prepared();
  });
  module.def("work_limit_warning", work_limit_warning);
  module.def("missing_ids_words", [](std::string_view what, const std::vector<std::string>& ids) {
    return to_text(missing_ids_words(what, ids, "avoid"));
  });
  module.def("did_you_mean", [](std::string_view typed, const std::vector<std::string>& words) {
    return did_you_mean(typed, std::vector<std::string_view>(words.begin(), words.end()));
  });
  module.def("parse_lat_lon", [](std::string_view text) {
    const LatLon point = parse_lat_lon(text);
    return std::pair{point.lat, point.lon};
  });
  nb::class_<Stream>(module, "Stream")
      .def("head", [](const Stream& stream) { return Reply{stream.request, stream.routes->head()}; })
      .def("next", next_reply, WithoutGil());
  return nb::class_<Request>(module, "Request")
      .def_prop_ro("warnings", [](const Request& r) { return to_texts(r.planner.warnings()); })
      .def_prop_ro("explain", [](const Request& r) { return r.planner.options().explain; })
      .def("route", route_reply, WithoutGil())
      .def("start", start_stream, WithoutGil())
      .def("nearest", nearest_reply, WithoutGil());
}

}  // namespace ksp::python
