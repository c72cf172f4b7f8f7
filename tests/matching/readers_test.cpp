#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "base/error.hpp"
#include "inputs/traces.hpp"
#include "text/times.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Each trace as "id: lat lon@seconds from the first ...", or its error.
std::vector<std::string> traces_in(std::string_view text) {
  std::vector<std::string> all;
  TraceReader reader(text, "t");
  while (const auto trace = reader.next()) {
    std::string& words = all.emplace_back(trace->id + ":" + trace->error);
    for (const Fix& fix : trace->fixes) {
      words += fmt::format(" {:g} {:g}", fix.point.lat, fix.point.lon);
      if (fix.time_s) words += fmt::format("@{:g}", *fix.time_s - trace->fixes[0].time_s.value_or(0));
    }
  }
  return all;
}

TEST(Timestamps, AreReadAsTheyAreWritten) {
  for (const char* text :
       {"1797840015", "1797840015000", "2026-12-21T08:00:15Z", "2026-12-21 09:00:15+01:00",
        "2026/12/21 03:00:15.000 -0500", "21.12.2026 08:00:15", "21/12/26 8:00:15 AM",
        "Mon, 21 Dec 2026 08:00:15 GMT", "20261221080015", "20261221T090015+0100", "20261221 08:00:15"})
    EXPECT_EQ(parse_timestamp(text).value_or(Timestamp{}).day_first_s, 1797840015) << text;
  for (const char* text : {"", "soon", "2026-12-21", "2026-02-30 08:00", "25:00", "08:61", "nan"})
    EXPECT_FALSE(parse_timestamp(text)) << text;
}

std::vector<std::string> warnings_for(std::string_view text) {
  TraceReader reader(text, "t");
  while (reader.next()) continue;
  return reader.warnings();
}

TEST(TraceReader, NamesTheColumnsThatCouldBeIdsOrTimes) {
  EXPECT_THAT(
      warnings_for("time,lat,lon,person\n0,1,1,a\n"),
      ElementsAre(HasSubstr("one trace, and the column \"person\" was not used; --column trip=NAME")));
  EXPECT_THAT(
      warnings_for("trip,lat,lon,Zeit\na,1,1,8\n"),
      ElementsAre(HasSubstr("file's order, and the column \"Zeit\" was not used; --column time=NAME")));
  EXPECT_THAT(warnings_for("trip,lat,lon,sent_timestamp,gps_timestamp\na,1,1,8,7\n"),
              ElementsAre(HasSubstr("\"gps_timestamp\" was not used")));
  EXPECT_THAT(
      warnings_for(
          R"({"properties": {"bus": 4, "time": 0}, "geometry": {"type": "Point", "coordinates": [2, 1]}})"),
      ElementsAre(HasSubstr("\"bus\" was not used")));
  EXPECT_THAT(warnings_for("vehicle,trip,lat,lon\nx,1,1,1\ny,1,2,2\n"),
              ElementsAre(HasSubstr("line 3: the column \"vehicle\" changes within the trip")));
  for (const char* text : {"trip,time,lat,lon,colour\na,0,1,1,red\n",
                           "time,lat,lon,speed,elevation\n0,1,1,9,9\n", "id,lat,lon\n1,1,1\n2,2,2\n"})
    EXPECT_THAT(warnings_for(text), ElementsAre()) << text;
}

TEST(TraceReader, TellsHhmmssFromSeconds) {
  const auto times = [](const std::string& first, const std::string& second) {
    return traces_in("time,lat,lon\n" + first + ",1,1\n" + second + ",2,2\n").front();
  };
  EXPECT_EQ(times("235950", "000010.5"), "1: 1 1@0 2 2@20.5");
  EXPECT_EQ(times("235950", "10"), "1: 1 1@0 2 2@20");
  EXPECT_EQ(times("85950", "90010"), "1: 1 1@0 2 2@20");
  EXPECT_EQ(times("50", "110"), "1: 1 1@0 2 2@60");
  EXPECT_EQ(times("120050", "120070"), "1: 1 1@0 2 2@20");
  EXPECT_THAT(traces_in("date,time,lat,lon\n2026-03-04,080010,1,1\n2026-03-05,080000,2,2\n"),
              ElementsAre("1: 1 1@0 2 2@86390"));
}

TEST(TraceReader, FollowsTheEncodingThatGpxDeclares) {
  const auto named = [](const std::string& name) {
    return "<?xml version='1.0' encoding='windows-1251'?><gpx><trk><name>" + name + "</name></trk></gpx>";
  };
  EXPECT_THAT(traces_in(named("\xCC\xE8\xF0")), ElementsAre("Мир:"));
  EXPECT_THAT(warnings_for(named("\xCC\xE8\xF0")), ElementsAre());
  EXPECT_THAT(traces_in(named("Мир")), ElementsAre("Мир:")) << "an editor has saved it as UTF-8";
}

TEST(TraceReader, GivesTheSameTraceFromEveryFormat) {
  for (
      const char* text : {
          "trip,time,lat,lon\na,0,1,2\na,15,3,4\n",
          "Longitude;Latitude;Time;Track\n2,0;1,0;23:59:50;a\n4,0;3,0;00:00:05;a\n",
          "trip,date,time,y,x\na,01/02/2026,23:59:50,1,2\na,01/03/2026,00:00:05,3,4\n",
          "lat,lon,tracked_at,vehicle_unique_id\n1,2,0,a\n3,4,15,a\n",
          "trip,time,geometry\na,0,POINT (2 1)\na,15,POINT (4 3)\n",
          R"(<gpx><trk><name>a</name><trkseg><trkpt lat="1" lon="2"><name>p</name><time>2026-01-01T00:00:00Z</time>
              </trkpt></trkseg><trkseg><trkpt lat="3" lon="4"><time>2026-01-01T00:00:15Z</time></trkpt></trkseg>
              </trk></gpx>)",
          R"({"features": [{"id": "a", "properties": {"coordTimes": [0, 15], "note": "} \" ]"},
               "geometry": {"type": "LineString", "coordinates": [[2, 1, 9], [4, 3, 9]]}}], "crs": {"a": []}})",
          R"({"properties": {"trip": "a", "time": 0}, "geometry": {"type": "Point", "coordinates": [2, 1]}}
              {"properties": {"trip": "a", "time": 15}, "geometry": {"type": "Point", "coordinates": [4, 3]}})",
      })
    EXPECT_THAT(traces_in(text), ElementsAre("a: 1 2@0 3 4@15")) << text;
}

TEST(TraceReader, ReadsARowATrip) {
  EXPECT_THAT(
      traces_in("TRIP_ID,TAXI_ID,POLYLINE\n7,1,\"[[2,1],[4,3]]\"\n8,1,\"LINESTRING (2 1, 4 3)\"\n9,1,[]"),
      ElementsAre("7: 1 2 3 4", "8: 1 2 3 4", "9:"));
}

TEST(TraceReader, GathersTripsWhoseRowsAreMixed) {
  EXPECT_THAT(traces_in("trip,lat,lon\na,1,1\nb,2,2\nc,5,5\na,3,3\nb,4,4"),
              ElementsAre("a: 1 1 3 3", "b: 2 2 4 4", "c: 5 5"));
  EXPECT_THAT(traces_in("id,lat,lon\n7,1,1\n8,2,2"), ElementsAre("1: 1 1 2 2")) << "these ids are the fixes'";
}

TEST(TraceReader, FailsABadTraceAlone) {
  EXPECT_THAT(traces_in("trip,lat,lon\na,1,1\na,x,2\nb,95,2\nc,1,2"),
              ElementsAre(HasSubstr("t, line 3, column \"lat\""), HasSubstr("t, line 4"), "c: 1 2"));
  std::string endless = "trip,lat,lon\n";
  for (std::size_t i = 0; i <= limits::kFixes; ++i) endless += "a,1,2\n";
  EXPECT_THAT(traces_in(endless + "b,1,2"), ElementsAre(HasSubstr("limit of 100000 fixes"), "b: 1 2"));
}

TEST(TraceReader, RefusesWhatIsNoFileOfTraces) {
  for (const char* text :
       {"a,b\n1,2", "<kml/>", "<gpx><trk>", "{\"features\": [", "<!DOCTYPE g [<!ENTITY a 'b'>]><gpx/>"})
    EXPECT_THROW(traces_in(text), InputError) << text;
}

}  // namespace
}  // namespace ksp::test
