#include "engine/engine.hpp"

#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "support/sketch.hpp"

namespace ksp::test {
namespace {

class Planning : public testing::Test {
 protected:
  Planner planner(const std::vector<std::pair<std::string, std::string>>& options) {
    RouteRequest request;
    for (const auto& [name, value] : options) request.set(name, value);
    return engine_.planner(request, [&] { ++long_works_; });
  }

  const Town town_ = sketch("A---B---C").road("AB").road("BC", {{"toll", "yes"}}).import();
  const Engine engine_{town_.graph()};
  std::size_t long_works_ = 0;
};

TEST_F(Planning, RequestsShareWeightsWhenTheyChangeTheMapAlike) {
  const auto weights = planner({{"avoid", "toll,ferry"}, {"speeds", "65,66,30"}}).weights();
  EXPECT_EQ(planner({{"speeds", "65,66,30"}, {"k", "9"}, {"avoid", "ferry,toll"}}).weights(), weights);
  EXPECT_EQ(long_works_, 1U);
  EXPECT_NE(planner({{"avoid", "toll,ferry"}, {"speeds", "65,66,31"}}).weights(), weights);
  EXPECT_NE(planner({{"avoid", "ferry"}, {"speeds", "65,66,30"}}).weights(), weights);
  EXPECT_EQ(long_works_, 3U);
}

TEST_F(Planning, OptionsThatComeToTheSameShareCostsButNotWarnings) {
  const Planner plainly = planner({{"avoid-way", "2"}});
  const Planner by_way = planner({{"avoid-way", "2,99"}});
  EXPECT_EQ(by_way.weights(), plainly.weights());
  EXPECT_THAT(by_way.warnings(), testing::SizeIs(1));
  EXPECT_THAT(plainly.warnings(), testing::IsEmpty());
}

TEST_F(Planning, SingleQueriesEarnAHierarchy) {
  const Planner slowed = planner({{"speeds", "65,66,5"}});
  const auto had_hierarchy = [&] {
    return slowed.route(town_.waypoint('A'), town_.waypoint('C')).weights->hierarchy_exact();
  };
  EXPECT_FALSE(had_hierarchy());
  for (int i = 0; i < 20; ++i) had_hierarchy();
  EXPECT_TRUE(had_hierarchy());
}

TEST_F(Planning, AnInterruptedCustomisationIsBegunAgain) {
  const Planner slowed = planner({{"speeds", "65,66,5"}});
  EXPECT_FALSE(slowed.weights_for_work(kInfinite, [] { return true; })->hierarchy_exact());
  EXPECT_TRUE(slowed.weights_for_work(kInfinite)->hierarchy_exact());
}

TEST_F(Planning, TheLastMetricCountsAndIsNoLongWork) {
  const auto metric = [&](const char* first, const char* last) {
    return planner({{"metric", first}, {"metric", last}}).weights()->metric();
  };
  EXPECT_EQ(metric("time", "distance"), Metric::distance);
  EXPECT_EQ(metric("distance", "time"), Metric::time);
  EXPECT_EQ(long_works_, 0U);
}

TEST_F(Planning, TheWeightsThatWereUsedLongestAgoAreDropped) {
  const auto close_way = [&](std::size_t way) { planner({{"avoid-way", std::to_string(way)}}); };
  for (std::size_t way = 0; way < limits::kKeptWeights; ++way) close_way(way);
  close_way(0);
  close_way(limits::kKeptWeights);
  long_works_ = 0;
  close_way(0);
  EXPECT_EQ(long_works_, 0U);
  close_way(1);
  EXPECT_EQ(long_works_, 1U);
}

TEST(Declarations, ChoicesStandInTheOrderOfTheirEnums) {
  for (const auto name : find_option("algorithm")->choices()) {
    RouteRequest request;
    request.set("algorithm", name);
    EXPECT_EQ(name_of(request.options().algorithm), name);
  }
}

/// One that did not say so would be answered from another request's scenario.
TEST(Declarations, AnOptionThatMakesChangesSaysSo) {
  for (const OptionSpec& spec : option_specs()) {
    if (spec.changes_map || spec.is_file() || spec.kind == OptionKind::text || spec.name == "approach")
      continue;
    RouteRequest request;
    request.set(spec.name, spec.choices().empty() ? std::to_string(static_cast<int>(spec.least) + 1)
                                                  : std::string(spec.choices().back()));
    EXPECT_TRUE(request.options().edits.empty()) << spec.name;
  }
}

}  // namespace
}  // namespace ksp::test
