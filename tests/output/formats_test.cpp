#include "output/formats.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "describe/details.hpp"
#include "import/network.hpp"
#include "output/arc_texts.hpp"
#include "support/sketch.hpp"

namespace ksp {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

test::Sketch block_sketch() {
  return test::sketch(R"(
      P---Q---R
          |   |
          S---T)")
      .road("PQR", {{"name", "High Street"}})
      .road("QSTR", {{"name", "=Back & <Lane>"}});
}

class Formats : public testing::Test {
 protected:
  std::string as(Format format) const { return format_answer(town.graph(), answer, {.format = format}); }

  test::Town town = block_sketch().import();
  Answer answer = town.answer("PR", {.metric = Metric::distance});
};

TEST_F(Formats, JsonDescribesEachRoute) {
  const json parsed = json::parse(as(Format::json));
  EXPECT_EQ(parsed["status"], "ok");
  EXPECT_EQ(parsed["ended"], "exhausted");
  EXPECT_EQ(parsed["metric"], "distance");
  EXPECT_EQ(parsed["from"]["node"], int{'P'});
  EXPECT_FALSE(parsed.contains("approximate"));
  ASSERT_EQ(parsed["routes"].size(), 2);
  const json& second = parsed["routes"][1];
  EXPECT_EQ(second["rank"], 2);
  EXPECT_EQ(second["nodes"], json(std::vector<int>{'P', 'Q', 'S', 'T', 'R'}));
  EXPECT_EQ(second["ways"], json({1, 2}));
  EXPECT_NEAR(second["cost"], 400, 0.5);
  EXPECT_EQ(second["cost"], second["distance_m"]);
  EXPECT_NEAR(second["overlap"], 0.25, 0.01);
  EXPECT_NEAR(second["path_size"], 0.875, 0.01);
  EXPECT_NEAR(second["geometry"][2][0], town.point('S').lon, 1e-7);
  EXPECT_NEAR(second["geometry"][2][1], town.point('S').lat, 1e-7);
}

TEST_F(Formats, StopsAddPlacesAndLegs) {
  answer = town.answer("PTR", {.metric = Metric::distance});
  const json parsed = json::parse(as(Format::json));
  ASSERT_EQ(parsed["via"].size(), 1);
  EXPECT_NEAR(parsed["via"][0]["lon"], town.point('T').lon, 1e-6);
  const json& legs = parsed["routes"][0]["legs"];
  ASSERT_EQ(legs.size(), 2);
  EXPECT_NEAR(legs[0]["distance_m"], 300, 0.5);
  EXPECT_NEAR(legs[1]["distance_m"], 100, 0.5);
}

TEST_F(Formats, TableLinesUp) {
  answer.search_ms = 0.25;
  answer.routes[0].duration = 30_s;
  answer.routes[1].duration = 75_s;
  EXPECT_EQ(as(Format::table),
            "rank        time  length   extra  overlap  main streets\n"
            "   1      30.0 s   200 m       -        -  High Street\n"
            "   2  1 min 15 s   400 m  +200 m      25%  High Street, =Back & <Lane>\n"
            "\n2 routes in 0.25 ms. No other route exists.\n");
}

TEST_F(Formats, TableSaysWhyTheListEnded) {
  const OutputSettings settings{.format = Format::table, .max_stretch = 1.4, .max_overlap = 0.7};
  for (const auto& [ended, words] : {std::pair{Ended::count, " ms.\n"},
                                     {Ended::stretch, "--max-stretch 1.4"},
                                     {Ended::none_different, "--max-overlap 0.7"},
                                     {Ended::work_limit, "work limit"}}) {
    answer.ended = ended;
    EXPECT_THAT(format_answer(town.graph(), answer, settings), HasSubstr(words));
  }
}

TEST_F(Formats, TableHintsAtDiverseOnlyForExactRoutesThatAreAlike) {
  answer.routes[1].overlap = 0.9;
  EXPECT_THAT(as(Format::table), Not(HasSubstr("--diverse")));
  answer.routes[1].overlap = 0.999;
  EXPECT_THAT(as(Format::table), testing::AllOf(HasSubstr("--diverse"), HasSubstr("99%")));
  answer.diverse = true;
  EXPECT_THAT(as(Format::table), Not(HasSubstr("--diverse")));
}

TEST_F(Formats, ApproximateListsSaySo) {
  answer.approximate = true;
  EXPECT_THAT(as(Format::table), HasSubstr("approximate"));
  EXPECT_EQ(json::parse(as(Format::json))["approximate"], true);
  EXPECT_THAT(as(Format::csv), HasSubstr("ok,,exhausted,true,"));
}

TEST_F(Formats, FailureIsAWholeDocument) {
  answer = {.status = Status::off_network, .message = "far <away>"};
  const json parsed = json::parse(as(Format::json));
  EXPECT_EQ(parsed["status"], "off_network");
  EXPECT_EQ(parsed["message"], "far <away>");
  EXPECT_EQ(parsed["routes"], json::array());
  EXPECT_EQ(json::parse(as(Format::geojson))["features"], json::array());
  EXPECT_THAT(as(Format::gpx), HasSubstr("<desc>far &lt;away&gt;</desc>"));
}

TEST_F(Formats, LongListsComeInSmallPieces) {
  answer.routes.resize(10'000, Route(answer.routes[1]));
  for (const Format format : {Format::table, Format::json, Format::geojson, Format::gpx, Format::csv}) {
    std::size_t total = 0, largest = 0;
    write_answer(town.graph(), answer, {.format = format}, [&](std::string_view piece) {
      total += piece.size();
      largest = std::max(largest, piece.size());
    });
    EXPECT_GT(total, 500'000) << name_of(format);
    EXPECT_LT(largest, 100'000) << name_of(format);
  }
}

TEST_F(Formats, RouteAcross180IsCutThere) {
  town = block_sketch().at({-16.8, 179.998}).import();
  answer = town.answer("PR", {.k = 1});
  const json shape = json::parse(as(Format::geojson))["features"][0]["geometry"];
  const double lat = degrees(fixed(town.point('P'))).lat;
  ASSERT_EQ(shape["type"], "MultiLineString");
  EXPECT_EQ(shape["coordinates"][0].back(), json({180, lat}));
  EXPECT_EQ(shape["coordinates"][1].front(), json({-180, lat}));
  EXPECT_THAT(as(Format::csv), testing::ContainsRegex(
                                   R"re("MULTILINESTRING \(\(179[^()]*,180 [^(),]*\),\(-180 [^()]*\)\)")re"));
}

TEST_F(Formats, GpxHasNoLongitudeOf180) {
  answer.places[0].point = LatLon{1, 180};
  EXPECT_THAT(as(Format::gpx), HasSubstr(R"(<wpt lat="1" lon="-180">)"));
}

TEST(CopiedText, MatchesTheEnginesNodesAndGeometry) {
  // Small letters are shape nodes; digits lie beside the roads.
  const auto town = test::sketch(R"(
      A-a-B-b-C---D
      |1 2|   |  3|
      c   d   e   |
      E-f-F---G-g-H
      |4  |   |   |
      I---J-h-K---L)")
                        .roads({"AaBbCD", "EfFGgH", "IJhKL", "AcEI", "BdFJ", "CeGK", "DHL"})
                        .import();
  const std::string letters = "1234aBeL";
  std::vector<std::int64_t> nodes;
  std::vector<FixedPoint> points;
  for (std::size_t i = 0; i < 128; ++i) {
    const std::string stops = std::string{letters[i % 8], letters[i / 8 % 8]} + (i < 64 ? "" : "4");
    const Answer answer = town.answer(stops, {.k = 8});
    const json routes = json::parse(format_answer(town.graph(), answer))["routes"];
    ASSERT_FALSE(routes.empty()) << stops;
    for (std::size_t r = 0; r < routes.size(); ++r) {
      osm_nodes(answer, answer.routes[r], nodes);
      geometry(answer, answer.routes[r], points);
      json line;
      for (const FixedPoint point : points) line.push_back({degrees(point).lon, degrees(point).lat});
      ASSERT_EQ(routes[r]["nodes"], json(nodes)) << stops;
      ASSERT_EQ(routes[r]["geometry"], line) << stops;
    }
  }
}

TEST(CopiedText, SurvivesCollisionsAndForgetting) {
  ArcTexts known;
  const auto write = [](std::string& to, ArcId arc) { to += std::to_string(index(arc)) + ' '; };
  for (std::uint32_t route = 0; route < 300; ++route) {
    // Routes share their ends, and each has a middle of its own.
    std::vector<ArcId> arcs;
    arcs.reserve(200);
    for (std::uint32_t i = 0; i < 200; ++i)
      arcs.push_back(ArcId{i > route % 50 && i < 150 ? 977 * route + i : i});
    std::string copied;
    std::string written;
    known.append(copied, arcs, write);
    for (const ArcId arc : arcs) write(written, arc);
    ASSERT_EQ(copied, written);
  }
}

TEST(PlainFormats, NamesAreStringsAndCostsExact) {
  const Graph graph =
      build_graph(PlainNetwork{.node_names = {"a\xFF", "7"},
                               .edges = {{.from = NodeId{0}, .to = NodeId{1}, .cost = 100'001}},
                               .edge_names = {"e\"1"},
                               .cost_decimals = 6});
  const std::vector<Waypoint> points{{.where = "a\xFF"}, {.where = "7"}};
  const Answer answer = Router(graph).route(points, {}, test::weights_for(graph, {}));
  EXPECT_EQ(json::parse(format_answer(graph, answer))["routes"][0], json::parse(R"(
      {"rank": 1, "cost": 0.100001, "overlap": 0, "path_size": 1, "summary": "",
       "nodes": ["a\uFFFD", "7"], "arcs": ["e\"1"]})"));
  EXPECT_THAT(
      format_answer(graph, answer, {.format = Format::csv}),
      testing::EndsWith(",1,0.100001,,,0,1,,\"[\"\"a\uFFFD\"\",\"\"7\"\"]\",\"[\"\"e\\\"\"1\"\"]\",,,,\n"));
  EXPECT_THROW(format_answer(graph, answer, {.format = Format::gpx}), UsageError);
}

TEST(FormatNames, ComeFromFlagsAndEndings) {
  EXPECT_EQ(parse_format("GeoJSON"), Format::geojson);
  EXPECT_THROW(parse_format("kml"), UsageError);
  EXPECT_EQ(format_of_file("a.b/routes.GPX"), Format::gpx);
  EXPECT_EQ(format_of_file("routes.jsonl"), Format::json);
  EXPECT_EQ(format_of_file("routes."), std::nullopt);
  EXPECT_EQ(format_of_file("csv"), std::nullopt);
}

}  // namespace
}  // namespace ksp
