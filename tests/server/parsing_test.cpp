#include <gmock/gmock.h>

#include <random>

#include "server/access_log.hpp"
#include "server/osrm/polyline.hpp"
#include "server/osrm/query.hpp"
#include "server/routes.hpp"
#include "server/url.hpp"

namespace ksp::server {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Url, DecodesAQuery) {
  EXPECT_THAT(
      parse_query("a=1%2C2&&b&c=x+y%2b&d=="),
      ElementsAre(Parameter{"a", "1,2"}, Parameter{"b", ""}, Parameter{"c", "x y+"}, Parameter{"d", "="}));
}

TEST(Url, RefusesBrokenEscapes) {
  for (const auto* text : {"%", "%4", "%4g", "%-1", "a%%20"})
    EXPECT_THROW(percent_decode(text), Refusal) << text;
}

TEST(Url, RefusesEndlessParameters) {
  EXPECT_THROW(parse_query(std::string(limits::kHttpParameters, '&')), Refusal);
}

TEST(Url, DropsTheHostThatAProxySends) {
  EXPECT_EQ(split_target("http://localhost:1/health?x").path, "/health");
  EXPECT_EQ(split_target("http://localhost:1?x").path, "/");
  EXPECT_EQ(split_target("http://localhost:1?x").query, "x");
}

TEST(Polyline, MatchesTheExampleOfItsSpecification) {
  std::string text;
  osrm::append_polyline(
      text, std::vector{fixed({38.5, -120.2}), fixed({40.7, -120.95}), fixed({43.252, -126.453})}, 5);
  EXPECT_EQ(text, "\"_p~iF~ps|U_ulLnnqC_mqNvxq`@\"");
}

TEST(Polyline, SurvivesARoundTrip) {
  std::mt19937 random(1);
  std::vector<FixedPoint> points{fixed({90, 180}), fixed({-90, -180})};
  std::uniform_real_distribution<double> angle(-90, 90);
  while (points.size() < 500) points.push_back(fixed({angle(random), 2 * angle(random)}));
  for (const int decimals : {5, 6}) {
    std::string quoted, text;
    osrm::append_polyline(quoted, points, decimals);
    for (std::size_t i = 1; i + 1 < quoted.size(); ++i) text += quoted[quoted[i] == '\\' ? ++i : i];
    const auto decoded = osrm::decode_polyline(text, decimals);
    ASSERT_EQ(decoded.size(), points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_NEAR(decoded[i].lat, degrees(points[i]).lat, 0.51 * std::pow(10, -decimals));
      EXPECT_NEAR(decoded[i].lon, degrees(points[i]).lon, 0.51 * std::pow(10, -decimals));
    }
  }
}

TEST(Polyline, RefusesDamage) {
  for (const auto* text : {"_p~iF", "_p~iF~ps|", "  ", "~~~~~~~~~~~~~~~~??"}) {
    EXPECT_THROW(osrm::decode_polyline(text, 5), Refusal) << text;
  }
}

TEST(Overview, KeepsCornersAcrossTheAntimeridian) {
  const std::vector line{fixed({-16, 179.9}), fixed({-16, 179.95}), fixed({-16, -179.9}),
                         fixed({-16.1, -179.9})};
  EXPECT_THAT(osrm::overview_of(line), ElementsAre(line[0], line[2], line[3]));
}

TEST(OsrmQuery, TakesAPolylineWithQuestionMarks) {
  const auto query = osrm::parse_target("/route/v1/driving/polyline(_p~iF~ps|U?_ulL).json?steps=true", {});
  ASSERT_EQ(query.points.size(), 2);
  EXPECT_EQ(std::get<LatLon>(query.points[1].where), (LatLon{38.5, -118}));
  EXPECT_TRUE(query.steps);
}

TEST(OsrmQuery, GivesEachFaultItsCode) {
  const std::string route = "/route/v1/car/1,2;3,4?", table = "/table/v1/car/1,2;3,4?";
  const std::vector<std::pair<std::string, std::string_view>> faults{
      {"/route/v1/car", "InvalidUrl"},
      {"/route/v1/car/%zz", "InvalidUrl"},
      {"/trip/v1/car/1,2;3,4", "InvalidService"},
      {"/route/v2/car/1,2;3,4", "InvalidVersion"},
      {"/route/v1/car/1,2;3", "InvalidQuery"},
      {"/route/v1/car/1,2;3,nan", "InvalidQuery"},
      {"/route/v1/car/1,2;3,91", "InvalidValue"},
      {"/route/v1/car/1,2", "InvalidOptions"},
      {"/route/v1/car/1,2;3,4.flatbuffers", "NotImplemented"},
      {"/nearest/v1/car/1,2;3,4", "InvalidOptions"},
      {"/nearest/v1/car/1,2?number=0", "InvalidOptions"},
      {"/nearest/v1/car/1,2?number=101", "TooBig"},
      {"/nearest/v1/car/1,2?steps=true", "InvalidQuery"},
      {route + "colour=red", "InvalidQuery"},
      {route + "steps=yes", "InvalidQuery"},
      {route + "alternatives=-1", "InvalidQuery"},
      {route + "alternatives=18446744073709551615", "TooBig"},
      {route + "annotations=nodes,colour", "InvalidQuery"},
      {route + "radiuses=1", "InvalidOptions"},
      {route + "radiuses=-1;", "InvalidOptions"},
      {route + "bearings=361,0;", "InvalidOptions"},
      {route + "bearings=90;", "InvalidQuery"},
      {route + "hints=abc;", "InvalidQuery"},
      {route + "exclude=tunnel", "InvalidValue"},
      {route + "waypoints=0", "InvalidValue"},
      {route + "waypoints=0;0;1", "InvalidValue"},
      {table + "sources=2", "InvalidOptions"},
      {table + "annotations=speed", "InvalidQuery"},
      {table + "fallback_speed=0", "InvalidOptions"},
      {table + "scale_factor=-1", "InvalidOptions"},
  };
  for (const auto& [target, code] : faults) {
    EXPECT_THAT(
        [&] { osrm::parse_target(target, {}); },
        testing::Throws<Refusal>(testing::Property(&Refusal::code, testing::StrEq(std::string(code)))))
        << target;
  }
}

RoutesQuery posted(std::string body) {
  return parse_routes_query({.method = Method::post, .target = "/ksp/v1/routes", .body = std::move(body)},
                            {});
}

TEST(RoutesQuery, ReadsJsonAndFormsAlike) {
  for (
      const auto* body :
      {R"({"from": [1, 0.00001], "via": ["3,4", [5, 6]], "to_node": 7.0, "k": 9.0, "diverse": true, "radius": null,
            "max-overlap": 0.5, "avoid": ["toll", "ferry"], "avoid_way": [8, "9"], "speeds": [[1, 2, 30.5]]})",
       "to-node=7&via=3,4&via=5%2C+6&from=1,0.00001&k=9&diverse&max_overlap=0.5&avoid=toll&avoid=ferry"
       "&avoid_way=8,9&speeds=1,2,30.5\r\n"}) {
    const RoutesQuery query = posted(body);
    ASSERT_EQ(query.request.stops().size(), 2);
    EXPECT_EQ(std::get<LatLon>(query.from.where), (LatLon{1, 0.00001}));
    EXPECT_EQ(std::get<LatLon>(query.request.stops()[1].where), (LatLon{5, 6}));
    EXPECT_EQ(std::get<std::string>(query.to.where), "7");
    std::vector<std::string> warnings;
    const Options options = query.request.options_with_files(warnings);
    EXPECT_EQ(options.k, 9);
    EXPECT_TRUE(options.diverse);
    EXPECT_EQ(options.max_overlap, 0.5);
    EXPECT_EQ(options.edits.avoid, way_flag::kToll | way_flag::kFerry);
    EXPECT_THAT(options.edits.avoid_ways, ElementsAre("8", "9"));
    ASSERT_EQ(options.edits.speeds.size(), 1);
    EXPECT_EQ(options.edits.speeds[0].kmh, 30.5);
  }
}

TEST(RoutesQuery, NamesWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"to=1,2", "give the start"},
      {"from=1,2", "give the destination"},
      {"from=1,2&from_node=3", "not both"},
      {"k=1&k=2", "k is given twice"},
      {"via=41.15", "via: "},
      {"from=1,2&to=3,4&k=1001", "limit of 1000"},
      {"batch=pairs.csv", "no parameter \"batch\""},
      {"avoid_area=park.geojson", "reads no files"},
      {"speeds=traffic.csv", "reads no files"},
      {"ids=maybe", "true or false"},
      {R"({"from": [1, 2, 3]})", "[LAT, LON]"},
      {R"({"from_node": [1]})", "from_node: expected one value"},
      {R"({"avoid": [[]]})", "avoid: expected one value"},
      {"[1]", "JSON object"},
      {"{", "the body"},
      {std::string(100'000, '['), "the body"},
  };
  for (const auto& [body, message] : faults) {
    EXPECT_THAT([&] { posted(body); }, ThrowsMessage<std::runtime_error>(HasSubstr(message)))
        << body.substr(0, 50);
  }
}

TEST(AccessLog, KeepsARequestOnOneLine) {
  std::string line;
  append_access_line(line, {},
                     {"::1", "GET", "/a\r\n\"\x1b\xc3\\", 404, 12, std::chrono::microseconds(1500)});
  EXPECT_EQ(line, R"(1970-01-01T00:00:00Z ::1 GET "/a\x0d\x0a\x22\x1b\xc3\x5c" 404 12 1.5ms)"
                  "\n");
}

}  // namespace
}  // namespace ksp::server
