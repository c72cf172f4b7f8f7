#include <gmock/gmock.h>

#include "engine/engine.hpp"
#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const OsmTags kOneWayTags{{"oneway", "yes"}};

TEST(Snapping, NobodyBoardsAFerryUnderWay) {
  const Town town = sketch(R"(
    A-----p-----B-------E q
    |           |
    C-----------D)")
                        .roads({"AB", "BE"}, {{"route", "ferry"}})
                        .roads({"AC", "CD", "DB"})
                        .import();
  EXPECT_NEAR(town.answer("pD").places[0].snap_m, 100, 0.1);
  EXPECT_EQ(town.answer("pD", {.radius_m = 60}).status, Status::off_network);
  EXPECT_THAT(town_routes(town.answer("Dq", {.k = 1})), ElementsAre("DBE"));
}

TEST(Snapping, AStreetComesBeforeATunnelBeneathIt) {
  const Town town = sketch(R"(
    AB----C
    p|
    m|
    DE    |
    q
    F-----G)")
                        .road("AmF", {{"tunnel", "yes"}})
                        .roads({"ABC", "BE", "CGF"})
                        .import();
  EXPECT_NEAR(town.answer("pG").places[0].snap_m, 25, 0.1);
  EXPECT_NEAR(town.answer("pG", {.radius_m = 10}).places[0].snap_m, 0, 0.1);
  EXPECT_NEAR(town.answer("mG").places[0].snap_m, 0, 0.1) << "a tunnel's own node";
  EXPECT_NEAR(town.answer("qG").places[0].snap_m, 0, 0.1) << "no street is near";
}

TEST(Snapping, LeavesAOneWayTrapOnASmallMap) {
  const auto with_stub = [](std::string_view stub) {
    return sketch(R"(
      X-p-Y---A-------B
              |       |
              D-------C)")
        .roads({"AB", "BC", "CD", "DA"})
        .road(stub, kOneWayTags)
        .import();
  };
  EXPECT_THAT(town_routes(with_stub("AYX").answer("pB", {.k = 1})), ElementsAre("AB"));
  EXPECT_THAT(town_routes(with_stub("XYA").answer("Bp", {.k = 1})), ElementsAre("BA"));
  EXPECT_NEAR(with_stub("AYX").answer("Bp").places[1].snap_m, 0, 0.1);
  EXPECT_EQ(with_stub("AYX").answer("pB", {.radius_m = 100}).status, Status::no_route);
}

/// Southbound on the left, northbound on the right, and a way across only at the two ends.
Town two_carriageways() {
  std::string drawing = "AB\n\npq\n";
  drawing.append(20, '\n');
  return sketch(drawing + "CD").roads({"AC", "DB"}, kOneWayTags).roads({"AB", "CD"}).import();
}

/// Between the two, and nearer to the southbound one.
Waypoint on_the_median(const Town& town) { return {between(town.point('p'), town.point('q'), 0.4)}; }

TEST(Snapping, AHeadingChoosesTheCarriageway) {
  const Town town = two_carriageways();
  const auto best = [&](const Waypoint& start, std::optional<double> heading) {
    const Options options{.k = 1, .heading = heading};
    return town_routes(
        Router(town.graph())
            .route(std::array{start, town.waypoint('B')}, options, weights_for(town.graph(), options)));
  };
  EXPECT_THAT(best(on_the_median(town), std::nullopt), ElementsAre("CDB"));
  EXPECT_THAT(best(on_the_median(town), 350), ElementsAre("B"));
  EXPECT_THAT(best(on_the_median(town), 140), ElementsAre("CDB"));
  EXPECT_THAT(best(town.waypoint('A'), 180), ElementsAre("ACDB"));
}

TEST(Snapping, TellsOfARoadAboutAsNearThatGivesAMuchBetterTrip) {
  const Town town = two_carriageways();
  const Engine engine(town.graph());
  const auto warnings = [&](const Waypoint& from, const Waypoint& to, const char* name = "k",
                            const char* value = "3") {
    RouteRequest request;
    request.set(name, value);
    const Planner planner = engine.planner(request);
    return planner.warnings(planner.route(from, to));
  };
  const Waypoint median = on_the_median(town);
  const auto of_the_start =
      ElementsAre(HasSubstr("the start was put on a road 10 m away, but one 15 m away"));
  EXPECT_THAT(warnings(median, town.waypoint('B')), of_the_start);
  EXPECT_THAT(warnings(median, town.waypoint('B'), "metric", "distance"), of_the_start);
  EXPECT_THAT(warnings(median, town.waypoint('B'), "avoid-way", "3"), of_the_start);
  EXPECT_THAT(warnings(median, town.waypoint('B'), "heading", "180"), IsEmpty());
  EXPECT_THAT(warnings(median, town.waypoint('C')), IsEmpty());

  const Waypoint far_end{between(town.point('C'), town.point('B'), 0.1)};
  EXPECT_THAT(warnings(town.waypoint('D'), far_end), ElementsAre(HasSubstr("the destination was put")));
}

}  // namespace
}  // namespace ksp::test
