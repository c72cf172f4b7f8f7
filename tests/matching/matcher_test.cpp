#include "matching/matcher.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "matching/observed.hpp"
#include "support/sketch.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;

Sketch ladder_sketch() {
  return sketch(R"(
    A-------B-------C-------D-------E
            |       |       |
            |       |       |       x
            |       |       |
            F-------G-------H)")
      .roads({"ABCDE", "BF", "CG", "DH", "FGH"});
}

/// Straight from letter to letter at 10 m/s.
std::vector<Fix> driven_along(const Town& town, std::string_view letters, double step_m = 50) {
  std::vector<Fix> fixes;
  for (std::size_t i = 1; i < letters.size(); ++i) {
    const LatLon from = town.point(letters[i - 1]);
    const LatLon to = town.point(letters[i]);
    const int steps = static_cast<int>(std::lround(distance_m(from, to) / step_m));
    for (int step = 0; step < steps; ++step) fixes.push_back({between(from, to, 1.0 * step / steps)});
  }
  fixes.push_back({town.point(letters.back())});
  for (std::size_t i = 0; i < fixes.size(); ++i) fixes[i].time_s = static_cast<double>(i) * step_m / 10;
  return fixes;
}

void add_noise(std::vector<Fix>& fixes, double deviation_m, unsigned seed) {
  std::mt19937 random(seed);
  std::normal_distribution<double> error(0, deviation_m / LocalPlane::kMetresPerDegree);
  for (std::size_t i = 1; i + 1 < fixes.size(); ++i) {
    fixes[i].point.lat += error(random);
    fixes[i].point.lon += error(random);
  }
}

Match matched_on(const Town& town, const std::vector<Fix>& fixes) {
  return Matcher(weights_for(town.graph(), {})).match(fixes);
}

std::vector<std::string> letters_of(const Match& match) {
  std::vector<std::string> pieces;
  pieces.reserve(match.pieces.size());
  for (const MatchedPiece& piece : match.pieces) pieces.push_back(Town::letters(piece.answer, piece.route()));
  return pieces;
}

TEST(Matcher, FollowsALoopRampWithoutTimes) {
  const Town town = sketch(R"(
                                    C-------D
                                    |       |
    H-----------------------------x-+-------E
                                    w
                                    |
                                    |
                                    |
                                    |
                                    |
                                    |
                                    |
                                    |
                                    |
                                    |
                                    A)")
                        .road("ACDEH", {{"oneway", "yes"}})
                        .import();
  std::vector<Fix> fixes;
  for (const char letter : std::string_view("AwxH")) fixes.push_back({town.point(letter)});
  const Match match = matched_on(town, fixes);
  ASSERT_EQ(match.pieces.size(), 1);
  EXPECT_THAT(match.pieces[0].fixes, ElementsAre(0, 1, 2, 3));
}

TEST(Matcher, FollowsTheFixesRatherThanTheShortestWay) {
  const Town town = ladder_sketch().import();
  const Match match = matched_on(town, driven_along(town, "ABFGCDE"));
  ASSERT_THAT(letters_of(match), ElementsAre("ABFGCDE"));
  EXPECT_NEAR(metres(match.pieces[0].route().length), 1200, 2);
  EXPECT_GT(match.pieces[0].confidence, 0.95);
  for (const MatchedFix& fix : match.fixes) EXPECT_LT(fix.snap_m, 0.2);
}

TEST(Matcher, LoopsAndTurnsRound) {
  const Town town = ladder_sketch().import();
  EXPECT_THAT(letters_of(matched_on(town, driven_along(town, "ABCGFBCDE"))), ElementsAre("ABCGFBCDE"));
  const Match back = matched_on(town, driven_along(town, "ABCDCBA"));
  ASSERT_THAT(letters_of(back), ElementsAre("ABCDCBA"));
  EXPECT_NEAR(metres(back.pieces[0].route().length), 1200, 2);
}

TEST(Matcher, SeesThroughNoiseAtAnyRate) {
  const Town town = ladder_sketch().import();
  for (unsigned seed = 0; seed < 20; ++seed) {
    auto fixes = driven_along(town, "ABFGCDE", seed % 2 == 0 ? 10 : 100);
    add_noise(fixes, 8, seed);
    EXPECT_THAT(letters_of(matched_on(town, fixes)), ElementsAre("ABFGCDE")) << seed;
  }
}

TEST(Matcher, AddsNothingForStandingStill) {
  const Town town = ladder_sketch().import();
  auto fixes = driven_along(town, "ABCDE");
  const Fix at_junction = fixes[8];
  fixes.insert(fixes.begin() + 8, 500, at_junction);
  for (std::size_t i = 0; i < fixes.size(); ++i) fixes[i].time_s = 5.0 * static_cast<double>(i);
  add_noise(fixes, 8, 1);
  const Match match = matched_on(town, fixes);
  ASSERT_THAT(letters_of(match), ElementsAre("ABCDE"));
  EXPECT_NEAR(metres(match.pieces[0].route().length), 800, 2);
}

TEST(Matcher, LeavesOutAnOutlierThatLiesOnAnotherRoad) {
  const Town town = ladder_sketch().import();
  for (const bool timed : {true, false}) {
    auto fixes = driven_along(town, "ABCDE");
    fixes[8].point = town.point('G');
    for (Fix& fix : fixes) fix.time_s = timed ? fix.time_s : std::nullopt;
    const Match match = matched_on(town, fixes);
    EXPECT_THAT(letters_of(match), ElementsAre("ABCDE"));
    EXPECT_EQ(match.fixes[8].status, FixStatus::outlier);
  }
}

TEST(Matcher, SortsByTimeAndBearsRepeatedTimes) {
  const Town town = ladder_sketch().import();
  auto fixes = driven_along(town, "ABFGCDE");
  std::ranges::shuffle(fixes, std::mt19937(1));
  EXPECT_THAT(letters_of(matched_on(town, fixes)), ElementsAre("ABFGCDE"));
  for (const double tick_s : {60.0, 1e9}) {
    fixes = driven_along(town, "ABFGCDE");
    for (Fix& fix : fixes) fix.time_s = tick_s * std::floor(*fix.time_s / tick_s);
    EXPECT_THAT(letters_of(matched_on(town, fixes)), ElementsAre("ABFGCDE"));
  }
}

TEST(Matcher, KeepsTheGoodFixesBetweenTwoBadOnes) {
  const Town town = ladder_sketch().import();
  auto fixes = driven_along(town, "ABCDE");
  fixes[0].point = fixes[8].point = {0, 0};
  const Match match = matched_on(town, fixes);
  for (std::size_t i = 0; i < fixes.size(); ++i)
    EXPECT_EQ(match.fixes[i].status == FixStatus::matched, i != 0 && i != 8) << i;
}

TEST(Matcher, InventsNoDetourForOneWrongTime) {
  const Town town = ladder_sketch().import();
  const auto sound = driven_along(town, "ABCDE");
  for (std::size_t i = 0; i < sound.size(); ++i) {
    for (const double error_s : {-1e6, 3600.0}) {
      auto fixes = sound;
      *fixes[i].time_s += error_s;
      const Match match = matched_on(town, fixes);
      ASSERT_EQ(match.pieces.size(), 1U) << i;
      EXPECT_LT(metres(match.pieces[0].route().length), 802) << i;
      EXPECT_GT(metres(match.pieces[0].route().length), 698) << i;
    }
  }
}

TEST(Matcher, BridgesATunnel) {
  const Town town = ladder_sketch().import();
  auto fixes = driven_along(town, "ABCDE");
  fixes.erase(fixes.begin() + 3, fixes.end() - 3);
  EXPECT_THAT(letters_of(matched_on(town, fixes)), ElementsAre("ABCDE"));
}

TEST(Matcher, SplitsWhereTheTraceLeavesTheMap) {
  const Town town = ladder_sketch().import();
  const Match match = matched_on(town, driven_along(town, "CDExHGF"));
  ASSERT_THAT(letters_of(match), ElementsAre("CDE", "HGF"));
  EXPECT_EQ(match.pieces[1].split, SplitCause::off_network);
  EXPECT_EQ(match.fixes[10].status, FixStatus::off_network);
}

TEST(Matcher, SplitsRatherThanDriveAgainstAOneWayStreet) {
  const Town town =
      sketch("A-------B-----------C-------D").roads({"AB", "CD"}).road("CB", {{"oneway", "yes"}}).import();
  const Match match = matched_on(town, driven_along(town, "ABCD", 100));
  ASSERT_THAT(letters_of(match), ElementsAre("AB", "CD"));
  EXPECT_EQ(match.pieces[1].split, SplitCause::no_route);
}

TEST(Matcher, TakesNoForbiddenTurn) {
  const Town town = sketch(R"(
    A-------B-------C
            |
            |
            |
            F)")
                        .roads({"AB", "BC", "BF"})
                        .restriction("no_right_turn", "AB", {"B"}, "BF")
                        .import();
  for (const std::string& piece : letters_of(matched_on(town, driven_along(town, "ABF"))))
    EXPECT_THAT(piece, testing::Not(testing::HasSubstr("ABF")));
  EXPECT_THAT(letters_of(matched_on(town, driven_along(town, "CBF"))), ElementsAre("CBF"));
}

TEST(Matcher, CrossesTheAntimeridian) {
  const Town town = ladder_sketch().at({-17, 179.997}).import();
  const auto pieces = letters_of(matched_on(town, driven_along(town, "ABCDE")));
  EXPECT_THAT(pieces, ElementsAre("ABCDE"));
}

TEST(Matcher, SaysWhyATraceHasNoRoute) {
  const Town town = ladder_sketch().import();
  EXPECT_EQ(matched_on(town, {}).status, Status::invalid);
  EXPECT_EQ(matched_on(town, {{{91, 0}}}).status, Status::invalid);
  EXPECT_EQ(matched_on(town, {{{40, 0}}, {{90, 180}}}).status, Status::off_network);
  EXPECT_THAT(matched_on(town, std::vector<Fix>(limits::kFixes + 1)).message, testing::HasSubstr("100000"));
}

TEST(ObservedChoice, MarksACloseRouteOrAddsTheDrivenOne) {
  const Town town = ladder_sketch().import();
  std::string why_not;
  const auto driven = driven_route(matched_on(town, driven_along(town, "ABFGHGCDE")), why_not);
  ASSERT_TRUE(driven) << why_not;
  EXPECT_NEAR(metres(driven->leg.length), 1200, 2) << "the spur to H is cut";
  OverlapMeter meter(town.graph());

  Answer all = town.answer("AE", {.k = 10});
  const ObservedChoice found = mark_chosen(all, *driven, 0.8, meter);
  EXPECT_FALSE(found.added);
  EXPECT_EQ(Town::letters(all, all.routes[found.chosen]), "ABFGCDE");

  Answer best = town.answer("AE", {.k = 1});
  const ObservedChoice added = mark_chosen(best, *driven, 0.8, meter);
  ASSERT_TRUE(added.added);
  EXPECT_EQ(added.chosen, 1U);
  EXPECT_NEAR(added.driven_shares[0], 0.5, 0.01);
  EXPECT_NEAR(best.routes[0].path_size, (600 / 2.0 + 200) / 800, 0.01);
  EXPECT_NEAR(best.routes[1].path_size, (600 / 2.0 + 600) / 1200, 0.01);
}

}  // namespace
}  // namespace ksp::test
