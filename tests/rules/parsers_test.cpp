#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "profiles/rules/condition.hpp"
#include "profiles/rules/sizes.hpp"
#include "text/local_time.hpp"

namespace ksp::osm {
namespace {

using Cases = std::vector<std::pair<const char*, int>>;

TEST(Limits, AreReadAsPeopleWriteThem) {
  for (const auto& [text, mm] : Cases{{"3.8", 3800},
                                      {"2,75 m", 2750},
                                      {"4m", 4000},
                                      {"12'6\"", 3810},
                                      {"6'10", 2083},
                                      {"12' 6''", 3810},
                                      {"12′6″", 3810},
                                      {"14 ft", 4267},
                                      {"13ft6in", 4115},
                                      {"280 cm", 2800},
                                      {"4;3.5", 3500}}) {
    EXPECT_EQ(parse_limit(Dimension::height, text), Size(mm)) << text;
  }
  for (const auto& [text, kg] : Cases{{"7.5", 7500},
                                      {"7,5 t", 7500},
                                      {"3500 kg", 3500},
                                      {"3.500 kg", 3500},
                                      {"10 st", 9072},
                                      {"20,000 lbs", 9072},
                                      {"10 lt", 10160},
                                      {"12T", 12000}}) {
    EXPECT_EQ(parse_limit(Dimension::weight, text), Size(kg)) << text;
  }
  EXPECT_EQ(parse_limit(Dimension::height, "default"), kNoLimit);
  EXPECT_EQ(parse_limit(Dimension::weight, "none"), kNoLimit);
}

TEST(Limits, AreNotGuessed) {
  for (const char* text :
       {"", "low", "below_default", "190", "0", "-3", "3 t", "1.2.3", "5'13", "1e1", "nan"}) {
    EXPECT_EQ(parse_limit(Dimension::height, text), std::nullopt) << text;
  }
  EXPECT_EQ(parse_limit(Dimension::weight, "3500"), std::nullopt);
}

TEST(LocalTimes, MustExistAndHaveNoZone) {
  EXPECT_EQ(parse_local_time("2028-02-29T08:05"), (LocalTime{2028, 2, 29, 485}));
  EXPECT_EQ(parse_local_time("2026-12-21 23:59:59.5"), (LocalTime{2026, 12, 21, 1439}));
  for (const char* text : {"2026-02-29T08:00", "2026-12-21", "08:00", "2026-12-21T24:00", "2026-12-21T08:00Z",
                           "2026-12-21T08:00:00+01:00", "21.12.2026 08:00"}) {
    EXPECT_EQ(parse_local_time(text), std::nullopt) << text;
  }
}

bool hold(const char* hours, const char* time, bool holiday = false) {
  return parse_opening_hours(hours).value().hold_at(parse_local_time(time).value(), holiday);
}

TEST(OpeningHours, HoldInsideAndNotOutside) {
  // The 21st of December 2026 is a Monday.
  const struct {
    const char *hours, *inside, *outside;
  } cases[] = {{"Mo-Fr 07:00-09:00", "2026-12-21T07:00", "2026-12-21T09:00"},
               {"Mo-Fr 07:00-09:00", "2026-12-25T08:59", "2026-12-26T08:00"},
               {"Sa 22:00-04:00", "2026-12-27T03:59", "2026-12-26T02:00"},
               {"Sa 22:00-28:00", "2026-12-27T03:59", "2026-12-27T04:00"},
               {"22:00-06:00; Su off", "2026-12-26T23:00", "2026-12-27T02:00"},
               {"Fr-Mo", "2026-12-27T12:00", "2026-12-22T00:00"},
               {"mon,Wednesday 7.30 – 9:00", "2026-12-23T07:30", "2026-12-22T07:30"},
               {"10:30:00-12:30:00", "2026-12-21T10:30", "2026-12-21T12:30"},
               {"07:00-09:00, 16:00-18:00", "2026-12-21T17:00", "2026-12-21T12:00"},
               {"Mo 07:00-09:00; 16:00-18:00", "2026-12-21T08:00", "2026-12-22T17:00"},
               {"Mo-Su 06:00-20:00; Sa 08:00-12:00", "2026-12-25T13:00", "2026-12-26T13:00"},
               {"Mo-Su 06:00-07:00, Sa 08:00-12:00", "2026-12-26T06:30", "2026-12-25T09:00"},
               {"06:00-20:00; 12:00-13:00 off", "2026-12-21T11:00", "2026-12-21T12:30"},
               {"Su off", "2026-12-21T11:00", "2026-12-27T11:00"},
               {"2026 Dec 01-2027 Jan 15", "2027-01-15T23:59", "2027-12-21T12:00"},
               {"2026 Dec 01-Jan 15", "2027-01-15T23:59", "2026-01-10T12:00"},
               {"2026-12-01 - 2026-12-21", "2026-12-21T12:00", "2026-12-22T00:00"},
               {"Nov-Mar", "2027-03-31T12:00", "2027-04-01T00:00"},
               {"Dec 24-26", "2030-12-26T12:00", "2030-12-27T12:00"},
               {"Jan 01,Dec 21: 08:00-09:00", "2026-12-21T08:00", "2026-12-21T09:00"},
               {"May 02-Sep 12: 09:00-17:00", "2026-09-12T09:00", "2026-09-13T13:00"},
               {"Sep 12:09:00-17:00", "2026-09-12T09:00", "2026-09-13T13:00"},
               {"Sep 12:09:00-17:00:00", "2026-09-13T13:00", "2026-09-12T12:00"},
               {"Mo-Fr 07:00-09:00; SH off", "2026-12-21T08:00", "2026-12-26T08:00"},
               {"Mo-Fr 07:00-09:00; SH Mo-Fr 10:00-12:00", "2026-12-21T08:00", "2026-12-21T11:00"},
               {"Mo-Sa 24/7", "2026-12-21T08:00", "2026-12-27T08:00"},
               {"Mar-Oct 10:00-16:00", "2026-10-31T10:00", "2026-11-01T10:00"},
               {"Dec 31 22:00-02:00", "2027-01-01T01:00", "2026-12-31T01:00"},
               {"2026-2027", "2027-12-31T01:00", "2028-01-01T01:00"}};
  for (const auto& [hours, inside, outside] : cases) {
    SCOPED_TRACE(hours);
    EXPECT_TRUE(hold(hours, inside));
    EXPECT_FALSE(hold(hours, outside));
  }
}

TEST(OpeningHours, KnowHolidays) {
  const char* monday = "2026-12-21T11:00";
  EXPECT_FALSE(hold("Su,PH 10:00-18:00", monday));
  EXPECT_TRUE(hold("Su,PH 10:00-18:00", monday, true));
  EXPECT_TRUE(hold("Mo-Fr 10:00-18:00; PH off", monday));
  EXPECT_FALSE(hold("Mo-Fr 10:00-18:00; PH off", monday, true));
}

TEST(OpeningHours, SomeNeedNoClock) {
  for (const char* text :
       {"24/7", "Mo-Su 00:00-24:00", "00:00-23:59", "Mo-Fr; Sa,Su", "06:00-20:00,20:00-06:00"})
    EXPECT_TRUE(parse_opening_hours(text).value().always_hold()) << text;
  for (const char* text : {"Mo-Sa", "24/7; PH off", "24/7; SH off", "06:00-20:00,20:01-06:00", "2026"})
    EXPECT_FALSE(parse_opening_hours(text).value().always_hold()) << text;
}

TEST(OpeningHours, AreReadWholeOrNotAtAll) {
  for (const char* text : {"", "sunset-sunrise", "Mo-SH", "Su[1]", "Mo-Fr 7-9", "08:00", "08:61-09:00",
                           "Mo-PH", "2027 Jan 01-2026 Jan 01", "Mo \"market\"", "Dec 32"}) {
    EXPECT_FALSE(parse_opening_hours(text)) << text;
  }
}

TEST(Conditions, JoinTheClockAndTheVehicle) {
  const Condition condition = parse_condition("(7:30-19:00 AND weight>7.5)").value();
  const auto holds = [&](double tonnes, std::optional<LocalTime> depart) {
    Situation situation{.depart = depart};
    situation.vehicle[Dimension::weight] = size_from(tonnes);
    return condition.holds(Profile::truck, situation, Purpose::through);
  };
  EXPECT_TRUE(holds(7.6, parse_local_time("2026-12-21T08:00")));
  EXPECT_FALSE(holds(7.5, parse_local_time("2026-12-21T08:00")));
  EXPECT_FALSE(holds(7.6, parse_local_time("2026-12-21T20:00")));
  EXPECT_FALSE(holds(7.6, std::nullopt));
}

TEST(Conditions, TimesThatCannotBothHoldMeanEither) {
  const struct {
    const char *condition, *inside, *outside;
  } cases[] = {{"06:00-08:00 AND 15:00-17:00", "2026-12-21T16:00", "2026-12-21T12:00"},
               {"Mo-Fr 06:00-08:00 AND 15:00-17:00", "2026-12-21T16:00", "2026-12-26T16:00"},
               {"(06:00-08:00) AND Mo AND (22:00-02:00)", "2026-12-21T23:00", "2026-12-22T07:00"},
               {"Sa AND Su 08:00-12:00", "2026-12-26T09:00", "2026-12-26T13:00"},
               {"Jan AND Dec", "2026-12-26T09:00", "2026-11-26T09:00"},
               // These can, and so must.
               {"Mo-Fr AND 06:00-08:00", "2026-12-21T07:00", "2026-12-21T12:00"},
               {"Nov-Mar AND Dec-Jun", "2026-12-21T07:00", "2026-11-21T07:00"},
               {"22:00-06:00 AND 05:00-09:00", "2026-12-21T05:30", "2026-12-21T08:00"}};
  for (const auto& [text, inside, outside] : cases) {
    const Condition condition = parse_condition(text).value();
    EXPECT_TRUE(condition.holds(Profile::car, {.depart = parse_local_time(inside)}, Purpose::through))
        << text;
    EXPECT_FALSE(condition.holds(Profile::car, {.depart = parse_local_time(outside)}, Purpose::through))
        << text;
  }
}

TEST(Conditions, ClausesArePartedWithOrWithoutBrackets) {
  const auto clauses =
      parse_clauses("no @ Mo 07:00-09:00; Sa 08:00-10:00; delivery;customers@(Su; PH); yes @ wet");
  ASSERT_EQ(clauses.size(), 3U);
  EXPECT_EQ(clauses[0].condition.value().hours.at(0).rules.size(), 2U);
  EXPECT_EQ(clauses[1].value, "delivery;customers");
  EXPECT_TRUE(clauses[1].condition);
  EXPECT_FALSE(clauses[2].condition);
  EXPECT_FALSE(parse_clauses("schooldays only").at(0).condition);
}

}  // namespace
}  // namespace ksp::osm
