#include "inputs/pairs.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <array>

#include "inputs/zones.hpp"
#include "support/refusal.hpp"

namespace ksp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string spelt(const Waypoint& end) {
  const auto* point = std::get_if<LatLon>(&end.where);
  return point != nullptr ? fmt::format("{:.4f} {:.4f}", point->lat, point->lon)
                          : std::get<std::string>(end.where);
}

std::vector<std::string> pairs_in(std::string_view text) {
  PairReader reader(text, "p.csv");
  std::vector<std::string> rows;
  while (const auto pair = reader.next()) {
    rows.push_back(pair->id + ": " +
                   (pair->error.empty() ? spelt(pair->from) + " > " + spelt(pair->to) : pair->error));
  }
  return rows;
}

TEST(Pairs, ReadTheSameHoweverSaved) {
  for (const auto* text : {
           "id,from_lat,from_lon,to_lat,to_lon\nx,41.15,-8.61,41.2,-8.5\n",
           "ID;Origin Lat;Origin Lng;Destination Lat;Destination Lng\r\nx;41,15;-8,61;41,2;-8,5\r\n;;;;\r\n",
           "note\tend_lng\tend_lat\tstart_lng\tstart_lat\ttrip_id\na, b; c\t-8.5\t41.2\t-8.61\t41.15\tx",
           "Trips from Porto to Maia\n\nExported:,2024\nid, lat1, lon1, lat2, lon2,\n\n x , 41.15, -8.61, "
           "41.2, -8.5,\n",
           "\"id\",\"fromLat\",\"fromLon\",\"toLat\",\"toLon\"\n\"x\",\"41,15\",\"-8,61\",\"41,2\",\"-8,"
           "5\"\n",
           "sep=~\nid~from_y~from_x~to_y~to_x\nx~41.15~-8.61~41.2~-8.5\n",
           "# id o_lat o_lon d_lat d_lon\n# a remark\nx   41.15  -8.61 41.2 -8.5\n",
           "id|From latitude (°)|From longitude (°)|to_lat|to_lon\nx|41°09'00\"N|8°36'36\"W|41.2 "
           "N|\u22128.5\n",
           "id,origin,destination\n=\"x\",\"41.15, -8.61\",41.2N 8.5W\n",
           "\"Trip\nnote\",id,from_lat,from_lon,to_lat,\"to_lon\r\n(degrees)\"\nn,x,41.15,-8.61,41.2,-8.5\n",
           "id,start_lati,start_long,end_latitu,end_longit\nx,41.15,-8.61,41.2,-8.5\n",
           "id,origin,destination,from_lat,from_lon,to_lat,to_lon\nx,Porto,Maia,41.15,-8.61,41.2,-8.5\n",
       }) {
    EXPECT_THAT(pairs_in(text), ElementsAre("x: 41.1500 -8.6100 > 41.2000 -8.5000")) << text;
  }
}

TEST(Pairs, OfNodesAreNumberedWithoutAnIdColumn) {
  EXPECT_THAT(pairs_in("from_node,to_node\n007,b\n\nfrom_node,to_node\n#3,4\n"),
              ElementsAre("1: 007 > b", "2: #3 > 4"));
  EXPECT_THAT(pairs_in("Source,Target\nSt. Mary Rd.,5\n"), ElementsAre("1: St. Mary Rd. > 5"));
}

TEST(Pairs, KeepQuotedText) {
  EXPECT_THAT(pairs_in("id,from,to\n\"a,\"\"b\"\"\r\nc\",1,2\nd,3,\n"),
              ElementsAre("a,\"b\"\nc: 1 > 2", "d: p.csv, line 4, column \"to\": the value is missing"));
}

TEST(Pairs, GoOnAfterABadRow) {
  EXPECT_THAT(pairs_in("from_lat,from_lon,to_lat,to_lon\n1,abc,3,4\n1,2\n41,15,8,61,41,2,8,5\n1,2,151,33\n"
                       "4555000,532000,1,2\n1,2,nan,4\n1,2,3,4\n"),
              ElementsAre("1: p.csv, line 2, column \"from_lon\": \"abc\" is not a longitude",
                          HasSubstr("line 3, column \"to_lat\": the value is missing"),
                          HasSubstr("line 4: 8 fields, but the table has 4 columns"),
                          HasSubstr("try swapping"), HasSubstr("projected"),
                          HasSubstr("\"nan\" is not a latitude"), "7: 1.0000 2.0000 > 3.0000 4.0000"));
}

TEST(Pairs, LoseNoRowsToAStrayQuote) {
  EXPECT_THAT(pairs_in("id,from,to\na,\"1,2\nb,3,4\n\"c\",5,6\nd,\"7,8\ne,9,10"),
              ElementsAre("a: p.csv, line 2: a quoted field is not closed properly", "b: 3 > 4", "c: 5 > 6",
                          HasSubstr("d: p.csv, line 5"), "e: 9 > 10"));
}

TEST(Pairs, NeedTheirColumns) {
  const auto reading = [](const char* text) { return [text] { pairs_in(text); }; };
  EXPECT_THAT(reading("Title\nfrom_lat,from_lon,to_lat\n1,2,3\n"),
              test::Refuses<InputError>("line 2: the header \"from_lat,from_lon,to_lat\" lacks to_lon"));
  EXPECT_THAT(reading("41.1,-8.6,41.2,-8.5\n"),
              test::Refuses("line 1: \"41.1,-8.6,41.2,-8.5\" is not a header"));
  EXPECT_THAT(reading("\n"), test::Refuses("p.csv: the file is empty"));
  EXPECT_THAT(reading("from_node,start_node,to_node\n"),
              test::Refuses("both \"from_node\" and \"start_node\""));
  EXPECT_THAT(pairs_in("from_node,to_node\n"), ElementsAre());
}

TEST(Pairs, NameTheLimitThatTheyPass) {
  const auto below = [](std::size_t lines) { return pairs_in(std::string(lines, '\n') + "from,to\n1,2\n"); };
  EXPECT_THAT(below(1000), ElementsAre("1: 1 > 2"));
  EXPECT_THAT([&] { below(1001); }, test::Refuses("limit of 1000 lines"));
  const auto cell = [](std::size_t breaks) { return "\"a" + std::string(breaks, '\n') + "b\""; };
  EXPECT_THAT(pairs_in("from,to,note\n1,2," + cell(100)), ElementsAre("1: 1 > 2"));
  EXPECT_THAT(pairs_in("from,to,note\n1,2," + cell(101)).front(), HasSubstr("limit of 100 line breaks"));
  EXPECT_THAT([&] { pairs_in("id," + cell(101) + ",from,to\n7,8,1,2\n"); },
              test::Refuses("limit of 100 line breaks"));
}

/// The volumes, with -1 for a bad row, and then the warnings.
std::pair<std::vector<double>, std::vector<std::string>> demand_in(std::string_view text) {
  PairReader reader(text, "p.csv");
  std::vector<double> volumes;
  while (const auto pair = reader.next()) volumes.push_back(pair->error.empty() ? pair->demand : -1);
  return {volumes, reader.warnings()};
}

TEST(Demand, LeavesOutRowsOfTotals) {
  for (const std::string totals :
       {"Total,,30", "Grand Total,All,30", "2,Total,20", "2 Total,,20", ",,30", "Celkem,,30"}) {
    EXPECT_THAT(demand_in("from,to,trips\n1,2,10\n2,1,20\n" + totals),
                testing::Pair(ElementsAre(10, 20), ElementsAre(HasSubstr("line 4: this row of totals"))))
        << totals;
  }
  EXPECT_THAT(demand_in("from,to,trips\nTotal,Market Square,10\n3,,10\n").first, ElementsAre(10, -1));
}

TEST(Demand, TakesMissingCellsOfAMatrixAsNoTrips) {
  EXPECT_THAT(demand_in(",a,b,c\na,NA,NaN,5\nb,#N/A,NA,x\nc,7,NULL,\n").first, ElementsAre(5, -1, 7));
}

TEST(Demand, FailsAnUnreadableFirstVolumeAlone) {
  EXPECT_THAT(demand_in("from,to,flow\n1,2,n/a\n2,1,8\n").first, ElementsAre(-1, 8));
  EXPECT_THAT(demand_in("from,to,demand\n1,2,many\n2,1,8\n").first, ElementsAre(-1, 8));
}

TEST(Demand, NamesTheColumnsThatCouldMatter) {
  EXPECT_THAT(demand_in("from,to,trips,truck_trips,note\n").second,
              ElementsAre(HasSubstr("the column \"truck_trips\" was not used")));
  EXPECT_THAT(demand_in("from,to,via\n").second, ElementsAre(HasSubstr("the column \"via\" was not used")));
  EXPECT_THAT(demand_in("o_zone,d_zone,am,pm\n").second,
              ElementsAre(HasSubstr("\"am\" and \"pm\" were not used")));
  EXPECT_THAT(demand_in("o_zone,d_zone,km\n").second,
              ElementsAre(HasSubstr("\"km\" was taken as the demand")));
}

TEST(Zones, MayBePolygons) {
  const auto place_of = [](const std::string& text) {
    return spelt(Zones(memory_bytes(text, "z")).find("7").value_or(Waypoint{"none"}));
  };
  const auto place_in = [&](const std::string& shape) { return place_of("zone,wkt\n7,\"" + shape + "\"\n"); };
  EXPECT_EQ(place_in("POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))"), "1.0000 2.0000");
  EXPECT_EQ(place_in("POLYGON ((0 0, 9 0, 9 4, 0 4, 0 0), (1 1, 6 1, 6 3, 1 3, 1 1))"), "2.0000 7.5000")
      << "not in the hole";
  EXPECT_EQ(place_in("POLYGON ((179 0, -177 0, -177 2, 179 2, 179 0))"), "1.0000 -179.0000");
  EXPECT_EQ(place_of(R"({"properties": {"taz": 7}, "geometry": {"type": "MultiPolygon", "coordinates":
                         [[[[0, 0], [1, 0], [1, 1], [0, 0]]], [[[10, 0], [14, 0], [14, 2], [10, 2], [10, 0]]]]}})"),
            "1.0000 12.0000");
  EXPECT_THAT([&] { place_in("POLYGON ((0 0, 1 0, 0 0))"); }, test::Refuses("nor a polygon with an area"));
}

TEST(Zones, NameAColumnThatMayHoldTheirRealIds) {
  const Zones zones(memory_bytes("id,TAZ2020,lat,lon\n0,501,1,2\n", "z"));
  EXPECT_THAT(zones.warnings(), ElementsAre("z: the column \"TAZ2020\" was not used"));
}

TEST(Pairs, WarnOfACodePageOnlyWhenAnIdDependsOnIt) {
  PairReader reader("id,from,to,note\na,1,2,caf\xE9\nS\xE9,1,2,\n", "p.csv");
  reader.next();
  EXPECT_THAT(reader.warnings(), ElementsAre());
  EXPECT_EQ(reader.next()->id, "Sé");
  EXPECT_THAT(reader.warnings(), ElementsAre(HasSubstr("Windows-1252")));
}

TEST(Pairs, TellTheShareHandedOut) {
  PairReader reader("from,to\n100,200\n300,400\n500,600\n", "p.csv");
  reader.next();
  EXPECT_EQ(reader.share(), 0.5);
}

TEST(Pairs, ComeFromAPipeAsTheyArrive) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const auto send = [&](std::string_view text) {
    ASSERT_EQ(write(ends[1], text.data(), text.size()), std::ssize(text));
  };
  send("from,to\r\n1,2\r");
  PairReader reader(fmt::format("/dev/fd/{}", ends[0]));
  EXPECT_EQ(spelt(reader.next()->to), "2");
  EXPECT_EQ(reader.share(), std::nullopt);
  send("\n3,4\n");
  EXPECT_EQ(reader.next()->line, 3);
  close(ends[1]);
  EXPECT_FALSE(reader.next());
  close(ends[0]);
}

}  // namespace
}  // namespace ksp
