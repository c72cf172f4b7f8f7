// What lies within some minutes of a point, or of each zone.

#include <mutex>

#include "analysis/reach/accessibility.hpp"
#include "python/demand.hpp"
#include "python/tables.hpp"

namespace ksp::python {
namespace {

/// It keeps alive what its Reach needs. The GIL is never held while waiting for `working`.
struct Reached {
  Reached(std::shared_ptr<const Request> of, const Point& point, const ReachSettings& settings)
      : request(std::move(of)), reach(request->planner, to_waypoint(point), settings, SignalWatch()) {}

  std::shared_ptr<const Request> request;
  Reach reach;
  std::mutex working;
};

nb::tuple reached_junctions(Reached& reached) {
  const Weights& weights = *reached.request->planner.weights();
  const Labels& labels = weights.graph().labels;
  std::vector<std::int64_t> nodes;
  std::vector<double> costs;
  {
    const GilReleased unlocked;
    const std::lock_guard lock(reached.working);
    for (const auto [node, cost] : reached.reach.junctions()) {
      nodes.push_back(labels.node_name.size() > 0 ? static_cast<std::int64_t>(index(node))
                                                  : labels.node_id[node]);
      costs.push_back(weights.in_units(cost));
    }
  }
  return nb::make_tuple(to_array(std::move(nodes)), to_array(std::move(costs)));
}

nb::str reached_text(Reached& reached, std::string_view format) {
  std::string text;
  {
    const GilReleased unlocked;
    const std::lock_guard lock(reached.working);
    reached.reach.write(parse_format(format), [&](std::string_view piece) { text += piece; });
  }
  return to_text(text);
}

/// The zones' ids, the names of the sums, the sums zone by zone, and the warnings.
nb::tuple zone_sums(const Request& request, const TableSource& source, const std::string& column,
                    std::vector<double> minutes, bool inbound, std::size_t threads) {
  const Zones zones = zones_from(request.planner.graph(), source, {.amount = column});
  Accessibility found;
  {
    const GilReleased unlocked;
    found = accessibility(request.planner, zones, {std::move(minutes), inbound},
                          {.threads = threads, .interrupt = SignalWatch()});
  }
  nb::list names;
  for (const Zone& zone : zones.all()) names.append(to_text(zone.id));
  found.warnings.insert(found.warnings.begin(), zones.warnings().begin(), zones.warnings().end());
  return nb::make_tuple(names, to_texts(found.column_names(column)), to_array(std::move(found.sums)),
                        to_texts(found.warnings));
}

}  // namespace

void bind_reach(nb::module_& module, nb::class_<Request> request) {
  nb::class_<Reached>(module, "Reached")
      .def("head", [](const Reached& r) { return Reply{r.request, r.reach.snapped()}; })
      .def_prop_ro("warnings", [](const Reached& r) { return to_texts(r.reach.warnings()); })
      .def_prop_ro("minutes", [](const Reached& r) { return r.reach.minutes(); })
      .def("junctions", reached_junctions)
      .def("format", reached_text);
  const auto reach = [](const std::shared_ptr<const Request>& of, const Point& point,
                        std::vector<double> minutes, bool inbound) {
    return std::make_shared<Reached>(of, point, ReachSettings{std::move(minutes), inbound});
  };
  request.def("reach", reach, WithoutGil()).def("accessibility", zone_sums);
}

}  // namespace ksp::python
