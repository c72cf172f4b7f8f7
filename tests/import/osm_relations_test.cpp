#include "import/osm_maps.hpp"
#include "profiles/values.hpp"

namespace ksp::test {
namespace {

/// A sketch makes a street of a way without `highway` or `route`, and an empty value reads as no tag.
OsmTags without_highway(const std::string& text = "") {
  OsmTags tags = tags_of(text);
  tags["highway"] = "";
  return tags;
}

/// Two ways, of a quarter and three quarters of the crossing.
Sketch crossing(const OsmTags& of_ways, const std::string& of_relation) {
  return sketch("A---B---C-----------D---E")
      .roads({"AB", "DE"})
      .roads({"BC", "CD"}, of_ways)
      .relation({{"", "BC"}, {"", "CD"}}, tags_of("type=route,route=ferry," + of_relation));
}

double seconds_between(const Town& town, std::string_view ends) {
  return seconds(town.answer(ends).routes.at(0).duration);
}

TEST(Ferries, ARelationsDurationIsSharedAmongItsWays) {
  for (const auto& tags : {tags_of("route=ferry"), without_highway()}) {
    const auto town = crossing(tags, "duration=00:40").import();
    EXPECT_NEAR(seconds_between(town, "BD"), 2400, 0.5);
    EXPECT_NEAR(seconds_between(town, "CB"), 600, 0.5);
  }
  const auto own_times = crossing(tags_of("route=ferry,duration=00:05"), "duration=00:40").import();
  EXPECT_NEAR(seconds_between(own_times, "BD"), 600, 0.5);
}

TEST(Ferries, AClippedRelationLendsNoDuration) {
  const auto town = sketch("B---C")
                        .road("BC", tags_of("route=ferry"))
                        .relation({{"", "BC"}, {"", "CX"}}, tags_of("type=route,route=ferry,duration=05:00"))
                        .import();
  EXPECT_NEAR(seconds_between(town, "BC"), 36, 0.1);
}

TEST(Ferries, ARelationsAccessHoldsWhereTheWayHasNone) {
  const auto takes_cars = [](const Sketch& map) { return !map.import().routes('A', 'E').empty(); };
  EXPECT_FALSE(takes_cars(crossing(tags_of("route=ferry"), "motor_vehicle=no")));
  EXPECT_FALSE(takes_cars(crossing(tags_of("route=ferry,motor_vehicle=no"), "motor_vehicle=yes")));
  auto opened = crossing(tags_of("route=ferry,foot=yes"), "motor_vehicle=no");
  opened.relation({{"", "BC"}, {"", "CD"}}, tags_of("type=route,route=ferry,motor_vehicle=yes"));
  EXPECT_TRUE(takes_cars(opened));
  EXPECT_THAT(opened.import().summary().skipped, IsEmpty());
}

TEST(Ferries, OneThatIsPlainlyForCarsMayTakeBikesToo) {
  expect_uses(Profile::car, {{"route=shuttle_train,bicycle=yes", "both"},
                             {"route=shuttle_train,motorcar=no", "closed"},
                             {"route=ferry,ferry=primary,foot=yes", "both"},
                             {"route=ferry,hgv=yes,foot=yes", "both"}});
}

TEST(Ferries, DurationsAreReadAsPeopleWriteThem) {
  const TagCases<int> minutes{{"02:30;03:30", 180}, {"40 min", 40},        {"40min.", 40},  {"2 Hours", 120},
                              {"1,5 h", 90},        {"1 h 30 min", 90},    {"1h30", 90},    {"30-40 min", 35},
                              {"2-3 h", 150},       {"00:30 - 00:40", 35}, {"often;20", 20}};
  for (const auto& [text, time] : minutes) EXPECT_EQ(osm::parse_duration(text), time * 60_s) << text;
  for (const auto* text : {"40 miles", "min", "30 min 1 h", "40-30", "5-"})
    EXPECT_FALSE(osm::parse_duration(text)) << text;
}

TEST(Areas, PiersAndPlatformsAreWalked) {
  for (const auto* tags : {"man_made=pier", "railway=platform", "public_transport=platform"}) {
    const auto map = shortcut_map().road("BMC", without_highway(tags));
    EXPECT_EQ(use_of_shortcut(map.import(Profile::foot)), "both") << tags;
    EXPECT_EQ(use_of_shortcut(map.import(Profile::bike)), "both") << tags;
    EXPECT_EQ(use_of_shortcut(map.import()), "closed") << tags;
  }
  const auto car_pier = shortcut_map().road("BMC", without_highway("man_made=pier,motor_vehicle=yes"));
  EXPECT_EQ(use_of_shortcut(car_pier.import()), "both");
}

TEST(Areas, AMultipolygonIsWalkedAlongItsRings) {
  const auto square = [](const std::string& tags) {
    return sketch(R"(
      A---B---C---Z
          |   |
          D---E)")
        .roads({"AB", "CZ"})
        .roads({"BC", "BDEC"}, without_highway("name=Wall"))
        .relation({{"outer", "BC"}, {"outer", "BDEC"}}, tags_of("type=multipolygon,name=Market," + tags));
  };
  for (const auto* tags : {"highway=pedestrian", "man_made=pier", "railway=platform"}) {
    const auto town = square(tags).import(Profile::foot);
    EXPECT_THAT(town.routes('A', 'Z'), ElementsAre("ABCZ", "ABDECZ")) << tags;
    EXPECT_EQ(town.graph().name(WayId{2}), "Market");
    EXPECT_THAT(square(tags).import().routes('A', 'Z'), IsEmpty()) << tags;
  }
  for (const auto* tags : {"building=yes", "highway=pedestrian,foot=no"}) {
    EXPECT_THAT(square(tags).import(Profile::foot).routes('A', 'Z'), IsEmpty()) << tags;
  }
}

}  // namespace
}  // namespace ksp::test
