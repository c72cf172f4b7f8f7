#include <gmock/gmock.h>

#include "support/enumeration.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using RoadTags = std::map<std::string, OsmTags>;

/// A ladder with the given roads left out or tagged. Every junction keeps three roads or more, so that
/// leaving one out changes no turn's cost.
Town ladder(const RoadTags& tags = {}, const std::set<std::string>& left_out = {}) {
  Sketch drawn = sketch(R"(
        1       2       3
    4---A---a---B-------C---5
        |       |       |
        |       |       |
    6---D---d---E--e----F---7
        8       9       0)");
  for (const std::string road : {"AaB", "BC", "DdE", "EeF", "AD", "BE", "CF", "1A", "2B", "3C", "4A", "5C",
                                 "6D", "7F", "8D", "9E", "0F"}) {
    if (!left_out.contains(road))
      drawn.road(road, tags.contains(road) ? tags.at(road) : OsmTags{{"maxspeed", "30"}});
  }
  return drawn.import();
}

/// The same routes at the same costs, but for the rounding of each segment's milliseconds.
void expect_same_as_edited(const Town& town, const Edits& changes, const Town& edited,
                           std::string_view stops = "47") {
  for (const Metric metric : {Metric::time, Metric::distance}) {
    const Options options{.k = 100, .metric = metric, .edits = changes};
    const Answer expected = edited.answer(stops, {.k = 100, .metric = metric});
    ASSERT_FALSE(expected.routes.empty());
    const std::array points{town.waypoint(stops[0]), town.waypoint(stops[1])};
    const auto weights = weights_for(town.graph(), options);
    for (const auto& used : {weights, customised(*weights)}) {
      const Answer answer = Router(town.graph()).route(points, options, used);
      ASSERT_THAT(town_routes(answer), testing::UnorderedElementsAreArray(town_routes(expected)));
      for (std::size_t i = 0; i < answer.routes.size(); ++i) {
        EXPECT_NEAR(static_cast<double>(answer.routes[i].cost), static_cast<double>(expected.routes[i].cost),
                    5);
      }
    }
  }
}

std::vector<LatLon> square_round(LatLon centre, double reach_m) {
  const double d = reach_m / 111'195;
  return {{centre.lat - d, centre.lon - d},
          {centre.lat - d, centre.lon + d},
          {centre.lat + d, centre.lon + d},
          {centre.lat + d, centre.lon - d}};
}

TEST(Editing, AvoidedKindsMatchAMapWithoutThem) {
  const RoadTags tags{{"AaB", {{"toll", "yes"}}},
                      {"BC", {{"highway", "motorway_link"}, {"oneway", "no"}}},
                      {"EeF", {{"route", "ferry"}, {"motorcar", "yes"}}}};
  const Town town = ladder(tags);
  expect_same_as_edited(town, {.avoid = way_flag::kToll}, ladder(tags, {"AaB"}));
  expect_same_as_edited(town, {.avoid = way_flag::kMotorway}, ladder(tags, {"BC"}));
  expect_same_as_edited(town, {.avoid = way_flag::kFerry | way_flag::kToll}, ladder(tags, {"EeF", "AaB"}));
}

TEST(Editing, AvoidedWaysMatchAMapWithoutThemAlsoInSnapping) {
  const Town town = ladder();
  const Edits changes{.avoid_ways = {std::to_string(town.way_id("EeF")), "999"}};
  expect_same_as_edited(town, changes, ladder({}, {"EeF"}), "4e");
  EXPECT_THAT(report_on(town.graph(), changes).warnings, ElementsAre(HasSubstr("no way 999")));
}

TEST(Editing, AnAreaClosesWhatItTouchesButNotItsHoles) {
  const Town town = ladder();
  const LatLon middle_of_rung = between(town.point('B'), town.point('E'), 0.5);
  expect_same_as_edited(town, {.avoid_areas = {{square_round(middle_of_rung, 10)}}}, ladder({}, {"BE"}));
  expect_same_as_edited(town, {.avoid_areas = {{square_round(town.point('d'), 10)}}}, ladder({}, {"DdE"}));
  const Polygon moat{square_round(middle_of_rung, 2000), square_round(middle_of_rung, 1000)};
  expect_same_as_edited(town, {.avoid_areas = {moat}}, town);
  EXPECT_EQ(town.answer("47", {.edits = {.avoid_areas = {{moat[0]}}}}).status, Status::no_route);
}

TEST(Editing, TheOpenPartOfAPartlyClosedRoadIsStillDriven) {
  const Town town = ladder();
  const Edits closed{.speeds = {{'d', 'E', 0}, {'E', 'd', 0}}};
  EXPECT_THAT(town.routes('6', 'd', 1, {.edits = closed}), ElementsAre("6Dd"));
  EXPECT_THAT(town.routes('d', 'B', 9, {.edits = closed}), ElementsAre("dDAaB"));
}

TEST(Editing, AnAreaMayCross180) {
  const Town town = sketch("A---a---B\nC-------D").at({-17, 179.999}).roads({"AaB", "ACDB"}).import();
  const Polygon across{square_round({town.point('a').lat, 180}, 20)};
  EXPECT_THAT(town.routes('A', 'B', 9, {.edits = {.avoid_areas = {across}}}), ElementsAre("ACDB"));
}

TEST(Editing, SlowerFasterAndClosingSpeedsMatchAMapWithThem) {
  const Town town = ladder();
  for (const auto* limit : {"5", "120"}) {
    const Town edited = ladder({{"DdE", {{"highway", "primary"}, {"maxspeed", limit}}}});
    const Route road = edited.answer("DE", {.k = 1, .metric = Metric::distance}).routes[0];
    const double kmh = 3.6 * metres(road.length) / seconds(road.duration);
    expect_same_as_edited(
        town, {.speeds = {{'D', 'd', kmh}, {'d', 'E', kmh}, {'E', 'd', kmh}, {'d', 'D', kmh}}}, edited);
  }
  expect_same_as_edited(town, {.speeds = {{'E', 'B', 0}}},
                        ladder({{"BE", {{"maxspeed", "30"}, {"oneway", "yes"}}}}));
}

TEST(Editing, CountsSpeedRowsThatMatchNothing) {
  const Town town = ladder({{"BE", {{"oneway", "yes"}}}});
  const Edits changes{.speeds = {{'B', 'E', 9}, {'B', 'E', 10}, {'E', 'B', 10}, {'A', 'B', 10}, {-5, 7, 10}}};
  EXPECT_EQ(report_on(town.graph(), changes).unmatched_speeds, 3U);
}

}  // namespace
}  // namespace ksp::test
