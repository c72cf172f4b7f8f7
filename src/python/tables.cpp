// Tables of costs, as arrays.

#include "python/tables.hpp"

#include <limits>

#include "engine/table.hpp"
#include "python/demand.hpp"

namespace ksp::python {
namespace {

PointList listed_points(const std::vector<Point>& points) {
  std::vector<Waypoint> waypoints;
  waypoints.reserve(points.size());
  for (const Point& point : points) waypoints.push_back(to_waypoint(point));
  return numbered(std::move(waypoints));
}

/// With the warnings.
nb::tuple read_points(const Network& network, const std::optional<TableSource>& source) {
  const Zones zones = zones_from(network.graph, source, {.approach = true});
  return nb::make_tuple(table_points(zones), to_texts(zones.warnings()));
}

/// Each cell's cost, then each one's seconds, then each one's metres: NaN where there is no route.
std::vector<double> table_figures(const Table& table, const Weights& weights) {
  const std::size_t columns = table.request().targets.size();
  const std::size_t count = table.request().sources.size() * columns;
  std::vector<double> figures(3 * count, std::numeric_limits<double>::quiet_NaN());
  const double costs_a_unit = std::pow(10.0, weights.decimals());
  const auto keep = [&](std::size_t row, std::span<const TableCell> cells, const Deliver& /*deliver*/) {
    for (std::size_t i = 0, at = row * columns; i < cells.size(); ++i, ++at) {
      if (!cells[i].has_route()) continue;
      figures[at] = static_cast<double>(cells[i].cost) / costs_a_unit;
      figures[count + at] = seconds(cells[i].duration);
      figures[2 * count + at] = metres(cells[i].length);
    }
  };
  table.run(keep);
  return figures;
}

/// The snapping, the figures, each source's and each target's message, and the warnings. Past the work limit
/// there is only the first.
nb::tuple table_reply(const std::shared_ptr<const Request>& request, const PointList& origins,
                      const std::optional<PointList>& destinations, std::size_t threads) {
  const Planner& planner = request->planner;
  Answer snapped{.weights = planner.weights()};
  std::vector<double> figures;
  std::vector<std::string> messages, warnings;
  try {
    const GilReleased unlocked;
    TableRequest asked = table_between(origins, destinations);
    check_cells_in_memory(asked);
    const Table table(planner, std::move(asked), {.threads = threads, .interrupt = SignalWatch()});
    figures = table_figures(table, *planner.weights());
    snapped = table.snapped();
    warnings = table.warnings();
    for (const auto* side : {&table.request().sources, &table.request().targets}) {
      for (const std::size_t point : *side) messages.push_back(table.located()[point].message);
    }
  } catch (const Error& error) {
    if (error.status() != Status::gave_up) throw;
    snapped.status = Status::gave_up;
    snapped.message = error.what();
  }
  return nb::make_tuple(Reply{request, std::move(snapped)}, to_array(std::move(figures)), to_texts(messages),
                        to_texts(warnings));
}

}  // namespace

void bind_tables(nb::module_& module, nb::class_<Request> request) {
  nb::class_<PointList>(module, "PointList")
      .def_prop_ro("ids", [](const PointList& list) { return to_texts(list.ids); })
      .def("approach", [](PointList& list, const std::vector<std::string>& approaches,
                          std::string_view what) { set_approaches(list.points, approaches, what); });
  module.def("listed_points", listed_points);
  module.def("read_points", read_points, nb::arg(), nb::arg().none());
  request.def("table", table_reply, nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace ksp::python
