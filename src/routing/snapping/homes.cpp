#include "routing/snapping/homes.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "routing/snapping/snapping.hpp"
#include "search/distances.hpp"
#include "search/far_reach.hpp"
#include "states/rulings.hpp"

namespace ksp {
namespace {

/// Walks the roads as they are without limits, timed rules and closures, and names the first of those in the
/// way.
class HomeFinder {
 public:
  HomeFinder(const Weights& weights, const Place& used, const Situation& situation, Budget& budget)
      : weights_(weights), graph_(weights.graph()), used_(used), situation_(situation), budget_(budget) {}

  /// Nothing if the place is on a fragment, and so no home. Otherwise what shuts it off, or null if nothing
  /// does.
  std::optional<std::shared_ptr<Blockage>> examine(const Place& home) {
    if (fragments_.contains(home.edge)) return std::nullopt;
    const auto out = walk_from(home, Side::from_start);
    const auto in = out.empty() ? out : walk_from(home, Side::to_destination);
    if (in.empty()) {
      fragments_.insert(home.edge);
      return std::nullopt;
    }
    if (auto found = on_arc(out.front())) return found;
    if (auto found = first_obstacle(in, Side::to_destination)) return found;
    return first_obstacle(out, Side::from_start);
  }

 private:
  bool may_ever_turn(ArcId from, ArcId to) const {
    if (!graph_.has_turns()) return true;
    const StateGraph& states = graph_.states;
    const auto own = range_of(states.first_state, from);
    // A graph that lacks its ruled states cannot tell.
    const bool unknown =
        own.empty() || range_of(states.first_state, to).empty() || graph_.rules.governs(graph_.head(from));
    if (unknown) return to != opposite(from);
    for (const auto transition : range_of(states.first_transition, own.first)) {
      if (states.arc[states.transition_head[transition]] != to) continue;
      if (to != opposite(from) || weights_.transition_permitted(transition)) return true;
    }
    return false;
  }

  /// The arcs from the home's own to the used place's or to one far off, in the order walked. Empty if
  /// neither is reached.
  std::vector<ArcId> walk_from(const Place& home, Side side) {
    std::vector<ArcId> reached;
    std::unordered_map<ArcId, ArcId> before;
    const auto reach = [&](ArcId arc, ArcId from) {
      if (may_be_home(weights_, arc) && before.try_emplace(arc, from).second) reached.push_back(arc);
    };
    reach(forward_arc(home.edge), kNo<ArcId>);
    reach(backward_arc(home.edge), kNo<ArcId>);
    for (std::size_t i = 0; i < reached.size() && budget_.spend(1); ++i) {
      const ArcId arc = reached[i];
      if (edge_of(arc) == used_.edge || i >= kMostArcsWalked) {
        std::vector<ArcId> walk;
        for (ArcId step = arc; step != kNo<ArcId>; step = before[step]) walk.push_back(step);
        std::ranges::reverse(walk);
        return walk;
      }
      const bool forward = side == Side::from_start;
      graph_.for_each_arc(forward ? graph_.head(arc) : graph_.tail(arc), [&](ArcId leaving) {
        const ArcId next = forward ? leaving : opposite(leaving);
        if (forward ? may_ever_turn(arc, next) : may_ever_turn(next, arc)) reach(next, arc);
      });
    }
    return {};
  }

  std::shared_ptr<Blockage> first_obstacle(const std::vector<ArcId>& walk, Side side) const {
    for (std::size_t i = 0; i < walk.size(); ++i) {
      if (auto found = on_arc(walk[i])) return found;
      if (i + 1 == walk.size() || !weights_.permits(walk[i + 1])) continue;
      if (auto found =
              side == Side::from_start ? at_turn(walk[i], walk[i + 1]) : at_turn(walk[i + 1], walk[i]))
        return found;
    }
    return nullptr;
  }

  std::shared_ptr<Blockage> on_arc(ArcId arc) const {
    if (weights_.arc(arc) < kInfinite) return nullptr;
    Blockage found{.subject = graph_.from_osm() ? "way" : "arc"};
    found.id = graph_.from_osm() ? std::to_string(graph_.labels.way_id[graph_.way(arc)])
                                 : graph_.edge_label(graph_.label_of(arc));
    if (weights_.permits(arc)) {
      constexpr std::array<std::string_view, 5> kOptions{"ksp-prepare", "costs", "speeds", "avoid-area",
                                                         "avoid-way"};
      found.option = kOptions.at(index(weights_.figures().closed_by[arc]));
      return on_street(std::move(found), arc);
    }
    const RuleTable::Arcs& ruled = graph_.rules.arcs;
    const std::size_t i = position_in_sorted(ruled.arc, arc).value();
    return by_rule(std::move(found), ruled.rule[i], ruled.against_way[i] ? 1 : 0, arc);
  }

  std::shared_ptr<Blockage> at_turn(ArcId from, ArcId to) const {
    if (!graph_.has_turns()) return nullptr;
    const NodeId junction = graph_.head(from);
    Blockage found{.subject = "node", .id = graph_.node_label(junction)};
    if (const auto transition = weights_.transition_into(graph_.fresh_state(from), to)) {
      found.option = "avoid-turn";
      return weights_.transition_open(*transition) ? nullptr : on_street(std::move(found), from);
    }
    const RuleTable& rules = graph_.rules;
    if (const auto i = position_in_sorted(rules.nodes.node, junction)) {
      if (auto gate = by_rule(found, rules.nodes.rule[*i], 0, from)) return gate;
    }
    for (std::size_t ban = 0; ban < rules.bans.rule.size(); ++ban) {
      const std::size_t first = rules.bans.first_arc[ban];
      if (rules.bans.rule[ban] == 0 || rules.bans.arcs[first] != from || rules.bans.arcs[first + 1] != to)
        continue;
      const Blockage relation{.subject = "relation", .id = std::to_string(rules.bans.relation[ban])};
      if (auto banned = by_rule(relation, static_cast<RuleId>(rules.bans.rule[ban] - 1), 0, from))
        return banned;
    }
    return nullptr;
  }

  /// Null if the rule's subject is shut anyway, as is a road that only opens at times.
  std::shared_ptr<Blockage> by_rule(Blockage found, RuleId rule, std::size_t direction, ArcId arc) const {
    for (const std::string& tag : rule_of(graph_, rule).obstacles(situation_, direction)) {
      if (!found.tag.empty()) found.tag += ", ";
      found.tag += tag;
    }
    return found.tag.empty() ? nullptr : on_street(std::move(found), arc);
  }

  std::shared_ptr<Blockage> on_street(Blockage found, ArcId arc) const {
    if (graph_.has_ways()) found.street = graph_.name(graph_.way(arc));
    return std::make_shared<Blockage>(std::move(found));
  }

  /// More than a fragment has, or a piece that is looked at whole.
  static constexpr std::size_t kMostArcsWalked = 10 * kNetworkJunctions;

  const Weights& weights_;
  const Graph& graph_;
  const Place& used_;
  const Situation& situation_;
  Budget& budget_;
  std::unordered_set<EdgeId> fragments_;
};

}  // namespace

std::shared_ptr<const Blockage> blockage_of(const Weights& weights, const Waypoint& point, const Place& used,
                                            const Options& options, Budget& budget) {
  const Graph& graph = weights.graph();
  const bool may_block = !graph.rules.empty() || !weights.figures().arc_closed.blank() ||
                         !weights.figures().transition_closed.blank();
  // The home is no further from the point than the used place is.
  if (!may_block || 2 * used.snap_m <= kBlockedBeyondM) return nullptr;
  HomeFinder finder(weights, used, options.situation, budget);
  NearbyPlaces nearby(weights, point, options, &budget);
  nearby.include_homes();
  const bool keeps_to_zone_roads = point.is_zone && suits_a_zone(graph, used);
  for (auto home = nearby.next(); home && home->snap_m < used.snap_m; home = nearby.next()) {
    if (keeps_to_zone_roads && !suits_a_zone(graph, *home)) continue;
    const double moved_m = distance_m(*home->point, *used.point);
    const auto found = finder.examine(*home);
    if (!found) continue;
    if (moved_m <= kBlockedBeyondM) return nullptr;
    // With nothing in its way, the place was passed over for another reason, as one in a tunnel is.
    if (*found == nullptr) continue;
    (*found)->moved_m = moved_m;
    return *found;
  }
  return nullptr;
}

}  // namespace ksp
