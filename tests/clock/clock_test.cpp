#include <gmock/gmock.h>

#include <string>

#include "describe/details.hpp"
#include "describe/driven_links.hpp"
#include "describe/passed_rules.hpp"
#include "rules/asking.hpp"
#include "text/local_time.hpp"

namespace ksp::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// AB takes a little over two minutes. BC is the short way on, and BEFC the long one.
Sketch market(const OsmTags& street) {
  return sketch(R"(
    A-----------B---m---C-n-D
                |       |



                E-------F)")
      .roads({"AB", "BEFC", "CD"}, {{"maxspeed", "10"}})
      .road("BC", street)
      .tag("BC", "name", "Market Street");
}

Flags at(const std::string& time, Flags more = {}) {
  more["depart"] = "2026-12-21T" + time;
  return more;
}

const OsmTags kShutFrom11{{"access:conditional", "no @ (11:00-18:00)"}};

TEST(Clock, ARoadIsJudgedWhenTheRouteGetsThere) {
  const Town town = market(kShutFrom11).import();
  EXPECT_THAT(routes_with(town, 'A', 'D', at("10:50")), ElementsAre("ABCD", "ABEFCD"));
  EXPECT_THAT(routes_with(town, 'A', 'D', at("10:59")), ElementsAre("ABEFCD"));
  EXPECT_THAT(routes_with(town, 'A', 'D', at("10:59", {{"frozen", "true"}})), ElementsAre("ABCD", "ABEFCD"));
  EXPECT_THAT(routes_with(town, 'A', 'D', at("17:59")), ElementsAre("ABCD", "ABEFCD"));
  EXPECT_THAT(routes_with(town, 'A', 'n', {{"arrive", "2026-12-21T11:00"}}), ElementsAre("ABC", "ABEFC"));
}

TEST(Clock, GatesAndLocalAccessFollowItToo) {
  const Town gated =
      market({}).node('C', {{"barrier", "gate"}, {"access:conditional", "no @ (11:00-18:00)"}}).import();
  EXPECT_THAT(routes_with(gated, 'A', 'D', at("10:40")), Contains("ABCD"));
  EXPECT_THAT(routes_with(gated, 'A', 'D', at("10:59")), ElementsAre());
  const Town local = market({{"access:conditional", "destination @ (11:00-18:00)"}}).import();
  EXPECT_THAT(routes_with(local, 'A', 'D', at("10:59")), ElementsAre("ABEFCD"));
  EXPECT_THAT(routes_with(local, 'A', 'm', at("10:59")), Contains("AB"));
}

TEST(Clock, APointSnapsToARoadThatIsOpenWhenTheRouteGetsThere) {
  const Town town = market(kShutFrom11).import();
  const Engine engine(town.graph());
  const auto snap_m = [&](const std::string& time) {
    const Answer answer = ask(engine, town, 'A', 'm', at(time, {{"radius", "500"}}));
    EXPECT_EQ(answer.status, Status::ok);
    return answer.places.back().snap_m;
  };
  EXPECT_LT(snap_m("10:50"), 1);
  EXPECT_GT(snap_m("10:59"), 90);
  EXPECT_LT(snap_m("17:59"), 1);
}

TEST(Clock, TheFiguresOfLinksAndPiecesAddUpOnARoadThatHasOpened) {
  const Town town = market(kShutFrom11).import();
  const Engine engine(town.graph());
  const Answer answer = ask(engine, town, 'A', 'n', at("17:59"));
  const Route& route = answer.routes.at(0);
  EXPECT_EQ(route.duration, ask(engine, town, 'A', 'n').routes.at(0).duration);
  Milliseconds by_links{}, by_pieces{};
  for (const DrivenLink& link : driven_links(*answer.weights, route)) by_links += link.duration;
  std::vector<Piece> all;
  pieces(answer, route, 0, all);
  for (const Piece& piece : all) by_pieces += piece.duration + piece.turn;
  EXPECT_EQ(by_links, route.duration);
  EXPECT_EQ(by_pieces, route.duration);
}

TEST(Clock, StopsMoveItButCostNothing) {
  const Town town = market(kShutFrom11).import();
  const Engine engine(town.graph());
  const auto best = [&](const std::string& minutes) {
    RouteRequest request = request_with(at("10:30", {{"stop-minutes", minutes}}));
    request.add_stop(town.waypoint('B'));
    return engine.planner(request).route(town.waypoint('A'), town.waypoint('D')).routes.at(0);
  };
  EXPECT_EQ(best("20").cost, best("0").cost);
  EXPECT_EQ(best("20").legs[1].departs, best("0").legs[0].arrives().value() + 20 * kMinuteMs);
  EXPECT_GT(best("30").cost, best("0").cost);
  EXPECT_THROW(best("1,2"), UsageError);
  EXPECT_THROW(best("-1"), UsageError);
}

TEST(Clock, SaysWhenLeavingLaterWouldBeMuchQuicker) {
  const Town town = market(kShutFrom11).import();
  const Engine engine(town.graph());
  EXPECT_THAT(ask(engine, town, 'A', 'D', at("17:55")).hints,
              ElementsAre(HasSubstr(
                  "Market Street (way 4) is shut when this trip gets there, and opens at 2026-12-21T18:00")));
  EXPECT_THAT(ask(engine, town, 'A', 'D', at("10:59")).hints, ElementsAre());
}

/// Two banks of 6 by 4 blocks, and two bridges: the near one is shut until 08:15.
Town river_town() {
  const std::string letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123";
  constexpr std::size_t kColumns = 8, kRows = 7;
  std::string drawing;
  for (std::size_t i = 0; i < letters.size(); ++i)
    drawing += std::string{letters[i]} + (i % kColumns == kColumns - 1 ? "\n\n\n" : "   ");
  Sketch town = sketch(drawing);
  for (std::size_t i = 0; i < letters.size(); ++i) {
    const std::size_t row = i / kColumns, column = i % kColumns;
    const bool crosses_river = column == 3 && row != 0 && row != kRows - 1;
    if (column + 1 < kColumns && !crosses_river) town.road(letters.substr(i, 2));
    if (row + 1 < kRows) town.road(std::string{letters[i], letters[i + kColumns]});
  }
  return town.tag("DE", "foot:conditional", "no @ (07:00-08:15)").import(Profile::foot);
}

TEST(Clock, ABridgeThatOpensTooLateStillLeavesAFullList) {
  const Town town = river_town();
  const Engine engine(town.graph());
  const Flags ten{{"k", "10"}, {"work-limit", "400000"}};
  Flags keeping_off = ten;
  keeping_off["avoid-way"] = std::to_string(town.way_id("DE"));
  const Answer answer = ask(engine, town, 'A', 'H', at("08:00", ten));
  ASSERT_EQ(answer.routes.size(), 10U);
  EXPECT_EQ(answer.ended, Ended::work_limit);
  EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
  EXPECT_LE(answer.routes.back().cost, ask(engine, town, 'A', 'H', keeping_off).routes.back().cost);
}

TEST(Clock, ARouteListsOnlyTheTimedRulesThatConcernIt) {
  const Town town = market({{"maxspeed:conditional", "20 @ (22:00-06:00)"},
                            {"access:conditional", "no @ (07:00-19:00 AND weight>7.5)"}})
                        .import();
  const Engine engine(town.graph());
  const auto rules = [&](const Flags& flags) {
    return rules_as_text(passed_rules(town.graph(), ask(engine, town, 'A', 'D', flags).routes.at(0)));
  };
  const std::string night = "way 4 maxspeed:conditional=20 @ (22:00-06:00)";
  EXPECT_EQ(rules({}), night);
  EXPECT_EQ(rules(at("08:00")), "");
  EXPECT_EQ(rules(at("21:55")), night);
  EXPECT_THAT(rules(at("06:50", {{"weight", "12"}})), testing::StartsWith("way 4 access:conditional"));
}

TEST(Clock, NowIsNamedAndTwoTimesAreRefused) {
  const RouteRequest now = request_with({{"depart", "now"}});
  EXPECT_THAT(now.warnings(),
              ElementsAre(HasSubstr(minute_text(moment_of(now.options().situation.depart.value())))));
  EXPECT_THROW(validate(request_with(at("08:00", {{"arrive", "2026-12-21T09:00"}})).options()), UsageError);
}

}  // namespace
}  // namespace ksp::test
