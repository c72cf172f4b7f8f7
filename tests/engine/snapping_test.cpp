#include <gmock/gmock.h>

#include "describe/details.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kBlockDrawing = R"(
    p   q
  A-------B
  |       |
  D-------C)";

TEST(Snapping, GoesToTheNearestPointOfARoadNotToAJunction) {
  const Town town = sketch(kBlockDrawing).roads({"AB", "BCDA"}).import();
  const Answer answer = town.answer("pq");
  EXPECT_NEAR(answer.places[0].snap_m, 50, 0.1);
  EXPECT_NEAR(answer.places[0].point->lon, town.point('p').lon, 1e-7);
  ASSERT_THAT(town_routes(answer), ElementsAre("", "ADCB"));
  EXPECT_NEAR(metres(answer.routes[0].length), 100, 0.1);
  EXPECT_NEAR(metres(answer.routes[1].length), 500, 0.1);
  std::vector<FixedPoint> line;
  geometry(answer, answer.routes[0], line);
  EXPECT_THAT(line, ElementsAre(fixed(*answer.places[0].point), fixed(*answer.places[1].point)));
}

TEST(Snapping, BothPointsOnAOneWayGoRoundTheBlockAgainstIt) {
  const Town town = sketch(kBlockDrawing).road("AB", {{"oneway", "yes"}}).road("BCDA").import();
  EXPECT_THAT(town_routes(town.answer("pq")), ElementsAre(""));
  const Answer against = town.answer("qp");
  ASSERT_THAT(town_routes(against), ElementsAre("BCDA"));
  EXPECT_NEAR(metres(against.routes[0].length), 500, 0.1);
  EXPECT_EQ(sketch(kBlockDrawing).road("AB", {{"oneway", "yes"}}).import().answer("qp").status,
            Status::no_route);
}

TEST(Snapping, StartEqualToDestinationIsOneRouteOfNoCost) {
  const Town town = sketch(kBlockDrawing).roads({"AB", "BCDA"}).import();
  for (const auto* stops : {"pp", "AA"}) {
    const Answer answer = town.answer(stops);
    ASSERT_EQ(answer.routes.size(), 1U);
    EXPECT_EQ(answer.routes[0].cost, 0U);
    EXPECT_EQ(answer.ended, Ended::exhausted);
  }
}

TEST(Snapping, LeavesAFragmentOnlyWhenTheOtherPointIsElsewhere) {
  const Town town = sketch(R"(
      p q
    X-----Y
    A---------------B
    |               | r
    D---------------C)")
                        .roads({"XY", "AB", "BCDA"})
                        .import();
  for (const auto* stops : {"pr", "rp"}) {
    const Answer answer = town.answer(stops);
    ASSERT_EQ(answer.status, Status::ok);
    EXPECT_NEAR(answer.places[stops[0] == 'p' ? 0 : 1].snap_m, 100, 0.1);
  }
  EXPECT_NEAR(town.answer("pq").places[0].snap_m, 50, 0.1);
  EXPECT_EQ(town.answer("pr", {.radius_m = 80}).status, Status::no_route);
  EXPECT_EQ(town.answer("Xr").status, Status::no_route);
}

TEST(Snapping, DoesNotJumpBetweenIslandsOfALikeSize) {
  const Town town = sketch(R"(
      p         q
    A----B    X-----Y)")
                        .roads({"AB", "XY"})
                        .import();
  EXPECT_EQ(town.answer("pq").status, Status::no_route);
}

TEST(Snapping, SaysHowFarTheRoadIsAndSuggestsASwap) {
  const Town town = sketch(kBlockDrawing).at({41.15, -8.61}).roads({"AB", "BCDA"}).import();
  const Answer far = town.answer("Ap", {.radius_m = 20});
  EXPECT_EQ(far.status, Status::off_network);
  EXPECT_EQ(far.failed_point, 1U);
  EXPECT_THAT(far.message, HasSubstr("50 m from the nearest road"));
  EXPECT_THAT(far.message, testing::Not(HasSubstr("swap")));
  const std::array<Waypoint, 2> swapped{Waypoint{LatLon{-8.61, 41.15}}, town.waypoint('A')};
  EXPECT_THAT(Router(town.graph()).route(swapped, {}, weights_for(town.graph(), {})).message,
              HasSubstr("swap"));
}

TEST(Snapping, ABearingPicksTheDirection) {
  const Town town = sketch(kBlockDrawing).roads({"AB", "BCDA"}).import();
  std::array points{town.waypoint('p'), town.waypoint('q')};
  points[0].bearing = Bearing{270, 20};
  EXPECT_THAT(town_routes(Router(town.graph()).route(points, {}, weights_for(town.graph(), {}))),
              ElementsAre("ADCB"));
}

}  // namespace
}  // namespace ksp::test
