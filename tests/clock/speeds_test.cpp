#include <gmock/gmock.h>

#include <string>

#include "inputs/change_files.hpp"
#include "rules/asking.hpp"

namespace ksp::test {
namespace {

/// AB is 1 km long, and takes a walker 12 minutes. ACB is 1.2 km, with a busy road.
Town two_ways() {
  return sketch(R"(
    A---------------------------------------B

    C---------------------------------------D)")
      .road("AB", {{"highway", "path"}})
      .road("ACDB", {{"highway", "primary"}})
      .import(Profile::foot);
}

/// From A to B: 2 km/h in one slot, and 10 in all others.
std::string slow_in(std::size_t slot, std::size_t slots) {
  std::string row = "65,66";
  for (std::size_t i = 0; i < slots; ++i) row += i == slot ? ",2" : ",10";
  return row + "\n";
}

double minutes_along_ab(const Graph& graph, const Town& town, const Flags& flags) {
  const Engine engine(graph);
  const Answer answer = ask(engine, town, 'A', 'B', flags);
  EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::duration));
  for (const Route& route : answer.routes) {
    if (Town::letters(answer, route) == "AB") return seconds(route.duration) / 60;
  }
  return -1;
}

TEST(SpeedsByTime, AVehicleChangesSpeedInMidSegment) {
  const Town town = two_ways();
  const std::string monday_8 =
      "from_node,to_node,weekday,hour,speed\n65,66,Mon,8,2\n65,66,1,7,10\n65,66,monday,9,10\n";
  for (const std::string& file : {slow_in(8, 24), slow_in(32, 168), monday_8,
                                  std::string("way,hour,speed\n1,7,10\n1,08:00,2\n1,9,10\n")}) {
    const auto minutes = [&](Flags flags) {
      flags["speeds"] = file;
      return minutes_along_ab(town.graph(), town, flags);
    };
    EXPECT_NEAR(minutes({{"depart", "2026-12-21T07:00"}}), 6, 0.05);
    EXPECT_NEAR(minutes({{"depart", "2026-12-21T07:57"}}), 3 + 15, 0.1);
    EXPECT_NEAR(minutes({{"arrive", "2026-12-21T09:03"}}), 15 + 3, 0.1);
    EXPECT_NEAR(minutes({{"depart", "2026-12-21T07:57"}, {"frozen", "true"}}), 6, 0.05);
    EXPECT_NEAR(minutes({{"depart", "2026-12-21T08:59"}, {"frozen", "true"}}), 30, 0.1);
  }
  EXPECT_NEAR(
      minutes_along_ab(town.graph(), town, {{"speeds", slow_in(2015, 2016)}, {"depart", "2026-12-26T23:55"}}),
      5 + 5, 0.1);
  EXPECT_NEAR(minutes_along_ab(town.graph(), town, {{"speeds", monday_8}, {"depart", "2026-12-22T08:00"}}),
              12, 0.1);
}

TEST(SpeedsByTime, APreparedGraphKeepsThemAndAPlainSpeedReplacesThem) {
  const Town town = two_ways();
  const Graph prepared = prepare_graph(town.graph(), request_with({{"speeds", slow_in(8, 24)}})).graph;
  EXPECT_NEAR(minutes_along_ab(prepared, town, {{"depart", "2026-12-21T07:57"}}), 18, 0.1);
  EXPECT_NEAR(minutes_along_ab(prepared, town, {{"depart", "2026-12-21T07:57"}, {"speeds", "65,66,20"}}), 3,
              0.1);
  EXPECT_THAT(Engine(prepared).planner(request_with({})).warnings(),
              testing::Contains(testing::HasSubstr("need depart")));
}

TEST(SpeedsByTime, EqualProfilesAreStoredOnceAndBadRowsRefusedByTheirLine) {
  EXPECT_EQ(parse_speeds_by_time(slow_in(1, 24) + slow_in(2, 24) + slow_in(1, 24), "week.csv")
                .value()
                .speeds.size(),
            48U);
  EXPECT_FALSE(parse_speeds_by_time("1,2,30,4.5,a remark\n", "live.csv"));
  const auto refused = [](const std::string& text, const std::string& words) {
    EXPECT_THAT([&] { parse_speeds_by_time(text, "week.csv"); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(words)));
  };
  refused(slow_in(1, 24) + slow_in(1, 23), "week.csv, line 2: the row has 23 speeds");
  refused("1,2,30\n" + slow_in(1, 24), "line 1: the row has 1 speed,");
  refused("from,to,hour,speed\n1,2,24,30\n", "is not an hour");
  refused("from,to,hour,speed\n1,2,4,0\n", "is not a speed");
}

}  // namespace
}  // namespace ksp::test
