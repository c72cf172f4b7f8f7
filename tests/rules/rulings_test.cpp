#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "describe/passed_rules.hpp"
#include "graph/graph_file.hpp"
#include "rules/asking.hpp"
#include "support/scratch.hpp"

namespace ksp::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;

/// A street, and a long way round its middle part BCD.
Sketch street(const OsmTags& middle = {}) {
  return sketch(R"(
    A--B--C--D--E
       |     |
       |     |
       |     |
       F-----G)")
      .roads({"AB", "DE", "BFGD"})
      .road("BCD", middle);
}

bool goes_through(const Sketch& map, const Flags& flags = {}, Profile profile = Profile::car) {
  return std::ranges::count(routes_with(map.import(profile), 'A', 'E', flags), "ABCDE") > 0;
}

bool truck_goes_through(const OsmTags& middle, const Flags& flags = {}) {
  return goes_through(street(middle), flags, Profile::truck);
}

std::string rules_on_best(const Sketch& map, char from, char to, const Flags& flags = {}) {
  const Town town = map.import();
  const Engine engine(town.graph());
  return rules_as_text(passed_rules(town.graph(), ask(engine, town, from, to, flags).routes.at(0)));
}

TEST(Sizes, EachProfileHasADefaultVehicle) {
  EXPECT_FALSE(goes_through(street({{"maxwidth", "1.7"}})));
  EXPECT_TRUE(goes_through(street({{"maxwidth", "1.7"}}), {{"width", "1.7"}}));
  EXPECT_TRUE(goes_through(street({{"maxwidth", "0.5"}}), {}, Profile::bike));
  EXPECT_FALSE(truck_goes_through({{"maxheight", "3.9"}}));
  EXPECT_TRUE(truck_goes_through({{"maxheight", "4"}}));
  EXPECT_FALSE(truck_goes_through({{"maxaxleload", "6"}}));
  EXPECT_TRUE(truck_goes_through({{"maxaxleload", "6"}}, {{"weight", "5"}}));
}

TEST(Sizes, TheMostSpecificKeyCountsAndEveryKindOfLimit) {
  EXPECT_TRUE(truck_goes_through({{"maxweight", "7.5"}, {"maxweight:hgv", "20"}}));
  EXPECT_TRUE(truck_goes_through({{"maxweight", "7.5"}, {"maxweight:forward", "none"}}));
  EXPECT_FALSE(truck_goes_through({{"maxweight", "7.5"}, {"maxweight:bus", "none"}}));
  EXPECT_FALSE(truck_goes_through({{"maxweight", "30"}, {"maxweightrating:hgv", "7.5"}}));
  EXPECT_FALSE(truck_goes_through({{"maxheight", "default"}, {"maxheight:physical", "3.9"}}));
  EXPECT_FALSE(truck_goes_through({{"hazmat:water", "no"}}, {{"hazmat", "true"}}));
}

TEST(Sizes, ALimitWithAnExceptionMakesALocalRoad) {
  const Town town =
      street({{"maxweight", "7.5"}, {"maxweight:conditional", "none @ destination"}}).import(Profile::truck);
  EXPECT_THAT(routes_with(town, 'A', 'E'), ElementsAre("ABFGDE"));
  EXPECT_THAT(routes_with(town, 'A', 'C'), Contains("ABC"));
  EXPECT_THAT(routes_with(town, 'A', 'E', {{"weight", "7"}}), ElementsAre("ABCDE", "ABFGDE"));
}

TEST(Sizes, AVehicleTurnsBackAtABarThatStopsIt) {
  // The turn from A to F is banned, so only a turn at C or at the far end leads there.
  const Town town = sketch(R"(
    A--B--C--D
       F)")
                        .roads({"AB", "BCD", "BF"})
                        .node('C', {{"barrier", "height_restrictor"}, {"maxheight", "2"}})
                        .restriction("no_right_turn", "AB", {"B"}, "BF")
                        .import();
  EXPECT_THAT(routes_with(town, 'A', 'F'), ElementsAre("ABCDCBF"));
  EXPECT_THAT(routes_with(town, 'A', 'F', {{"height", "2.5"}}), ElementsAre("ABCBF"));
}

TEST(Trucks, HaveTheirOwnKeysAndSpeeds) {
  EXPECT_FALSE(truck_goes_through({{"goods", "no"}}));
  EXPECT_TRUE(truck_goes_through({{"goods", "no"}, {"hgv", "yes"}}));
  EXPECT_FALSE(truck_goes_through({{"motorcar", "no"}}));
  const auto banned = [](const OsmTags& tags) {
    return street().restriction("no_straight_on", "AB", {"B"}, "BCD", tags);
  };
  EXPECT_TRUE(goes_through(banned({{"except", "hgv"}}), {}, Profile::truck));
  EXPECT_FALSE(goes_through(banned({{"except", "motorcar"}}), {}, Profile::truck));

  const auto time = [](const OsmTags& tags, Profile profile) {
    return street(tags).import(profile).answer("BD").routes.at(0).duration;
  };
  const OsmTags motorway{{"highway", "motorway"}, {"maxspeed", "130"}};
  EXPECT_NEAR(seconds(time(motorway, Profile::truck)), 150 / (80 / 3.6), 0.1);
  EXPECT_NEAR(seconds(time({{"highway", "primary"}, {"maxspeed:hgv", "30"}}, Profile::truck)), 20, 0.1);
}

TEST(Times, ASpeedHoldsForItsHours) {
  const Town town = street({{"maxspeed", "90"}, {"maxspeed:conditional", "45 @ (07:00-09:00)"}}).import();
  const Engine engine(town.graph());
  const auto time = [&](const Flags& flags) {
    return seconds(ask(engine, town, 'B', 'D', flags).routes.at(0).duration);
  };
  EXPECT_NEAR(time({}), 7.5, 0.1);
  EXPECT_NEAR(time(kMondayAt8), 15, 0.1);
}

TEST(Times, AKeyForTheModeBeatsAConditionOnAccess) {
  EXPECT_TRUE(goes_through(street({{"motorcar", "yes"}, {"access:conditional", "no @ (Mo)"}}), kMondayAt8));
}

TEST(Times, AReversibleRoadOpensByItsConditions) {
  const Town town =
      street({{"oneway", "reversible"}, {"oneway:conditional", "yes @ (07:00-09:00); -1 @ (11:00-13:00)"}})
          .import();
  EXPECT_THAT(routes_with(town, 'A', 'E', kMondayAt8), Contains("ABCDE"));
  EXPECT_THAT(routes_with(town, 'A', 'E', kMondayAt12), ElementsAre("ABFGDE"));
  EXPECT_THAT(routes_with(town, 'E', 'A', kMondayAt12), Contains("EDCBA"));
  EXPECT_THAT(routes_with(town, 'E', 'A'), ElementsAre("EDGFBA"));
}

TEST(Times, OldTagsAreReadToo) {
  const OsmTags hours{{"day_on", "Monday"}, {"day_off", "Friday"}, {"hour_on", "7;16"}, {"hour_off", "9;18"}};
  OsmTags closed = hours;
  closed["motor_vehicle"] = "no";
  for (const Sketch& map :
       {street(closed), street().restriction("no_straight_on", "AB", {"B"}, "BCD", hours)}) {
    EXPECT_FALSE(goes_through(map, kMondayAt8));
    EXPECT_FALSE(goes_through(map, {{"depart", "2026-12-25T17:00"}}));
    EXPECT_TRUE(goes_through(map, kMondayAt12));
    EXPECT_TRUE(goes_through(map, {{"depart", "2026-12-26T08:00"}}));
  }
  closed["bicycle"] = "no";
  EXPECT_FALSE(goes_through(street(closed), kMondayAt12, Profile::bike));
  closed.erase("motor_vehicle");
  EXPECT_TRUE(goes_through(street(closed), kMondayAt12, Profile::bike));
  closed["foot"] = "no";
  EXPECT_FALSE(goes_through(street(closed), kMondayAt12, Profile::bike));
  EXPECT_FALSE(goes_through(street({{"access", "no"}, {"hour_on", "dusk"}}), kMondayAt12));
}

TEST(PassedRules, AreThoseThatAreTimedOrUnread) {
  const OsmTags tags{
      {"maxheight", "low"}, {"maxweight", "7.5"}, {"vehicle:forward:conditional", "no @ (Fr)"}};
  EXPECT_EQ(rules_on_best(street(tags), 'A', 'E'),
            "way 4 maxheight=low (unread) | way 4 vehicle:forward:conditional=no @ (Fr)");
  EXPECT_EQ(rules_on_best(street(tags), 'E', 'A'), "way 4 maxheight=low (unread)");
  EXPECT_THAT(rules_on_best(street(tags), 'A', 'E', {{"weight", "8"}}), IsEmpty());

  const Sketch gated = street().node('C', {{"barrier", "gate"}, {"access:conditional", "no @ wet"}});
  EXPECT_EQ(rules_on_best(gated, 'A', 'E'), "node 67 access:conditional=no @ wet (unread)");
  EXPECT_THAT(rules_on_best(gated, 'A', 'C'), IsEmpty());
  EXPECT_THAT(gated.import().summary().skipped,
              Contains(Field(&Tally::what, "conditional tags that cannot be read in full")));

  const Sketch banned =
      street().restriction("no_straight_on", "AB", {"BCD"}, "DE", {{"time", "07:00-09:00"}});
  EXPECT_EQ(rules_on_best(banned, 'A', 'E'),
            "relation 1 restriction:conditional=no_straight_on @ (07:00-09:00)");
  EXPECT_THAT(rules_on_best(banned, 'A', 'G'), IsEmpty());
}

TEST(Avoid, KindsOfRoad) {
  const auto avoids = [](const OsmTags& tags, const char* kind) {
    return goes_through(street(tags), {}, Profile::foot) &&
           !goes_through(street(tags), {{"avoid", kind}}, Profile::foot);
  };
  EXPECT_TRUE(avoids({{"surface", "gravel"}}, "unpaved"));
  EXPECT_TRUE(avoids({{"highway", "track"}}, "unpaved"));
  EXPECT_FALSE(avoids({{"highway", "track"}, {"surface", "asphalt"}}, "unpaved"));
  EXPECT_TRUE(avoids({{"tunnel", "yes"}}, "tunnel"));
  EXPECT_TRUE(avoids({{"highway", "steps"}}, "steps"));
  const Town town = street({{"access", "private"}}).import();
  EXPECT_THAT(routes_with(town, 'A', 'C'), Contains("ABC"));
  EXPECT_THAT(routes_with(town, 'A', 'C', {{"avoid", "private"}}), IsEmpty());
}

TEST(Sizes, AreReadByLaneAndInRarerSpellings) {
  EXPECT_FALSE(truck_goes_through({{"maxheight:lanes", "3.5|3.8"}}));
  EXPECT_TRUE(truck_goes_through({{"maxheight:lanes", "3.5|4.2"}}));
  EXPECT_TRUE(truck_goes_through({{"maxwidth:lanes", "|2"}}));
  EXPECT_FALSE(truck_goes_through({{"maxheight:forward:physical", "3.5"}}));
  EXPECT_TRUE(truck_goes_through({{"maxheight:backward:physical", "3.5"}}));
  EXPECT_FALSE(truck_goes_through({{"hgv:conditional:forward", "no @ Mo"}}, kMondayAt8));
  EXPECT_FALSE(truck_goes_through({{"hazmat:adr_tunnel_cat", "E"}}, {{"hazmat", "true"}}));
  EXPECT_TRUE(truck_goes_through({{"hazmat:adr_tunnel_cat", "A"}}, {{"hazmat", "true"}}));
}

TEST(Sizes, ATurnMayBeBannedForHazardousLoadsAlone) {
  const auto banned = [](const OsmTags& tags) {
    return street().relation({{"from", "AB"}, {"via", "B"}, {"to", "BCD"}}, tags);
  };
  for (const OsmTags& tags : {OsmTags{{"type", "restriction"}, {"restriction:hazmat", "no_straight_on"}},
                              OsmTags{{"type", "restriction:hazmat"}, {"restriction", "no_straight_on"}}}) {
    EXPECT_TRUE(goes_through(banned(tags), {}, Profile::truck));
    EXPECT_FALSE(goes_through(banned(tags), {{"hazmat", "true"}}, Profile::truck));
  }
  EXPECT_TRUE(goes_through(
      banned({{"type", "restriction"}, {"restriction", "no_straight_on"}, {"except", "bus,motorcar"}})));
}

TEST(Times, KeepARoadForCarPoolsOrOpenIt) {
  const Sketch in_rush_hour = street({{"hov:conditional", "designated @ (Mo-Fr 07:00-09:00)"}});
  EXPECT_FALSE(goes_through(in_rush_hour, kMondayAt8));
  EXPECT_TRUE(goes_through(in_rush_hour, kMondayAt12));
  const Sketch but_at_noon = street({{"hov", "designated"}, {"hov:conditional", "no @ (11:00-13:00)"}});
  EXPECT_FALSE(goes_through(but_at_noon, kMondayAt8));
  EXPECT_TRUE(goes_through(but_at_noon, kMondayAt12));
}

TEST(Times, LockAGate) {
  for (OsmTags tags : {OsmTags{{"locked:conditional", "yes @ (22:00-09:00)"}},
                       OsmTags{{"opening_hours", "Mo-Fr 09:00-22:00"}}}) {
    const std::string key = tags.begin()->first;
    tags["barrier"] = "gate";
    const Sketch gated = street().node('C', tags);
    EXPECT_FALSE(goes_through(gated, kMondayAt8));
    EXPECT_TRUE(goes_through(gated, kMondayAt12));
    EXPECT_THAT(rules_on_best(gated, 'A', 'E'), testing::HasSubstr(key));
  }
}

TEST(Times, ThatSpanTheYearNeedNoClock) {
  EXPECT_FALSE(goes_through(street({{"access:conditional", "no @ (Jan-Dec)"}})));
  EXPECT_TRUE(goes_through(street({{"access:conditional", "no @ (Jan-Nov)"}})));
}

TEST(Tolls, ForSomeTrucksOrHoursAreAvoided) {
  EXPECT_FALSE(truck_goes_through({{"toll:N3", "yes"}}, {{"avoid", "toll"}}));
  EXPECT_TRUE(goes_through(street({{"toll:N3", "yes"}}), {{"avoid", "toll"}}));
  EXPECT_FALSE(goes_through(street({{"toll:conditional", "yes @ Mo"}}), {{"avoid", "toll"}}));
}

TEST(TopSpeed, HoldsOverLimitsAndTraffic) {
  const Town town = street({{"highway", "primary"}, {"maxspeed:conditional", "100 @ Mo"}}).import();
  const Engine engine(town.graph());
  const auto seconds_under = [&](Flags flags) {
    flags["top-speed"] = "18";
    return seconds(ask(engine, town, 'B', 'D', flags).routes.at(0).duration);
  };
  EXPECT_NEAR(seconds_under({}), 150 / 5.0, 0.1);
  EXPECT_NEAR(seconds_under(kMondayAt8), 150 / 5.0, 0.1);
  EXPECT_NEAR(seconds_under({{"speeds", "66,67,90\n67,68,9"}}), 75 / 5.0 + 75 / 2.5, 0.1);
  EXPECT_THROW(prepare_graph(town.graph(), request_with({{"top-speed", "18"}})), UsageError);
}

TEST(RuledWeights, AreSharedByAllThatTheRulesTreatAlike) {
  const Town town = street({{"maxheight", "3"}, {"access:conditional", "no @ (07:00-09:00)"}}).import();
  const Engine engine(town.graph());
  const auto weights = [&](const Flags& flags) { return engine.planner(request_with(flags)).weights(); };
  EXPECT_EQ(weights({{"height", "2.9"}}), weights({}));
  EXPECT_EQ(weights(kMondayAt12), weights({}));
  EXPECT_NE(weights(kMondayAt8), weights({}));
  EXPECT_EQ(weights(kMondayAt8), weights({{"height", "3.1"}}));
  EXPECT_EQ(&weights(kMondayAt8)->graph(), &engine.graph());
}

TEST(RuledWeights, OutliveTheirCacheWhileInUse) {
  std::string speeds;
  for (int hour = 0; hour < 24; ++hour) speeds += fmt::format("{} @ {}:00-{}:00;", 20 + hour, hour, hour + 1);
  const Town town = street({{"maxspeed:conditional", speeds}}).import();
  const Engine engine(town.graph());
  const Flags at_midnight{{"depart", "2026-12-21T00:00"}};
  const Answer first = ask(engine, town, 'A', 'E', at_midnight);
  const auto stream =
      engine.planner(request_with(at_midnight)).stream(town.waypoint('A'), town.waypoint('E'));
  for (std::size_t i = 0; i < limits::kKeptWeights; ++i) {
    const std::string depart = fmt::format("2026-12-21T{:02}:00", 1 + i % 23);
    ask(engine, town, 'A', 'E', {{"depart", depart}, {"avoid-way", std::to_string(100 + i)}});
  }
  EXPECT_NE(ask(engine, town, 'A', 'E', at_midnight).weights, first.weights);
  EXPECT_EQ(Town::letters(first, first.routes.at(0)), "ABCDE");
  EXPECT_EQ(stream->next().value().cost, first.routes.at(0).cost);
}

TEST(RuledWeights, KeepWhatIsBuiltIntoAPreparedGraph) {
  const Town town = street({{"maxwidth", "1.5"}, {"toll", "yes"}}).import();
  const auto routes = [&](const Flags& changes) {
    const Engine engine(prepare_graph(town.graph(), request_with(changes)).graph);
    return ask(engine, town, 'A', 'E', {{"width", "1.4"}}).routes;
  };
  EXPECT_EQ(routes({{"avoid", "toll"}}).size(), 1U);
  const auto slowed = routes({{"speeds", "65,66,1"}});
  ASSERT_EQ(slowed.size(), 2U);
  EXPECT_NEAR(seconds(slowed[0].duration), 75 * 3.6 + 225 / (25 / 3.6), 0.5);
  EXPECT_THROW(routes({{"height", "3"}}), UsageError);
}

TEST(RuledWeights, KeepAPreparedAreaThatCutsARoadWhichOnlyTheyOpen) {
  const Town town = street({{"maxwidth", "1.5"}}).import();
  const LatLon from = town.point('B');
  const double west = (from.lon + town.point('C').lon) / 2;
  const std::string strip = fmt::format(
      R"({{"type":"Polygon","coordinates":[[[{0},{2}],[{1},{2}],[{1},{3}],[{0},{3}],[{0},{2}]]]}})", west,
      west + 1e-5, from.lat - 1e-5, from.lat + 1e-5);
  const Flags narrow{{"width", "1.4"}};
  ASSERT_EQ(routes_with(town, 'A', 'E', narrow).size(), 2U);
  const Engine engine(prepare_graph(town.graph(), request_with({{"avoid-area", strip}})).graph);
  const Answer answer = ask(engine, town, 'A', 'E', narrow);
  ASSERT_EQ(answer.routes.size(), 1U);
  EXPECT_EQ(Town::letters(answer, answer.routes[0]), "ABFGDE");
}

TEST(RuledWeights, KeepATimedLimitBesideASavedSpeed) {
  const Town town = street({{"maxspeed:conditional", "10 @ Mo"}}).import();
  const Flags speeds{{"speeds", "66,67,45"}};
  const Scratch scratch;
  const auto path = scratch.write("town.ksp", "");
  save_graph(prepare_graph(town.graph(), request_with(speeds)).graph, path);
  const Engine engine(open_graph(path, Check::structure).graph);
  EXPECT_NEAR(seconds(ask(engine, town, 'B', 'D', kMondayAt8).routes.at(0).duration),
              75 / (45 / 3.6) + 75 / (8 / 3.6), 0.1);
}

TEST(RuledWeights, ComeFromASavedGraphToo) {
  const Town town = street({{"maxheight", "3"}}).restriction("no_right_turn", "AB", {"B"}, "BFGD").import();
  const Scratch scratch;
  const auto path = scratch.write("town.ksp", "");
  save_graph(town.graph(), path);
  const Engine engine(open_graph(path, Check::structure).graph);
  const Answer answer = ask(engine, town, 'A', 'E', {{"height", "4"}});
  EXPECT_EQ(answer.status, Status::no_route);
  EXPECT_EQ(ask(engine, town, 'E', 'A', {{"height", "4"}}).routes.size(), 1U);
}

}  // namespace
}  // namespace ksp::test
