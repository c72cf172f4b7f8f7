// Demand tables, as columns.

#include "python/demand.hpp"

#include <nanobind/stl/map.h>

#include "inputs/pairs.hpp"

namespace ksp::python {
namespace {

std::string_view text_in(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::object to_point(const Waypoint& waypoint) {
  if (const auto* node = std::get_if<std::string>(&waypoint.where)) return to_text(*node);
  const LatLon point = std::get<LatLon>(waypoint.where);
  return nb::make_tuple(point.lat, point.lon);
}

/// Throws InputError for the first bad row.
nb::dict read_demand(const Network& network, const TableSource& source,
                     const std::optional<TableSource>& centroids, const ByRole& columns,
                     const std::vector<std::string>& keep) {
  PairReader reader = open_demand(network.graph, source, centroids, columns, keep);
  nb::list rows;
  while (const auto pair = reader.next()) {
    if (!pair->error.empty()) throw InputError(pair->error);
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    rows.append(nb::make_tuple(to_text(pair->id), to_text(pair->from_zone), to_text(pair->to_zone),
                               to_point(pair->from), to_point(pair->to), pair->demand, to_texts(pair->kept)));
  }
  nb::dict found;
  found["rows"] = rows;
  found["has_zones"] = reader.has_zones();
  found["warnings"] = to_texts(reader.warnings());
  return found;
}

}  // namespace

Zones zones_from(const Graph& graph, const std::optional<TableSource>& centroids,
                 const ZoneColumns& columns) {
  if (!centroids) return Zones(graph);
  if (const auto* path = std::get_if<1>(&*centroids)) return Zones(file_bytes(*path), columns);
  return Zones(memory_bytes(text_in(std::get<0>(*centroids)), "zones"), columns);
}

PairReader open_demand(const Graph& graph, const TableSource& source,
                       const std::optional<TableSource>& centroids, const ByRole& columns,
                       const std::vector<std::string>& keep) {
  const PairOptions options{std::make_shared<Zones>(zones_from(graph, centroids)), columns, keep};
  return source.index() == 0 ? PairReader(text_in(std::get<0>(source)), "demand", options)
                             : PairReader(std::get<1>(source), options);
}

void bind_demand(nb::module_& module) {
  using namespace nb::literals;
  module.def("read_demand", read_demand, "network"_a, "source"_a, "zones"_a.none(), "columns"_a, "keep"_a);
  module.def("demand_columns", [](const std::vector<std::string>& header) {
    const PairColumns found = find_pair_columns({header.begin(), header.end()});
    return nb::make_tuple(found.demand, found.ends == PairEnds::zones, found.ends == PairEnds::any);
  });
}

}  // namespace ksp::python
