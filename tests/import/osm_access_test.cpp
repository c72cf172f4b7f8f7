#include "import/osm_maps.hpp"

namespace ksp::test {
namespace {

/// From A to Z is a banned left, so a route must turn back somewhere on B-M-N.
Sketch banned_left(const std::string& tags_of_m) {
  return sketch(R"(
    Z---B---M---N
        |
        A)")
      .roads({"AB", "BZ", "BMN"})
      .restriction("no_left_turn", "AB", {"B"}, "BZ")
      .node('M', tags_of(tags_of_m));
}

TEST(TurningBack, IsLegalAtABarrierThatStopsTheCar) {
  for (const auto* tags : {"barrier=bollard", "barrier=gate,access=no", "motor_vehicle=no"}) {
    EXPECT_THAT(banned_left(tags).import().routes('A', 'Z'), ElementsAre("ABMBZ")) << tags;
  }
  EXPECT_THAT(banned_left("barrier=gate").import().routes('A', 'Z'), ElementsAre("ABMNMBZ"));
}

TEST(TurningBack, IsLegalAtACircleThoughTheRoadGoesOn) {
  for (const auto* tags : {"highway=turning_circle", "highway=turning_loop", "highway=mini_roundabout"}) {
    const auto town = banned_left(tags).import();
    EXPECT_THAT(town.routes('A', 'Z'), ElementsAre("ABMBZ")) << tags;
    EXPECT_THAT(town.routes('Z', 'N'), ElementsAre("ZBMN")) << tags;
  }
}

TEST(TurningBack, CostsTheSameEverywhere) {
  const auto time = [](const Sketch& map) {
    return seconds(map.import().answer("AZ").routes.at(0).duration);
  };
  const auto dead_end = sketch(R"(
    Z---B---M
        |
        A)")
                            .roads({"AB", "BZ", "BM"})
                            .restriction("no_left_turn", "AB", {"B"}, "BZ");
  EXPECT_NEAR(time(banned_left("barrier=bollard")), time(dead_end), 0.05);
  EXPECT_NEAR(time(banned_left("highway=turning_circle")), time(dead_end), 0.05);
}

TEST(TurningBack, ACarThatFacesAShutGateStartsOnItsOwnSide) {
  for (const auto* tags : {"barrier=bollard", "barrier=gate,locked=yes"}) {
    const auto town = sketch(R"(
      A---B-p-G---C
      |           |
      D-----------E)")
                          .roads({"AB", "BGC", "AD", "DEC"})
                          .node('G', tags_of(tags))
                          .import();
    std::array points{town.waypoint('p'), town.waypoint('A')};
    points[0].bearing = Bearing{90, 20};
    const Answer answer = Router(town.graph()).route(points, {}, weights_for(town.graph(), {}));
    EXPECT_EQ(Town::letters(answer, answer.routes.at(0)), "GBA") << tags;
  }
}

TEST(PrivateRoads, AreNoWayOutOfADestinationOnlyStreetNorIntoIt) {
  for (const auto* value : {"private", "customers", "permit"}) {
    const auto town = sketch(R"(
      A-p-B---C---Z
      |       |
      D-------E)")
                          .road("AB", {{"vehicle", "destination"}})
                          .road("BC", {{"access", value}})
                          .roads({"CZ", "ADEC"})
                          .import();
    EXPECT_THAT(town.routes('p', 'Z'), ElementsAre("pADECZ")) << value;
    EXPECT_THAT(town.routes('Z', 'p'), ElementsAre("ZCEDAp")) << value;
  }
}

TEST(PrivateRoads, AreNoWayOutOfAPublicRoadBehindADestinationOnlyOne) {
  const auto town = sketch(R"(
    A---B-p-C---D---Z
    |           |
    E-----------F)")
                        .road("AB", {{"access", "destination"}})
                        .road("CD", {{"access", "private"}})
                        .roads({"BC", "DZ", "AEFD"})
                        .import();
  EXPECT_THAT(town.routes('p', 'Z'), ElementsAre("pBAEFDZ"));
}

TEST(PrivateRoads, ServeWhatLiesOnThemOrOnlyBehindThem) {
  const auto town = sketch("A-------B-p-C-q-D-r-E")
                        .road("AB")
                        .roads({"BC", "DE"}, {{"access", "destination"}})
                        .road("CD", {{"access", "private"}})
                        .import();
  EXPECT_THAT(town.routes('A', 'q'), ElementsAre("ABCq"));
  EXPECT_THAT(town.routes('r', 'A'), ElementsAre("rDCBA"));
  EXPECT_THAT(town.routes('p', 'r'), ElementsAre("pCDr"));
}

TEST(AccessValues, OneThatNamesTrafficClosesTheWayToAllOther) {
  expect_uses(Profile::car, {{"access=emergency_vehicle", "closed"},
                             {"access=minibus", "closed"},
                             {"access=foot", "closed"},
                             {"access=hov", "closed"},
                             {"motor_vehicle=motorcycle", "closed"},
                             {"access=bus;motorcar", "both"},
                             {"access=unknown", "both"}});
  expect_uses(Profile::foot, {{"access=foot", "both"}, {"access=bicycle", "closed"}});
  expect_speeds(Profile::bike, {{"access=bicycle", 16}, {"access=foot", 4}});
}

TEST(AccessValues, CarPoolRoadsAreClosedButNotRoadsWithACarPoolLane) {
  expect_uses(Profile::car, {{"hov=designated", "closed"},
                             {"hov=3", "closed"},
                             {"hov:lanes=designated|designated", "closed"},
                             {"hov:lanes:forward=designated", "backward"},
                             {"hov:lanes=designated|yes", "both"},
                             {"hov=designated,hov:lanes=designated|", "both"},
                             {"hov=designated,motor_vehicle=yes", "both"},
                             {"hov=designated,toll=yes,toll:hov=no", "both"},
                             {"hov=lane", "both"},
                             {"hov=yes", "both"}});
}

TEST(AccessValues, AKeyForOneDirectionOpensAsWellAsCloses) {
  expect_uses(Profile::car, {{"motor_vehicle=no,motor_vehicle:forward=yes", "forward"},
                             {"access=no,vehicle:backward=yes", "backward"},
                             {"access=no,access:forward=yes", "forward"},
                             {"access=private,motorcar:forward=yes", "forward"},
                             {"highway=pedestrian,motor_vehicle:backward=yes", "backward"},
                             {"motorcar=no,vehicle:forward=yes", "closed"}});
  expect_uses(Profile::foot, {{"foot=no,foot:forward=yes", "forward"}});
}

TEST(AccessValues, ThoseOfACrossingDoNotCutTheRoad) {
  expect_passing(Profile::bike, {{"highway=traffic_signals,crossing=traffic_signals,bicycle=no", true},
                                 {"highway=traffic_signals,bicycle=no", true},
                                 {"crossing=zebra,bicycle=no", true},
                                 {"highway=crossing,barrier=kerb,bicycle=no", true},
                                 {"highway=crossing,barrier=gate,bicycle=no", false}});
  expect_passing(Profile::foot, {{"crossing=no,foot=no", true}});
  expect_passing(Profile::car, {{"highway=traffic_signals,motor_vehicle=no", false}});
}

TEST(QuietRoads, TheTunnelOfAMainRoadIsShunned) {
  for (const auto profile : {Profile::bike, Profile::foot}) {
    const auto best = [&](const std::string& tags) {
      const auto map = sketch(R"(
        A---------------B
        |               |
        C---------------D)")
                           .road("AB", tags_of(tags))
                           .road("ACDB");
      return map.import(profile).routes('A', 'B').at(0);
    };
    EXPECT_EQ(best("highway=secondary"), "AB");
    EXPECT_EQ(best("highway=secondary,tunnel=yes"), "ACDB");
    EXPECT_EQ(best("highway=secondary,tunnel=building_passage"), "AB");
    EXPECT_EQ(best("highway=path,tunnel=yes"), "AB");
  }
}

}  // namespace
}  // namespace ksp::test
