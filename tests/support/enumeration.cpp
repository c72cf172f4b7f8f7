#include "support/enumeration.hpp"

#include <algorithm>
#include <functional>

namespace ksp::test {
namespace {

/// Whether some loop can be cut out of the route; with `however_it_goes_on`, out of every continuation of it.
bool has_needless_loop(const RandomTown& town, const std::string& route, bool however_it_goes_on) {
  for (std::size_t i = 0; i < route.size(); ++i) {
    for (auto j = route.find(route[i], i + 1); j != std::string::npos; j = route.find(route[i], j + 1)) {
      const std::string cut = route.substr(0, i) + route.substr(j);
      if (!is_legal(town, cut)) continue;
      bool undecided = however_it_goes_on && i > 0 && j + 1 == route.size();
      for (std::size_t start = 0; however_it_goes_on && start < i; ++start) {
        for (const std::string& sequence : town.forbidden)
          undecided = undecided || sequence.starts_with(std::string_view(cut).substr(start));
      }
      if (!undecided) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<PlainPath> all_simple_paths(const PlainNetwork& network, NodeId from, NodeId to) {
  std::vector<PlainPath> paths;
  std::set<NodeId> visited;
  const std::function<void(NodeId, const PlainPath&)> extend = [&](NodeId node, const PlainPath& path) {
    if (node == to) return paths.push_back(path);
    if (node != from && !network.ends_only.empty() && network.ends_only[index(node)]) return;
    visited.insert(node);
    for (std::size_t i = 0; i < network.edges.size(); ++i) {
      const auto& edge = network.edges[i];
      for (const auto& [tail, head, cost] :
           {std::tuple{edge.from, edge.to, edge.cost}, {edge.to, edge.from, edge.reverse_cost}}) {
        if (tail != node || cost == kInfinite || visited.contains(head)) continue;
        PlainPath longer{path.first + cost, path.second};
        longer.second.insert(longer.second.end(),
                             {static_cast<std::int64_t>(i + 1), network.node_ids[index(head)]});
        extend(head, longer);
      }
    }
    visited.erase(node);
  };
  extend(from, {});
  std::ranges::sort(paths);
  return paths;
}

std::vector<PlainPath> plain_paths(const Answer& answer) {
  const Graph& graph = answer.weights->graph();
  std::vector<PlainPath> paths;
  for (const Route& route : answer.routes) {
    auto& steps = paths.emplace_back(route.cost, std::vector<std::int64_t>{}).second;
    for (const Leg& leg : route.legs) {
      for (const ArcId arc : leg.arcs)
        steps.insert(steps.end(),
                     {graph.labels.edge_id[edge_of(arc)], graph.labels.node_id[graph.head(arc)]});
    }
  }
  return paths;
}

bool is_legal(const RandomTown& town, const std::string& route, std::size_t stop) {
  for (std::size_t i = 1; i < route.size(); ++i) {
    const auto onward = town.onward.find(route[i - 1]);
    if (onward == town.onward.end() || !onward->second.contains(route[i])) return false;
    if (i + 1 == route.size()) break;
    const bool turns_back = route[i - 1] == route[i + 1];
    if (turns_back && i == stop) continue;
    const bool barrier = town.barriers.contains(route[i]);
    const bool may_turn_back =
        barrier || town.circles.contains(route[i]) || town.neighbours.at(route[i]).size() == 1;
    if (turns_back ? !may_turn_back : barrier) return false;
  }
  return std::ranges::none_of(
      town.forbidden, [&](const std::string& sequence) { return route.find(sequence) != std::string::npos; });
}

bool is_loopless(const RandomTown& town, const std::string& route) {
  return !has_needless_loop(town, route, false);
}

std::vector<std::string> all_loopless_routes(const RandomTown& town, char from, char to) {
  std::vector<std::string> routes;
  const std::function<void(const std::string&)> extend = [&](const std::string& route) {
    if (!is_legal(town, route) || has_needless_loop(town, route, true)) return;
    if (route.back() != to) {
      for (const char next : town.neighbours.at(route.back())) extend(route + next);
    } else if (is_loopless(town, route)) {
      routes.push_back(route);
    }
  };
  extend(std::string(1, from));
  std::ranges::sort(routes);
  return routes;
}

std::vector<std::string> town_routes(const Answer& answer) {
  std::vector<std::string> routes;
  routes.reserve(answer.routes.size());
  for (const Route& route : answer.routes) routes.push_back(Town::letters(answer, route));
  return routes;
}

Answer route_between(const Graph& graph, const std::vector<std::int64_t>& nodes, const Options& options) {
  std::vector<Waypoint> points;
  points.reserve(nodes.size());
  for (const auto node : nodes) points.push_back({std::to_string(node)});
  return Router(graph).route(points, options, weights_for(graph, options));
}

}  // namespace ksp::test
