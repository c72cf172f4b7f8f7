#include "places/gazetteer.hpp"

#include <gmock/gmock.h>

#include <memory>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "places/place_words.hpp"
#include "support/refusal.hpp"
#include "support/sketch.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Two settlements 3 km apart, each with a High Street, and one long road between them.
Sketch two_towns() {
  const std::string gap(112, '-'), blank(112, ' ');
  return sketch("A---B---C" + gap + "D-------E\n" +  //
                "  x |    " + blank + "    y\n" +    //
                "    F---G")
      .road("AB", {{"name", "High Street"}})
      .road("BC", {{"name", "High Street"}})
      .road("CD", {{"highway", "primary"}, {"ref", "IC 1;IC 23"}})
      .road("DE", {{"name", "High Street"}})
      .road("BF", {{"name", "Praça de São João"}})
      .road("FG", {{"name", "Eastwick"}})
      .node('x', {{"place", "town"}, {"name", "Westbury"}})
      .node('y', {{"place", "village"}, {"name", "Eastwick"}});
}

class Places : public testing::Test {
 protected:
  std::vector<std::string> suggested(std::string_view text, std::size_t count = 10) const {
    std::vector<std::string> names;
    std::ranges::transform(gazetteer_.suggest(text, count), std::back_inserter(names), name_and_town);
    return names;
  }
  auto finding(const std::string& text) const {
    return [this, text] { gazetteer_.find(text); };
  }

  const Town town_ = two_towns().import();
  const Gazetteer gazetteer_{std::make_shared<Graph>(town_.graph())};
};

TEST_F(Places, AreFoundHoweverTheyAreTyped) {
  EXPECT_FALSE(gazetteer_.is_ready());
  for (const char* typed : {"Praça de São João", "praca de sao joao", " PRACA-DE-SAOJOAO. "})
    EXPECT_EQ(gazetteer_.find(typed).taken.name, "Praça de São João");
  EXPECT_EQ(gazetteer_.find("ic23").taken.name, "IC 23");
  EXPECT_EQ(gazetteer_.find("westbury").taken.kind, "town");
  EXPECT_TRUE(gazetteer_.is_ready());
}

TEST_F(Places, AStreetIsItsMiddle) {
  const LatLon middle = between(town_.point('C'), town_.point('D'), 0.5);
  EXPECT_LT(distance_m(degrees(gazetteer_.find("IC 1").taken.point), middle), 1);
  // The very middle of High Street is a junction, which is as much another street's.
  EXPECT_NEAR(distance_m(degrees(gazetteer_.find("High Street").taken.point), town_.point('B')), 10, 0.5);
}

TEST_F(Places, TheMostProminentIsTakenAndTheOthersAreListed) {
  const NameMatch street = gazetteer_.find("high street");
  EXPECT_EQ(street.taken.near, "Westbury");
  ASSERT_EQ(street.other_count, 1);
  EXPECT_EQ(street.others.at(0).near, "Eastwick");
  const NameMatch village = gazetteer_.find("eastwick");
  EXPECT_EQ(village.taken.kind, "village");
  EXPECT_EQ(village.others.at(0).kind, "street");
}

TEST_F(Places, ATownChooses) {
  const NameMatch match = gazetteer_.find("high street, EASTWICK");
  EXPECT_EQ(match.taken.point, gazetteer_.find("high street").others.at(0).point);
  EXPECT_THAT(match.others, IsEmpty());
  EXPECT_THAT(finding("Praça de São João, Eastwick"), Refuses<UsageError>("lies in or near \"Eastwick\""));
  EXPECT_THAT(finding("High Street, Eastwik"),
              Refuses<UsageError>("did you mean \"High Street, Eastwick\"?"));
  EXPECT_THAT(finding("High Street, Atlantis"), Refuses<UsageError>("no town or quarter"));
}

TEST_F(Places, AStreetNearATownCountsAsItsOwn) {
  const NamedPlace street = gazetteer_.find("IC 1, Eastwick").taken;
  EXPECT_EQ(street.name, "IC 1");
  EXPECT_EQ(street.near, "Westbury");
}

TEST_F(Places, ANameThatIsNearlyRightIsNeverTaken) {
  for (const char* typed : {"hihg street", "high", "High Street 12", "high street westbury"})
    EXPECT_THAT(finding(typed), Refuses<UsageError>("did you mean \"High Street\"")) << typed;
  EXPECT_THAT(finding(std::string(201, 'a')), Refuses<UsageError>("limit of 200 bytes"));
}

TEST_F(Places, AreSuggestedAsOneTypes) {
  EXPECT_THAT(suggested("h"), ElementsAre("High Street, Westbury", "High Street, Eastwick"));
  EXPECT_THAT(suggested("h", 1), ElementsAre("High Street, Westbury"));
  for (const char* typed : {"sao j", "jo pra", "praca de sao jaoo"})
    EXPECT_THAT(suggested(typed), ElementsAre("Praça de São João, Westbury")) << typed;
  EXPECT_THAT(suggested("high, eas"), ElementsAre("High Street, Eastwick"));
  for (const char* typed : {"", ",", "?", "zzzzzz"}) EXPECT_THAT(suggested(typed), IsEmpty()) << typed;
}

TEST(NamedTowns, NeedNoArticle) {
  const Town town = sketch("A-B x")
                        .road("AB", {{"name", "Triq il-Kbira"}})
                        .node('x', {{"place", "town"}, {"name", "Ħaż-Żebbuġ"}})
                        .import();
  const Gazetteer gazetteer(std::make_shared<Graph>(town.graph()));
  EXPECT_EQ(gazetteer.find("triq il kbira, zebbug").taken.near, "Ħaż-Żebbuġ");
  EXPECT_EQ(gazetteer.suggest("zebb", 10).size(), 1);
}

TEST(NamedStreets, OneThatJoinsNoNetworkComesLast) {
  const Town town = sketch("A-B-C-D-E" + std::string(80, ' ') + "F------------G")
                        .roads({"AB", "FG"}, {{"name", "Mill Lane"}})
                        .roads({"BC", "CD", "DE"})
                        .import();
  const NameMatch match = Gazetteer(std::make_shared<Graph>(town.graph())).find("mill lane");
  EXPECT_LT(distance_m(degrees(match.taken.point), town.point('A')), 50);
}

TEST(NamedStreets, KeepTheirPointInATunnelAndAcross180) {
  const Town town = sketch(R"(
        C
    A---|-----B
        D-----E)")
                        .at({-16.8, 179.9995})
                        .road("AB", {{"name", "Long Tunnel"}, {"tunnel", "yes"}})
                        .road("CDEB", {{"name", "Surface Road"}})
                        .import();
  const Engine engine(town.graph());
  const Answer answer =
      engine.planner({}).route({.where = "long tunnel", .text_is = PointText::name}, town.waypoint('C'));
  ASSERT_EQ(answer.status, Status::ok) << answer.message;
  EXPECT_LT(answer.places.front().snap_m, 0.05);
  EXPECT_NEAR(distance_m(*answer.places.front().point, town.point('A')), 125, 1);
}

}  // namespace
}  // namespace ksp::test
