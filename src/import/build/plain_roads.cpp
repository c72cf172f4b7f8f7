#include "import/build/plain_roads.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include <string_view>
#include <unordered_map>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "import/build/assembly.hpp"
#include "import/build/dissection.hpp"

namespace ksp {
namespace {

bool runs_one_way(const PlainNetwork::Edge& edge) {
  return edge.cost != kInfinite && edge.reverse_cost == kInfinite && edge.from != edge.to;
}

/// By the graph's arcs: the least penalty of each movement that is listed.
using ListedMovements = std::map<ArcId, std::map<ArcId, Milliseconds>>;

ListedMovements listed_movements(const PlainNetwork& network, const std::vector<PlainRoad>& roads) {
  std::vector<ArcId> arc_in_graph(2 * network.edges.size(), kNo<ArcId>);
  for (const auto edge : ids<EdgeId>(roads.size())) {
    const PlainRoad road = roads[index(edge)];
    const ArcId back =
        road.is_twins() ? forward_arc(EdgeId{road.backward}) : backward_arc(EdgeId{road.backward});
    arc_in_graph[index(forward_arc(EdgeId{road.forward}))] = forward_arc(edge);
    arc_in_graph[index(back)] = backward_arc(edge);
  }
  ListedMovements listed;
  for (const auto& [from, to, penalty] : network.movements) {
    Milliseconds& least =
        listed[arc_in_graph[index(from)]].try_emplace(arc_in_graph[index(to)], penalty).first->second;
    least = std::min(least, penalty);
  }
  return listed;
}

/// Whether the second arc leads back along the line of the first, as far as the graph can tell.
bool retraces(const Graph& graph, ArcId from, ArcId to) {
  if (to == opposite(from)) return true;
  if (graph.head(to) != graph.tail(from) || graph.head(from) == graph.tail(from)) return false;
  if (!graph.has_shapes()) return true;
  const std::size_t size = graph.shape_size(from);
  bool same_line = size == graph.shape_size(to);
  for (std::size_t i = 0; same_line && i < size; ++i)
    same_line = graph.shape_node(from, i).point == graph.shape_node(to, size - 1 - i).point;
  return same_line;
}

}  // namespace

std::vector<PlainRoad> pair_twins(const PlainNetwork& network) {
  std::vector<PlainRoad> roads;
  /// The one-way roads that have no twin yet, by their ends.
  std::map<std::pair<NodeId, NodeId>, std::vector<std::size_t>> single;
  for (std::uint32_t i = 0; i < network.edges.size(); ++i) {
    const auto& edge = network.edges[i];
    if (network.inner.size() > 0 && runs_one_way(edge)) {
      auto& opposites = single[{edge.to, edge.from}];
      const auto twin = std::ranges::find_if(opposites, [&](std::size_t road) {
        const std::uint32_t other = roads[road].forward;
        return network.lengths[other] == network.lengths[i] &&
               std::equal(network.inner[i].begin(), network.inner[i].end(), network.inner[other].rbegin(),
                          network.inner[other].rend());
      });
      if (twin != opposites.end()) {
        roads[*twin].backward = i;
        opposites.erase(twin);
        continue;
      }
      // More than this are refused later in any case.
      auto& waiting = single[{edge.from, edge.to}];
      if (waiting.size() <= limits::kRoadsAtJunction) waiting.push_back(roads.size());
    }
    roads.push_back({i, i});
  }
  return roads;
}

void order_plain_roads(const PlainNetwork& network, std::vector<PlainRoad>& roads,
                       const BuildOptions& options) {
  const auto ends = [&](PlainRoad road) {
    return std::array{network.edges[road.forward].from, network.edges[road.forward].to};
  };
  const Adjacency at_node(network.node_count(), [&](auto put) {
    for (std::uint32_t i = 0; i < roads.size(); ++i) {
      for (const NodeId end : ends(roads[i])) put(index(end), i);
    }
  });
  std::size_t turns = 0;
  for (std::size_t node = 0; node < at_node.size(); ++node) {
    turns += at_node[node].size() * at_node[node].size();
    if (at_node[node].size() <= limits::kRoadsAtJunction && turns <= limits::kTurns) continue;
    throw InputError(fmt::format(
        "{} links meet at node {}; with shapes or movements the limit is {}, and {} turns in all",
        at_node[node].size(),
        network.node_ids.empty() ? network.node_names[node] : std::to_string(network.node_ids[node]),
        limits::kRoadsAtJunction, limits::kTurns));
  }
  if (!options.hierarchy) return;

  report_stage(options, "ordering the links");
  Adjacency touching;
  for (const PlainRoad road : roads) {
    for (const NodeId end : ends(road)) {
      touching.values.insert(touching.values.end(), at_node[index(end)].begin(), at_node[index(end)].end());
    }
    touching.close_bucket();
  }
  std::vector<PlainRoad> ordered;
  ordered.reserve(roads.size());
  for (const auto i : dissection_order(touching, std::vector<std::uint8_t>(roads.size(), 1)))
    ordered.push_back(roads[i]);
  roads = std::move(ordered);
}

void add_plain_turns(Graph& graph, const PlainNetwork& network, const std::vector<std::uint32_t>& nodes,
                     const std::vector<PlainRoad>& roads) {
  std::vector<StateId> first_state{StateId{}};
  std::vector<ArcId> arcs;
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    if (graph.is_open(arc)) arcs.push_back(arc);
    first_state.push_back(static_cast<StateId>(arcs.size()));
  }

  const ListedMovements listed = listed_movements(network, roads);
  Buckets<StateId> heads;
  std::vector<Milliseconds> penalties;
  std::vector<std::uint8_t> flags;
  for (const ArcId from : arcs) {
    const auto own = listed.find(from);
    bool is_dead_end = true;
    graph.for_each_arc(graph.head(from), [&](ArcId to) {
      is_dead_end = is_dead_end && (!graph.is_open(to) || retraces(graph, from, to));
    });
    const bool must_end = !network.ends_only.empty() && network.ends_only[nodes[index(graph.head(from))]];
    const auto penalty_of = [&](ArcId to) {
      if (must_end) return kForever;
      if (own != listed.end()) return own->second.contains(to) ? own->second.at(to) : kForever;
      return retraces(graph, from, to) && !is_dead_end ? kForever : 0_s;
    };
    graph.for_each_arc(graph.head(from), [&](ArcId to) {
      if (!graph.is_open(to) || penalty_of(to) == kForever) return;
      heads.values.push_back(first_state[index(to)]);
      penalties.push_back(penalty_of(to));
    });
    heads.close_bucket();
    unsigned own_flags = 0;
    if (must_end) {
      own_flags = state_flag::kConstrained | state_flag::kEndsOnly;
    } else if (own != listed.end()) {
      own_flags = state_flag::kConstrained;
      if (penalty_of(opposite(from)) == kForever) own_flags |= state_flag::kNoUTurn;
    }
    flags.push_back(static_cast<std::uint8_t>(own_flags));
  }
  set_transitions(graph, heads);
  graph.states.turn_time = Column<std::size_t, Milliseconds>(penalties);
  graph.states.first_state = Column<ArcId, StateId>(first_state);
  graph.states.arc = Column<StateId, ArcId>(arcs);
  graph.states.flags = Column<StateId, std::uint8_t>(flags);
}

void add_plain_streets(Graph& graph, const PlainNetwork& network, const std::vector<PlainRoad>& roads) {
  std::vector<std::string_view> names{""};
  std::unordered_map<std::string_view, std::size_t> position{{"", 0}};
  std::vector<std::size_t> ways;
  for (const PlainRoad road : roads) {
    for (const std::uint32_t edge : {road.forward, road.backward}) {
      const auto [entry, added] = position.try_emplace(network.streets[edge], names.size());
      if (added) names.push_back(entry->first);
      ways.push_back(entry->second);
    }
  }
  Labels& labels = graph.labels;
  labels.arc_way = Column<ArcId, WayId>(ways);
  labels.way_id = {names.size(), [](std::size_t way) { return way; }};
  labels.way_name = {names.size(), [](std::size_t way) { return way; }};
  labels.way_ref = {names.size(), [](std::size_t) { return 0; }};
  labels.way_class = {names.size(), [](std::size_t) { return RoadClass::residential; }};
  labels.way_flags = {names.size(), [](std::size_t) { return 0; }};
  labels.text = Strings(names);
}

}  // namespace ksp
