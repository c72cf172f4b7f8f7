// Batches, answered as columns with a row for each route.

#include <limits>
#include <unordered_map>

#include "describe/blocked.hpp"
#include "describe/details.hpp"
#include "describe/passed_rules.hpp"
#include "engine/batch.hpp"
#include "inputs/pairs.hpp"
#include "python/bindings.hpp"
#include "text/local_time.hpp"

namespace ksp::python {
namespace {

/// The starts or the destinations: rows of latitude and longitude, or points of which some may be missing.
using Ends = std::variant<Pairs<double>, std::vector<std::optional<Point>>>;

std::optional<Point> end_at(const Ends& ends, std::size_t row) {
  if (const auto* array = std::get_if<0>(&ends)) return std::pair{(*array)(row, 0), (*array)(row, 1)};
  return std::get<1>(ends)[row];
}

/// A route, or a pair that has none.
struct ResultRow {
  static constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

  std::int64_t pair = 0;
  Status status = Status::ok;
  Ended ended = Ended::count;
  bool approximate = false;
  double search_ms = 0;
  std::string message;
  /// 0 without a route.
  std::int64_t rank = 0;
  double cost = kAbsent, duration_s = kAbsent, distance_m = kAbsent, overlap = kAbsent, path_size = kAbsent;
  double from_snap_m = kAbsent, to_snap_m = kAbsent;
  std::string summary, rules, blocked_by, departs, arrives;
  std::vector<std::int64_t> nodes, roads;
  std::vector<double> line;
  std::vector<Attribute> attributes;
  std::vector<LinkFigures> links;
};

std::vector<ResultRow> result_rows(const Graph& graph, std::size_t pair, const Answer& answer, bool ids,
                                   bool lines) {
  ResultRow outcome{.pair = static_cast<std::int64_t>(pair),
                    .status = answer.status,
                    .ended = answer.ended,
                    .approximate = answer.approximate,
                    .search_ms = answer.search_ms,
                    .message = answer.message};
  if (!answer.places.empty() && answer.places.front().point) {
    outcome.from_snap_m = printed_metres(answer.places.front().snap_m);
    outcome.to_snap_m = printed_metres(answer.places.back().snap_m);
  }
  outcome.blocked_by = blocked_cell(answer);
  std::vector<ResultRow> rows(std::max<std::size_t>(1, answer.routes.size()), outcome);
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    const Route& route = answer.routes[i];
    ResultRow& row = rows[i];
    row.rank = static_cast<std::int64_t>(i + 1);
    row.cost = answer.weights->in_units(route.cost);
    if (graph.has_two_metrics()) row.duration_s = seconds(route.duration);
    if (graph.has_lengths()) row.distance_m = metres(route.length);
    row.overlap = printed_share(route.overlap);
    row.path_size = printed_share(route.path_size);
    row.summary = summary(graph, route);
    row.rules = rules_as_text(passed_rules(graph, route));
    row.departs = second_text(route.departs());
    row.arrives = second_text(route.arrives());
    if (ids) row.nodes = node_numbers(answer, route);
    if (ids) row.roads = road_numbers(answer, route);
    if (lines) row.line = line_degrees(answer, route);
  }
  return rows;
}

void add_model_fields(const Options& options, const Answer& answer, std::vector<ResultRow>& rows) {
  std::optional<RouteAttributes> attributes;
  if (options.attributes) attributes.emplace(answer);
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    if (attributes) rows[i].attributes = attributes->of(answer.routes[i]);
    if (options.links) rows[i].links = link_figures(answer, answer.routes[i]);
  }
}

/// Each distinct text is kept once, so that a million rows do not make a million Python strings.
struct TextColumn {
  std::unordered_map<std::string, std::int32_t> known;
  std::vector<std::string_view> texts;
  std::vector<std::int32_t> codes;

  void add(const std::string& text) {
    const auto [entry, added] = known.try_emplace(text, static_cast<std::int32_t>(texts.size()));
    if (added) texts.emplace_back(entry->first);
    codes.push_back(entry->second);
  }
  nb::tuple release() { return nb::make_tuple(to_texts(texts), to_array(std::move(codes))); }
};

template <class Value>
struct ListColumn {
  std::vector<Value> values;
  std::vector<std::int64_t> offsets{0};

  void add(const std::vector<Value>& list) {
    values.insert(values.end(), list.begin(), list.end());
    offsets.push_back(static_cast<std::int64_t>(values.size()));
  }
  nb::tuple release() { return nb::make_tuple(to_array(std::move(values)), to_array(std::move(offsets))); }
};

/// The columns that `attributes` and `links` ask for. A row without a route has zeros and empty lists.
class ModelColumns {
 public:
  ModelColumns(const Weights& weights, const Options& options) {
    const Graph& graph = weights.graph();
    if (options.attributes) attribute_kinds_ = RouteAttributes::blank(graph);
    if (options.links) link_kinds_ = blank_link_figures(weights);
    attributes_.resize(attribute_kinds_.size());
    links_.resize(link_kinds_.size());
  }

  void add(const ResultRow& row) {
    const auto& attributes = row.attributes.empty() ? attribute_kinds_ : row.attributes;
    for (std::size_t i = 0; i < attributes.size(); ++i) {
      attributes_[i].push_back(static_cast<std::int64_t>(attributes[i].value));
    }
    const auto& links = row.links.empty() ? link_kinds_ : row.links;
    for (std::size_t i = 0; i < links.size(); ++i)
      links_[i].add({links[i].values.begin(), links[i].values.end()});
  }

  /// Each column is its name, its decimal places and its whole numbers.
  void release(nb::dict& columns) {
    nb::list attributes;
    for (std::size_t i = 0; i < attributes_.size(); ++i) {
      const Attribute& kind = attribute_kinds_[i];
      attributes.append(
          nb::make_tuple(to_text(kind.name), kind.decimals, to_array(std::move(attributes_[i]))));
    }
    nb::list links;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      links.append(
          nb::make_tuple(to_text(link_kinds_[i].name), link_kinds_[i].decimals, links_[i].release()));
    }
    columns["attributes"] = attributes;
    columns["links"] = links;
  }

 private:
  std::vector<Attribute> attribute_kinds_;
  std::vector<LinkFigures> link_kinds_;
  std::vector<std::vector<std::int64_t>> attributes_;
  std::vector<ListColumn<std::int64_t>> links_;
};

class ResultColumns {
 public:
  void add(const ResultRow& row) {
    pair_.push_back(row.pair);
    rank_.push_back(row.rank);
    approximate_.push_back(row.approximate ? 1 : 0);
    for (std::size_t i = 0; i < kFigures.size(); ++i) figures_[i].push_back(row.*kFigures[i].second);
    status_.add(std::string(codes(row.status).name));
    ended_.add(std::string(name_of(row.ended)));
    message_.add(row.message);
    summary_.add(row.summary);
    rules_.add(row.rules);
    blocked_by_.add(row.blocked_by);
    departs_.add(row.departs);
    arrives_.add(row.arrives);
    nodes_.add(row.nodes);
    roads_.add(row.roads);
    line_.add(row.line);
  }

  nb::dict release() {
    nb::dict columns;
    columns["pair"] = to_array(std::move(pair_));
    columns["rank"] = to_array(std::move(rank_));
    columns["approximate"] = to_array(std::move(approximate_));
    for (std::size_t i = 0; i < kFigures.size(); ++i)
      columns[kFigures[i].first] = to_array(std::move(figures_[i]));
    columns["status"] = status_.release();
    columns["ended"] = ended_.release();
    columns["message"] = message_.release();
    columns["summary"] = summary_.release();
    columns["rules"] = rules_.release();
    columns["blocked_by"] = blocked_by_.release();
    columns["departs"] = departs_.release();
    columns["arrives"] = arrives_.release();
    columns["nodes"] = nodes_.release();
    columns["roads"] = roads_.release();
    columns["line"] = line_.release();
    return columns;
  }

 private:
  static constexpr std::array kFigures{
      std::pair{"search_ms", &ResultRow::search_ms},     std::pair{"cost", &ResultRow::cost},
      std::pair{"duration_s", &ResultRow::duration_s},   std::pair{"distance_m", &ResultRow::distance_m},
      std::pair{"overlap", &ResultRow::overlap},         std::pair{"path_size", &ResultRow::path_size},
      std::pair{"from_snap_m", &ResultRow::from_snap_m}, std::pair{"to_snap_m", &ResultRow::to_snap_m}};

  std::vector<std::int64_t> pair_, rank_;
  std::vector<std::uint8_t> approximate_;
  std::array<std::vector<double>, kFigures.size()> figures_;
  TextColumn status_, ended_, message_, summary_, rules_, blocked_by_, departs_, arrives_;
  ListColumn<std::int64_t> nodes_, roads_;
  ListColumn<double> line_;
};

/// Both ends have `count` rows.
nb::dict route_many(const Request& request, const Ends& origins, const Ends& destinations, std::size_t count,
                    std::size_t threads, bool ids, bool lines) {
  std::size_t taken = 0;
  const RowSource source = [&]() -> std::optional<BatchRow> {
    if (taken == count) return std::nullopt;
    const auto origin = end_at(origins, taken), destination = end_at(destinations, taken);
    ++taken;
    if (origin && destination) return BatchRow{.points = {to_waypoint(*origin), to_waypoint(*destination)}};
    return BatchRow{.fault = origin ? "the destination is missing" : "the start is missing"};
  };
  ResultColumns columns;
  ModelColumns model(*request.planner.weights(), request.planner.options());
  const RowHandler handler = [&](const BatchRow& row, const Answer& answer, const Deliver& deliver) {
    auto rows = result_rows(request.planner.graph(), row.number, answer, ids, lines);
    add_model_fields(request.planner.options(), answer, rows);
    // All results are kept in any case, so those that wait count for nothing.
    deliver(
        [&columns, &model, done = std::move(rows)] {
          for (const ResultRow& result : done) {
            columns.add(result);
            model.add(result);
          }
        },
        0);
  };
  BatchReport report;
  {
    const GilReleased unlocked;
    report = request.planner.batch(source, [&] { return RowHandler(handler); },
                                   {.threads = threads, .interrupt = SignalWatch()});
  }
  nb::dict found = columns.release();
  model.release(found);
  found["warnings"] = to_texts(report.warnings());
  return found;
}

}  // namespace

void bind_batches(nb::module_& module, nb::class_<Request> request) {
  request.def("route_many", route_many);
  module.def("pair_columns", [](const std::vector<std::string>& header) {
    const PairColumns found = find_pair_columns({header.begin(), header.end()});
    return nb::make_tuple(found.from, found.to, found.id);
  });
}

}  // namespace ksp::python
