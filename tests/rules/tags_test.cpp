// Tags that are easy to misread.

#include <gmock/gmock.h>

#include <algorithm>
#include <string>

#include "describe/passed_rules.hpp"
#include "rules/asking.hpp"

namespace ksp::test {
namespace {

/// A lane BCD, and a long way round it.
Sketch lane(const OsmTags& tags = {}) {
  return sketch(R"(
    A--B--C--D--E
       |     |
       |     |
       F-----G)")
      .roads({"AB", "DE", "BFGD"})
      .road("BCD", tags);
}

Sketch lane_with_node(const OsmTags& tags) { return lane().node('C', tags); }

bool takes_lane(const Sketch& map, Profile profile, const Flags& flags = {}) {
  return std::ranges::count(routes_with(map.import(profile), 'A', 'E', flags), "ABCDE") > 0;
}

double lane_seconds(const OsmTags& tags, Profile profile, const Flags& flags = {}) {
  const Town town = lane(tags).import(profile);
  return seconds(ask(Engine(town.graph()), town, 'B', 'C', flags).routes.at(0).duration);
}

std::string lane_notes(const OsmTags& tags) {
  const Town town = lane(tags).import();
  return rules_as_text(passed_rules(town.graph(), ask(Engine(town.graph()), town, 'A', 'E').routes.at(0)));
}

const Flags kInJanuary{{"depart", "2027-01-20T12:00"}}, kInAugust{{"depart", "2027-08-20T12:00"}};

TEST(Clauses, TheLastThatHoldsWins) {
  const auto passes = [](const char* clauses, const Flags& flags) {
    return takes_lane(lane({{"vehicle", "no"}, {"vehicle:conditional", clauses}}), Profile::car, flags);
  };
  EXPECT_FALSE(passes("yes @ Mo; bus @ (07:00-10:00)", kMondayAt8));
  EXPECT_TRUE(passes("yes @ Mo; bus @ (07:00-10:00)", kMondayAt12));
  EXPECT_TRUE(passes("bus @ (07:00-10:00); yes @ Mo", kMondayAt8));
  EXPECT_FALSE(passes("yes @ (Mo), no @ (07:00-10:00)", kMondayAt8));
  EXPECT_TRUE(passes("yes @ (Mo), no @ (07:00-10:00)", kMondayAt12));
}

TEST(Clauses, UnderOneConditionAdmitEveryoneTheyName) {
  const Town town =
      lane({{"vehicle", "no"}, {"vehicle:conditional", "delivery @ Mo; taxi @ Mo; bus @ Mo"}}).import();
  EXPECT_THAT(routes_with(town, 'A', 'C', kMondayAt8), testing::Contains("ABC"));
}

TEST(Clauses, MayExceptFromATurnRestriction) {
  const Sketch map = lane().restriction("no_straight_on", "AB", {"B"}, "BCD",
                                        {{"except:conditional", "hgv @ (06:00-10:00)"}});
  EXPECT_TRUE(takes_lane(map, Profile::truck, kMondayAt8));
  EXPECT_FALSE(takes_lane(map, Profile::truck, kMondayAt12));
  EXPECT_FALSE(takes_lane(map, Profile::car, kMondayAt8));
}

TEST(OpenTimes, ShutAWayOrAFerryToAll) {
  for (OsmTags tags : {OsmTags{{"motorcar", "yes"}, {"foot", "yes"}}, OsmTags{{"route", "ferry"}}}) {
    tags["opening_hours"] = "Mo-Sa 10:00-16:00";
    for (const Profile profile : {Profile::car, Profile::bike, Profile::foot}) {
      EXPECT_FALSE(takes_lane(lane(tags), profile, kMondayAt8));
      EXPECT_TRUE(takes_lane(lane(tags), profile, kMondayAt12));
      EXPECT_TRUE(takes_lane(lane(tags), profile));
    }
  }
  EXPECT_FALSE(takes_lane(lane({{"opening_hours", "closed"}}), Profile::car));
  EXPECT_TRUE(
      takes_lane(lane({{"opening_hours", "Sa"}, {"amenity", "marketplace"}}), Profile::car, kMondayAt8));
  EXPECT_EQ(lane_notes({{"opening_hours", "Sa"}}), "way 4 opening_hours=Sa");
  EXPECT_EQ(lane_notes({{"opening_hours", "dawn-dusk"}}), "way 4 opening_hours=dawn-dusk (unread)");
}

TEST(OpenTimes, FollowTheSeasonsOfTheirHemisphere) {
  for (const OsmTags& tags :
       {OsmTags{{"ice_road", "yes"}}, OsmTags{{"winter_road", "yes"}}, OsmTags{{"seasonal", "winter"}}}) {
    EXPECT_TRUE(takes_lane(lane(tags), Profile::car, kInJanuary));
    EXPECT_FALSE(takes_lane(lane(tags), Profile::car, kInAugust));
    EXPECT_FALSE(takes_lane(lane(tags).at({-45, 170}), Profile::car, kInJanuary));
    EXPECT_TRUE(takes_lane(lane(tags).at({-45, 170}), Profile::car, kInAugust));
  }
  EXPECT_FALSE(takes_lane(lane({{"seasonal", "spring;summer"}}), Profile::car, kInJanuary));
  EXPECT_TRUE(takes_lane(lane({{"seasonal", "spring;summer"}}), Profile::car, kInAugust));
  EXPECT_TRUE(takes_lane(lane({{"ice_road", "no"}}), Profile::car, kInAugust));
  EXPECT_EQ(lane_notes({{"ice_road", "yes"}}), "way 4 ice_road=yes");
  EXPECT_EQ(lane_notes({{"seasonal", "dry_season"}}), "way 4 seasonal=dry_season (unread)");
}

TEST(OpenTimes, TaggedDatesReplaceASeason) {
  EXPECT_TRUE(takes_lane(lane({{"seasonal", "summer"}, {"access:conditional", "no @ Feb-Mar"}}), Profile::car,
                         kInJanuary));
  EXPECT_FALSE(
      takes_lane(lane({{"ice_road", "yes"}, {"hgv:conditional", "no @ Mar"}}), Profile::truck, kInAugust));
}

TEST(Permission, NeitherUnlocksAGateNorRaisesABar) {
  const Sketch timed =
      lane_with_node({{"barrier", "gate"}, {"access", "yes"}, {"opening_hours", "10:00-16:00"}});
  EXPECT_FALSE(takes_lane(timed, Profile::bike, kMondayAt8));
  EXPECT_TRUE(takes_lane(timed, Profile::bike, kMondayAt12));
  EXPECT_FALSE(
      takes_lane(lane_with_node({{"barrier", "gate"}, {"locked", "yes"}, {"foot", "yes"}}), Profile::foot));
  const Sketch boom =
      lane_with_node({{"barrier", "lift_gate"}, {"locked", "yes"}, {"foot", "yes"}, {"motorcar", "yes"}});
  EXPECT_TRUE(takes_lane(boom, Profile::foot));
  EXPECT_FALSE(takes_lane(boom, Profile::car));
  for (OsmTags tags : {OsmTags{{"motor_vehicle", "yes"}}, OsmTags{{"maxheight", "below_default"}}}) {
    tags["barrier"] = "height_restrictor";
    EXPECT_FALSE(takes_lane(lane_with_node(tags), Profile::truck));
    EXPECT_TRUE(takes_lane(lane_with_node(tags), Profile::car));
  }
}

TEST(Trucks, ShareTheBansOfVansAndCarsButNotTheirExemptions) {
  for (const std::string mode : {"goods", "motorcar"}) {
    for (const OsmTags& tags :
         {OsmTags{{"access", "no"}, {mode, "yes"}}, OsmTags{{"access", mode}},
          OsmTags{{"highway", "track"}, {mode, "yes"}}, OsmTags{{mode, "destination"}},
          OsmTags{{"oneway", "-1"}, {"oneway:" + mode, "no"}}, OsmTags{{"oneway:" + mode, "-1"}},
          OsmTags{{"maxweight", "5"}, {"maxweight:" + mode, "none"}}}) {
      EXPECT_FALSE(takes_lane(lane(tags), Profile::truck)) << testing::PrintToString(tags);
    }
    EXPECT_FALSE(takes_lane(lane_with_node({{"barrier", "bollard"}, {mode, "yes"}}), Profile::truck));
    EXPECT_FALSE(takes_lane(lane_with_node({{mode, "no"}}), Profile::truck));
    EXPECT_FALSE(takes_lane(lane({{mode + ":conditional", "no @ Mo"}}), Profile::truck, kMondayAt8));
    EXPECT_FALSE(
        takes_lane(lane({{"toll", "yes"}, {"toll:" + mode, "no"}}), Profile::truck, {{"avoid", "toll"}}));
    for (const OsmTags& tags : {OsmTags{{"except", mode}}, OsmTags{{"restriction:" + mode, "none"}}})
      EXPECT_FALSE(
          takes_lane(lane().restriction("no_straight_on", "AB", {"B"}, "BCD", tags), Profile::truck));
    EXPECT_TRUE(takes_lane(lane({{mode, "no"}, {"hgv", "yes"}}), Profile::truck));
  }
  EXPECT_FALSE(takes_lane(lane({{"maxweight:goods", "5"}}), Profile::truck));
  EXPECT_TRUE(takes_lane(lane({{"route", "ferry"}, {"foot", "yes"}, {"motorcar", "yes"}}), Profile::truck));
}

TEST(Lists, MayHaveCommas) {
  EXPECT_FALSE(takes_lane(lane({{"motor_vehicle", "bus, taxi"}}), Profile::car));
  EXPECT_TRUE(takes_lane(lane({{"access", "no"}, {"vehicle", "bus,motorcar"}}), Profile::car));
  EXPECT_FALSE(takes_lane(lane({{"surface", "gravel,dirt"}}), Profile::car, {{"avoid", "unpaved"}}));
  EXPECT_EQ(lane_seconds({{"maxspeed", "50,30"}}, Profile::car),
            lane_seconds({{"maxspeed", "30"}}, Profile::car));
  EXPECT_EQ(lane_seconds({{"maxspeed", "7,5"}}, Profile::car),
            lane_seconds({{"maxspeed", "7.5"}}, Profile::car));
}

TEST(Tolls, AtAnyTimeOrInEitherDirectionAreAvoidedBesideAnotherRule) {
  for (OsmTags tags : {OsmTags{{"toll:conditional", "no @ Su; yes @ Mo"}},
                       OsmTags{{"toll:hgv:conditional", "yes @ Mo"}}, OsmTags{{"toll:forward", "yes"}}}) {
    tags["maxweight"] = "40";
    EXPECT_TRUE(takes_lane(lane(tags), Profile::truck));
    EXPECT_FALSE(takes_lane(lane(tags), Profile::truck, {{"avoid", "toll"}}));
  }
  EXPECT_TRUE(takes_lane(lane({{"toll:hgv:conditional", "yes @ Mo"}}), Profile::car, {{"avoid", "toll"}}));
}

TEST(Speeds, MayNameTheVehicle) {
  for (const auto& [mode, profile] : {std::pair<std::string, Profile>{"motorcar", Profile::car},
                                      {"motor_vehicle", Profile::car},
                                      {"hgv", Profile::truck},
                                      {"goods", Profile::truck},
                                      {"bicycle", Profile::bike}}) {
    const OsmTags timed{{"maxspeed:" + mode + ":conditional", "5 @ (07:00-09:00)"}};
    EXPECT_GT(lane_seconds(timed, profile, kMondayAt8), 53) << mode;
    EXPECT_EQ(lane_seconds(timed, profile, kMondayAt12), lane_seconds({}, profile)) << mode;
  }
  EXPECT_EQ(lane_seconds({{"maxspeed:hgv", "5"}}, Profile::car), lane_seconds({}, Profile::car));
}

}  // namespace
}  // namespace ksp::test
