#include <gtest/gtest.h>

#include <string>

#include "profiles/values.hpp"

namespace ksp::osm {
namespace {

TEST(OsmValues, SpeedLimits) {
  const std::pair<const char*, double> cases[] = {
      {"50", 50},          {" 50 ", 50},       {"7.5", 7.5},         {"7,5", 7.5},
      {"60 km/h", 60},     {"60kph", 60},      {"30 mph", 48.28},    {"30MPH", 48.28},
      {"10 knots", 18.52}, {"none", 140},      {"walk", 7},          {"DE:urban", 50},
      {"DE:rural", 100},   {"RO:rural", 90},   {"BE-VLG:rural", 70}, {"GB:nsl_single", 96.56},
      {"DE:zone30", 30},   {"DE:zone:20", 20}, {"FR:30", 30},        {"GB:zone20", 32.19},
      {"50;30", 30},       {"signals;80", 80}};
  for (const auto& [text, kmh] : cases) EXPECT_NEAR(parse_maxspeed(text).value_or(0), kmh, 0.01) << text;
}

TEST(OsmValues, NonsenseIsNoSpeedLimit) {
  for (const auto* text :
       {"", "0", "-30", "signals", "inf", "nan", "1e2", "5000", "50 furlongs", ":", "DE:", "DE:zone0", ";"}) {
    EXPECT_FALSE(parse_maxspeed(text)) << text;
  }
  EXPECT_FALSE(parse_maxspeed(std::string(400, '9')));
}

TEST(OsmValues, Durations) {
  const std::pair<const char*, int> cases[] = {
      {"25", 1500},       {"00:25", 1500},         {"1:05", 3900},       {"01:02:03", 3723},
      {"36:00", 129'600}, {"PT25M", 1500},         {"PT1H30M15S", 5415}, {"PT1.5H", 5400},
      {"P1DT2H", 93'600}, {"P0Y0M0DT0H5M0S", 300}, {"P1W", 604'800}};
  for (const auto& [text, time] : cases) EXPECT_EQ(parse_duration(text), time * 1_s) << text;
}

TEST(OsmValues, NonsenseIsNoDuration) {
  for (const auto* text : {"", "0", "00:00", "-5", "1:", ":30", "1:2:3:4", "P", "PT", "P1M", "PT5", "PT1M1H",
                           "soon", "99999:00"}) {
    EXPECT_FALSE(parse_duration(text)) << text;
  }
}

TEST(OsmValues, ListsMatchWholeItems) {
  EXPECT_TRUE(list_has("psv; motorcar ;bicycle", "motorcar"));
  EXPECT_FALSE(list_has("motor_vehicle", "vehicle"));
  EXPECT_EQ(parse_access("agricultural; destination"), Access::local);
  EXPECT_EQ(parse_access("unknown"), std::nullopt);
}

}  // namespace
}  // namespace ksp::osm
