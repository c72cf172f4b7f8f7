#include "weights/supply.hpp"

#include <gmock/gmock.h>

#include "graph/graph_file.hpp"
#include "inputs/capacities_file.hpp"
#include "support/refusal.hpp"
#include "support/scratch.hpp"
#include "support/sketch.hpp"
#include "weights/link_finder.hpp"
#include "weights/prepared.hpp"

namespace ksp::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

class Supplies : public testing::Test {
 protected:
  /// Through a file, as users have it.
  Graph imported(std::string_view name, std::string_view text) {
    save_graph(import_graph(scratch_.write(name, text)).graph, scratch_.path("graph.ksp"));
    return open_graph(scratch_.path("graph.ksp"), Check::structure).graph;
  }

  LinkSupply supply(const Weights& weights, const LinkKey& link, std::string_view overrides = "",
                    double factor = 1) {
    warnings_.clear();
    CapacitySettings settings{.factor = factor};
    if (!overrides.empty()) settings.overrides = parse_capacities(overrides, "c.csv", warnings_);
    return link_supplies(weights, settings, warnings_)[LinkFinder(weights.graph()).find(link).at(0)];
  }
  LinkSupply supply(const Graph& graph, const LinkKey& link, std::string_view overrides = "",
                    double factor = 1) {
    return supply(Weights(graph, Metric::time), link, overrides, factor);
  }
  static LinkKey between(char from, char to) {
    return {.from_node = std::to_string(Town::node_id(from)), .to_node = std::to_string(Town::node_id(to))};
  }

  Scratch scratch_;
  std::vector<std::string> warnings_;
};

constexpr std::string_view kZonedNetwork =
    "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 2\n<END OF METADATA>\n"
    "1 2 0 0.5 2 0.15 4 0 0 1 ;\n"
    "2 3 1234.56789012 0.333333333333 1.23456789012 0.0000123456789 3.5 0 12.5 1 ;\n"
    "3 4 900 1 0 0.15 4 0 0 1 ;\n"
    "4 2 700 1 3 ;\n";

TEST_F(Supplies, OfTntpHaveAllTheirDigits) {
  const Graph graph = imported("a_net.tntp", kZonedNetwork);
  EXPECT_THAT(supply(graph, {.road = "2"}),
              FieldsAre(1.23456789012, 1234.56789012, 0.0000123456789, 3.5, 12.5, 0.333333333333, 1));
  EXPECT_THAT(supply(graph, {.road = "4"}, "", 2.5), FieldsAre(3, 1750, 0.15, 4, 0, 1, 1));
  EXPECT_EQ(supply(graph, {.road = "1"}).capacity, 0) << "a connector";
  EXPECT_EQ(supply(graph, {.road = "3"}).capacity, 0) << "a link of no time";
}

TEST_F(Supplies, FollowNewCostsAlsoInAPreparedGraph) {
  const Graph graph = imported("a_net.tntp", kZonedNetwork);
  const auto repriced = [](std::string arc) {
    return [arc = std::move(arc)](const Weights& weights) {
      EditReport report;
      return with_edits(weights, {.costs = {{.ids = {arc}, .costs = {7}}}}, report);
    };
  };
  EXPECT_EQ(supply(repriced("2")(Weights(graph, Metric::time)), {.road = "2"}).free_time, 7);
  EXPECT_EQ(supply(prepared_graph(graph, repriced("2")), {.road = "2"}).free_time, 7);
  EXPECT_EQ(supply(prepared_graph(graph, repriced("4")), {.road = "2"}).free_time, 1.23456789012);
}

TEST_F(Supplies, OfATableMayDifferByDirection) {
  const Graph graph = imported("links.csv",
                               "a,b,direction,time,length,capacity_ab,capacity_ba,alpha,beta\n"
                               "1,2,0,1.00000001,2.00000002,\"1,800\",900,0.5,2\n");
  EXPECT_THAT(supply(graph, {.from_node = "1", .to_node = "2"}),
              FieldsAre(1.00000001, 1800, 0.5, 2, 0, 2.00000002, 1));
  EXPECT_EQ(supply(graph, {.from_node = "2", .to_node = "1"}).capacity, 900);
  EXPECT_EQ(supply(imported("ends.csv", "a,b,cost,capacity\n1,2,3,50\n"), {.road = "1"}).b, 0.15);
}

TEST_F(Supplies, ThatAreLackingAreRefusedUnlessGiven) {
  const Graph gap = imported("gap.csv", "source,target,cost,capacity\n1,2,3,50\n2,3,3,\n");
  EXPECT_THAT([&] { supply(gap, {.road = "1"}); },
              Refuses<UsageError>("1 link has no usable capacity, arc 2 from node 2 to node 3"));
  EXPECT_EQ(supply(gap, {.road = "2"}, "arc,capacity\n2,70\n").capacity, 70);
  EXPECT_EQ(supply(gap, {.road = "2"}, "arc,capacity\n2,inf\n").capacity, 0);
  EXPECT_THAT([&] { supply(gap, {.road = "1"}, "class,capacity\nprimary,9\n"); },
              Refuses<UsageError>("classes of road"));
  EXPECT_THAT([&] { supply(gap, {.road = "1"}, "", 0); }, Refuses<UsageError>("capacity-factor"));

  const Graph old = open_graph(KSP_SOURCE_DIR "/tests/compatibility/town-v2.ksp", Check::header).graph;
  const LinkKey some{.road = std::to_string(old.labels.way_id[WayId{}])};
  EXPECT_THAT([&] { supply(old, some); }, Refuses<UsageError>("an older release"));
  std::string all = "class,capacity\n";
  for (const char* name : {"motorway", "primary", "secondary", "tertiary", "residential", "service", "ferry"})
    all.append(name).append(",500\n");
  EXPECT_EQ(supply(old, some, all).capacity, 500);
}

TEST_F(Supplies, OfOsmRoadsComeFromClassLanesAndSignals) {
  const Town town = sketch("A---B---C---D---E---F---G---H")
                        .road("AB", {{"highway", "primary"}, {"lanes", "3"}, {"lanes:forward", "2"}})
                        .road("BC", {{"highway", "secondary"}, {"lanes", "4"}})
                        .road("CD", {{"lanes", "1"}})
                        .road("DE", {{"lanes", "many"}})
                        .road("EF", {{"highway", "motorway"}})
                        .road("GF", {{"oneway", "-1"}, {"lanes", "3"}, {"lanes:bus", "1"}})
                        .road("GH", {{"route", "ferry"}, {"motorcar", "yes"}})
                        .node('C', {{"highway", "traffic_signals"}})
                        .import();
  std::vector<double> capacities;
  for (const std::string_view link : {"AB", "BA", "BC", "CB", "CD", "DE", "EF", "FG", "GH"})
    capacities.push_back(supply(town.graph(), between(link[0], link[1])).capacity);
  EXPECT_THAT(capacities, ElementsAre(3600, 1800, 1600, 3200, 500, 1000, 4600, 2000, 0));
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("defaults")));
  EXPECT_NEAR(supply(town.graph(), between('A', 'B')).length, 0.1, 0.001);
}

TEST_F(Supplies, TakeTheNarrowestOverrideWhateverItsPlaceInTheFile) {
  const Town town = sketch("A---B---C---D").roads({"AB", "BC", "CD"}, {{"lanes", "4"}}).import();
  constexpr std::string_view kRows =
      "way;from_node;to_node;class;capacity;lane_capacity;lanes;b\n"
      "1;65;66;;1.100;;;\n1;;;;200;;;0,5\n2;;;;;;3;\n;;;Residential;;300;;\n9;;;;1;;;\n";
  std::vector<double> capacities;
  for (const std::string_view link : {"AB", "BA", "BC", "CD"})
    capacities.push_back(supply(town.graph(), between(link[0], link[1]), kRows, 2).capacity);
  EXPECT_THAT(capacities, ElementsAre(2200, 400, 1800, 1200));
  EXPECT_THAT(warnings_, ElementsAre("1 of 4 capacity rows matched no link, the first being that of way 9"));
  EXPECT_EQ(supply(town.graph(), between('A', 'B'), kRows).b, 0.5);
}

TEST_F(Supplies, InABadFileAreRefusedByLine) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"way,capacity\n1,-5\n", "is negative"},
           {"way,capacity\n1,5\n2,lots\n", "line 3"},
           {"class,capacity\navenue,5\n", "is not one of motorway"},
           {"way,lanes\n1,0\n", "no capacity"},
           {"way,class,capacity\n,,5\n", "names no link"}}) {
    const auto parse = [&rows = text, this] { parse_capacities(rows, "c.csv", warnings_); };
    EXPECT_THAT(parse, Refuses<InputError>(words));
  }
}

}  // namespace
}  // namespace ksp::test
