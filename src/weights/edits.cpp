#include "weights/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "graph/column_search.hpp"
#include "graph/spatial_index.hpp"
#include "text/words.hpp"
#include "weights/area.hpp"
#include "weights/cost_lists.hpp"
#include "weights/editor.hpp"
#include "weights/pulse.hpp"
#include "weights/speed_table.hpp"
#include "weights/timed_speeds.hpp"

namespace ksp {
namespace {

/// Finds the arcs, segments and turns that the edits name, and hands them to an editor.
class EditFinder {
 public:
  EditFinder(const Graph& graph, Editor& editor, EditReport& report, const EditLimits& limits)
      : graph_(graph),
        editor_(editor),
        report_(report),
        most_area_steps_(limits.area_steps),
        pulse_(limits.interrupt) {}

  void apply(const Edits& edits) {
    if (graph_.from_osm()) set_link_costs(graph_, edits.costs, editor_, report_.warnings);
    editor_.speak_for(ClosedBy::speeds);
    if (!edits.speeds.empty() || !edits.link_speeds.empty()) set_speeds(edits);
    editor_.speak_for(ClosedBy::avoid_area);
    for (const Polygon& polygon : edits.avoid_areas) close_area(polygon);
    if (!edits.avoid_areas.empty() && !area_met_road_)
      report_.warnings.emplace_back("no road lies in the area to avoid");
    editor_.speak_for(ClosedBy::avoid_way);
    if (!edits.avoid_ways.empty()) close_ways(edits.avoid_ways);
    editor_.speak_for(ClosedBy::avoid);
    if (edits.avoid != 0) close_kinds(edits.avoid);
    close_turns(edits.avoid_turns);
    if (edits.top_kmh && !graph_.from_osm()) throw UsageError("top-speed needs an OpenStreetMap graph");
    if (edits.top_kmh) editor_.limit_speed(*edits.top_kmh);
  }

 private:
  void close_kinds(WayFlags flags) {
    if (!graph_.from_osm())
      throw UsageError("avoid needs an OpenStreetMap graph: a plain graph has no kinds of road");
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      pulse_.beat();
      if ((graph_.labels.way_flags[graph_.way(arc)] & flags) != 0) editor_.close(arc);
    }
    if ((flags & way_flag::kPushing) != 0) editor_.close_pushed_arcs();
  }

  void close_ways(const std::vector<std::string>& labels) {
    const bool named = graph_.labels.edge_name.size() > 0;
    warn_of_missing(graph_.from_osm() ? "way" : "arc", named ? close_by_name(labels) : close_by_id(labels));
  }

  /// Returns the names that no arc has.
  std::vector<std::string> close_by_name(const std::vector<std::string>& names) {
    const std::set<std::string_view> wanted(names.begin(), names.end());
    std::set<std::string_view> missing = wanted;
    for (const auto arc : ids<ArcId>(graph_.arc_count())) {
      pulse_.beat();
      const std::string_view name = graph_.labels.edge_name[index(graph_.label_of(arc))];
      if (!wanted.contains(name)) continue;
      missing.erase(name);
      editor_.close(arc);
    }
    return {missing.begin(), missing.end()};
  }

  /// Returns the ids that no arc has.
  std::vector<std::string> close_by_id(const std::vector<std::string>& labels) {
    std::set<std::int64_t> missing;
    for (const std::string& label : labels) {
      const auto id = parse_id(label);
      if (!id) throw UsageError(fmt::format("avoid-way must be a whole number, not '{:.80}'", label));
      missing.insert(*id);
    }
    const Labels& stored = graph_.labels;
    for (const ArcId arc : arcs_with_ids(graph_, std::vector(missing.begin(), missing.end()))) {
      pulse_.beat();
      missing.erase(graph_.from_osm() ? stored.way_id[graph_.way(arc)]
                                      : stored.edge_id[graph_.label_of(arc)]);
      editor_.close(arc);
    }
    std::vector<std::string> words;
    words.reserve(missing.size());
    for (const std::int64_t id : missing) words.push_back(std::to_string(id));
    return words;
  }

  /// The arcs from a junction whose next node is this one, or failing that, whose next junction is.
  std::vector<ArcId> arcs_towards(NodeId junction, std::int64_t node) const {
    std::vector<ArcId> by_node;
    std::vector<ArcId> by_junction;
    graph_.for_each_arc(junction, [&](ArcId arc) {
      if (graph_.shape_node(arc, 1).id == node) by_node.push_back(arc);
      if (graph_.labels.node_id[graph_.head(arc)] == node) by_junction.push_back(arc);
    });
    return by_node.empty() ? by_junction : by_node;
  }

  /// False if the graph has no such turn.
  bool close_turn(const NodeTurn& turn) {
    if (!graph_.from_osm()) throw UsageError("avoid-turn needs an OpenStreetMap graph");
    pulse_.beat();
    bool found = false;
    if (const auto via = graph_.find_node(std::to_string(turn.via))) {
      for (const ArcId back : arcs_towards(*via, turn.from)) {
        for (const ArcId onward : arcs_towards(*via, turn.to))
          found |= editor_.close_turn(opposite(back), onward);
      }
    }
    return found;
  }

  void close_turns(const std::vector<NodeTurn>& turns) {
    std::vector<std::string> missing;
    for (const NodeTurn& turn : turns) {
      if (!close_turn(turn)) missing.push_back(fmt::format("{}:{}:{}", turn.from, turn.via, turn.to));
    }
    warn_of_missing("turn", missing);
  }

  void warn_of_missing(std::string_view what, const std::vector<std::string>& labels) {
    if (!labels.empty()) report_.warnings.push_back(missing_ids_words(what, labels, "avoid"));
  }

  void spend_on_areas(std::uint64_t steps) {
    pulse_.beat(steps);
    report_.area_steps += steps;
    check_area_steps(report_, most_area_steps_);
  }

  void close_area(const Polygon& polygon) {
    if (!graph_.has_coordinates()) throw UsageError("avoid-area needs a graph with coordinates");
    // A polygon drawn across 180° has longitudes beyond it.
    for (const double shift : {0.0, -360.0, 360.0}) {
      const Area area(polygon, shift);
      spend_on_areas(area.steps_to_build());
      for_each_edge_in(graph_, area.bounds(), [&](EdgeId edge) { close_within(area, edge); });
    }
  }

  void close_within(const Area& area, EdgeId edge) {
    const ArcId arc = forward_arc(edge);
    const std::size_t segments = graph_.shape_size(arc) - 1;
    met_.clear();
    for (std::size_t i = 0; i < segments; ++i) {
      const LatLon a = degrees(graph_.shape_node(arc, i).point),
                   b = degrees(graph_.shape_node(arc, i + 1).point);
      const double east = wrap_degrees(b.lon - a.lon);
      spend_on_areas(area.steps_to_test(a, b));
      const bool crosses_180 = std::abs(b.lon - a.lon) > 180;
      if (crosses_180 ? area.meets(a, {b.lat, a.lon + east}) || area.meets({a.lat, b.lon - east}, b)
                      : area.meets(a, b))
        met_.push_back(i);
    }
    area_met_road_ = area_met_road_ || !met_.empty();
    if (met_.size() == segments) {
      editor_.close(arc);
      editor_.close(opposite(arc));
      return;
    }
    for (const auto i : met_) {
      editor_.set_speed({arc, static_cast<std::uint32_t>(i), 0});
      editor_.set_speed({opposite(arc), static_cast<std::uint32_t>(segments - 1 - i), 0});
    }
  }

  void set_speeds(const Edits& edits) {
    if (!graph_.from_osm())
      throw UsageError("speeds need an OpenStreetMap graph: a plain graph has only its one cost");
    const auto [matched, unmatched] = match_speeds(graph_, edits.speeds, edits.link_speeds, pulse_);
    for (const MatchedSpeed& speed : matched) {
      pulse_.beat();
      editor_.set_speed(speed);
    }
    report_.unmatched_speeds = unmatched;
    if (unmatched > 0) {
      report_.warnings.push_back(fmt::format("{} of {} speed rows matched no road segment", unmatched,
                                             edits.speeds.size() + edits.link_speeds.size()));
    }
  }

  const Graph& graph_;
  Editor& editor_;
  EditReport& report_;
  std::uint64_t most_area_steps_;
  Pulse pulse_;
  bool area_met_road_ = false;
  std::vector<std::size_t> met_;
};

}  // namespace

Weights with_edits(const Weights& weights, const Edits& edits, EditReport& report, const EditLimits& limits) {
  if (edits.empty()) return weights;
  const Graph& graph = weights.graph();
  Editor editor(graph, edits.costs.empty() || graph.from_osm()
                           ? weights.figures()
                           : with_cost_lists(weights, edits.costs, report.warnings));
  EditFinder(graph, editor, report, limits).apply(edits);
  WeightFigures figures = std::move(editor).finish();
  lay_timed_speeds(weights, edits, figures, report, limits);
  return {graph, weights.metric(), std::move(figures)};
}

void check_area_steps(const EditReport& report, std::uint64_t limit) {
  if (report.area_steps <= limit) return;
  throw Error(Status::gave_up,
              fmt::format("avoid-area: finding the roads in it passes the work limit of {} steps; "
                          "simplify its outline, or raise the limit",
                          limit));
}

}  // namespace ksp
