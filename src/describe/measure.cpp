#include "describe/measure.hpp"

namespace ksp {
namespace {

bool durations_need_summing(const Weights& weights) {
  const Graph& graph = weights.graph();
  return graph.has_two_metrics() && !(weights.metric() == Metric::time && !weights.has_penalties());
}

/// Adds the length and, if it needs summing, the duration of the leg's `i`th arc, without turns.
void add_arc(const Weights& weights, Leg& leg, std::size_t i) {
  const auto [start, end] = driven_part(weights.graph(), leg, i);
  leg.length += end - start;
  if (durations_need_summing(weights)) leg.duration += weights.part(leg.arcs[i], start, end).duration;
}

/// Only a leg's first and last arcs can be driven in part. `add_inner(leg)` adds those between them, with the
/// turn into each.
template <class AddInner>
Leg measure_leg(const Weights& weights, const Place& from, const Place& to, Path path, AddInner add_inner) {
  const Graph& graph = weights.graph();
  Leg leg{.arcs = std::move(path.arcs), .cost = path.cost, .timed = std::move(path.timed)};
  if (graph.has_two_metrics() && !durations_need_summing(weights)) leg.duration = Milliseconds(leg.cost);
  if (leg.arcs.empty() || !graph.has_lengths()) return leg;
  if (!from.at_junction()) leg.skipped_before = offset_along(graph, from, leg.arcs.front());
  if (!to.at_junction()) leg.skipped_after = offset_along(graph, to, opposite(leg.arcs.back()));
  add_arc(weights, leg, 0);
  const std::size_t last = leg.arcs.size() - 1;
  if (last == 0) return leg;
  add_inner(leg);
  add_arc(weights, leg, last);
  if (durations_need_summing(weights)) leg.duration += weights.turn_time(leg.arcs[last - 1], leg.arcs[last]);
  return leg;
}

template <class AddInner>
Route measure_legs(const Weights& weights, std::span<const Place> places, Itinerary itinerary,
                   AddInner add_inner) {
  Route route{.cost = itinerary.cost};
  for (std::size_t i = 0; i < itinerary.legs.size(); ++i) {
    route.legs.push_back(
        measure_leg(weights, places[i], places[i + 1], std::move(itinerary.legs[i]), add_inner));
    Leg& leg = route.legs.back();
    if (!leg.timed.empty()) leg.duration = 0_s;
    for (const TimedArc& arc : leg.timed) leg.duration += arc.duration + arc.turn;
    route.duration += leg.duration;
    route.length += leg.length;
  }
  return route;
}

}  // namespace

std::string_view name_of(Ended ended) {
  constexpr std::array<std::string_view, 5> kNames{"count", "exhausted", "stretch", "none_different",
                                                   "work_limit"};
  return kNames[index(ended)];
}

Route measure_route(const Weights& weights, std::span<const Place> places, Itinerary itinerary) {
  return measure_legs(weights, places, std::move(itinerary), [&](Leg& leg) {
    for (std::size_t i = 1; i + 1 < leg.arcs.size(); ++i) {
      add_arc(weights, leg, i);
      if (durations_need_summing(weights)) leg.duration += weights.turn_time(leg.arcs[i - 1], leg.arcs[i]);
    }
  });
}

void RouteMeasurer::start(const Weights& weights) {
  weights_ = &weights;
  log_.clear();
  before_.clear();
  after_.clear();
}

Route RouteMeasurer::measure(std::span<const Place> places, Itinerary itinerary) {
  const Graph& graph = weights_->graph();
  const bool timed = durations_need_summing(*weights_);
  const auto logged = [&](ArcId arc) {
    Sums sums = after_.empty() ? Sums{} : after_.back();
    if (timed && !after_.empty()) sums.duration += weights_->turn_time(log_[after_.size() - 1], arc);
    before_.push_back(sums);
    sums.length += graph.length(arc);
    if (timed) sums.duration += weights_->part(arc, 0_m, graph.length(arc)).duration;
    after_.push_back(sums);
  };
  return measure_legs(*weights_, places, std::move(itinerary), [&](Leg& leg) {
    ArcId previous = leg.arcs.front();
    const auto inner = std::span(leg.arcs).subspan(1, leg.arcs.size() - 2);
    log_.for_each_stretch(inner, logged, [&](std::size_t begin, std::size_t end) {
      leg.length += after_[end - 1].length - before_[begin].length;
      leg.duration += after_[end - 1].duration - before_[begin].duration;
      if (timed) leg.duration += weights_->turn_time(previous, log_[begin]);
      previous = log_[end - 1];
    });
  });
}

}  // namespace ksp
