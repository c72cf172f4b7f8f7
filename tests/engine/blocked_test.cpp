#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>

#include "describe/blocked.hpp"
#include "describe/directions/instructions.hpp"
#include "routing/snapping/locate.hpp"
#include "rules/asking.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The yard y is 400 m behind the road BC. The point n is 50 m behind B.
Sketch yard(const OsmTags& entrance = {}) {
  return sketch(R"(
    1-------------------A---------------------------------------B-n-----C-------y--D
    |                   |
    2-------------------3)")
      .roads({"A123A", "AB"})
      .road("BC", entrance)
      .road("CD");
}

Answer trip_to(const Engine& engine, const Town& town, char point, Flags flags = {}) {
  flags["radius"] = "1000";
  return ask(engine, town, 'A', point, flags);
}

std::string blocked_at_yard(const Sketch& drawn, const Flags& flags, char point = 'y') {
  const Town town = drawn.import();
  const Engine engine(town.graph());
  const Answer answer = trip_to(engine, town, point, flags);
  EXPECT_EQ(answer.status, Status::ok);
  return blocked_cell(answer);
}

TEST(Blocked, NamesTheTagOrTheOptionInTheWay) {
  const OsmTags low{{"maxheight", "3"}, {"maxweight", "40"}};
  EXPECT_EQ(blocked_at_yard(yard(low), {{"height", "4"}}), "the destination: way 3 maxheight=3");
  EXPECT_EQ(blocked_at_yard(yard(low), {{"height", "2"}}), "");
  EXPECT_EQ(blocked_at_yard(yard({{"access:conditional", "no @ Mo"}}), kMondayAt8),
            "the destination: way 3 access:conditional=no @ Mo");
  EXPECT_EQ(blocked_at_yard(yard().node('B', low), {{"height", "4"}}),
            "the destination: node 66 maxheight=3");
  EXPECT_EQ(blocked_at_yard(yard(), {{"avoid-way", "3"}}), "the destination: way 3 avoid-way");
  EXPECT_EQ(blocked_at_yard(yard(), {{"avoid-way", "4"}}), "the destination: way 4 avoid-way");
  EXPECT_EQ(blocked_at_yard(yard(), {{"speeds", "66,67,0\n67,66,0"}}), "the destination: way 3 speeds");
}

TEST(Blocked, IsNoPointThatMovesLittleOrByPreferenceOrOffAFragment) {
  EXPECT_EQ(blocked_at_yard(yard(), {{"avoid-way", "3"}}, 'n'), "");
  EXPECT_EQ(blocked_at_yard(yard({{"toll", "yes"}}), {{"avoid", "toll"}}), "");
  EXPECT_EQ(blocked_at_yard(yard({{"access", "no"}}), {{"avoid-way", "1"}}), "");
}

TEST(Blocked, APreparedGraphKnowsWhatClosedItsRoads) {
  const Town town = yard({{"toll", "yes"}}).import();
  const auto cell = [&](const Flags& edits) {
    const Engine engine(prepare_graph(town.graph(), request_with(edits)).graph);
    return blocked_cell(trip_to(engine, town, 'y'));
  };
  EXPECT_EQ(cell({{"avoid-way", "3"}}), "the destination: way 3 avoid-way");
  EXPECT_EQ(cell({{"avoid", "toll"}}), "");
}

TEST(Blocked, IsWarnedOfAndNeverToldToArrive) {
  const Town town = yard({{"maxheight", "3"}}).import();
  const Engine engine(town.graph());
  const Planner planner = engine.planner(request_with({{"height", "4"}, {"radius", "1000"}}));
  const Answer answer = planner.route(town.waypoint('A'), town.waypoint('y'));
  EXPECT_THAT(planner.warnings(answer), ElementsAre(HasSubstr("blocked by maxheight=3 on way 3")));
  EXPECT_EQ(directions::instructions(answer, answer.routes.at(0)).back().text,
            "Stop 400 m short of the destination, which is blocked");
  EXPECT_EQ(planner.without_blocked_routes().route(town.waypoint('A'), town.waypoint('y')).status,
            Status::no_route);
  const auto located = locate_each(*planner.weights(), std::array{town.waypoint('y')}, planner.options());
  EXPECT_FALSE(located[0].refuge);
  EXPECT_THAT(located[0].message, HasSubstr("maxheight=3"));
}

TEST(Snapping, AZoneKeepsOffMotorwaysAndBridges) {
  for (const OsmTags& tags : {OsmTags{{"highway", "motorway"}, {"oneway", "no"}}, OsmTags{{"bridge", "yes"}},
                              OsmTags{{"highway", "primary_link"}}}) {
    const Town town = sketch("A---z---B\n|       |\nC-------D").road("AB", tags).road("ACDB").import();
    const auto way_of = [&](bool is_zone) {
      const std::array point{Waypoint{.where = town.point('z'), .is_zone = is_zone}};
      const Place place = locate_each(Weights(town.graph(), Metric::time), point, {})[0].place.value();
      return town.graph().labels.way_id[town.graph().way(forward_arc(place.edge))];
    };
    EXPECT_EQ(way_of(false), 1);
    EXPECT_EQ(way_of(true), 2);
  }
}

TEST(Snapping, AHeadingPicksTheRoadOutOfAJunction) {
  const Town town = sketch("    N\n\nW---X---E\n\n    S").roads({"XN", "EX", "XS", "WX"}).import();
  for (const auto& [heading, arm] : {std::pair{0, 'N'}, {100, 'E'}, {170, 'S'}, {270, 'W'}}) {
    const char goal = arm == 'N' ? 'S' : 'N';
    EXPECT_THAT(town_routes(town.answer(std::string{'X', goal}, {.k = 1, .heading = heading})),
                ElementsAre(std::string{'X', arm, 'X', goal}));
  }
}

TEST(Stops, AreReachedAlongARoadThatIsClosedBehindTheStart) {
  const Town town = sketch("A--a--s--B---C\n|        |\nE--------D")
                        .roads({"AaB", "BC", "BDEA"})
                        .restriction("no_right_turn", "AaB", {"B"}, "BDEA")
                        .import();
  const Answer answer = town.answer("sBC", {.k = 1, .edits = {.speeds = {{'A', 'a', 0}}}});
  EXPECT_NEAR(metres(answer.routes.at(0).length), 175, 1);
}

TEST(Stops, MoveOnlyToWhereARouteCanArriveAndGoOn) {
  // The side road can be entered at B and left at C, but not both: the turn at F is banned.
  const Town town = sketch(R"(
                G

                F
               s
        A-----B---C-----D
        |               |
        E---------------H)")
                        .roads({"AB", "BC", "CD", "DHEA"})
                        .roads({"BF", "FC"}, {{"oneway", "yes"}})
                        .road("FG", {{"access", "destination"}})
                        .restriction("no_u_turn", "BF", {"F"}, "FC")
                        .import();
  const Answer answer = town.answer("AsD", {.k = 1});
  ASSERT_EQ(answer.status, Status::ok);
  EXPECT_LT(answer.places[1].snap_m, 60);
}

/// A grid of 20 by 20 junctions, and a one-way road that leaves it to the east.
Graph grid_with_way_out() {
  constexpr int kSide = 20;
  PlainNetwork network;
  const auto node = [](int i) { return static_cast<NodeId>(i); };
  for (int i = 0; i <= kSide * kSide; ++i) {
    network.node_ids.push_back(i + 1);
    const int row = i / kSide;
    network.points.push_back(
        fixed(i < kSide * kSide ? LatLon{0.001 * row, 0.001 * (i % kSide)} : LatLon{0, 0.022}));
    if (i % kSide > 0) network.edges.push_back({node(i - 1), node(i), 1, 1});
    if (i >= kSide && i < kSide * kSide) network.edges.push_back({node(i - kSide), node(i), 1, 1});
  }
  network.edges.push_back({node(kSide - 1), node(kSide * kSide), 1, kInfinite});
  return build_graph(network);
}

TEST(Snapping, APointInATrapIsOnePlaceAsStartAndAsDestination) {
  const Graph graph = grid_with_way_out();
  const Engine engine(graph);
  const Waypoint trapped{LatLon{0, 0.022}}, corner{LatLon{0.019, 0}};
  const Planner planner = engine.planner({});
  const Place as_start = planner.route(trapped, corner).places.at(0);
  EXPECT_EQ(graph.node_label(as_start.node), "20");
  EXPECT_EQ(planner.route(corner, trapped).places.at(1).node, as_start.node);
  EXPECT_EQ(locate_each(*planner.weights(), {&trapped, 1}, {})[0].place.value().node, as_start.node);
}

}  // namespace
}  // namespace ksp::test
