#include "weights/cost_lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "base/error.hpp"
#include "base/id_vector.hpp"
#include "text/strings.hpp"
#include "weights/link_finder.hpp"

namespace ksp {
namespace {

/// Finds the row of a file that speaks of an edge. Of several, the last counts.
class CostRows {
 public:
  CostRows(const Graph& graph, const ListedCosts& file)
      : graph_(graph),
        labels_(graph.labels),
        file_(file),
        named_(labels_.edge_name.size() > 0),
        used_(row_count()),
        ends_(row_count()) {
    if (file.ids.empty() && named_)
      throw UsageError("costs: this graph's arcs have names, so give each cost with its arc's");
    for (std::size_t row = 0; row < file.ids.size(); ++row) {
      if (named_) {
        enter(by_name_, std::string_view(file.ids[row]), row);
      } else if (const auto id = parse_id(file.ids[row])) {
        enter(by_id_, *id, row);
      } else {
        throw UsageError(fmt::format("costs: this graph's arcs have whole numbers as ids, not {}",
                                     excerpt(file.ids[row])));
      }
    }
  }

  std::optional<std::size_t> take(ArcId arc) {
    const EdgeId edge = graph_.label_of(arc);
    const auto row = file_.ids.empty() ? position_of(edge)
                     : named_          ? row_in(by_name_, labels_.edge_name[index(edge)])
                                       : row_in(by_id_, labels_.edge_id[edge]);
    if (!row) return row;
    const std::pair<NodeId, NodeId> ends = std::minmax({graph_.tail(arc), graph_.head(arc)});
    if (used_[*row] && ends_[*row] != ends) in_pieces_ = edge;
    used_[*row] = true;
    ends_[*row] = ends;
    return row;
  }

  void warn_of_odd_rows(std::vector<std::string>& warnings) const {
    if (contradicted_) {
      warnings.push_back(fmt::format(
          "arc {} has several rows of costs, and the last counts; for a cost each way, use reverse_cost",
          excerpt(file_.ids[*contradicted_])));
    }
    if (in_pieces_) {
      warnings.push_back(
          fmt::format("arc {} is in several pieces, and each got its row's whole cost; with the columns arc, "
                      "from_node and to_node they share it",
                      excerpt(graph_.edge_label(*in_pieces_))));
    }
    const std::size_t first = std::ranges::find(used_, false) - used_.begin();
    if (first == used_.size()) return;
    warnings.push_back(fmt::format(
        "{} of {} cost rows matched no arc, the first being that of {}", std::ranges::count(used_, false),
        used_.size(), excerpt(file_.ids.empty() ? std::to_string(first + 1) : file_.ids[first])));
  }

 private:
  std::size_t row_count() const { return file_.costs.size() / (file_.both_ways ? 2 : 1); }

  void enter(auto& rows, auto key, std::size_t row) {
    const auto [entry, added] = rows.try_emplace(key, row);
    if (added) return;
    const std::size_t earlier = std::exchange(entry->second, row);
    used_[earlier] = true;
    if (!contradicted_ && !std::ranges::equal(costs_of(earlier), costs_of(row))) contradicted_ = row;
  }

  std::span<const Cost> costs_of(std::size_t row) const {
    const std::size_t width = file_.both_ways ? 2 : 1;
    return std::span(file_.costs).subspan(row * width, width);
  }

  static std::optional<std::size_t> row_in(const auto& rows, auto key) {
    const auto found = rows.find(key);
    return found == rows.end() ? std::nullopt : std::optional(found->second);
  }

  std::optional<std::size_t> position_of(EdgeId edge) const {
    const std::int64_t id = labels_.edge_id[edge];
    if (id >= 1 && std::cmp_less_equal(id, row_count())) return id - 1;
    throw UsageError(
        fmt::format("costs: an array of {} stands for the arcs 1 to {}, which leaves out arc {}; "
                    "give a cost for every arc, or give each with its id",
                    row_count(), row_count(), id));
  }

  const Graph& graph_;
  const Labels& labels_;
  const ListedCosts& file_;
  bool named_;
  std::unordered_map<std::string_view, std::size_t> by_name_;
  std::unordered_map<std::int64_t, std::size_t> by_id_;
  std::vector<bool> used_;
  /// Of the edge that last took each row.
  std::vector<std::pair<NodeId, NodeId>> ends_;
  /// An edge whose id is also that of one between other nodes.
  std::optional<EdgeId> in_pieces_;
  /// The first row that gives an arc another cost than an earlier row did.
  std::optional<std::size_t> contradicted_;
};

/// Stops at kMaxTotalCost, and leaves kInfinite as it is. Fewer decimals are rounded.
Cost with_more_decimals(Cost cost, int more) {
  if (more < 0 && cost < kInfinite) {
    const auto unit = static_cast<Cost>(std::llround(std::pow(10.0, -more)));
    return (cost + unit / 2) / unit;
  }
  for (; more > 0 && cost < kInfinite; --more) cost = std::min(10 * cost, kMaxTotalCost);
  return cost;
}

/// Calls `visit(ArcId, Cost)` with the cost of each link that the file names, with `decimals`. The pieces of
/// a link that this import has split share its cost.
template <class Visit>
void for_each_link_cost(const Graph& graph, const ListedCosts& file, int decimals,
                        std::vector<std::string>& warnings, Visit visit) {
  LinkFinder finder(graph);
  for (std::size_t row = 0; row < file.links.size(); ++row) {
    const LinkKey& link = file.links[row];
    if (link.is_whole_road())
      throw UsageError(fmt::format("costs: {} may have many links; name each, or give it a speed",
                                   link_words(graph, link)));
    const std::vector<ArcId> arcs = finder.find(link);
    const Cost cost = with_more_decimals(file.costs[row], decimals - file.decimals);
    std::vector<Cost> costs(arcs.size(), cost);
    if (!link.road.empty() && cost < kInfinite) {
      std::vector<Centimetres> lengths;
      lengths.reserve(arcs.size());
      for (const ArcId arc : arcs) lengths.push_back(graph.has_lengths() ? graph.length(arc) : 1_m);
      costs = shares_by_length(cost, lengths);
    }
    for (std::size_t i = 0; i < arcs.size(); ++i) visit(arcs[i], costs[i]);
  }
  finder.warn_of_unmatched("cost", warnings);
}

/// Each arc's cost, with `decimals`; kInfinite for one that is wholly closed.
IdVector<ArcId, Cost> listed_costs(const Weights& before, std::span<const ListedCosts> lists, int decimals,
                                   std::vector<std::string>& warnings) {
  const Graph& graph = before.graph();
  const auto is_closed = [&](ArcId arc) {
    return before.arc(arc) >= kInfinite && before.own_segments(arc).empty();
  };
  IdVector<ArcId, Cost> costs(graph.arc_count());
  for (const auto arc : costs.ids())
    costs[arc] = is_closed(arc)
                     ? kInfinite
                     : with_more_decimals(before.figures().free_time[arc], decimals - before.decimals());
  std::size_t left_closed = 0;
  for (const ListedCosts& file : lists) {
    if (!file.links.empty() && std::ranges::all_of(file.links, &LinkKey::has_nodes)) {
      for_each_link_cost(graph, file, decimals, warnings, [&](ArcId arc, Cost cost) {
        if (!is_closed(arc)) costs[arc] = cost;
        if (is_closed(arc) && cost < kInfinite) ++left_closed;
      });
      continue;
    }
    if (file.ids.empty() && !file.links.empty())
      throw UsageError("costs: a plain graph has no ways; give each cost with its arc");
    const auto set = [&](ArcId arc, Cost cost) {
      if (is_closed(arc)) return false;
      costs[arc] = with_more_decimals(cost, decimals - file.decimals);
      return true;
    };
    CostRows rows(graph, file);
    // `along` is the direction in which the source's arc runs; `against` may be kNo.
    const auto apply = [&](ArcId along, ArcId against) {
      const auto row = rows.take(along);
      if (!row) return;
      const Cost forward = file.costs[file.both_ways ? 2 * *row : *row];
      const Cost backward = file.costs[file.both_ways ? 2 * *row + 1 : *row];
      const bool forward_lost = !set(along, forward) && forward < kInfinite;
      const bool backward_lost = (against == kNo<ArcId> || !set(against, backward)) && backward < kInfinite;
      if (file.both_ways ? forward_lost || backward_lost : forward_lost && backward_lost) ++left_closed;
    };
    for (const auto edge : ids<EdgeId>(graph.edge_count())) {
      const bool twins = graph.label_of(backward_arc(edge)) != edge;
      apply(forward_arc(edge), twins ? kNo<ArcId> : backward_arc(edge));
      if (twins) apply(backward_arc(edge), kNo<ArcId>);
    }
    rows.warn_of_odd_rows(warnings);
  }
  if (left_closed > 0) {
    warnings.push_back(fmt::format(
        "{} cost rows are for directions that the graph has closed, which stay closed", left_closed));
  }
  return costs;
}

void check_total(const Column<ArcId, Cost>& costs, const Column<std::size_t, Milliseconds>& turns,
                 int decimals) {
  Cost total = 0;
  for (const auto arc : ids<ArcId>(costs.size())) total = std::min(total + costs[arc], kMaxTotalCost);
  for (std::size_t i = 0; i < turns.size(); ++i) total = std::min(total + turns[i].count(), kMaxTotalCost);
  if (total < kMaxTotalCost) return;
  throw UsageError(fmt::format(
      "costs: with {} decimal places they must add up to less than {:.3g}; scale them down or round them",
      decimals, static_cast<double>(kMaxTotalCost) / std::pow(10.0, decimals)));
}

/// The durations that go with new costs, which are times in the same unit as the old.
Column<ArcId, Milliseconds> durations_for(const Column<ArcId, Cost>& costs, int decimals,
                                          const Weights& before) {
  Column<ArcId, Milliseconds> durations;
  if (!before.has_penalties()) {
    static_cast<PackedIntegers&>(durations) = costs;
    return durations;
  }
  double seconds_in_all = 0;
  double cost_in_all = 0;
  for (const auto arc : ids<ArcId>(costs.size())) {
    seconds_in_all += seconds(before.figures().free_duration[arc]);
    cost_in_all += before.in_units(before.figures().free_time[arc]);
  }
  const double unit_s = cost_in_all > 0 ? std::round(seconds_in_all / cost_in_all) : 1;
  const double costs_a_unit = std::pow(10.0, decimals);
  return {costs.size(), [&](std::size_t arc) {
            const double time = static_cast<double>(costs.get(arc)) / costs_a_unit;
            return Milliseconds::rounded(std::min(1000 * unit_s * time, static_cast<double>(kMaxTotalCost)));
          }};
}

}  // namespace

void set_link_costs(const Graph& graph, std::span<const ListedCosts> lists, Editor& editor,
                    std::vector<std::string>& warnings) {
  constexpr Cost kMostSeconds = 1'000'000;
  for (const ListedCosts& file : lists) {
    if (file.links.empty() || std::ranges::any_of(file.links, &LinkKey::empty)) {
      throw UsageError(
          "costs: an OpenStreetMap graph takes one cost a row, under a header with link, or with way, "
          "from_node "
          "and to_node");
    }
    for_each_link_cost(graph, file, graph.stored_decimals(Metric::time), warnings, [&](ArcId arc, Cost cost) {
      if (cost >= kInfinite) return editor.close(arc);
      if (cost > 1000 * kMostSeconds) {
        throw UsageError(fmt::format("costs: that of {} passes the limit of {} seconds; inf closes a link",
                                     link_words(graph, key_of_link(graph, arc)), kMostSeconds));
      }
      editor.set_cost(arc, cost);
    });
  }
}

WeightFigures with_cost_lists(const Weights& weights, std::span<const ListedCosts> lists,
                              std::vector<std::string>& warnings) {
  const Graph& graph = weights.graph();
  const Weights before = Weights::unweighed(graph, Metric::time, weights.figures());
  WeightFigures figures = weights.figures();
  for (const ListedCosts& list : lists) {
    // Milliseconds stay, as durations and the penalties of movements count them.
    if (!graph.costs_milliseconds()) figures.cost_decimals = std::max(figures.cost_decimals, list.decimals);
  }
  const IdVector<ArcId, Cost> listed = listed_costs(before, lists, figures.cost_decimals, warnings);
  const auto finite = [&](std::size_t arc) {
    const Cost cost = listed[static_cast<ArcId>(arc)];
    return cost < kInfinite ? cost : 0;
  };
  const Column<ArcId, Cost> costs(listed.size(), finite);
  const auto scaled_turn = [&](std::size_t i) {
    return with_more_decimals(figures.turn_time[i].count(), figures.cost_decimals - before.decimals());
  };
  const Column<std::size_t, Milliseconds> turns(graph.states.turn_time.size(), scaled_turn);
  check_total(costs, turns, figures.cost_decimals);
  figures.time = figures.free_time = PatchedColumn(costs);
  figures.free_duration = PatchedColumn(durations_for(costs, figures.cost_decimals, before));
  figures.turn_time = PatchedColumn(turns);

  Editor editor(graph, figures);
  std::vector<ArcId> partly_closed;
  for (const auto arc : listed.ids()) {
    if (listed[arc] >= kInfinite) {
      if (!figures.arc_closed[arc] || !before.own_segments(arc).empty()) editor.close(arc);
    } else if (!before.own_segments(arc).empty()) {
      partly_closed.push_back(arc);
    }
  }
  editor.renew(partly_closed);
  return std::move(editor).finish();
}

}  // namespace ksp
