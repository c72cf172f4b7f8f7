#include "weights/weights.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <ranges>
#include <utility>

#include "weights/cost_changes.hpp"

namespace ksp {
namespace {

/// New costs may have up to six more decimals than those of the hierarchy.
constexpr double kLargestScale = 1e6;

/// A crawl slower than this a segment, about eleven days, counts as this.
constexpr double kLongestSegmentMs = 1e9;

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

}  // namespace

Weights::Weights(const Graph& graph, Metric metric)
    : graph_(&graph),
      metric_(graph.has_two_metrics() ? metric : Metric::time),
      with_turns_(graph.has_turns() && metric == Metric::time),
      changes_(graph.changes),
      hierarchy_(graph.hierarchies[index(metric_)]),
      hierarchy_exact_(!hierarchy_.empty()) {
  choose_column();
}

void Weights::choose_column() {
  if (metric_ == Metric::time) {
    column_ = changes_.arc_time.empty() ? graph_->costs.time : changes_.arc_time;
  } else {
    column_ = graph_->costs.length;
    column_shift_ = 1;
  }
}

/// `scale` is the most by which bounds may be scaled up.
template <class Arcs, class Transitions>
void Weights::compare_with(const Weights& weighed, const Arcs& arcs, const Transitions& transitions,
                           double scale) {
  adopt(weighed.hierarchy_);
  if (hierarchy_.empty()) return;
  assert(weighed.hierarchy_exact_);
  bool rises_only = true;
  for (const ArcId arc : arcs) {
    const Cost now = open_arc(arc);
    const Cost before = weighed.open_arc(arc);
    if ((now == before && scale <= 1) || !graph_->is_open(arc)) continue;
    hierarchy_exact_ = hierarchy_exact_ && now == before;
    rises_only = rises_only && now >= before;
    if (now >= kInfinite || before == 0) continue;
    scale = before >= kInfinite ? 0 : std::min(scale, static_cast<double>(now) / static_cast<double>(before));
  }
  for (const std::size_t transition : transitions) {
    if (transition_open(transition) == weighed.transition_open(transition)) continue;
    hierarchy_exact_ = false;
    if (transition_open(transition)) scale = 0;
  }
  // A hair less, so that rounding cannot lift a bound above the truth.
  hierarchy_scale_ = (1 - 1e-6) * scale;
  if (rises_only && scale > 0) hierarchy_scale_ = std::max(hierarchy_scale_, 1.0);
  if (hierarchy_exact_) hierarchy_scale_ = 1;
}

Weights::Weights(const Graph& graph, Metric metric, const Edits& edits) : Weights(graph, metric) {
  if (edits.empty()) return;
  const Weights weighed = *this;
  edited_ = true;
  changes_ = with_edits(graph, metric_, edits);
  choose_column();
  compare_with(weighed, std::views::keys(edits.arcs), edits.closed_transitions, 1);
}

void Weights::borrow_hierarchy(const Weights& weighed) {
  const bool same_arcs =
      column_.data == weighed.column_.data && changes_.arc_closed.data == weighed.changes_.arc_closed.data;
  const bool same_transitions = changes_.transition_closed.data == weighed.changes_.transition_closed.data;
  // Turns cost the same as ever, so with them no bound may be scaled up.
  compare_with(weighed, ids<ArcId>(same_arcs ? 0 : graph_->arc_count()),
               ids<std::size_t>(same_transitions ? 0 : graph_->states.transition_head.size()),
               with_turns_ || same_arcs ? 1 : kLargestScale);
}

bool Weights::closes_transition_from(StateId state) const {
  if (changes_.transition_closed.empty()) return false;
  for (const auto transition : range_of(graph_->states.first_transition, state)) {
    if (changes_.transition_closed[transition]) return true;
  }
  return false;
}

IdRange<std::size_t> Weights::own_segments(ArcId arc) const {
  return changes_.first_segment.empty() ? IdRange<std::size_t>{} : range_of(changes_.first_segment, arc);
}

Weights::Segment Weights::own_segment(std::size_t position) const {
  const Centimetres length = changes_.segment_length[position];
  if (changes_.segment_closed[position]) return {length, kInfinite, kForever};
  const Cost cost = metric_ == Metric::time ? changes_.segment_time[position] : length.count();
  return {length, cost, changes_.segment_duration[position]};
}

Weights::Segment Weights::part(ArcId arc, Centimetres from, Centimetres to) const {
  const Segment closed{to - from, kInfinite, kForever};
  if (!graph_->is_open(arc)) return closed;
  const auto own = own_segments(arc);
  if (own.empty()) {
    const Centimetres length = graph_->length(arc);
    const ArcCosts& stored = graph_->costs;
    const Segment whole{length, open_arc(arc),
                        stored.duration.empty() ? Milliseconds(stored.time[arc]) : stored.duration[arc]};
    if (whole.cost >= kInfinite) return closed;
    if (to - from == length) return whole;
    return {to - from, share_between(whole.cost, from, to, length),
            share_between(whole.duration, from, to, length)};
  }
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
  if (!graph_->is_open(arc)) return false;
  const auto own = own_segments(arc);
  return own.empty() ? open_arc(arc) < kInfinite : !changes_.segment_closed[own.first + i];
}

std::vector<Weights::Segment> Weights::segments(ArcId arc) const {
  std::vector<Segment> parts;
  parts.reserve(graph_->shape_size(arc) - 1);
  for (const auto position : own_segments(arc)) parts.push_back(own_segment(position));
  if (!parts.empty()) return parts;

  const Centimetres drawn = graph_->drawn_length(edge_of(arc));
  Centimetres start{};
  Centimetres along{};
  FixedPoint from = graph_->shape_node(arc, 0).point;
  for (std::size_t i = 1, size = graph_->shape_size(arc); i < size; ++i) {
    const FixedPoint to = graph_->shape_node(arc, i).point;
    // The last segment takes what is left, so that the parts add up to the stored length on any machine.
    along = i + 1 == size ? drawn : along + segment_length(from, to);
    const Centimetres end = graph_->offset_of_drawn(edge_of(arc), along, drawn);
    parts.push_back(part(arc, start, end));
    start = end;
    from = to;
  }
  return parts;
}

void Weights::set_speed(Segment& segment, ArcId arc, double kmh) const {
  if (kmh == 0 || segment.cost >= kInfinite) return segment.close();
  const double duration = std::min(36 * segment.length.as_double() / kmh, kLongestSegmentMs);
  segment.duration = Milliseconds::rounded(duration);
  if (metric_ != Metric::time) return;
  // A profile's preference for or against the road stays in proportion.
  const ArcCosts& imported = graph_->costs;
  const bool has_preference = !imported.duration.empty() && imported.duration[arc] > 0_s;
  const double preference =
      has_preference ? static_cast<double>(imported.time[arc]) / imported.duration[arc].as_double() : 1;
  segment.cost = static_cast<Cost>(std::llround(duration * preference));
}

void Weights::adopt(Hierarchy hierarchy) {
  hierarchy_ = std::move(hierarchy);
  hierarchy_exact_ = !hierarchy_.empty();
  hierarchy_scale_ = 1;
}

}  // namespace ksp
