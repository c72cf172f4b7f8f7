// A graph's queries, from the public options to the engine's one entry.

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <ostream>
#include <string_view>

#include "api/inside.hpp"
#include "engine/pair_rows.hpp"
#include "engine/table.hpp"
#include "engine/write_batch.hpp"
#include "inputs/pairs.hpp"
#include "inputs/zones.hpp"
#include "places/place_words.hpp"
#include "places/waypoints.hpp"

namespace ksp::v1 {
namespace {

using detail::Access;
using detail::request_of;
using detail::waypoint_of;
using detail::with_public_errors;

std::vector<Waypoint> waypoints_of(const std::vector<Point>& points) {
  std::vector<Waypoint> waypoints;
  waypoints.reserve(points.size());
  for (const Point& point : points) waypoints.push_back(waypoint_of(point));
  return waypoints;
}

CostTable public_table(const Planner& request, const Table& found) {
  const std::vector<TableCell> cells = found.cells();
  CostTable table{detail::outcome_of(request.graph(), found.snapped(), request.warnings())};
  std::ranges::move(found.warnings(), std::back_inserter(table.warnings));
  const std::size_t columns = found.request().targets.size();
  table.cells.assign(found.request().sources.size(), std::vector<std::optional<TripFigures>>(columns));
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].has_route())
      table.cells[i / columns][i % columns] = detail::figures_of(*request.weights(), cells[i]);
  }
  return table;
}

/// The options that have a member of their own. No further one needs that.
void set_members(RouteRequest& request, const Options& given) {
  const auto set_if_given = [&](std::string_view name, const auto& value) {
    if (value) request.set(name, fmt::format("{}", *value));
  };
  request.set("k", std::to_string(given.k));
  request.set("metric", given.metric);
  request.set("algorithm", given.algorithm);
  if (given.diverse) request.set("diverse", "true");
  set_if_given("max-stretch", given.max_stretch);
  set_if_given("max-overlap", given.max_overlap);
  set_if_given("radius", given.radius_m);
  set_if_given("work-limit", given.work_limit);
  for (const std::string& kind : given.avoid) request.set("avoid", kind);
  for (const std::string& way : given.avoid_ways) request.add_item("avoid-way", way);
  for (const auto& file : given.avoid_areas) request.add_file("avoid-area", read_option_file(file));
  for (const auto& file : given.speeds) request.add_file("speeds", read_option_file(file));
}

OutputSettings with_details(OutputSettings settings, const Options& options) {
  settings.geometry = options.geometry;
  settings.ids = options.ids;
  return settings;
}

Answer public_answer(const std::shared_ptr<const detail::Network>& network, const Planner& request,
                     const Options& options, ksp::Answer answer) {
  OutputSettings settings = with_details(request.output(Format::json, answer), options);
  return Access::answer({network, std::move(answer), std::move(settings)});
}

void refuse_if_invalid(const ksp::Answer& answer) {
  if (answer.status == ksp::Status::invalid) throw ksp::UsageError(answer.message);
}

void append_lines(std::vector<std::string>& lines, const std::vector<std::string>& more) {
  lines.insert(lines.end(), more.begin(), more.end());
}

/// The request's warnings, and those of the names that the answer's points were given by.
std::vector<std::string> with_shared_names(const Planner& request, const ksp::Answer& answer) {
  std::vector<std::string> warnings = request.warnings();
  append_lines(warnings, shared_name_warnings(answer));
  return warnings;
}

}  // namespace

Waypoint detail::waypoint_of(const Point& point) {
  const auto* degrees = std::get_if<LatLon>(&point.where);
  Waypoint waypoint;
  if (degrees != nullptr) {
    waypoint.where = ksp::LatLon{degrees->lat, degrees->lon};
  } else {
    const auto& text = std::get<std::string>(point.where);
    waypoint = point.is_named ? typed_waypoint("point", text) : Waypoint{text};
  }
  waypoint.side = parse_approach(point.approach, "approach");
  return waypoint;
}

RouteRequest detail::request_of(const Options& given) {
  RouteRequest request;
  set_members(request, given);
  for (const NamedOption& option : given.named) {
    const OptionSpec* spec = find_option(option.name);
    if (option.is_contents) {
      request.add_file(option.name, {.contents = option.value});
    } else if (spec != nullptr && spec->is_file()) {
      request.add_file(option.name, read_option_file(option.value));
    } else {
      request.set(option.name, option.value);
    }
  }
  for (const Point& stop : given.via) request.add_stop(waypoint_of(stop));
  return request;
}

Options& Options::set_costs(const std::vector<double>& costs) {
  std::string rows = "position,cost\n";
  for (std::size_t i = 0; i < costs.size(); ++i) rows += fmt::format("{},{}\n", i + 1, costs[i]);
  return set_contents("costs", std::move(rows));
}

Graph Graph::prepare(const Options& changes, std::vector<std::string>* warnings) const {
  return with_public_errors([&] {
    const PreparedGraph prepared = prepare_graph(network_->engine.graph(), request_of(changes));
    if (warnings != nullptr) append_lines(*warnings, prepared.warnings);
    return Access::graph(prepared.graph);
  });
}

Answer Graph::routes(const Point& from, const Point& to, const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    ksp::Answer answer = request.route(waypoint_of(from), waypoint_of(to), options.interrupt);
    refuse_if_invalid(answer);
    return public_answer(network_, request, options, std::move(answer));
  });
}

RouteRange Graph::iter_routes(const Point& from, const Point& to, const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    auto stream = request.stream(waypoint_of(from), waypoint_of(to), options.interrupt);
    refuse_if_invalid(stream->head());
    detail::Search search{network_, with_shared_names(request, stream->head()), std::move(stream)};
    return Access::range(std::make_unique<detail::Search>(std::move(search)));
  });
}

BatchAnswers Graph::route_many(const std::vector<OdPair>& pairs, const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    std::size_t taken = 0;
    const RowSource source = [&]() -> std::optional<BatchRow> {
      if (taken == pairs.size()) return std::nullopt;
      const OdPair& pair = pairs[taken++];
      return BatchRow{.points = {waypoint_of(pair.from), waypoint_of(pair.to)}};
    };
    BatchAnswers batch{.warnings = request.warnings()};
    const RowHandler handler = [&](const BatchRow& /*row*/, ksp::Answer found, const Deliver& deliver) {
      Answer answer = public_answer(network_, request, options, std::move(found));
      // All answers are kept in any case, so those that wait count for nothing.
      deliver([&batch, done = std::move(answer)]() mutable { batch.answers.push_back(std::move(done)); }, 0);
    };
    const BatchReport report = request.batch(source, [&] { return RowHandler(handler); },
                                             {.threads = options.threads, .interrupt = options.interrupt});
    append_lines(batch.warnings, report.warnings());
    return batch;
  });
}

std::vector<std::string> Graph::write_batch(const std::filesystem::path& pairs_file, std::ostream& out,
                                            const std::string& format, const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    OutputSettings settings = request.output(parse_format(format));
    PairReader pairs(pairs_file, {.zones = zones_of(request.graph(), std::nullopt)});
    settings.carried = carried_columns(pairs, {});
    const RowSource source = [&]() -> std::optional<BatchRow> {
      const auto pair = pairs.next();
      if (!pair) return std::nullopt;
      return batch_row(*pair, pairs);
    };
    const Sink sink = [&](std::string_view text) {
      if (!(out << text)) throw ksp::InputError("the batch's stream cannot be written");
    };
    const BatchReport report = ksp::write_batch(request, source, with_details(settings, options), sink,
                                                {.threads = options.threads, .interrupt = options.interrupt});
    std::vector<std::string> warnings = request.warnings();
    append_lines(warnings, pairs.warnings());
    append_lines(warnings, report.warnings());
    append_lines(warnings, report.shortfalls());
    return warnings;
  });
}

CostTable Graph::table(const std::vector<Point>& sources, const std::vector<Point>& targets,
                       const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    TableRequest asked = table_between(numbered(waypoints_of(sources)), numbered(waypoints_of(targets)));
    check_cells_in_memory(asked);
    try {
      const Table found(request, std::move(asked),
                        {.threads = options.threads, .interrupt = options.interrupt});
      return public_table(request, found);
    } catch (const ksp::Error& error) {
      if (error.status() != ksp::Status::gave_up) throw;
      return CostTable{{Status::gave_up, error.what(), Ended::work_limit, request.warnings()}};
    }
  });
}

Outcome Graph::nearest(const Point& point, std::size_t count, const Options& options) const {
  return with_public_errors([&] {
    const Planner request = network_->engine.planner(request_of(options));
    const ksp::Answer found = request.nearest(waypoint_of(point), count);
    refuse_if_invalid(found);
    return detail::outcome_of(request.graph(), found, request.warnings());
  });
}

std::vector<NamedPlace> Graph::places(const std::string& text, std::size_t limit) const {
  return with_public_errors([&] {
    std::vector<NamedPlace> found;
    std::ranges::transform(network_->engine.gazetteer().suggest(text, limit), std::back_inserter(found),
                           detail::public_place);
    return found;
  });
}

}  // namespace ksp::v1
