#include "python/analyses.hpp"

#include <nanobind/stl/map.h>

#include <array>
#include <atomic>
#include <chrono>
#include <limits>

#include "analysis/equilibrium/equilibrium.hpp"
#include "analysis/vital.hpp"
#include "base/atomic_file.hpp"
#include "python/demand.hpp"

namespace ksp::python {
namespace {

/// An analysis, which keeps its graph open.
struct HeldAnalysis {
  std::shared_ptr<const Request> request;
  std::shared_ptr<const Analysis> analysis;
  /// The same analysis as its own kind; the other is null.
  const Flows* flows = nullptr;
  const Vital* vital = nullptr;
};

struct HeldReport {
  std::shared_ptr<const Request> request;
  RoadReport report;
};

/// What one whole run found beside its sums.
struct HeldDetails {
  std::shared_ptr<const FlowDetails> details;
};

OptionFile table_file(const TableSource& source) {
  if (const auto* text = std::get_if<nb::bytes>(&source)) return {.contents = {text->c_str(), text->size()}};
  return read_option_file(std::get<std::filesystem::path>(source));
}

/// `given` is a ksp._analysis.FlowSettings.
FlowSettings flow_settings_in(const nb::object& given) {
  FlowSettings settings{
      nb::cast<std::optional<double>>(given.attr("theta")), nb::cast<double>(given.attr("beta")),
      nb::cast<std::vector<std::string>>(given.attr("select_ways")), nb::cast<bool>(given.attr("compare"))};
  const nb::object utility = given.attr("utility");
  if (nb::isinstance<nb::str>(utility)) {
    settings.utility = parse_utility_terms(nb::cast<std::string>(utility));
  } else {
    const auto terms = nb::cast<std::map<std::string, double>>(utility);
    settings.utility.assign(terms.begin(), terms.end());
  }
  for (const TableSource& file : nb::cast<std::vector<TableSource>>(given.attr("compare_with")))
    settings.compare_with.push_back(table_file(file));

  const nb::object wanted = given.attr("equilibrium");
  if (wanted.is_none()) return settings;
  const auto number = [&](const char* name) { return nb::cast<double>(wanted.attr(name)); };
  const auto capacities = nb::cast<std::optional<TableSource>>(wanted.attr("capacities"));
  settings.equilibrium =
      EquilibriumSettings{number("gap"),
                          nb::cast<std::size_t>(wanted.attr("max_iterations")),
                          number("toll_weight"),
                          number("distance_weight"),
                          capacities ? std::optional(table_file(*capacities)) : std::nullopt,
                          number("capacity_factor")};
  return settings;
}

HeldAnalysis hold_flows(const std::shared_ptr<const Request>& request, const nb::object& settings) {
  const std::shared_ptr<const Flows> flows = make_flows(request->planner, flow_settings_in(settings));
  return {.request = request, .analysis = flows, .flows = flows.get()};
}

HeldAnalysis make_vital(const std::shared_ptr<const Request>& request, std::string_view kinds) {
  Together together;
  together.add(kinds);
  const auto vital = std::make_shared<const Vital>(request->planner, together);
  return {.request = request, .analysis = vital, .vital = vital.get()};
}

/// What became of the pairs, kept without the GIL until the run is over.
class KeptPairs {
 public:
  void add_pair(const PairResult& result) {
    constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
    const Answer& answer = result.answer;
    const RouteChoice none{.best_cost = kNone, .mean_cost = kNone, .logsum = kNone};
    const RouteChoice& now = result.choice.flows.empty() ? none : result.choice;
    const RouteChoice& before = result.unchanged.flows.empty() ? none : result.unchanged;
    pairs_.push_back(
        {{result.pair.id, origin_text(result.pair), destination_text(result.pair),
          std::string(codes(answer.status).name), answer.message},
         {result.pair.demand, static_cast<double>(answer.routes.size()), now.best_cost, now.mean_cost,
          now.logsum, trips_in(result.selected_flow()), before.best_cost, before.mean_cost, before.logsum}});
  }

  /// Of the pair that was added last.
  void add_routes(const PairResult& result) {
    const Answer& answer = result.answer;
    const RouteChoice& choice = result.choice;
    for (std::size_t i = 0; i < answer.routes.size(); ++i) {
      if (!choice.selected[i]) continue;
      const Route& route = answer.routes[i];
      routes_.push_back({pairs_.size() - 1, i + 1, answer.weights->in_units(route.cost), route.path_size,
                         choice.probabilities[i], trips_in(choice.flows[i]), node_numbers(answer, route),
                         road_numbers(answer, route)});
    }
  }

  nb::list pairs() const {
    nb::list rows;
    for (const auto& [texts, figures] : pairs_) {
      nb::list row = to_texts(texts);
      for (const double figure : figures) row.append(figure);
      rows.append(row);
    }
    return rows;
  }

  nb::list release_routes() {
    nb::list rows;
    for (KeptRoute& route : routes_) {
      rows.append(nb::make_tuple(route.pair, route.rank, route.cost, route.path_size, route.probability,
                                 route.flow, to_array(std::move(route.nodes)),
                                 to_array(std::move(route.roads))));
    }
    return rows;
  }

 private:
  struct KeptPair {
    std::array<std::string, 5> texts;
    std::array<double, 9> figures;
  };
  struct KeptRoute {
    std::size_t pair, rank;
    double cost, path_size, probability, flow;
    std::vector<std::int64_t> nodes, roads;
  };

  std::vector<KeptPair> pairs_;
  std::vector<KeptRoute> routes_;
};

nb::bytes sums_as_bytes(const Sums& sums) {
  const std::string bytes = sums.to_bytes();
  return nb::bytes(bytes.data(), bytes.size());
}

Sums sums_in(const nb::bytes& bytes) { return Sums::from_bytes({bytes.c_str(), bytes.size()}); }

/// The caller's function is Python code, which lets go of the GIL as it pleases.
void tell_progress(const nb::object& progress, std::size_t pairs, std::optional<double> share) {
  const nb::tuple arguments = nb::make_tuple(pairs, share);
  PyObject* result = sleeping_at_exit([&] { return PyObject_CallObject(progress.ptr(), arguments.ptr()); });
  if (result == nullptr) throw nb::python_error();
  Py_DECREF(result);
}

/// `progress` is None, or is called now and then on this thread with the pairs done and the share read.
/// So is `on_iteration`, with the number and the gap of each iteration of an equilibrium.
nb::dict run_analysis(const HeldAnalysis& held, const TableSource& source,
                      const std::optional<TableSource>& centroids, const ByRole& columns, std::size_t threads,
                      bool with_pairs, bool with_routes, const nb::object& progress,
                      const nb::object& on_iteration) {
  PairReader demand = open_demand(held.request->network->graph, source, centroids, columns, {});
  KeptPairs unrouted, kept;
  std::atomic<std::size_t> count = 0;
  std::atomic<double> share = -1;
  const auto on_pair = [&](const PairResult& result, double share_read) {
    ++count;
    share = share_read;
    if (!result.routed()) unrouted.add_pair(result);
    if (held.flows == nullptr || !held.flows->counts(result)) return;
    if (with_pairs || with_routes) kept.add_pair(result);
    if (with_routes) kept.add_routes(result);
  };

  SignalWatch signals;
  auto told = std::chrono::steady_clock::now();
  const auto interrupt = [&, wants_progress = !progress.is_none()] {
    const auto now = std::chrono::steady_clock::now();
    if (wants_progress && now - told > std::chrono::milliseconds(200)) {
      told = now;
      const GilTakenBack gil;
      tell_progress(progress, count.load(), share < 0 ? std::nullopt : std::optional(share.load()));
    }
    return signals();
  };
  RunSettings settings{
      .threads = threads, .interrupt = interrupt, .on_pair = on_pair, .reads_routes = with_routes};
  if (!on_iteration.is_none()) {
    settings.on_iteration = [&](const Iteration& iteration) {
      const GilTakenBack gil;
      tell_progress(on_iteration, iteration.number, iteration.gap);
    };
  }
  Analysed done;
  {
    const GilReleased unlocked;
    done = held.analysis->run(demand, settings);
  }
  if (!progress.is_none()) tell_progress(progress, count.load(), 1.0);

  nb::dict found;
  found["sums"] = sums_as_bytes(done.sums);
  found["details"] = HeldDetails{done.details};
  found["warnings"] = to_texts(done.warnings);
  found["unrouted"] = unrouted.pairs();
  found["pairs"] = kept.pairs();
  found["routes"] = kept.release_routes();
  return found;
}

/// Each line as longitude and latitude in turn.
nb::list lines_in_degrees(const Lines& lines) {
  nb::list parts;
  for (const auto& line : lines) {
    std::vector<double> numbers;
    for (const FixedPoint point : line)
      numbers.insert(numbers.end(), {degrees(point).lon, degrees(point).lat});
    parts.append(to_array(std::move(numbers)));
  }
  return parts;
}

template <class ValueOf>
nb::object report_array(const RoadReport& report, ValueOf value_of) {
  std::vector<decltype(value_of(report.rows.front()))> values;
  values.reserve(report.rows.size());
  for (const RoadRow& row : report.rows) values.push_back(value_of(row));
  return to_array(std::move(values));
}

template <class ValueOf>
nb::list report_list(const RoadReport& report, ValueOf value_of) {
  nb::list values;
  for (const RoadRow& row : report.rows) values.append(value_of(row));
  return values;
}

/// In the order of the CSV. Ids are as in describe/route_ids.hpp.
nb::dict report_columns(const HeldReport& held, bool with_lines) {
  const RoadReport& report = held.report;
  const Graph& graph = report.graph();
  nb::dict columns;
  const auto add_ends = [&] {
    const auto number = [&](NodeId node) {
      return graph.labels.node_id.empty() ? static_cast<std::int64_t>(node) : graph.labels.node_id[node];
    };
    columns["from_node"] =
        report_array(report, [&](const RoadRow& row) { return number(graph.tail(row.arcs[0])); });
    columns["to_node"] =
        report_array(report, [&](const RoadRow& row) { return number(graph.head(row.arcs[0])); });
  };
  columns[to_text(road_word(graph))] =
      report_array(report, [&](const RoadRow& row) { return road_number(graph, row.arcs[0]); });
  if (report.kind == ReportKind::flows) add_ends();
  for (std::size_t i = 0; i < report.figures.size(); ++i)
    columns[to_text(report.figures[i])] =
        report_array(report, [&](const RoadRow& row) { return row.figures.at(i); });
  if (report.kind != ReportKind::flows && report.rows_have_ends()) add_ends();
  if (graph.has_ways())
    columns["name"] = report_list(report, [&](const RoadRow& row) { return to_text(name_of(graph, row)); });
  if (report.rows_have_ways())
    columns["ways"] = report_list(report, [&](const RoadRow& row) { return ways_of(graph, row); });
  if (report.kind == ReportKind::detours) {
    columns["detour"] = report_list(report, [&](const RoadRow& row) {
      std::vector<std::int64_t> roads;
      for (const ArcId arc : detour_roads(graph, row)) roads.push_back(road_number(graph, arc));
      return row.detour ? to_array(std::move(roads)) : nb::none();
    });
  }
  if (with_lines) {
    columns["geometry"] =
        report_list(report, [&](const RoadRow& row) { return lines_in_degrees(lines_of(graph, row)); });
  }
  if (with_lines && report.kind == ReportKind::detours) {
    columns["detour_geometry"] =
        report_list(report, [&](const RoadRow& row) { return lines_in_degrees(detour_lines(report, row)); });
  }
  if (report.kind != ReportKind::flows) return columns;
  columns["link"] =
      report_array(report, [](const RoadRow& row) { return static_cast<std::int64_t>(index(row.arcs[0])); });
  for (std::size_t i = 0; i < report.later_figures.size(); ++i)
    columns[to_text(report.later_figures[i])] =
        report_array(report, [&](const RoadRow& row) { return row.later_figures.at(i); });
  if (report.tells_new_links())
    columns["change"] =
        report_list(report, [](const RoadRow& row) { return to_text(row.is_new ? "new" : ""); });
  return columns;
}

/// None without a comparison.
nb::object report_comparison(const HeldReport& held) {
  const auto& comparison = held.report.comparison;
  if (!comparison) return nb::none();
  nb::list zones, removed;
  for (const auto& [zone, demand, extra_cost, cut_off] : comparison->zones)
    zones.append(nb::make_tuple(to_text(zone), demand, extra_cost, cut_off));
  for (const RemovedLink& link : comparison->removed)
    removed.append(nb::make_tuple(to_text(link.key.road), to_text(link.key.from_node),
                                  to_text(link.key.to_node), link.flow, to_text(link.name)));
  nb::dict found;
  found["gaining"] = comparison->gaining;
  found["losing"] = comparison->losing;
  found["zones"] = zones;
  found["removed"] = removed;
  return found;
}

nb::dict report_totals(const HeldReport& held) {
  nb::dict totals;
  for (const auto& [name, total] : held.report.totals) totals[to_text(name)] = total;
  return totals;
}

nb::str format_report(const HeldReport& held, std::string_view format) {
  std::string text;
  write_report(held.report, parse_format(format), [&](std::string_view piece) { text += piece; });
  return to_text(text);
}

void save_report(const HeldReport& held, const std::filesystem::path& path) {
  const auto format = format_of_file(path);
  if (!format) throw UsageError(path.string() + ": its ending must be .csv, .json, .geojson, .html or .txt");
  check_report_format(held.report.graph(), *format);
  AtomicFile file(path);
  write_report(held.report, *format, [&](std::string_view piece) { file.write(piece); });
  file.commit();
}

HeldReport trip_detours(const HeldAnalysis& held, const Point& origin, const Point& destination) {
  return {held.request, held.vital->detours(to_waypoint(origin), to_waypoint(destination))};
}

}  // namespace

void bind_analyses(nb::module_& module) {
  using namespace nb::literals;
  [[maybe_unused]] const nb::class_<HeldDetails> details_class(module, "Details");
  nb::class_<HeldReport>(module, "Report")
      .def("columns", report_columns)
      .def("totals", report_totals)
      .def("comparison", report_comparison)
      .def("trip", [](const HeldReport& held) { return Reply{held.request, held.report.trip}; })
      .def("format", format_report)
      .def("save", save_report, WithoutGil());
  nb::class_<HeldAnalysis>(module, "Analysis")
      .def_prop_ro("compares",
                   [](const HeldAnalysis& held) { return held.flows != nullptr && held.flows->compares(); })
      .def_prop_ro("warnings",
                   [](const HeldAnalysis& held) {
                     return held.vital != nullptr ? to_texts(held.vital->warnings())
                                                  : to_texts(held.flows->warnings());
                   })
      .def("run", run_analysis, "source"_a, "zones"_a.none(), "columns"_a, "threads"_a, "pairs"_a, "routes"_a,
           "progress"_a.none(), "on_iteration"_a.none())
      .def(
          "report",
          [](const HeldAnalysis& held, const nb::bytes& sums, const HeldDetails* details) {
            const Analysed done{.sums = sums_in(sums),
                                .details = details != nullptr ? details->details : nullptr};
            return HeldReport{held.request, held.analysis->report_of(done)};
          },
          "sums"_a, "details"_a.none())
      .def("detours", trip_detours, WithoutGil());
  module.def("make_flows", hold_flows);
  module.def("make_vital", make_vital);
  module.def("add_sums", [](const std::vector<nb::bytes>& parts) {
    Sums sums;
    for (const nb::bytes& part : parts) sums.add(sums_in(part));
    return sums_as_bytes(sums);
  });
}

}  // namespace ksp::python
