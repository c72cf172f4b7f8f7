#include "support/random_maps.hpp"

#include <algorithm>
#include <random>

namespace ksp::test {
namespace {

/// The standard distributions differ between libraries; this does not.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t sides) { return engine_() % sides; }
  bool one_in(std::size_t sides) { return below(sides) == 0; }
  template <class Items>
  auto pick(const Items& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 engine_;
};

PlainNetwork numbered_nodes(std::size_t count) {
  PlainNetwork network;
  for (std::size_t i = 1; i <= count; ++i) network.node_ids.push_back(static_cast<std::int64_t>(i));
  return network;
}

/// The town's roads that end at the node, each spelt from it. Rings are left out.
std::vector<std::string> roads_from(const RandomTown& town, char node) {
  std::vector<std::string> leaving;
  for (const std::string& road : town.roads) {
    if (road.front() == road.back()) continue;
    if (road.front() == node) leaving.push_back(road);
    if (road.back() == node) leaving.emplace_back(road.rbegin(), road.rend());
  }
  return leaving;
}

void add_random_restriction(RandomTown& town, Dice& dice, bool via_ways) {
  const auto first = roads_from(town, dice.pick(town.nodes));
  if (first.empty()) return;
  std::vector<std::string> chain{dice.pick(first)};
  for (std::size_t more = via_ways && dice.one_in(2) ? 2 + dice.below(2) : 1; more > 0; --more) {
    auto next = roads_from(town, chain.back().back());
    // Roads that meet the chain twice would make the relation ambiguous.
    std::erase_if(next, [&](const std::string& road) {
      return std::ranges::any_of(chain,
                                 [&](const std::string& earlier) { return earlier.front() == road.back(); });
    });
    if (next.empty()) return;
    chain.push_back(dice.pick(next));
  }
  std::string sequence = chain.front().substr(chain.front().size() - 2);
  for (std::size_t i = 1; i + 1 < chain.size(); ++i) sequence += chain[i].substr(1);
  sequence += chain.back()[1];
  for (std::size_t i = 1; i < sequence.size(); ++i) {
    if (!town.onward[sequence[i - 1]].contains(sequence[i])) return;
  }

  const bool only = dice.one_in(5);
  std::vector<std::string> via(chain.begin() + 1, chain.end() - 1);
  if (via.empty()) via = {sequence.substr(1, 1)};
  town.drawing.restriction(only ? "only_straight_on" : "no_left_turn", chain.front(), via, chain.back());
  if (!only) return town.forbidden.push_back(sequence);
  for (std::size_t i = 2; i < sequence.size(); ++i) {
    for (const char other : town.neighbours[sequence[i - 1]]) {
      if (other != sequence[i]) town.forbidden.push_back(sequence.substr(0, i) + other);
    }
  }
}

}  // namespace

PlainNetwork random_plain_network(unsigned seed) {
  Dice dice(seed);
  const std::size_t nodes = 2 + dice.below(8);
  const Cost weights = dice.pick(std::vector<Cost>{1, 3, 20, 5'000'000'000'000});
  PlainNetwork network = numbered_nodes(nodes);
  for (std::size_t i = 0, edges = nodes + dice.below(2 * nodes); i < edges; ++i) {
    network.edges.push_back({static_cast<NodeId>(dice.below(nodes)), static_cast<NodeId>(dice.below(nodes)),
                             dice.below(1000) * weights / 1000,
                             dice.one_in(2) ? dice.below(1000) * weights / 1000 : kInfinite});
  }
  for (std::size_t i = 0; seed % 4 == 0 && i < nodes; ++i) network.ends_only.push_back(dice.one_in(4));
  return network;
}

PlainNetwork random_grid_network(unsigned seed, std::size_t side, Cost largest_cost) {
  Dice dice(seed);
  PlainNetwork network = numbered_nodes(side * side);
  const auto cost = [&] { return dice.one_in(8) ? kInfinite : dice.below(largest_cost + 1); };
  for (std::size_t node = 0; node < side * side; ++node) {
    if (node % side + 1 < side)
      network.edges.push_back({static_cast<NodeId>(node), static_cast<NodeId>(node + 1), cost(), cost()});
    if (node / side + 1 < side)
      network.edges.push_back({static_cast<NodeId>(node), static_cast<NodeId>(node + side), cost(), cost()});
  }
  return network;
}

RandomTown random_town(unsigned seed, bool via_ways) {
  RandomTown town{sketch(R"(
       a              y
    A    B     C   D    z

    b      c
    E    F  d  G   H    x
       u       e
     v
    I  f J     K g L)")};
  Dice dice(seed);
  for (const std::string road :
       {"AB", "AaB", "BC", "CD",  "AbE", "BF",  "BcF", "CG",  "DH", "EF",   "FdG",
        "GH", "EI",  "FJ", "GeK", "HL",  "IfJ", "JK",  "KgL", "Hx", "DyzD", "EuvE"}) {
    if (dice.one_in(4)) continue;
    const std::string oneway = dice.one_in(4) ? dice.pick(std::vector<std::string>{"yes", "-1"}) : "no";
    town.drawing.road(road, {{"oneway", oneway}, {"highway", dice.one_in(2) ? "residential" : "tertiary"}});
    town.roads.push_back(road);
    for (std::size_t i = 1; i < road.size(); ++i) {
      town.neighbours[road[i - 1]].insert(road[i]);
      town.neighbours[road[i]].insert(road[i - 1]);
      if (oneway != "-1") town.onward[road[i - 1]].insert(road[i]);
      if (oneway != "yes") town.onward[road[i]].insert(road[i - 1]);
    }
  }
  for (const auto& [node, others] : town.neighbours) town.nodes += node;
  if (dice.one_in(4)) {
    const char node = dice.pick(town.nodes);
    town.barriers.insert(node);
    town.drawing.node(node, {{"barrier", "bollard"}});
  }
  for (std::size_t i = dice.below(40); i > 0; --i) add_random_restriction(town, dice, via_ways);
  if (const char node = dice.pick(town.nodes); dice.one_in(3) && !town.barriers.contains(node)) {
    town.circles.insert(node);
    town.drawing.node(node, {{"highway", "turning_circle"}});
  }
  return town;
}

}  // namespace ksp::test
