#include "inputs/change_files.hpp"

#include <gmock/gmock.h>

#include "support/refusal.hpp"
#include "text/json.hpp"

namespace ksp {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

TEST(Speeds, ReadTheSameHoweverSaved) {
  for (const auto* text :
       {"11,12,30.5\n12,-13,0\n", "11,12,30.5,7.1,jam; long\r\n12,-13,0,,\r\n",
        "Traffic at 8\n\n11;12;30,5\n12;-13;0\n", "# a remark\n11 12 30.5\n# another\n12\t-13 0",
        "from_node,to_node,speed\n11,12,30.5\n12,-13,0\n",
        "Speed (km/h),From Node,To Node\n30.5,11,12\n0,12,-13\n", "Speed\n11.0,12.0,\"30,5\"\n12.0,-13.0,0\n",
        "id,osm_end_node_id,osm_start_node_id,speed_kph_mean,stddev\n7,12,11,30.5,2\n7,-13,12,0,0"}) {
    EXPECT_THAT(parse_speeds(text, "s.csv").segments,
                ElementsAre(FieldsAre(11, 12, 30.5), FieldsAre(12, -13, 0)))
        << text;
  }
  EXPECT_THAT(parse_speeds("u,v,speed_mph\n1,2,10\n", "s.csv").segments,
              ElementsAre(FieldsAre(1, 2, testing::DoubleEq(16.09344))));
  EXPECT_THAT(parse_speeds("\n", "s.csv").segments, ElementsAre());
}

TEST(Speeds, FollowTheUnitInTheirHeading) {
  for (const std::string heading :
       {"speed (m/s)", "speed_mps", "speed_ms", "speed_mps_mean", "Observed speed [m/s]"})
    EXPECT_THAT(parse_speeds("u,v," + heading + "\n1,2,10\n", "s.csv").segments,
                ElementsAre(FieldsAre(1, 2, 36)));
}

TEST(Speeds, AreNeverReadByPositionUnderAHeader) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"from_node,to_node,travel_time\n1,2,10\n", "lacks speed"},
           {"from_node,to_node,speed_mph_stddev\n1,2,10\n", "lacks speed"},
           {"u,v,am_speed,pm_speed\n1,2,10,20\n", "both \"am_speed\" and \"pm_speed\""},
           {"Tempo;von;nach\n30;1;2\n", "is not a header that ksp knows"},
           {"Tempo von nach\n30 1 2\n", "is not a header that ksp knows"}}) {
    EXPECT_THAT([&rows = text] { parse_speeds(rows, "s.csv"); }, test::Refuses<InputError>(words));
  }
}

TEST(Speeds, NameTheRowsAndColumnsThatAreLeftOut) {
  std::vector<std::string> warnings;
  EXPECT_THAT(
      parse_speeds("u,v,hour,speed,comment\n1,2,8,\n2,3,8,40\n3,4,8,NA\n", "s.csv", &warnings).segments,
      ElementsAre(FieldsAre(2, 3, 40)));
  EXPECT_THAT(warnings, ElementsAre("s.csv: the column \"hour\" was not used",
                                    "s.csv, line 2: the row has no speed, and was left out; so were 1 more"));
}

TEST(Costs, NameASecondColumnOfCosts) {
  std::vector<std::string> warnings;
  EXPECT_THAT(parse_costs("id,name,cost,cost_ba\n1,a,2,3\n", "c.csv", warnings).costs, ElementsAre(2));
  EXPECT_THAT(warnings, ElementsAre("c.csv: the column \"cost_ba\" was not used"));
}

TEST(Speeds, ARemarkRunsToTheEndOfItsLine) {
  for (const std::string header : {"", "from_node,to_node,speed,rate,comment\n"}) {
    for (const auto* rows : {"1,2,20,,\"Main\" St\n2,3,0\n3,4,5\n", "1,2,20,,\"Main\n2,3,0\n3,4,5,,St\"\n",
                             "1,2,20,,a, b, \"c\n2,3,0,,\"\n\"3\",\"4\",\"5\",,\"\n"}) {
      EXPECT_THAT(parse_speeds(header + rows, "s.csv").segments,
                  ElementsAre(FieldsAre(1, 2, 20), FieldsAre(2, 3, 0), FieldsAre(3, 4, 5)))
          << header << rows;
    }
  }
  EXPECT_THAT([] { parse_speeds("1,2,20\n2,3,\"0\n3,4,5\"\n", "s.csv"); },
              test::Refuses<InputError>("line 2"));
}

TEST(Speeds, NameTheBadValue) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"1,2,fast\n3,4,5\n", "s.csv, line 1, column \"speed\": \"fast\" is not a speed"},
           {"x,2,30\n3,4,5\n", "line 1, column \"from_node\": \"x\" is not a whole number"},
           {"1,,2\n3,4,5\n", "line 1, column \"to_node\": the value is missing"},
           {"1,2,3\n1,2,-3\n", "line 2"},
           {"1,2,1001\n", "from 0 to 1000 km/h"},
           {"1.23457E+11,2,3\n", "has lost digits"},
           {"no speeds here\n", "the columns needed are from_node, to_node, speed"}}) {
    EXPECT_THAT([&text = text] { parse_speeds(text, "s.csv"); }, test::Refuses<InputError>(words));
  }
}

const std::string kTriangle = "[[[1,2],[3,2],[3,4],[1,2]]]";
const std::string kTriangleGeometry = R"({"type":"Polygon","coordinates":)" + kTriangle + "}";

std::string collection_of(const std::string& geometry,
                          const std::string& crs = "urn:ogc:def:crs:OGC:1.3:CRS84") {
  return R"({"type":"FeatureCollection","crs":{"type":"name","properties":{"name":")" + crs +
         R"("}},"features":[{"type":"Feature","geometry":null},{"type":"Feature","geometry":)" + geometry +
         "}]}";
}

TEST(Areas, ComeInEveryGeoJsonWrapping) {
  const Polygon triangle{{{2, 1}, {2, 3}, {4, 3}, {2, 1}}};
  for (const auto& text : std::vector<std::string>{
           kTriangleGeometry, "\uFEFF" + kTriangleGeometry + "\r\n", collection_of(kTriangleGeometry),
           collection_of(R"({"type":"MultiPolygon","coordinates":[)" + kTriangle + "]}", "EPSG:4326"),
           R"({"type":"GeometryCollection","geometries":[)" + kTriangleGeometry + "]}",
           "{\"properties\":{\"name\":\"S\xE9 [\\\"\"},\"type\":\"Feature\",\"geometry\":" +
               kTriangleGeometry + "}",
           R"({"type":"Polygon","coordinates":[[[1,2,90],[3,2,90],[3.0,4,95],[1,2,90]]]})"}) {
    EXPECT_THAT(parse_areas(text, "a.geojson"), ElementsAre(triangle)) << text;
  }
}

TEST(Areas, KeepTheirHoles) {
  EXPECT_THAT(
      parse_areas(R"({"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9]],[[5,1],[8,1],[8,4]]]})", "a"),
      ElementsAre(Polygon{{{0, 0}, {0, 9}, {9, 9}}, {{1, 5}, {1, 8}, {4, 8}}}));
}

TEST(Areas, MayRunPastTheAntimeridian) {
  EXPECT_THAT(parse_areas(R"({"type":"Polygon","coordinates":[[[179,0],[181,0],[181,1]]]})", "a"),
              ElementsAre(Polygon{{{0, 179}, {0, 181}, {1, 181}}}));
}

TEST(Areas, WarnOfMarkersBesideThem) {
  std::vector<std::string> warnings;
  EXPECT_EQ(parse_areas("[" + kTriangleGeometry + R"(,{"type":"Point","coordinates":[1,2]}])", "a", &warnings)
                .size(),
            1);
  EXPECT_THAT(warnings, ElementsAre("a: points and lines close nothing; 1 left out"));
}

TEST(Areas, AreRefusedWithTheCause) {
  const auto ring = [](const std::string& positions) {
    return collection_of(R"({"type":"Polygon","coordinates":[[)" + positions + "]]}");
  };
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {collection_of(kTriangleGeometry, "urn:ogc:def:crs:EPSG::3857"),
            "EPSG::3857\", which is projected"},
           {ring("[532000,4555000]"), "feature 2: \"[532000,4555000]\": these look like projected"},
           {ring("[-33.9,151.2]"), "try swapping"},
           {ring("[1,2],[3,4],[1,2]"), "fewer than three corners"},
           {ring("[1,\"2\"]"), "should be [longitude, latitude]"},
           {collection_of(R"({"type":"LineString","coordinates":[]})"), "a LineString but no Polygon"},
           {R"({"type":"Polygon"})", "should be an array"},
           {R"({"type":"Topology"})", "\"Topology\" is unknown"},
           {"[\"\x95\\\"]", "the file is not UTF-8"},
           {"7", "not GeoJSON"},
           {"{\n\"type\":}", "a: not valid JSON: parse error at line 2"},
           {std::string(limits::kJsonDepth + 1, '['), "nested deeper than the limit of 64"},
           {"[" + std::string(limits::kJsonValues, ','), "holds more than the limit"}}) {
    EXPECT_THAT([&text = text] { parse_areas(text, "a"); }, test::Refuses<InputError>(words));
  }
}

}  // namespace
}  // namespace ksp
