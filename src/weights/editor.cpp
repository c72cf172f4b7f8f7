#include "weights/editor.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "graph/compaction.hpp"
#include "states/state_builder.hpp"

namespace ksp {
namespace {

using EditedArc = std::pair<ArcId, const std::vector<Weights::Segment>*>;

/// A crawl slower than this a segment, about eleven days, counts as this.
constexpr double kLongestSegmentMs = 1e9;

Milliseconds time_at(double kmh, Centimetres length) {
  return Milliseconds::rounded(36 * length.as_double() / kmh);
}

/// The segments that are there, but for the edited arcs', which are in order.
SegmentFigures merged_segments(const SegmentFigures& kept, const std::vector<EditedArc>& edited,
                               std::size_t arc_count) {
  std::vector<Weights::Segment> all;
  std::vector<ColumnStep> first{{0, 0}};
  const auto end_arc = [&](ArcId arc) {
    if (all.size() > first.back().value) first.push_back({index(arc) + 1, all.size()});
  };
  const auto keep_between = [&](ArcId from, ArcId to) {
    if (kept.first.empty()) return;
    for (const ArcId arc : IdRange<ArcId>{from, to}) {
      for (const auto i : range_of(kept.first, arc)) {
        all.push_back({kept.length[i], kept.time[i], kept.duration[i]});
        if (kept.closed[i]) all.back().close();
      }
      end_arc(arc);
    }
  };
  ArcId unmerged{};
  for (const auto& [arc, segments] : edited) {
    keep_between(unmerged, arc);
    all.insert(all.end(), segments->begin(), segments->end());
    end_arc(arc);
    unmerged = after(arc);
  }
  keep_between(unmerged, static_cast<ArcId>(arc_count));
  if (all.empty()) return {};

  const auto closed = [&](std::size_t i) { return all[i].cost >= kInfinite; };
  SegmentFigures merged{
      .closed = {all.size(), closed},
      .length = {all.size(), [&](std::size_t i) { return all[i].length; }},
      .time = {all.size(), [&](std::size_t i) { return closed(i) ? 0 : all[i].cost; }},
      .duration = {all.size(), [&](std::size_t i) { return closed(i) ? 0_s : all[i].duration; }}};
  static_cast<PackedIntegers&>(merged.first) = stepped_column(arc_count + 1, first);
  return merged;
}

void lengthen(RuledSpeeds& speeds, const std::vector<MatchedSpeed>& more) {
  if (more.empty()) return;
  const std::size_t before = speeds.arc.size();
  const auto lengthen_column = [&]<class Value>(Column<std::size_t, Value>& column, auto value_of) {
    column = {before + more.size(), [&](std::size_t i) -> Value {
                if (i >= before) return std::invoke(value_of, more[i - before]);
                return column.empty() ? Value{} : column[i];
              }};
  };
  lengthen_column(speeds.arc, &MatchedSpeed::arc);
  lengthen_column(speeds.segment, &MatchedSpeed::segment);
  lengthen_column(speeds.is_cost, &MatchedSpeed::is_cost);
  // Adding zero takes the sign from -0.
  lengthen_column(speeds.speed,
                  [](const MatchedSpeed& speed) { return std::bit_cast<std::uint64_t>(speed.kmh + 0.0); });
}

}  // namespace

std::vector<Cost> shares_by_length(Cost cost, std::span<const Centimetres> lengths) {
  const Centimetres whole = std::accumulate(lengths.begin(), lengths.end(), Centimetres{});
  std::vector<Cost> shares;
  shares.reserve(lengths.size());
  Centimetres along{};
  Cost given = 0;
  for (const Centimetres length : lengths) {
    along += length;
    const Cost up_to_here =
        along == whole ? cost
                       : static_cast<Cost>(static_cast<__uint128_t>(cost) * along.count() / whole.count());
    shares.push_back(up_to_here - std::exchange(given, up_to_here));
  }
  return shares;
}

double top_speed_on(const Graph& graph, ArcId arc, double given_kmh) {
  if (!graph.from_osm() || (graph.labels.way_flags[graph.way(arc)] & way_flag::kFerry) != 0) return 0;
  return given_kmh > 0 || graph.profile != Profile::truck ? given_kmh : graph.settings()->truck.top_kmh;
}

Editor::Editor(const Graph& graph, const WeightFigures& figures)
    : graph_(graph),
      before_(Weights::unweighed(graph, Metric::time, figures)),
      top_kmh_(figures.top_kmh),
      avoids_pushing_(figures.avoids_pushing) {}

void Editor::note_closure(ArcId arc) {
  // A kind of road that is avoided is no point's home, whatever else closes it.
  if (before_.figures().closed_by[arc] != ClosedBy::avoid) closed_by_.emplace_back(arc, option_);
}

void Editor::close(ArcId arc) {
  if (!graph_.may_be_open(arc)) return;
  edited_ = true;
  note_closure(arc);
  arcs_[arc].clear();
}

void Editor::close_pushed_arcs() {
  avoids_pushing_ = true;
  for (const auto arc : ids<ArcId>(graph_.arc_count())) {
    if (before_.figures().pushed[arc]) close(arc);
  }
}

void Editor::set_speed(const MatchedSpeed& speed) {
  if (!graph_.may_be_open(speed.arc)) return;
  edited_ = true;
  if (speed.kmh == 0 && !speed.is_cost) note_closure(speed.arc);
  if (graph_.rules.governs(speed.arc)) ruled_speeds_.push_back(speed);
  apply(speed);
}

void Editor::set_cost(ArcId arc, Cost cost) {
  std::vector<Centimetres> lengths;
  lengths.reserve(graph_.shape_size(arc));
  for (std::size_t i = 1; i < graph_.shape_size(arc); ++i)
    lengths.push_back(segment_length(graph_.shape_node(arc, i - 1).point, graph_.shape_node(arc, i).point));
  const std::vector<Cost> shares = shares_by_length(cost, lengths);
  for (std::uint32_t i = 0; i < shares.size(); ++i) set_speed({arc, i, static_cast<double>(shares[i]), true});
}

double Editor::preference_for(ArcId arc) const {
  const WeightFigures& figures = before_.figures();
  const Milliseconds free = figures.free_duration[arc];
  return free > 0_s ? static_cast<double>(figures.free_time[arc]) / free.as_double() : 1;
}

void Editor::apply(const MatchedSpeed& speed) {
  const ArcId arc = speed.arc;
  const WeightFigures& figures = before_.figures();
  if (!before_.permits(arc) || (figures.arc_closed[arc] && before_.own_segments(arc).empty())) return;
  const auto [edit, added] = arcs_.try_emplace(arc);
  if (added) edit->second = before_.segments(arc);
  if (edit->second.empty()) return;

  Weights::Segment& segment = edit->second[speed.segment];
  if ((speed.kmh == 0 && !speed.is_cost) || segment.cost >= kInfinite) return segment.close();
  const double preference = preference_for(arc);
  const double duration =
      std::min(speed.is_cost ? speed.kmh / preference : 36 * segment.length.as_double() / speed.kmh,
               kLongestSegmentMs);
  segment.duration = Milliseconds::rounded(duration);
  segment.cost = static_cast<Cost>(std::llround(duration * preference));
}

bool Editor::close_turn(ArcId from, ArcId to) {
  const std::size_t before = closed_transitions_.size();
  add_transitions_of_turn(graph_, from, to, closed_transitions_);
  const bool found = closed_transitions_.size() > before;
  edited_ = edited_ || found;
  return found;
}

void Editor::limit_speed(double kmh) {
  top_kmh_ = top_kmh_ > 0 ? std::min(top_kmh_, kmh) : kmh;
  for (const auto arc : ids<ArcId>(graph_.arc_count())) list_if_fast(arc);
}

void Editor::list_if_fast(ArcId arc) {
  if (top_kmh_ == 0 || !before_.permits(arc)) return;
  const WeightFigures& figures = before_.figures();
  const bool too_fast = figures.free_duration[arc] + 1_ms < time_at(top_kmh_, graph_.length(arc));
  const bool may_be_fast = !before_.own_segments(arc).empty() || (too_fast && !figures.arc_closed[arc]);
  if (may_be_fast && !arcs_.contains(arc)) arcs_[arc] = before_.segments(arc);
}

void Editor::keep_to_top_speed(ArcId arc, Segments& segments) const {
  const double top_kmh = top_speed_on(graph_, arc, top_kmh_);
  if (top_kmh == 0) return;
  for (Weights::Segment& segment : segments) {
    const Milliseconds least = time_at(top_kmh, segment.length);
    // Rounding may have taken a millisecond from a segment at just that speed.
    if (segment.duration + 1_ms >= least) continue;
    segment.duration = least;
    segment.cost = static_cast<Cost>(std::llround(least.as_double() * preference_for(arc)));
  }
}

void Editor::renew(const std::vector<ArcId>& arcs) {
  const WeightFigures& figures = before_.figures();
  for (const ArcId arc : arcs) {
    const auto own = before_.own_segments(arc);
    if (avoids_pushing_ && figures.pushed[arc]) {
      speak_for(ClosedBy::avoid);
      close(arc);
    } else if (own.empty()) {
      free_arcs_.emplace_back(arc, figures.free_time[arc]);
      list_if_fast(arc);
    } else if (before_.permits(arc)) {
      Segments& segments = arcs_[arc] = before_.free_segments(arc);
      for (const auto position : own) {
        if (figures.segments.closed[position]) segments[position - own.first].close();
      }
    }
  }
  const RuledSpeeds& given = figures.ruled_speeds;
  for (std::size_t i = 0; i < given.arc.size(); ++i)
    apply({given.arc[i], static_cast<std::uint32_t>(given.segment[i]), std::bit_cast<double>(given.speed[i]),
           !given.is_cost.empty() && given.is_cost[i]});
}

WeightFigures Editor::finish() && {
  WeightFigures figures = before_.figures();
  std::vector<EditedArc> edited;
  edited.reserve(arcs_.size());
  for (auto& [arc, segments] : arcs_) {
    keep_to_top_speed(arc, segments);
    edited.emplace_back(arc, &segments);
  }
  std::ranges::sort(edited, {}, &EditedArc::first);

  Patches<ArcId, bool> closed;
  Patches<ArcId, Cost> times = std::move(free_arcs_);
  bool changes_segments = false;
  for (const auto& [arc, segments] : edited) {
    Cost time = segments->empty() ? kInfinite : 0;
    for (const Weights::Segment& segment : *segments) time = std::min(time + segment.cost, kInfinite);
    if (time < kInfinite) {
      times.emplace_back(arc, time);
    } else {
      closed.emplace_back(arc, true);
    }
    changes_segments = changes_segments || !segments->empty() || !before_.own_segments(arc).empty();
  }
  figures.arc_closed = figures.arc_closed.with(closed);
  figures.closed_by = figures.closed_by.with(closed_by_);
  figures.time = figures.time.with(times);
  figures.transition_closed = figures.transition_closed.with(closed_transitions_);
  if (changes_segments) figures.segments = merged_segments(figures.segments, edited, graph_.arc_count());

  lengthen(figures.ruled_speeds, ruled_speeds_);
  figures.top_kmh = top_kmh_;
  figures.avoids_pushing = avoids_pushing_;
  figures.edited = figures.edited || edited_;
  return figures;
}

}  // namespace ksp
