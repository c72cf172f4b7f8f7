// What people type: names, slips, words from a list, and links to maps.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

#include "support/refusal.hpp"
#include "text/choices.hpp"
#include "text/coordinates.hpp"
#include "text/spelling.hpp"
#include "text/street_text.hpp"
#include "text/terminal.hpp"
#include "text/unicode.hpp"

namespace ksp {
namespace {

TEST(Folding, DropsCaseAccentsAndPunctuationInAnyScript) {
  EXPECT_EQ(folded("  Straße des 17. Juni!"), "strasse des 17 juni");
  EXPECT_EQ(folded("PRAÇA de São João"), "praca de sao joao");
  EXPECT_EQ(folded("Sa\u0303o"), "sao");
  EXPECT_EQ(folded("Triq il-Ħamrun, Ta’ Xbiex"), "triq il hamrun ta xbiex");
  EXPECT_EQ(folded("Łódź Østerbro Đường Þórsgata Æ"), "lodz osterbro duong thorsgata ae");
  EXPECT_EQ(folded("İSTİKLÂL Sarıyer"), "istiklal sariyer");
  EXPECT_EQ(folded("ΟΔΌΣ Ερμού"), folded("οδος ερμου"));
  EXPECT_EQ(folded("Улица Королёва"), "улица королева");
  EXPECT_EQ(folded("شَارِع"), "شارع");
  EXPECT_EQ(folded("Ｇ４２（北京路）"), "g42 北京路");
  EXPECT_EQ(folded("Haupt\u00ADstraße"), "hauptstrasse");
  EXPECT_EQ(folded("a\xFF\xC3"), "a");
}

TEST(Folding, KeepsMarksThatMakeAnotherWord) {
  EXPECT_NE(folded("かき"), folded("かぎ"));
  EXPECT_NE(folded("कुल"), folded("कल"));
  EXPECT_EQ(without_spaces(folded("IC-23")), "ic23");
  EXPECT_NE(without_spaces(folded("N 1-15")), without_spaces(folded("N 115")));
}

std::size_t slips_by_table(const std::string& typed, const std::string& text, bool anywhere) {
  std::vector table(typed.size() + 1, std::vector<std::size_t>(text.size() + 1));
  for (std::size_t j = 0; j <= text.size(); ++j) table[0][j] = anywhere ? 0 : j;
  for (std::size_t i = 1; i <= typed.size(); ++i) {
    table[i][0] = i;
    for (std::size_t j = 1; j <= text.size(); ++j) {
      const std::size_t change = typed[i - 1] == text[j - 1] ? 0 : 1;
      table[i][j] = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && typed[i - 1] == text[j - 2] && typed[i - 2] == text[j - 1])
        table[i][j] = std::min(table[i][j], table[i - 2][j - 2] + 1);
    }
  }
  return anywhere ? std::ranges::min(table.back()) : table.back().back();
}

TEST(Spelling, CountsSlipsAsTheWholeTableDoes) {
  std::mt19937 random(7);
  const auto word = [&](std::size_t longest) {
    std::string letters(random() % (longest + 1), 'a');
    for (char& letter : letters) letter = static_cast<char>('a' + random() % 3);
    return letters;
  };
  for (int i = 0; i < 2000; ++i) {
    const std::string typed = word(i % 10 == 0 ? 64 : 8), text = word(i % 10 == 0 ? 80 : 10);
    ASSERT_EQ(Spelling(typed).slips_from(text), slips_by_table(typed, text, false)) << typed << " " << text;
    ASSERT_EQ(Spelling(typed).slips_from_part_of(text), slips_by_table(typed, text, true))
        << typed << " " << text;
  }
  EXPECT_EQ(Spelling("北京东路").slips_from("北京西路"), 1);
}

TEST(Choices, TakePluralsAndOtherWordsButNoSlips) {
  constexpr std::array<std::string_view, 4> kWords{"toll", "ferry", "steps", "bike"};
  for (const char* typed : {"toll", "Tolls", "toll roads", "toll-road"})
    EXPECT_EQ(find_choice(typed, kWords), 0);
  EXPECT_EQ(find_choice("ferries", kWords), 1);
  EXPECT_EQ(find_choice("stairs", kWords), 2);
  EXPECT_EQ(find_choice("bicycle", kWords), 3);
  for (const char* typed : {"", "s", "tol", "walking"}) EXPECT_EQ(find_choice(typed, kWords), std::nullopt);
  EXPECT_EQ(did_you_mean("tol", kWords), "; did you mean toll?");
  EXPECT_EQ(did_you_mean("hills", kWords), "");
}

TEST(MapLinks, GiveThePinBeforeTheCentre) {
  for (const char* link : {
           "https://www.openstreetmap.org/#map=17/41.15/-8.61",
           "openstreetmap.org/way/5#map=17/41.15/-8.61&layers=C",
           "https://www.openstreetmap.org/query?lat=41.15&lon=-8.61#map=12/40/-8",
           "https://www.openstreetmap.org/?lat=40&lon=-8&zoom=9#map=12/41.15/-8.61",
           "https://osmand.net/map?pin=41.15,-8.61#12/40/-8",
           "https://www.waze.com/live-map?to=ll.41.15%2C-8.61&ll=40,-8",
           "https://www.openstreetmap.org/?mlat=41.15&mlon=-8.61#map=12/40/-8",
           "https://www.google.com/maps/@41.15,-8.61,15z?entry=ttu",
           "https://www.google.pt/maps/place/S%C3%A9/@40,-8,17z/data=!3m1!4b1!8m2!3d41.15!4d-8.61!16s%2Fg",
           "https://www.google.com/maps/place/41%C2%B009'00.0%22N+8%C2%B036'36.0%22W/@40,-8,17z",
           "https://www.google.com/maps/search/41.15,+-8.61?entry=tts",
           "https://www.google.com/maps/search/?api=1&query=41.15%2C-8.61",
           "http://maps.google.com/?ll=40,-8&q=loc:41.15+-8.61",
           "https://maps.apple.com/?sll=40,-8&ll=41.15,-8.61&q=Home",
           "https://maps.apple.com/place?coordinate=41.15%2C-8.61&name=50%",
           "https://www.bing.com/maps?cp=41.15%7E-8.61&lvl=16",
           "https://bing.com/maps/default.aspx?cp=40~-8&sp=point.41.15_-8.61_Home",
           "geo:41.15,-8.61,90;u=35",
           "GEO:0,0?q=41.15,-8.61(Home)",
       }) {
    EXPECT_FALSE(reads_as_name(link)) << link;
    const LatLon point = parse_lat_lon(link);
    EXPECT_LT(distance_m(point, {41.15, -8.61}), 0.01) << link;
  }
}

TEST(MapLinks, AreRefusedUnlessTheyHoldOnePoint) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"https://maps.app.goo.gl/AbC123", "shortened"},
      {"https://osm.org/go/b8bGv0", "shortened"},
      {"https://www.google.com/maps/dir/Porto/Braga/@41.3,-8.5,11z", "directions"},
      {"https://www.openstreetmap.org/directions?route=41,-8;42,-8#map=9/41.5/-8", "directions"},
      {"https://www.openstreetmap.org/way/5", "without coordinates"},
      {"geo:0,0?q=Porto", "without coordinates"},
      {"https://yandex.com/maps/?ll=-8.61%2C41.15", "cannot read"},
      {"https://www.openstreetmap.org/#map=17/141.15/-8.61", "out of the range"},
      {"https://example.org/" + std::string(5000, 'x'), "limit"}};
  for (const auto& refused : cases)
    EXPECT_THAT([&] { parse_lat_lon(refused.first); }, test::Refuses<UsageError>(refused.second));
}

TEST(Names, AreToldFromAttemptsAtCoordinates) {
  for (const char* name :
       {"Mill Road", "A 1", "N13", "北京路", "1.º de Maio", "1° Maggio", "Av. Brasil/Foz", "5th St"})
    EXPECT_TRUE(reads_as_name(name)) << name;
  for (const char* other :
       {"", "41.15", "7", "41.15N 8.61X", "41°09'N", "-41,15 x", "lat 95 lon 8", "41.15/-8.61"})
    EXPECT_FALSE(reads_as_name(other)) << other;
}

TEST(StreetText, HasNoSemicolons) {
  EXPECT_EQ(readable_street("IC 1;IC 23; A 1;"), "IC 1 / IC 23 / A 1");
  EXPECT_EQ(readable_street("Mill Road"), "Mill Road");
}

TEST(Terminal, WrapsAtCommasAndCountsWideCharactersTwice) {
  const std::string margin(60, '.'), indent(60, ' ');
  const auto wrapped = [&](std::string_view text) {
    std::string out = margin;
    append_wrapped(out, text);
    return out.substr(margin.size());
  };
  EXPECT_EQ(wrapped("Praça São João Velho"), "Praça São João Velho\n");
  EXPECT_EQ(wrapped("Mill Road, Teal Street"), "Mill Road,\n" + indent + "Teal Street\n");
  EXPECT_EQ(wrapped("一二三四五六七八九十百"), "一二三四五六七八九十\n" + indent + "百\n");
}

}  // namespace
}  // namespace ksp
