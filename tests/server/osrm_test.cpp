#include <gmock/gmock.h>

#include "served.hpp"

namespace ksp::test {
namespace {

using nlohmann::json;

/// Small letters lie beside or inside roads. I and J are an island.
class Osrm : public testing::Test {
 protected:
  Served served{sketch(R"(
        p
    A-a---b-B-------C-------H
    |       |       |
    |       |       |
    D---e---E-------F

    I-------J)")
                    .road("AB", {{"name", "High <St>"}})
                    .road("BC", {{"toll", "yes"}})
                    .roads({"CH", "ADeEF", "BE", "CF", "IJ"})};

  json best(std::string_view stops, std::string_view options = "") {
    return served.osrm("route", stops, options).at("routes").at(0);
  }
  double length(std::string_view stops, std::string_view options = "") {
    return best(stops, options)["distance"];
  }
};

double sum_of(const json& items, const char* member = nullptr) {
  double sum = 0;
  for (const json& item : items) sum += (member != nullptr ? item.at(member) : item).get<double>();
  return sum;
}

TEST_F(Osrm, FiguresAddUp) {
  for (const auto* stops : {"aF", "aba", "aEH", "aBE", "HeBa", "aa", "aBBF"}) {
    for (const auto& options : {std::string(), fmt::format("waypoints=0;{}", std::strlen(stops) - 1)}) {
      SCOPED_TRACE(stops + (" " + options));
      const json route = best(stops, "steps=true&annotations=true&" + options);
      for (const char* figure : {"distance", "duration", "weight"}) {
        EXPECT_NEAR(sum_of(route["legs"], figure), route[figure], 1e-6);
        for (const json& leg : route["legs"]) {
          EXPECT_NEAR(sum_of(leg["steps"], figure), leg[figure], 1e-6) << figure;
          EXPECT_NEAR(sum_of(leg["annotation"][figure]), leg[figure], 1e-6) << figure;
        }
      }
    }
  }
}

TEST_F(Osrm, AnnotatesOnlyWhatIsAsked) {
  EXPECT_EQ(best("aC", "annotations=nodes")["legs"][0]["annotation"], json({{"nodes", {'A', 'B', 'C'}}}));
  EXPECT_FALSE(best("aC")["legs"][0].contains("annotation"));
}

TEST_F(Osrm, OverviewHasThreeLevels) {
  EXPECT_EQ(best("AH", "overview=full&geometries=geojson")["geometry"]["coordinates"].size(), 4);
  EXPECT_EQ(best("AH", "geometries=geojson")["geometry"]["coordinates"].size(), 2);
  EXPECT_FALSE(best("AH", "overview=false").contains("geometry"));
}

TEST_F(Osrm, RadiusesLimitSnapping) {
  EXPECT_EQ(served.osrm("route", "Hp", "radiuses=;40")["code"], "NoSegment");
  const json waypoint = served.osrm("route", "Hp", "radiuses=unlimited;60")["waypoints"][1];
  EXPECT_NEAR(waypoint["distance"], 50, 0.5);
  EXPECT_EQ(waypoint["name"], "High <St>");
  EXPECT_EQ(served.get("/nearest/v1/driving/50,50")["code"], "Ok");
}

TEST_F(Osrm, ABearingSetsTheDirection) {
  EXPECT_NEAR(length("ab", "bearings=90,10;"), 100, 1);
  EXPECT_NEAR(length("ab", "bearings=270,10;"), 600, 1);
  EXPECT_EQ(served.osrm("route", "ab", "bearings=0,10;&radiuses=5;")["code"], "NoSegment");
}

TEST_F(Osrm, ExcludeClosesAClass) {
  EXPECT_NEAR(length("BC", "exclude=none"), 200, 1);
  EXPECT_NEAR(length("BC", "exclude=toll,ferry"), 500, 1);
  EXPECT_NEAR(length("BC"), 200, 1);
  EXPECT_NEAR(served.osrm("table", "BC", "exclude=toll&annotations=distance")["distances"][0][1], 500, 1);
}

TEST_F(Osrm, ContinueStraightForbidsTurningAtAStop) {
  EXPECT_NEAR(length("aba", "continue_straight=false"), 200, 1);
  EXPECT_NEAR(length("aba", "continue_straight=true"), 700, 1);
  EXPECT_NEAR(length("aBa", "continue_straight=true"), 700, 1);
  EXPECT_NEAR(length("CHC", "continue_straight=true"), 400, 1) << "a dead end leaves no choice";
}

TEST_F(Osrm, GivesAlternativesAlsoWithStops) {
  EXPECT_EQ(served.osrm("route", "AF")["routes"].size(), 1);
  EXPECT_EQ(served.osrm("route", "AF", "alternatives=true")["routes"].size(), 2);
  EXPECT_EQ(served.osrm("route", "AF", "alternatives=2")["routes"].size(), 3);
  EXPECT_EQ(served.osrm("route", "AEC", "alternatives=1")["routes"].size(), 2);
}

TEST_F(Osrm, SaysWhenThereIsNoRoute) {
  const auto response = served.respond({.target = served.osrm_target("route", "AI", "radiuses=1;1")});
  EXPECT_EQ(response.status, 400);
  EXPECT_EQ(json::parse(response.body)["code"], "NoRoute");
}

TEST_F(Osrm, LeavesOutWaypointsAndHintsOnRequest) {
  EXPECT_EQ(served.osrm("route", "ABC", "waypoints=0;2")["waypoints"].size(), 2);
  EXPECT_FALSE(served.osrm("route", "AC", "skip_waypoints=true").contains("waypoints"));
  EXPECT_TRUE(served.osrm("route", "AC", "hints=;")["waypoints"][0].contains("hint"));
  EXPECT_FALSE(served.osrm("route", "AC", "generate_hints=false")["waypoints"][0].contains("hint"));
}

TEST_F(Osrm, TakesAnyProfileNameForItsOnlyGraph) {
  EXPECT_THAT(served.get("/nearest/v1/walking/10,0").value("code", ""), testing::StrEq("Ok"));
}

TEST_F(Osrm, NearestListsSegmentsInOrder) {
  const json places = served.osrm("nearest", "p", "number=3")["waypoints"];
  ASSERT_EQ(places.size(), 3);
  EXPECT_THAT(places[0]["nodes"], testing::UnorderedElementsAre('A', 'B'));
  EXPECT_LT(places[0]["distance"], places[1]["distance"]);
  EXPECT_LE(places[1]["distance"], places[2]["distance"]);
}

TEST_F(Osrm, ATableAgreesWithRoutes) {
  const std::string points = "abBeHp";
  const json table = served.osrm("table", points, "annotations=duration,distance");
  for (std::size_t from = 0; from < points.size(); ++from) {
    for (std::size_t to = 0; to < points.size(); ++to) {
      const json route = best(std::string{points[from], points[to]});
      EXPECT_EQ(table["durations"][from][to], route["duration"]) << points[from] << points[to];
      EXPECT_EQ(table["distances"][from][to], route["distance"]) << points[from] << points[to];
    }
  }
}

TEST_F(Osrm, ATableEstimatesWhatItCannotRoute) {
  const std::string options = "radiuses=1;1;1&sources=0&destinations=2;1";
  const json plain = served.osrm("table", "ABI", options);
  EXPECT_EQ(plain["durations"][0][0], nullptr);
  EXPECT_FALSE(plain.contains("distances") || plain.contains("fallback_speed_cells"));
  const json filled = served.osrm("table", "ABI", options + "&fallback_speed=10&scale_factor=2");
  EXPECT_NEAR(filled["durations"][0][0], 2 * 250 / 10.0, 0.1);
  EXPECT_NEAR(filled["durations"][0][1], 2 * plain["durations"][0][1].get<double>(), 1e-6);
  EXPECT_EQ(filled["fallback_speed_cells"].dump(), "[[0,0]]");
}

TEST_F(Osrm, RefusesPastItsLimits) {
  served.limits.points = served.limits.table_points = 2;
  EXPECT_EQ(served.osrm("route", "ABC")["code"], "TooBig");
  EXPECT_EQ(served.osrm("table", "ABC")["code"], "TooBig");
  EXPECT_EQ(served.osrm("table", "AB", "sources=0;0;0")["code"], "TooBig");
  served.limits.response_bytes = 100;
  EXPECT_EQ(served.osrm("route", "AB")["code"], "TooBig");
}

TEST_F(Osrm, ALegOfNoLengthHasOneSegment) {
  const json in_mid_road = best("aaB", "annotations=true")["legs"][0]["annotation"];
  EXPECT_THAT(in_mid_road["nodes"], testing::UnorderedElementsAre('A' + 0, 'B' + 0));
  for (const char* name : {"distance", "duration", "weight", "speed", "datasources"})
    EXPECT_EQ(in_mid_road[name], json::array({0})) << name;
  const json at_junction = best("EE", "annotations=nodes")["legs"][0]["annotation"]["nodes"];
  EXPECT_EQ(at_junction.size(), 2U);
  EXPECT_THAT(at_junction, testing::Contains('E' + 0));
}

TEST_F(Osrm, APostTakesAnnotationsAsAFlag) {
  const auto post = [&](const char* target, bool annotations) {
    const json body{{"coordinates", {{10, 0.0095}, {10.002, 0.0095}}}, {"annotations", annotations}};
    return json::parse(
        served.respond({.method = server::Method::post, .target = target, .body = body.dump()}).body);
  };
  EXPECT_TRUE(post("/route/v1/car", true)["routes"][0]["legs"][0].contains("annotation"));
  EXPECT_TRUE(post("/table/v1/car", true).contains("distances"));
  EXPECT_TRUE(post("/table/v1/car", true).contains("durations"));
  EXPECT_FALSE(post("/table/v1/car", false).contains("distances"));
  EXPECT_TRUE(post("/table/v1/car", false).contains("durations"));
}

TEST_F(Osrm, AFarPointGetsAWarningOrMeetsTheDefaultRadius) {
  EXPECT_FALSE(served.osrm("route", "pF").contains("warnings"));
  const std::array targets{"/route/v1/car/10,0.0095;0.0095,10", "/table/v1/car/10,0.0095;0.0095,10",
                           "/nearest/v1/car/0.0095,10"};
  for (const char* target : targets) {
    EXPECT_THAT(served.get(target).at("warnings").at(0).get<std::string>(),
                testing::ContainsRegex("was moved 15...* km to reach a road; longitude comes first"));
  }
  served.limits.osrm_radius_m = 500;
  for (const char* target : targets) EXPECT_EQ(served.get(target)["code"], "NoSegment");
  EXPECT_EQ(served.get("/nearest/v1/car/0.0095,10?radiuses=unlimited")["code"], "Ok");
}

}  // namespace
}  // namespace ksp::test
