// The engine's answers as the public ones.

#include <algorithm>
#include <cmath>
#include <iterator>

#include "api/inside.hpp"
#include "describe/attributes.hpp"
#include "describe/details.hpp"
#include "describe/directions/instructions.hpp"
#include "describe/passed_rules.hpp"
#include "describe/route_ids.hpp"
#include "text/local_time.hpp"

namespace ksp::v1 {
namespace {

Status public_status(ksp::Status status) {
  switch (status) {
    case ksp::Status::ok:
      return Status::ok;
    case ksp::Status::no_route:
      return Status::no_route;
    case ksp::Status::off_network:
      return Status::off_network;
    case ksp::Status::gave_up:
      return Status::gave_up;
    default:
      return Status::invalid;
  }
}

SnappedPoint snapped_point(const ksp::Graph& graph, const Place& place) {
  SnappedPoint snapped{.snap_m = place.snap_m};
  if (place.point) snapped.point = LatLon{place.point->lat, place.point->lon};
  if (place.at_junction()) snapped.node = graph.node_label(place.node);
  if (const auto& by = place.blocked_by)
    snapped.blocked_by = {std::string(by->subject), by->id, by->tag, std::string(by->option), by->moved_m};
  return snapped;
}

std::vector<std::string> labels_of(const std::vector<std::int64_t>& ids, const Strings& names) {
  std::vector<std::string> labels;
  labels.reserve(ids.size());
  for (const auto id : ids) labels.push_back(names.size() > 0 ? std::string(names[id]) : std::to_string(id));
  return labels;
}

}  // namespace

namespace detail {

NamedPlace public_place(const ksp::NamedPlace& place) {
  return {
      place.name, std::string(place.kind), place.near, {degrees(place.point).lat, degrees(place.point).lon}};
}

Outcome outcome_of(const ksp::Graph& graph, const ksp::Answer& answer, std::vector<std::string> warnings) {
  static_assert(index(Ended::work_limit) == index(ksp::Ended::work_limit));
  Outcome outcome{.status = public_status(answer.status),
                  .message = answer.message,
                  .ended = static_cast<Ended>(answer.ended),
                  .warnings = std::move(warnings),
                  .algorithm = std::string(name_of(answer.algorithm)),
                  .approximate = answer.approximate};
  for (std::size_t i = 0; i < answer.places.size(); ++i) {
    SnappedPoint& snapped = outcome.places.emplace_back(snapped_point(graph, answer.places[i]));
    const NameMatch* match = answer.name_at(i);
    if (match == nullptr) continue;
    snapped.named = public_place(match->taken);
    std::ranges::transform(match->others, std::back_inserter(snapped.others), public_place);
  }
  return outcome;
}

Route Access::route(const std::shared_ptr<const Found>& found, std::size_t position, std::size_t rank) {
  const ksp::Route& inner = found->answer.routes[position];
  Route route;
  route.rank = rank;
  route.cost = found->answer.weights->in_units(inner.cost);
  route.duration_s = seconds(inner.duration);
  route.distance_m = metres(inner.length);
  route.overlap = inner.overlap;
  route.path_size = inner.path_size;
  route.found_ = found;
  route.position_ = position;
  return route;
}

Answer Access::answer(Found inner) {
  const auto found = std::make_shared<const Found>(std::move(inner));
  Answer answer;
  static_cast<Outcome&>(answer) = outcome_of(found->graph(), found->answer, found->settings.warnings);
  for (std::size_t i = 0; i < found->answer.routes.size(); ++i)
    answer.routes.push_back(route(found, i, i + 1));
  answer.search_ms = found->answer.search_ms;
  answer.found_ = found;
  return answer;
}

}  // namespace detail

using detail::Access;
using detail::with_public_errors;

std::string Route::summary() const { return ksp::summary(found_->graph(), found_->answer.routes[position_]); }

std::vector<std::int64_t> Route::nodes() const {
  if (found_->graph().labels.node_name.size() > 0)
    throw UsageError("this graph's nodes have names; use node_labels()");
  return node_numbers(found_->answer, found_->answer.routes[position_]);
}

std::vector<std::int64_t> Route::ways() const {
  if (found_->graph().labels.edge_name.size() > 0)
    throw UsageError("this graph's arcs have names; use way_labels()");
  return road_numbers(found_->answer, found_->answer.routes[position_]);
}

std::vector<std::string> Route::node_labels() const {
  return labels_of(node_numbers(found_->answer, found_->answer.routes[position_]),
                   found_->graph().labels.node_name);
}

std::vector<std::string> Route::way_labels() const {
  return labels_of(road_numbers(found_->answer, found_->answer.routes[position_]),
                   found_->graph().labels.edge_name);
}

std::vector<LatLon> Route::geometry() const {
  std::vector<FixedPoint> points;
  ksp::geometry(found_->answer, found_->answer.routes[position_], points);
  std::vector<LatLon> line;
  line.reserve(points.size());
  for (const FixedPoint point : points) line.push_back({degrees(point).lat, degrees(point).lon});
  return line;
}

std::string Route::departs() const { return second_text(found_->answer.routes[position_].departs()); }
std::string Route::arrives() const { return second_text(found_->answer.routes[position_].arrives()); }

std::vector<RouteLeg> Route::legs() const {
  const ksp::Graph& graph = found_->graph();
  std::vector<RouteLeg> legs;
  for (const Leg& leg : found_->answer.routes[position_].legs) {
    legs.push_back({detail::figures_of(*found_->answer.weights, leg), ksp::summary(graph, {&leg, 1}),
                    second_text(leg.departs), second_text(leg.arrives())});
  }
  return legs;
}

std::vector<RouteRule> Route::rules() const {
  std::vector<RouteRule> rules;
  for (const PassedRule& rule : passed_rules(found_->graph(), found_->answer.routes[position_])) {
    rules.push_back({.type = std::string(name_of(rule.subject)),
                     .id = rule.id,
                     .street = std::string(rule.street),
                     .key = std::string(rule.key),
                     .value = std::string(rule.value),
                     .kind = std::string(name_of(rule.note))});
  }
  return rules;
}

std::vector<RouteStep> Route::directions() const {
  std::vector<RouteStep> steps;
  for (const auto& step : ksp::directions::instructions(found_->answer, found_->answer.routes[position_])) {
    steps.push_back({.text = step.text,
                     .type = std::string(step.type),
                     .modifier = std::string(step.modifier),
                     .mode = std::string(step.mode),
                     .name = std::string(step.name),
                     .ref = std::string(step.ref),
                     .exit = step.exit,
                     .point = {degrees(step.point).lat, degrees(step.point).lon},
                     .distance_m = metres(step.length),
                     .duration_s = seconds(step.duration),
                     .destinations = std::string(step.sign.destinations),
                     .exits = std::string(step.sign.exits)});
    for (const auto& [indications, valid] : step.sign.lanes)
      steps.back().lanes.push_back({{indications.begin(), indications.end()}, valid});
  }
  return steps;
}

std::map<std::string, double> Route::attributes() const {
  std::map<std::string, double> named;
  for (const Attribute& attribute : RouteAttributes(found_->answer).of(found_->answer.routes[position_])) {
    named[attribute.name] = static_cast<double>(attribute.value) / std::pow(10, attribute.decimals);
  }
  return named;
}

std::map<std::string, std::vector<double>> Route::links() const {
  std::map<std::string, std::vector<double>> named;
  for (const LinkFigures& figures : link_figures(found_->answer, found_->answer.routes[position_])) {
    std::vector<double>& values = named[std::string(figures.name)];
    for (const auto value : figures.values)
      values.push_back(static_cast<double>(value) / std::pow(10, figures.decimals));
  }
  return named;
}

std::string Answer::format(const std::string& name) const {
  return with_public_errors([&] {
    OutputSettings settings = found_->settings;
    settings.format = parse_format(name);
    return format_answer(found_->graph(), found_->answer, settings);
  });
}

RouteRange::RouteRange(std::unique_ptr<detail::Search> search) : search_(std::move(search)) {}
RouteRange::RouteRange(RouteRange&&) noexcept = default;
RouteRange& RouteRange::operator=(RouteRange&&) noexcept = default;
RouteRange::~RouteRange() = default;

std::optional<Route> RouteRange::next() {
  auto route = with_public_errors([&] { return search_->stream->next(); });
  if (!route) return std::nullopt;
  detail::Found found{search_->network, search_->stream->head()};
  found.answer.routes.push_back(*std::move(route));
  return Access::route(std::make_shared<detail::Found>(std::move(found)), 0, ++search_->count);
}

Outcome RouteRange::outcome() const {
  const ksp::Answer& head = search_->stream->head();
  Outcome outcome = detail::outcome_of(search_->network->engine.graph(), head, search_->warnings);
  if (head.ended == ksp::Ended::work_limit) outcome.warnings.push_back(work_limit_warning(search_->count));
  return outcome;
}

}  // namespace ksp::v1
