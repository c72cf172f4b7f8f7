// Towns with limits and timed rules. Each is drawn twice: with its rules, and with the plain tags that those
// amount to for one driver. The routes must be those of the plain town, and those that brute force finds.

#include "support/enumeration.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <random>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "rules/asking.hpp"
#include "weights/ruled.hpp"

namespace ksp::test {
namespace {

struct Driver {
  bool tall = false, in_rush_hour = false;

  Flags flags() const {
    Flags all = in_rush_hour ? kMondayAt8 : kMondayAt12;
    all["height"] = tall ? "3.5" : "1.2";
    return all;
  }
};

/// Tags with a rule, and the plain ones that they amount to.
using Meaning = std::pair<OsmTags, OsmTags>;

std::string in_rush_hour(const std::string& value) { return value + " @ (Mo-Fr 07:00-09:00)"; }
OsmTags only_if(bool holds, const OsmTags& tags) { return holds ? tags : OsmTags{}; }

std::vector<Meaning> way_meanings(Driver driver, bool with_local_roads) {
  const auto [tall, rush] = driver;
  const OsmTags shut{{"access", "no"}}, local{{"access", "destination"}};
  std::vector<Meaning> meanings{
      {{{"maxheight", "3"}}, only_if(tall, shut)},
      {{{"maxheight", "1.3"}}, only_if(tall, shut)},
      {{{"maxheight:backward", "3"}}, only_if(tall, {{"oneway", "yes"}})},
      {{{"access:conditional", in_rush_hour("no")}}, only_if(rush, shut)},
      {{{"access", "no"}, {"motorcar:conditional", in_rush_hour("yes")}}, only_if(!rush, shut)},
      {{{"vehicle:conditional", "no @ (07:00-09:00 AND height>3)"}}, only_if(rush && tall, shut)},
      {{{"oneway", "yes"}, {"oneway:conditional", in_rush_hour("-1")}}, {{"oneway", rush ? "-1" : "yes"}}},
      {{{"maxspeed:conditional", in_rush_hour("90")}}, only_if(rush, {{"maxspeed", "90"}})},
      {{{"oneway", "yes"}}, {{"oneway", "yes"}}}};
  if (with_local_roads) {
    meanings.insert(
        meanings.end(),
        {{local, local},
         {{{"access", "private"}}, {{"access", "private"}}},
         {{{"access:conditional", in_rush_hour("destination")}}, only_if(rush, local)},
         {{{"maxheight", "3"}, {"maxheight:conditional", "none @ destination"}}, only_if(tall, local)}});
  }
  return meanings;
}

class TwinTowns {
 public:
  TwinTowns(unsigned seed, Driver driver, bool with_local_roads) : dice_(seed), driver_(driver) {
    for (const char node : plain.nodes) plain.neighbours[node];
    const auto meanings = way_meanings(driver, with_local_roads);
    for (const std::string& road : plain.roads) {
      add_road(road, dice_() % 3 == 0 ? meanings[dice_() % meanings.size()] : Meaning{});
    }
    add_node(plain.nodes[dice_() % 6], {{"maxheight", "3"}}, driver.tall);
    add_node(plain.nodes[6 + dice_() % 6], {{"access:conditional", in_rush_hour("no")}}, driver.in_rush_hour);
    for (auto count = dice_() % 25; count > 0; --count) add_restriction();
  }

  Sketch ruled{R"(
    A    B     C   D

    E    F     G   H


    I    J     K   L)"};
  RandomTown plain{
      ruled,
      "ABCDEFGHIJKL",
      {"AB", "BC", "CD", "EF", "FG", "GH", "IJ", "JK", "KL", "AE", "EI", "BF", "FJ", "CG", "GK", "DH", "HL"}};

 private:
  void add_road(const std::string& road, Meaning meaning) {
    auto& [tags, stands] = meaning;
    ruled.road(road, tags);
    plain.drawing.road(road, stands);
    if (stands["access"] == "no") return;
    plain.neighbours[road[0]].insert(road[1]);
    plain.neighbours[road[1]].insert(road[0]);
    if (stands["oneway"] != "-1") plain.onward[road[0]].insert(road[1]);
    if (stands["oneway"] != "yes") plain.onward[road[1]].insert(road[0]);
  }

  void add_node(char node, const OsmTags& tags, bool stops) {
    ruled.node(node, tags);
    if (!stops) return;
    plain.drawing.node(node, {{"barrier", "bollard"}});
    plain.barriers.insert(node);
  }

  /// Up to so many nodes, none twice, whichever roads are open.
  std::string random_walk(std::size_t nodes) {
    std::string walk(1, plain.nodes[dice_() % plain.nodes.size()]);
    for (int tries = 0; tries < 60 && walk.size() < nodes; ++tries) {
      const std::string& road = plain.roads[dice_() % plain.roads.size()];
      const auto end = road.find(walk.back());
      if (end != std::string::npos && walk.find(road[1 - end]) == std::string::npos) walk += road[1 - end];
    }
    return walk;
  }

  void add_restriction() {
    const std::string walk = random_walk(3 + dice_() % 3);
    if (walk.size() < 3) return;
    std::vector<Sketch::Member> members{{"from", walk.substr(0, 2)}, {"to", walk.substr(walk.size() - 2)}};
    if (walk.size() == 3) members.push_back({"via", walk.substr(1, 1)});
    for (std::size_t i = 1; i + 2 < walk.size(); ++i) members.push_back({"via", walk.substr(i, 2)});

    const std::string ban = "no_left_turn";
    const std::vector<std::pair<OsmTags, bool>> kinds{
        {{{"restriction", ban}}, true},
        {{{"restriction:conditional", in_rush_hour(ban)}}, driver_.in_rush_hour},
        {{{"restriction", ban}, {"restriction:conditional", in_rush_hour("none")}}, !driver_.in_rush_hour},
        {{{"restriction", ban}, {"hour_on", "07:00"}, {"hour_off", "09:00"}}, driver_.in_rush_hour},
        {{{"restriction:conditional", ban + " @ (height>3)"}}, driver_.tall}};
    auto [tags, holds] = kinds[dice_() % kinds.size()];
    tags["type"] = "restriction";
    ruled.relation(members, tags);
    if (!holds) return;
    plain.drawing.relation(members, {{"type", "restriction"}, {"restriction", ban}});
    plain.forbidden.push_back(walk);
  }

  std::mt19937 dice_;
  Driver driver_;
};

std::vector<std::pair<std::string, Cost>> routes_and_costs(const Answer& answer) {
  std::vector<std::pair<std::string, Cost>> routes;
  routes.reserve(answer.routes.size());
  for (const Route& route : answer.routes) routes.emplace_back(Town::letters(answer, route), route.cost);
  std::ranges::sort(routes);
  return routes;
}

/// Calls `check(twins, plain town, from, to, answer)` for trips in many towns, and returns how many routes
/// came.
template <class Check>
std::size_t for_each_trip(bool with_local_roads, Check check) {
  const std::vector<std::string> algorithms{"auto", "yen", "auto", "martins-pascoal", "reoptimize"};
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 60 && !testing::Test::HasFailure(); ++seed) {
    const Driver driver{seed % 2 == 0, seed / 2 % 2 == 0};
    const TwinTowns twins(seed, driver, with_local_roads);
    const Town ruled = twins.ruled.import();
    const Town plain = twins.plain.drawing.import();
    const Engine engine(ruled.graph());
    for (std::size_t trip = 0; trip < 5; ++trip) {
      const char from = twins.plain.nodes[(seed + 5 * trip) % 12];
      const char to = twins.plain.nodes[(seed / 3 + trip * trip) % 12];
      if (twins.plain.neighbours.at(from).empty() || twins.plain.neighbours.at(to).empty()) continue;
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << from << " to " << to);
      Flags flags = driver.flags();
      flags["algorithm"] = algorithms[trip];
      const Answer answer = ask(engine, ruled, from, to, flags);
      EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
      check(twins, plain, from, to, answer);
      total += answer.routes.size();
    }
  }
  return total;
}

TEST(RuledTowns, GiveEveryLegalLooplessRoute) {
  const auto check = [](const TwinTowns& twins, const Town&, char from, char to, const Answer& answer) {
    auto routes = town_routes(answer);
    std::ranges::sort(routes);
    EXPECT_EQ(routes, all_loopless_routes(twins.plain, from, to));
  };
  EXPECT_GT(for_each_trip(false, check), 1000U);
}

TEST(RuledTowns, GiveWhatPlainTagsWouldWithLocalRoadsToo) {
  const auto check = [](const TwinTowns&, const Town& plain, char from, char to, const Answer& answer) {
    const Answer expected = plain.answer(std::string{from, to}, {.k = 100'000, .radius_m = 1});
    EXPECT_EQ(routes_and_costs(answer), routes_and_costs(expected));
  };
  EXPECT_GT(for_each_trip(true, check), 700U);
}

using NamedEdit = std::pair<std::string, std::string>;

/// Closes ways, segments and turns, and sets speeds, in a random order. The plain town learns what is closed.
std::vector<NamedEdit> random_edits(TwinTowns& twins, std::mt19937& dice) {
  RandomTown& town = twins.plain;
  std::vector<NamedEdit> edits;
  for (const std::string& road : town.roads) {
    const std::string one_way = dice() % 2 == 0 ? road : std::string{road[1], road[0]};
    const double kmh = 7.5 * (dice() % 16);
    edits.emplace_back("speeds", fmt::format("{:d},{:d},{}\n", one_way[0], one_way[1], kmh));
    if (kmh == 0) town.forbidden.push_back(one_way);
    if (dice() % 14 == 0) {
      edits.emplace_back("avoid-way", std::to_string(twins.ruled.way_id(road)));
      town.forbidden.insert(town.forbidden.end(), {road, {road[1], road[0]}});
    }
    for (const std::string& next : town.roads) {
      if (road[1] != next[0] || dice() % 8 != 0) continue;
      edits.emplace_back("avoid-turn", fmt::format("{:d}:{:d}:{:d}", road[0], road[1], next[1]));
      town.forbidden.push_back({road[0], road[1], next[1]});
    }
  }
  std::ranges::shuffle(edits, dice);
  return edits;
}

RouteRequest with_named(RouteRequest request, std::span<const NamedEdit> edits) {
  for (const auto& [name, value] : edits) request.set(name, value);
  return request;
}

/// Every legal way of joining two loopless legs is among the routes, and no route is illegal.
void expect_legs_joined(const RandomTown& town, const std::string& stops, const Answer& answer) {
  const auto routes = town_routes(answer);
  for (std::size_t i = 0; i < routes.size(); ++i)
    EXPECT_TRUE(is_legal(town, routes[i], answer.routes[i].legs[0].arcs.size())) << routes[i];
  const std::set<std::string> found(routes.begin(), routes.end());
  const auto second_legs = all_loopless_routes(town, stops[1], stops[2]);
  for (const std::string& first : all_loopless_routes(town, stops[0], stops[1])) {
    for (const std::string& second : second_legs) {
      const std::string joined = first + second.substr(1);
      EXPECT_EQ(found.contains(joined), is_legal(town, joined, first.size() - 1)) << joined;
    }
  }
}

TEST(RuledTowns, GiveEveryRouteUnderEditsHoweverTheyArePrepared) {
  std::size_t total = 0, with_stops = 0;
  for (unsigned seed = 0; seed < 80 && !HasFailure(); ++seed) {
    const Driver driver{seed % 2 == 0, seed / 2 % 2 == 0};
    TwinTowns twins(seed, driver, false);
    const Town town = twins.ruled.import();
    std::mt19937 dice(seed);
    const std::vector<NamedEdit> edits = random_edits(twins, dice);
    const std::span<const NamedEdit> all(edits);
    const std::size_t third = edits.size() / 3;
    const Graph once = prepare_graph(town.graph(), with_named({}, all.first(third))).graph;
    const Graph twice = prepare_graph(once, with_named({}, all.subspan(third, third))).graph;
    const Engine engine(town.graph()), prepared_engine(twice);

    for (std::size_t trip = 0; trip < 4; ++trip) {
      std::string stops = twins.plain.nodes;
      std::erase_if(stops, [&](char node) {
        return twins.plain.neighbours.at(node).empty() || twins.plain.barriers.contains(node);
      });
      std::ranges::shuffle(stops, dice);
      stops.resize(trip == 0 ? 3 : 2);
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << stops);
      RouteRequest request = request_with(driver.flags());
      if (trip == 0) request.add_stop(town.waypoint(stops[1]));
      const auto answer_of = [&](const Engine& of, std::span<const NamedEdit> own) {
        return of.planner(with_named(request, own))
            .route(town.waypoint(stops.front()), town.waypoint(stops.back()));
      };
      const Answer answer = answer_of(engine, all);
      EXPECT_EQ(routes_and_costs(answer_of(prepared_engine, all.subspan(2 * third))),
                routes_and_costs(answer));
      EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
      if (trip == 0) {
        expect_legs_joined(twins.plain, stops, answer);
      } else {
        EXPECT_THAT(town_routes(answer),
                    testing::UnorderedElementsAreArray(all_loopless_routes(twins.plain, stops[0], stops[1])));
      }
      (trip == 0 ? with_stops : total) += answer.routes.size();
    }
  }
  EXPECT_GT(total, 300U);
  EXPECT_GT(with_stops, 200U);
}

TEST(RuledTowns, GiveTheSameRoutesByTheBoundsOfATruckGraph) {
  std::size_t guided = 0;
  for (unsigned seed = 0; seed < 60 && !HasFailure(); ++seed) {
    const Driver driver{seed % 2 == 0, seed / 2 % 2 == 0};
    TwinTowns twins(seed, driver, true);
    const Town town = twins.ruled.import(Profile::truck);
    std::mt19937 dice(seed);
    const auto edits = seed % 3 == 0 ? random_edits(twins, dice) : std::vector<NamedEdit>{};
    const Graph graph = prepare_graph(town.graph(), with_named({}, edits)).graph;
    const Engine engine(graph);
    const Planner planner = engine.planner(request_with(driver.flags()));
    const Weights& weights = *planner.weights();
    guided += weights.hierarchy().outgoing.first.data == graph.lower_bounds.outgoing.first.data ? 1 : 0;
    EXPECT_GT(weights.hierarchy_scale(), 0.99) << seed;
    const auto exact = customised(weights);
    Router router(engine.graph());
    for (std::size_t trip = 0; trip < 4; ++trip) {
      const std::array ends{town.waypoint(twins.plain.nodes[dice() % 12]),
                            town.waypoint(twins.plain.nodes[dice() % 12])};
      EXPECT_EQ(routes_and_costs(router.route(ends, {.k = 4}, planner.weights())),
                routes_and_costs(router.route(ends, {.k = 4}, exact)))
          << seed;
    }
  }
  EXPECT_GT(guided, 20U);
}

TEST(RuledTowns, HaveTheSameWeightsWhetherRulingsOrEditsComeFirst) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    TwinTowns twins(seed, {}, true);
    const Town town = twins.ruled.import();
    std::mt19937 dice(seed);
    RouteRequest request = with_named({}, random_edits(twins, dice));
    if (seed % 3 == 0) request.set("top-speed", "40");
    const auto edited = [&](const Weights& weights) {
      EditReport report;
      return with_requested_edits(weights, request, report, {});
    };
    const auto ruled = [&](const Weights& weights, Driver driver) {
      return with_rulings(
          weights, rulings_in(rules_of(town.graph()), request_with(driver.flags()).options().situation));
    };
    const Driver driver{seed % 2 == 0, seed / 2 % 2 == 0};
    const Driver other{!driver.tall, !driver.in_rush_hour};
    const Weights own(town.graph(), Metric::time);
    const Weights expected = edited(ruled(own, driver));
    const Weights found = ruled(edited(ruled(own, other)), driver);
    for (const auto arc : ids<ArcId>(town.graph().arc_count()))
      EXPECT_EQ(found.arc(arc), expected.arc(arc)) << seed;
    for (std::size_t i = 0; i < town.graph().states.transition_head.size(); ++i)
      EXPECT_EQ(found.turn(i), expected.turn(i)) << seed;
  }
}

}  // namespace
}  // namespace ksp::test
