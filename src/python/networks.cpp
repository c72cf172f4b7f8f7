// Importing, opening and building graphs.

#include <nanobind/stl/map.h>

#include "graph/graph_file.hpp"
#include "import/import.hpp"
#include "import/network.hpp"
#include "python/bindings.hpp"
#include "python/demand.hpp"

namespace ksp::python {
namespace {

using Path = std::filesystem::path;
/// Whole numbers or names.
using Ids = std::variant<Vector<std::int64_t>, std::vector<std::string>>;

Progress watching_signals() {
  return [watch = SignalWatch()](std::string_view, double) mutable { watch(); };
}

std::shared_ptr<Network> open_network(const Path& path, bool trust) {
  GraphFile file = open_graph(path, trust ? Check::header : Check::on_use);
  return std::make_shared<Network>(std::move(file.graph), file.checksum);
}

/// The graph, which is saved and mapped if there is an output, and the import's summary.
std::pair<std::shared_ptr<Network>, nb::str> import_network(
    const Path& source, const std::optional<Path>& output, std::string_view profile,
    const std::optional<Path>& coordinates, bool hierarchy, const std::optional<std::string>& metric,
    const ByRole& columns, const ByRole& units, bool undirected, bool block_centroids,
    const std::optional<Path>& add_roads, const std::optional<Path>& settings) {
  std::shared_ptr<Network> network;
  std::string summary;
  {
    const GilReleased unlocked;
    ImportOptions options{.profile = parse_profile(profile),
                          .coordinates = coordinates,
                          .hierarchy = hierarchy,
                          .progress = watching_signals(),
                          .columns = columns,
                          .units = units,
                          .undirected = undirected,
                          .block_centroids = block_centroids,
                          .add_roads = add_roads,
                          .settings = settings};
    if (metric) options.only_metric = parse_metric(*metric);
    if (output) check_graph_name(*output);
    ImportResult result = import_graph(source, options);
    options.progress("writing the graph", 0);
    if (output) save_graph(result.graph, *output);
    network = output ? open_network(*output, true) : std::make_shared<Network>(std::move(result.graph));
    summary = describe(result.summary);
  }
  return {network, to_text(summary)};
}

void take_ids(const Ids& given, std::vector<std::int64_t>& numbers, std::vector<std::string>& names) {
  if (const auto* array = std::get_if<0>(&given)) {
    numbers.assign(array->data(), array->data() + array->size());
  } else {
    names = std::get<1>(given);
  }
}

/// `ends` are positions among the nodes. `costs` are forward and backward; a negative one closes.
std::shared_ptr<Network> build_network(const Ids& nodes, const Pairs<std::int64_t>& ends,
                                       const Pairs<std::int64_t>& costs, int decimals, bool hierarchy,
                                       const std::optional<Ids>& edge_ids,
                                       const std::optional<Pairs<double>>& points,
                                       const std::optional<Vector<double>>& lengths_m,
                                       bool derived_from_osm) {
  PlainNetwork plain{.cost_decimals = decimals, .derived_from_osm = derived_from_osm};
  take_ids(nodes, plain.node_ids, plain.node_names);
  if (edge_ids) take_ids(*edge_ids, plain.edge_ids, plain.edge_names);
  const auto cost = [&](std::size_t i, int way) {
    return costs(i, way) < 0 ? kInfinite : Cost(costs(i, way));
  };
  plain.edges.reserve(ends.shape(0));
  for (std::size_t i = 0; i < ends.shape(0); ++i)
    plain.edges.push_back({NodeId(ends(i, 0)), NodeId(ends(i, 1)), cost(i, 0), cost(i, 1)});
  for (std::size_t i = 0; points && i < points->shape(0); ++i)
    plain.points.push_back(fixed({(*points)(i, 0), (*points)(i, 1)}));

  Graph graph = build_graph(std::move(plain), {hierarchy, watching_signals()});
  if (lengths_m && !edge_ids) {
    graph.costs.length = {graph.edge_count(), [&](std::size_t i) {
                            return std::llround(100 * (*lengths_m)(graph.labels.edge_id[EdgeId(i)] - 1));
                          }};
  }
  return std::make_shared<Network>(std::move(graph));
}

nb::list suggested_places(const Network& network, std::string_view text, std::size_t limit) {
  std::vector<NamedPlace> places;
  {
    const GilReleased unlocked;
    places = network.engine.gazetteer().suggest(text, limit);
  }
  nb::list list;
  for (const NamedPlace& place : places) list.append(named_place_fields(place));
  return list;
}

/// Nothing when the graph has no such names.
std::optional<nb::list> names_at(const Strings& names, const Vector<std::int64_t>& positions) {
  if (names.size() == 0) return std::nullopt;
  nb::list found;
  for (std::size_t i = 0; i < positions.size(); ++i) found.append(to_text(names[positions(i)]));
  return found;
}

}  // namespace

void bind_networks(nb::module_& module) {
  using namespace nb::literals;
  using Positions = const Vector<std::int64_t>&;
  nb::class_<Network>(module, "Network")
      .def_ro("checksum", &Network::checksum)
      .def_prop_ro("profile",
                   [](const Network& n) {
                     return n.graph.profile ? std::optional(name_of(*n.graph.profile)) : std::nullopt;
                   })
      .def_prop_ro("node_count", [](const Network& n) { return n.graph.node_count(); })
      .def_prop_ro("edge_count", [](const Network& n) { return n.graph.edge_count(); })
      .def_prop_ro("has_coordinates", [](const Network& n) { return n.graph.has_coordinates(); })
      .def_prop_ro("has_lengths", [](const Network& n) { return n.graph.has_lengths(); })
      .def_prop_ro("has_zones", [](const Network& n) { return !n.graph.labels.zone_node.empty(); })
      .def_prop_ro("has_durations", [](const Network& n) { return n.graph.has_two_metrics(); })
      .def("places", suggested_places)
      .def("has_node",
           [](const Network& n, std::string_view id) { return n.graph.find_node(id).has_value(); })
      .def("node_names",
           [](const Network& n, Positions at) { return names_at(n.graph.labels.node_name, at); })
      .def("road_names",
           [](const Network& n, Positions at) { return names_at(n.graph.labels.edge_name, at); });
  bind_demand(module);
  module.def("open_network", open_network, WithoutGil());
  module.def("import_network", import_network, "source"_a, "output"_a.none(), "profile"_a,
             "coordinates"_a.none(), "hierarchy"_a, "metric"_a.none(), "columns"_a, "units"_a, "undirected"_a,
             "block_centroids"_a, "add_roads"_a.none(), "settings"_a.none());
  module.def("build_network", build_network, "nodes"_a, "ends"_a, "costs"_a, "decimals"_a, "hierarchy"_a,
             "edge_ids"_a = nb::none(), "points"_a = nb::none(), "lengths_m"_a = nb::none(),
             "derived_from_osm"_a = false, WithoutGil());
}

}  // namespace ksp::python
