#include "weights/weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "states/rulings.hpp"

namespace ksp {
namespace {

/// A list of costs may have up to six more decimals than those of the hierarchy.
constexpr double kLargestScale = 1e6;

/// The share of `amount` that falls between two offsets of `whole`. Adjoining shares add up exactly.
std::uint64_t share_between(std::uint64_t amount, Centimetres from, Centimetres to, Centimetres whole) {
  if (whole == 0_m || (from == 0_m && to >= whole)) return amount;
  const auto up_to = [&](Centimetres offset) {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(amount) * std::min(offset, whole).count() /
                                      whole.count());
  };
  return up_to(to) - up_to(from);
}

Milliseconds share_between(Milliseconds time, Centimetres from, Centimetres to, Centimetres whole) {
  return Milliseconds(share_between(time.count(), from, to, whole));
}

/// Calls `visit(position)` for at least those at which the column differs from `stored`.
template <class Index, class Value, class Visit>
void for_each_difference(const PatchedColumn<Index, Value>& column, const PatchedColumn<Index, Value>& stored,
                         Visit visit) {
  if (column.base().data != stored.base().data) {
    for (const auto position : ids<Index>(std::max(column.base().size(), stored.base().size())))
      visit(position);
  }
  for (const auto& patch : column.patches()) visit(patch.first);
  for (const auto& patch : stored.patches()) visit(patch.first);
}

std::array<const PackedIntegers*, 9> segment_columns(const WeightFigures& figures) {
  const auto& [first, closed, length, time, duration] = figures.segments;
  const auto& [arc, segment, speed, is_cost] = figures.ruled_speeds;
  return {&first, &closed, &length, &time, &duration, &arc, &segment, &speed, &is_cost};
}

bool same_values(const PackedIntegers* a, const PackedIntegers* b) {
  if (a->count != b->count) return false;
  for (std::size_t i = 0; a->data != b->data && i < a->count; ++i) {
    if (a->get(i) != b->get(i)) return false;
  }
  return true;
}

auto patched_columns(const WeightFigures& f) {
  return std::tie(f.open, f.pushed, f.free_time, f.free_duration, f.turn_time, f.state_flags, f.arc_closed,
                  f.closed_by, f.transition_closed, f.time);
}

}  // namespace

WeightFigures::WeightFigures(const Graph& graph)
    : open(graph.topology.open),
      pushed(graph.labels.arc_pushed, graph.arc_count()),
      free_time(graph.costs.time),
      free_duration(durations_of(graph)),
      has_penalties(!graph.costs.duration.empty()),
      turn_time(graph.states.turn_time),
      state_flags(graph.states.flags),
      cost_decimals(graph.cost_decimals),
      arc_closed(graph.edits.arc_closed, graph.arc_count()),
      closed_by(graph.edits.closed_by, graph.arc_count()),
      transition_closed(graph.edits.transition_closed, graph.states.transition_head.size()),
      time(graph.edits.arc_time.empty() ? graph.costs.time : graph.edits.arc_time),
      segments(graph.edits.segments),
      ruled_speeds(graph.edits.ruled_speeds),
      timed_speeds(graph.edits.timed_speeds) {}

Weights::Weights(const Graph& graph, Metric metric, WeightFigures figures, const Hierarchy& hierarchy)
    : graph_(&graph),
      metric_(graph.has_two_metrics() ? metric : Metric::time),
      patches_arcs_(!figures.arc_closed.blank() || figures.time.is_patched()),
      closes_turns_(!figures.transition_closed.blank()),
      figures_(std::move(figures)) {
  if (metric_ == Metric::time) {
    column_ = figures_.time.base();
  } else {
    column_ = graph.costs.length;
    column_shift_ = 1;
  }
  adopt(hierarchy);
}

Weights::Weights(const Graph& graph, Metric metric, WeightFigures figures)
    : Weights(graph, metric, std::move(figures),
              graph.hierarchies[index(graph.has_two_metrics() ? metric : Metric::time)]) {
  if (hierarchy_.empty()) return;
  Fit fit = fit_of(WeightFigures(graph), false);
  if (fit.scale < 1 && metric_ == Metric::time && figures_.loosest) {
    if (const Fit loose = fit_of(*figures_.loosest, true); loose.scale > fit.scale) {
      hierarchy_ = graph.lower_bounds;
      fit = loose;
    }
  }
  hierarchy_exact_ = fit.exact;
  hierarchy_scale_ = fit.scale;
}

Weights::Fit Weights::fit_of(const WeightFigures& stored, bool turns_bound) const {
  const bool timed = metric_ == Metric::time;
  // Bounds may be scaled up only if every cost is weighed anew. Turns cost the same as ever.
  const bool all_new = timed && figures_.time.base().data != stored.time.base().data;
  double scale = all_new && !graph_->has_turns() ? kLargestScale : 1;
  bool rises_only = true;
  bool exact = !turns_bound;
  const auto compare = [&](Cost now, Cost before) {
    exact = exact && now == before;
    rises_only = rises_only && now >= before;
    if (now >= kInfinite || before == 0) return;
    scale = before >= kInfinite ? 0 : std::min(scale, static_cast<double>(now) / static_cast<double>(before));
  };

  const auto compare_arc = [&](ArcId at) {
    const bool was_open = stored.open[at] && !stored.arc_closed[at];
    compare(arc(at), !was_open ? kInfinite : timed ? stored.time[at] : graph_->length(at).count());
  };
  for_each_difference(figures_.open, stored.open, compare_arc);
  for_each_difference(figures_.arc_closed, stored.arc_closed, compare_arc);
  for_each_difference(figures_.time, stored.time, compare_arc);

  const auto compare_turn = [&](std::size_t at) {
    const bool was_open = stored.turn_time[at] != kRuledOut && !stored.transition_closed[at];
    compare(turn(at), !was_open ? kInfinite : timed ? stored.turn_time[at].count() : 0);
  };
  if (!turns_bound && scale > 0) {
    for_each_difference(figures_.turn_time, stored.turn_time, compare_turn);
    for_each_difference(figures_.transition_closed, stored.transition_closed, compare_turn);
  }

  if (exact) return {true, 1};
  // A hair less, so that rounding cannot lift a bound above the truth.
  scale *= 1 - 1e-6;
  return {false, rises_only ? std::max(scale, 1.0) : scale};
}

void Weights::adopt(Hierarchy hierarchy) {
  hierarchy_ = std::move(hierarchy);
  hierarchy_exact_ = !hierarchy_.empty();
  hierarchy_scale_ = 1;
}

int Weights::decimals() const {
  return metric_ == Metric::time && !graph_->from_osm() ? figures_.cost_decimals
                                                        : graph_->stored_decimals(metric_);
}

double Weights::in_units(Cost cost) const { return static_cast<double>(cost) / std::pow(10.0, decimals()); }

std::optional<std::size_t> Weights::transition_into(StateId state, ArcId arc) const {
  const StateGraph& states = graph_->states;
  for (const auto transition : range_of(states.first_transition, state)) {
    if (states.arc[states.transition_head[transition]] == arc && transition_permitted(transition))
      return transition;
  }
  return std::nullopt;
}

StateId Weights::state_by_turn(StateId state, ArcId arc) const {
  const auto transition = transition_into(state, arc);
  return transition && transition_open(*transition) ? graph_->states.transition_head[*transition]
                                                    : kNo<StateId>;
}

Milliseconds Weights::turn_time(ArcId from, ArcId to) const {
  if (!graph_->has_turns()) return 0_s;
  const auto transition = transition_into(graph_->fresh_state(from), to);
  return transition ? figures_.turn_time[*transition] : 0_s;
}

bool Weights::closes_transition_from(StateId state) const {
  if (!closes_turns_) return false;
  for (const auto transition : range_of(graph_->states.first_transition, state)) {
    if (figures_.transition_closed[transition] && transition_permitted(transition)) return true;
  }
  return false;
}

IdRange<std::size_t> Weights::own_segments(ArcId arc) const {
  return figures_.segments.first.empty() ? IdRange<std::size_t>{} : range_of(figures_.segments.first, arc);
}

Weights::Segment Weights::own_segment(std::size_t position) const {
  const SegmentFigures& own = figures_.segments;
  const Centimetres length = own.length[position];
  if (own.closed[position]) return {length, kInfinite, kForever};
  return {length, metric_ == Metric::time ? own.time[position] : length.count(), own.duration[position]};
}

Weights::Segment Weights::free_part(ArcId arc, Centimetres from, Centimetres to) const {
  const Centimetres length = graph_->length(arc);
  const Cost cost = metric_ == Metric::time ? figures_.free_time[arc] : length.count();
  return {to - from, share_between(cost, from, to, length),
          share_between(figures_.free_duration[arc], from, to, length)};
}

Weights::Segment Weights::part(ArcId arc, Centimetres from, Centimetres to) const {
  const Segment closed{to - from, kInfinite, kForever};
  if (!permits(arc)) return closed;
  const auto own = own_segments(arc);
  if (own.empty()) return figures_.arc_closed[arc] ? closed : free_part(arc, from, to);
  Segment sum{to - from, 0, 0_s};
  Centimetres start{};
  for (const auto position : own) {
    const Segment segment = own_segment(position);
    const Centimetres end = start + segment.length;
    const Centimetres low = std::clamp(from, start, end) - start, high = std::clamp(to, start, end) - start;
    if (high > low || (segment.length == 0_m && from <= start && start <= to)) {
      if (segment.cost >= kInfinite) return closed;
      sum.cost += share_between(segment.cost, low, high, segment.length);
      sum.duration += share_between(segment.duration, low, high, segment.length);
    }
    start = end;
  }
  return sum;
}

bool Weights::segment_open(ArcId arc, std::size_t i) const {
  if (!permits(arc)) return false;
  const auto own = own_segments(arc);
  return own.empty() ? !figures_.arc_closed[arc] : !figures_.segments.closed[own.first + i];
}

std::vector<Weights::Segment> Weights::segments(ArcId arc) const {
  std::vector<Segment> parts;
  for (const auto position : own_segments(arc)) parts.push_back(own_segment(position));
  if (!parts.empty()) return parts;
  parts = free_segments(arc);
  if (figures_.arc_closed[arc]) std::ranges::for_each(parts, &Segment::close);
  return parts;
}

std::vector<Weights::Segment> Weights::free_segments(ArcId arc) const {
  std::vector<Segment> parts;
  parts.reserve(graph_->shape_size(arc) - 1);
  const Centimetres drawn = graph_->drawn_length(edge_of(arc));
  Centimetres start{};
  Centimetres along{};
  FixedPoint from = graph_->shape_node(arc, 0).point;
  for (std::size_t i = 1, size = graph_->shape_size(arc); i < size; ++i) {
    const FixedPoint to = graph_->shape_node(arc, i).point;
    // The last segment takes what is left, so that the parts add up to the stored length on any machine.
    along = i + 1 == size ? drawn : along + segment_length(from, to);
    const Centimetres end = graph_->offset_of_drawn(edge_of(arc), along, drawn);
    parts.push_back(free_part(arc, start, end));
    start = end;
    from = to;
  }
  return parts;
}

bool same_weights(const Weights& a, const Weights& b) {
  return &a.graph() == &b.graph() && a.metric() == b.metric() && a.edited() == b.edited() &&
         a.figures().top_kmh == b.figures().top_kmh &&
         a.figures().avoids_pushing == b.figures().avoids_pushing &&
         a.figures().timed_speeds.profile.data == b.figures().timed_speeds.profile.data &&
         patched_columns(a.figures()) == patched_columns(b.figures()) &&
         std::ranges::equal(segment_columns(a.figures()), segment_columns(b.figures()), same_values);
}

std::size_t bytes_of(const Weights& weights) {
  constexpr std::size_t kBytesAPatch = 24;
  const WeightFigures& figures = weights.figures();
  const auto patch_count = [](const auto&... columns) { return (columns.patches().size() + ...); };
  std::size_t bytes = kBytesAPatch * std::apply(patch_count, patched_columns(figures));
  const WeightFigures stored(weights.graph());
  if (figures.time.base().data != stored.time.base().data) bytes += 2 * figures.time.base().byte_size();
  if (figures.timed_speeds.speed.data != stored.timed_speeds.speed.data)
    bytes += figures.timed_speeds.speed.byte_size();
  if (figures.segments.first.data == stored.segments.first.data) return bytes;
  for (const PackedIntegers* column : segment_columns(figures)) bytes += column->byte_size();
  return bytes;
}

}  // namespace ksp
