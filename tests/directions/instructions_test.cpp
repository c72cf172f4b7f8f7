#include "describe/directions/instructions.hpp"

#include <gmock/gmock.h>

#include "support/sketch.hpp"

namespace ksp::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

/// The best route's texts. Checks that the figures add up.
std::vector<std::string> said(const Sketch& map, std::string_view stops, Profile profile = Profile::car) {
  const Town town = map.import(profile);
  const Answer answer = town.answer(stops);
  const Route& route = answer.routes.at(0);
  std::vector<std::string> texts;
  Centimetres length{};
  Milliseconds duration{};
  for (const auto& instruction : directions::instructions(answer, route)) {
    texts.push_back(instruction.text);
    length += instruction.length;
    duration += instruction.duration;
  }
  EXPECT_EQ(length, route.length);
  EXPECT_EQ(duration, route.duration);
  return texts;
}

TEST(Instructions, NameTheTurnsTheStopsAndTheSide) {
  const auto map = sketch(R"(
        N
          p
    W---X---E)")
                       .road("WXE", {{"name", "High St"}, {"ref", "B 1"}})
                       .road("XN", {{"name", "Mill Lane"}});
  EXPECT_THAT(said(map, "WN"), ElementsAre("Head east on High St (B 1)", "Turn left onto Mill Lane",
                                           "Arrive at the destination"));
  EXPECT_THAT(said(map, "NXW"), ElementsAre("Head south on Mill Lane", "Arrive at stop 1",
                                            "Head west on High St (B 1)", "Arrive at the destination"));
  EXPECT_THAT(said(Sketch(map), "WW"), ElementsAre(StartsWith("Head"), "Arrive at the destination"));
  EXPECT_THAT(said(sketch("  p\nW---E").road("WE"), "Wp"), Contains("Arrive at the destination on the left"));
}

TEST(Instructions, AMotorwayForkIsAlwaysAnnounced) {
  const auto fork = [](const char* left, const char* right) {
    return sketch(R"(
      W-------X-----------L
                          R)")
        .road("WX", {{"highway", "motorway"}, {"ref", "M1"}})
        .road("XL", {{"highway", left}, {"ref", "M1"}})
        .road("XR", {{"highway", right}, {"ref", "M2"}});
  };
  for (const auto* kind : {"motorway", "motorway_link"}) {
    EXPECT_THAT(said(fork(kind, kind), "WL"), Contains("Keep left at the fork onto M1")) << kind;
    EXPECT_THAT(said(fork(kind, kind), "WR"), Contains("Keep right at the fork onto M2")) << kind;
  }
  EXPECT_EQ(said(fork("motorway", "motorway_link"), "WL").size(), 2U);
  EXPECT_THAT(said(fork("motorway_link", "motorway"), "WL"), Contains("Take the exit on the left"));
}

TEST(Instructions, FootwaysAndServiceRoadsAreNoExitsOfARoundabout) {
  const auto exit_to_north = [](const char* south, Profile profile) {
    const auto map = sketch(R"(
            N

            n
          p   q
      W--w     e--E
          t   r
            s

            S)")
                         .road("wtsreqnpw", {{"junction", "roundabout"}})
                         .roads({"Ww", "Nn", "Ee"})
                         .road("Ss", {{"highway", south}});
    return said(map, "WN", profile).at(1);
  };
  EXPECT_EQ(exit_to_north("residential", Profile::car), "At the roundabout, take the 3rd exit");
  EXPECT_EQ(exit_to_north("service", Profile::car), "At the roundabout, take the 2nd exit");
  EXPECT_EQ(exit_to_north("footway", Profile::bike), "At the roundabout, take the 2nd exit");
}

TEST(Instructions, SayWhereTheBikeIsPushed) {
  const auto map = sketch("A---B---C---D").roads({"AB", "CD"}).road("BC", {{"oneway", "yes"}});
  EXPECT_EQ(said(map, "AD", Profile::bike).size(), 2U);
  EXPECT_THAT(said(map, "DA", Profile::bike),
              ElementsAre("Head west", "Continue, pushing the bike", "Continue, riding again",
                          "Arrive at the destination"));
  const Town town = map.import(Profile::bike);
  const Answer answer = town.answer("DA");
  EXPECT_EQ(directions::instructions(answer, answer.routes.at(0)).at(1).mode, "pushing bike");
}

Sketch motorway_with_exit() {
  return sketch(R"(
    W-------X-----------E
                    R-------S)")
      .road("WX", {{"highway", "motorway"}, {"ref", "M1"}, {"turn:lanes", "through|through|slight_right"}})
      .road("XE", {{"highway", "motorway"}, {"ref", "M1"}})
      .road("XR", {{"highway", "motorway_link"}, {"oneway", "yes"}, {"destination", "Harbour;Airport"}})
      .road("RS", {{"highway", "primary"}});
}

TEST(Instructions, SayWhatTheSignAndTheLanesSay) {
  const Town town = motorway_with_exit().node('X', {{"highway", "motorway_junction"}, {"ref", "7"}}).import();
  const Answer answer = town.answer("WS");
  const auto exit = directions::instructions(answer, answer.routes.at(0)).at(1);
  EXPECT_THAT(exit.text, testing::AllOf(HasSubstr("exit 7"), HasSubstr("Harbour"), HasSubstr("right lane")));
  EXPECT_EQ(exit.sign.exits, "7");
  EXPECT_EQ(exit.sign.destinations, "Harbour, Airport");
  ASSERT_EQ(exit.sign.lanes.size(), 3U);
  EXPECT_FALSE(exit.sign.lanes[1].valid);
  EXPECT_TRUE(exit.sign.lanes[2].valid);
}

TEST(Instructions, ATruckIsToldToLeaveARoadThatGoesOnForCars) {
  for (const auto& [key, value] : OsmTags{{"maxheight", "3"}, {"hgv", "no"}}) {
    const auto map = motorway_with_exit().tag("XE", key, value);
    EXPECT_EQ(said(map, "WS", Profile::truck).at(1), said(map, "WS").at(1)) << key;
  }
}

TEST(Instructions, ARoundaboutCountsTheExitsThatTheDriverSees) {
  auto map = sketch(R"(
            N

            n
          p   q
      W--w     e--E
          t   r
            s

            S)")
                 .road("wtsreqnpw", {{"junction", "roundabout"}})
                 .roads({"Ww", "Nn", "Ee", "Ss"});
  map.tag("Ss", "maxweight", "3.5").tag("Ee", "hgv", "no");
  EXPECT_EQ(said(map, "WN", Profile::truck).at(1), "At the roundabout, take the 3rd exit");
}

TEST(Instructions, AMiniRoundaboutIsAPlainTurn) {
  const auto map = sketch(R"(
        N
    W---X---E)")
                       .road("WXE")
                       .road("XN", {{"name", "Mill Lane"}})
                       .node('X', {{"highway", "mini_roundabout"}});
  EXPECT_THAT(said(map, "WN").at(1), HasSubstr("turn left onto Mill Lane"));
}

TEST(Instructions, SayWhereTheNumberedRoadTurnsAwayAndWhereToTurnRound) {
  const auto map = sketch(R"(
        N
    W---X---E)")
                       .road("WXN", {{"highway", "primary"}, {"ref", "B 1"}})
                       .road("XE", {{"highway", "primary"}});
  EXPECT_THAT(said(map, "WN").at(1), HasSubstr("left"));
  EXPECT_THAT(said(map, "WEW"), Contains(StartsWith("Turn round and head west")));
}

TEST(Instructions, AWalkHasNoStepOfAFewPaces) {
  const Town town = sketch(R"(
        N
    W---X---E)")
                        .road("WXE", {{"highway", "footway"}})
                        .road("XN", {{"highway", "steps"}})
                        .import(Profile::foot);
  LatLon start = town.point('X');
  start.lon -= 0.00001;
  const Answer answer =
      Router(town.graph())
          .route(std::vector<Waypoint>{{start}, town.waypoint('N')}, {}, weights_for(town.graph(), {}));
  const auto steps = directions::instructions(answer, answer.routes.at(0));
  ASSERT_EQ(steps.size(), 2U);
  EXPECT_THAT(steps[0].text, testing::AllOf(StartsWith("Head north"), HasSubstr("steps")));
}

}  // namespace
}  // namespace ksp::test
