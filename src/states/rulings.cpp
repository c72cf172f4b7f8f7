#include "states/rulings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace ksp {
namespace {

/// The facts of an open arc, once it admits no more than `access` does.
std::uint8_t narrowed(std::uint8_t facts, osm::Access access) {
  if (access != osm::Access::open) facts |= arc_fact::kLocal;
  if (access == osm::Access::private_use) facts |= arc_fact::kPrivate;
  return facts;
}

/// Not rounded, and without the penalty. `i` is a position in RuleTable::arcs.
double milliseconds_of(const Graph& graph, std::size_t i, const osm::Travel& travel) {
  const Milliseconds fixed = graph.rules.arcs.fixed_time[i];
  return fixed > 0_s ? fixed.as_double() : travel.milliseconds_for(graph.length(graph.rules.arcs.arc[i]));
}

/// How a way may be travelled: by the smallest vehicle, and if its speed has conditions, at each hour of a
/// Monday and a Sunday. Anything faster that this misses only weakens the bounds.
std::set<std::array<osm::Travel, 2>> sampled_travel(const osm::Rule& rule) {
  Situation smallest;
  smallest.vehicle.sizes.fill(Size(1));
  std::set<std::array<osm::Travel, 2>> seen{rule.in({}).travel, rule.in(smallest).travel};
  const osm::WayVerdict widest = rule.widest_way();
  if (const auto* way = std::get_if<osm::WayRules>(&widest)) seen.insert(way->travel);
  const auto times_speed = [](const auto& tag) {
    return tag.first.starts_with("maxspeed") && tag.first.ends_with(":conditional");
  };
  if (std::ranges::none_of(rule.tags(), times_speed)) return seen;
  for (const int day : {1, 7}) {
    for (int hour = 0; hour < 24; ++hour) {
      smallest.depart = LocalTime{.year = 2026, .month = 6, .day = day, .minute = 60 * hour};
      seen.insert(rule.in(smallest).travel);
    }
  }
  return seen;
}

}  // namespace

osm::Rule rule_of(const Graph& graph, RuleId rule) {
  const RuleTable& table = graph.rules;
  osm::TagMap tags;
  for (const auto i : range_of(table.first_tag, rule))
    tags.emplace(table.text[table.tag_key[i]], table.text[table.tag_value[i]]);
  return {graph.settings(), table.subject[rule], std::move(tags)};
}

std::vector<osm::Rule> rules_of(const Graph& graph) {
  std::vector<osm::Rule> rules;
  rules.reserve(graph.rules.size());
  for (const auto rule : ids<RuleId>(graph.rules.size())) rules.push_back(rule_of(graph, rule));
  return rules;
}

Rulings rulings_in(const std::vector<osm::Rule>& rules, const Situation& situation) {
  Rulings rulings;
  rulings.reserve(rules.size());
  for (const osm::Rule& rule : rules) rulings.push_back(rule.in(situation));
  return rulings;
}

Column<std::size_t, Cost> least_times(const Graph& graph, const std::vector<osm::Rule>& rules) {
  std::vector<std::set<std::array<osm::Travel, 2>>> travels(rules.size());
  const RuleTable::Arcs& ruled = graph.rules.arcs;
  return {ruled.arc.size(), [&](std::size_t i) {
            auto& sampled = travels[index(ruled.rule[i])];
            if (sampled.empty()) sampled = sampled_travel(rules[index(ruled.rule[i])]);
            Cost least = kInfinite;
            for (const auto& both_ways : sampled) {
              const osm::Travel& travel = both_ways[ruled.against_way[i] ? 1 : 0];
              if (travel.access == osm::Access::closed) continue;
              least = std::min<Cost>(least, std::llround(milliseconds_of(graph, i, travel) * travel.penalty));
            }
            return least < kInfinite ? least : 0;
          }};
}

Column<ArcId, Milliseconds> durations_of(const Graph& graph) {
  Column<ArcId, Milliseconds> durations = graph.costs.duration;
  if (durations.empty()) static_cast<PackedIntegers&>(durations) = graph.costs.time;
  return durations;
}

RuledRoads::RuledRoads(const Graph& graph, const Rulings& rulings)
    : open(graph.topology.open),
      pushed(graph.labels.arc_pushed, graph.arc_count()),
      time(graph.costs.time),
      duration(durations_of(graph)),
      has_penalties(!graph.costs.duration.empty()),
      arc_facts(graph.rules.arc_facts),
      node_facts(graph.rules.node_facts) {
  rule_ways(graph, rulings);
  rule_nodes(graph, rulings);
  const RuleTable::Bans& all = graph.rules.bans;
  bans.resize(all.rule.size());
  for (std::size_t i = 0; i < bans.size(); ++i)
    bans[i] = all.rule[i] == 0 || index(rulings[all.rule[i] - 1].turn) == all.kind[i];
}

void RuledRoads::rule_ways(const Graph& graph, const Rulings& rulings) {
  Patches<ArcId, bool> now_open, now_pushed;
  Patches<ArcId, Cost> times;
  Patches<ArcId, Milliseconds> durations;
  Patches<ArcId, std::uint8_t> facts;
  const RuleTable::Arcs& ruled = graph.rules.arcs;
  for (std::size_t i = 0; i < ruled.arc.size(); ++i) {
    const ArcId arc = ruled.arc[i];
    const osm::Travel& travel = rulings[index(ruled.rule[i])].travel[ruled.against_way[i] ? 1 : 0];
    const bool is_open = travel.access != osm::Access::closed;
    double milliseconds = 0;
    if (is_open) {
      milliseconds = milliseconds_of(graph, i, travel);
      facts.emplace_back(arc, narrowed(arc_facts[arc], travel.access));
    }
    now_open.emplace_back(arc, is_open);
    now_pushed.emplace_back(arc, is_open && travel.pushed);
    times.emplace_back(arc, std::llround(milliseconds * travel.penalty));
    durations.emplace_back(arc, Milliseconds::rounded(milliseconds));
    has_penalties = has_penalties || times.back().second != durations.back().second.count();
  }
  open = open.with(now_open);
  pushed = pushed.with(now_pushed);
  time = time.with(times);
  duration = duration.with(durations);
  arc_facts = arc_facts.with(facts);
}

void RuledRoads::rule_nodes(const Graph& graph, const Rulings& rulings) {
  Patches<NodeId, std::uint8_t> facts;
  // A gate for local traffic makes the roads that touch it local. A road may have one at each end.
  std::map<ArcId, std::uint8_t> gated;
  const RuleTable::Nodes& ruled = graph.rules.nodes;
  for (std::size_t i = 0; i < ruled.node.size(); ++i) {
    const NodeId node = ruled.node[i];
    const osm::NodeRules& ruling = rulings[index(ruled.rule[i])].node;
    const bool blocked = ruling.access == osm::Access::closed;
    std::uint8_t own = node_facts[node] & ~(node_fact::kBlocked | node_fact::kTurningPlace);
    if (blocked) own |= node_fact::kBlocked;
    if (ruling.turning_place) own |= node_fact::kTurningPlace;
    facts.emplace_back(node, own);
    if (blocked) continue;
    graph.for_each_arc(node, [&](ArcId leaving) {
      for (const ArcId arc : {leaving, opposite(leaving)})
        gated[arc] |= narrowed(arc_facts[arc], ruling.access);
    });
  }
  node_facts = node_facts.with(facts);
  arc_facts = arc_facts.with({gated.begin(), gated.end()});
}

}  // namespace ksp
