#include "weights/cost_changes.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "graph/compaction.hpp"

namespace ksp {
namespace {

using EditedArc = std::pair<ArcId, const std::vector<Weights::Segment>*>;

/// Sets or clears the flags at these positions. Empty `flags` are all clear, and cost no pass over them.
template <class Index>
void change_flags(PackedIntegers& flags, std::size_t size,
                  const std::vector<std::pair<Index, bool>>& changed) {
  if (changed.empty()) return;
  PackedIntegers result{.count = size, .bits = 1};
  const auto bytes = std::make_shared<std::vector<std::uint8_t>>(result.byte_size());
  const auto set = [&](std::size_t i, bool value) {
    const unsigned bit = 1U << (i % 8);
    (*bytes)[i / 8] = value ? (*bytes)[i / 8] | bit : (*bytes)[i / 8] & ~bit;
  };
  for (std::size_t i = 0; i < flags.count; ++i) set(i, flags.get(i) != 0);
  for (const auto& [at, value] : changed) set(index(at), value);
  result.place_at(reinterpret_cast<const char*>(bytes->data()));
  result.owner = bytes;
  flags = result;
}

Cost cost_of_segments(const std::vector<Weights::Segment>& segments) {
  Cost sum = segments.empty() ? kInfinite : 0;
  for (const Weights::Segment& segment : segments) sum = std::min(sum + segment.cost, kInfinite);
  return sum;
}

void merge_segments(const Graph& graph, const std::vector<EditedArc>& edited, CostChanges& changes) {
  std::vector<Weights::Segment> all;
  std::vector<ColumnStep> first{{0, 0}};
  const auto end_arc = [&](ArcId arc) {
    if (all.size() > first.back().value) first.push_back({index(arc) + 1, all.size()});
  };
  const auto keep_between = [&](ArcId from, ArcId to) {
    if (changes.first_segment.empty()) return;
    for (const ArcId arc : IdRange<ArcId>{from, to}) {
      for (const auto i : range_of(changes.first_segment, arc)) {
        all.push_back({changes.segment_length[i], changes.segment_time[i], changes.segment_duration[i]});
        if (changes.segment_closed[i]) all.back().close();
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
  keep_between(unmerged, static_cast<ArcId>(graph.arc_count()));

  PackedIntegers& offsets = changes.first_segment;
  offsets = all.empty() ? PackedIntegers() : stepped_column(graph.arc_count() + 1, first);
  const auto closed = [&](std::size_t i) { return all[i].cost >= kInfinite; };
  changes.segment_closed = {all.size(), closed};
  changes.segment_length = {all.size(), [&](std::size_t i) { return all[i].length; }};
  changes.segment_time = {all.size(), [&](std::size_t i) { return closed(i) ? 0 : all[i].cost; }};
  changes.segment_duration = {all.size(), [&](std::size_t i) { return closed(i) ? 0_s : all[i].duration; }};
}

void merge_times(const Graph& graph, const std::vector<EditedArc>& edited, CostChanges& changes) {
  const Column<ArcId, Cost>& before = changes.arc_time.empty() ? graph.costs.time : changes.arc_time;
  std::vector<Cost> times;
  for (const auto& [arc, segments] : edited) {
    const Cost time = cost_of_segments(*segments);
    if (time >= kInfinite || time == before[arc]) continue;
    if (times.empty()) {
      times.resize(before.size());
      for (std::size_t i = 0; i < times.size(); ++i) times[i] = before.get(i);
    }
    times[index(arc)] = time;
  }
  if (!times.empty()) changes.arc_time = Column<ArcId, Cost>(times);
}

}  // namespace

CostChanges with_edits(const Graph& graph, Metric metric, const Weights::Edits& edits) {
  CostChanges changes = graph.changes;
  std::vector<EditedArc> edited;
  edited.reserve(edits.arcs.size());
  for (const auto& [arc, segments] : edits.arcs) edited.emplace_back(arc, &segments);
  std::ranges::sort(edited, {}, &EditedArc::first);

  std::vector<std::pair<ArcId, bool>> arcs_closed;
  bool has_segments = !changes.first_segment.empty();
  for (const auto& [arc, segments] : edited) {
    const bool closed = cost_of_segments(*segments) >= kInfinite;
    if (closed || !changes.arc_closed.empty()) arcs_closed.emplace_back(arc, closed);
    has_segments = has_segments || !segments->empty();
  }
  change_flags(changes.arc_closed, graph.arc_count(), arcs_closed);
  if (has_segments) merge_segments(graph, edited, changes);
  if (metric == Metric::time) merge_times(graph, edited, changes);

  std::vector<std::pair<std::size_t, bool>> transitions_closed;
  transitions_closed.reserve(edits.closed_transitions.size());
  for (const std::size_t transition : edits.closed_transitions)
    transitions_closed.emplace_back(transition, true);
  change_flags(changes.transition_closed, graph.states.transition_head.size(), transitions_closed);
  return changes;
}

bool add_transitions_of_turn(const Graph& graph, ArcId from, ArcId to,
                             std::vector<std::size_t>& transitions) {
  const std::size_t before = transitions.size();
  for (const auto state : range_of(graph.states.first_state, from)) {
    if (const auto transition = transition_into(graph, state, to)) transitions.push_back(*transition);
  }
  return transitions.size() > before;
}

}  // namespace ksp
