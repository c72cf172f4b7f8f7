#include "import/plain/plain.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/refusal.hpp"
#include "support/scratch.hpp"

namespace ksp {
namespace {

using test::Refuses;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kDimacs = "c a remark\np sp 3 2\na 1 2 5\nc another\na 2 3 0\n";
constexpr const char* kTntp =
    "<NUMBER OF ZONES> 1\t\n<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF "
    "METADATA>\n\n"
    "~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time \tB\t;\n"
    "\t1\t2\t900\t14\t5\t0.15\t;\n 2 3 900 14 0;\n";

class Plain : public testing::Test {
 protected:
  PlainImport read(std::string_view text, std::string_view name = "g") {
    return read_plain(scratch.write(name, text));
  }
  PlainImport read_with_nodes(std::string_view text, std::string_view nodes) {
    return read_plain(scratch.write("g", text), {.coordinates = scratch.write("nodes", nodes)});
  }

  /// "1>2:5", with "/cost" if the way back is open, and then the decimals.
  std::string arcs(std::string_view text) {
    const auto network = read(text).network;
    const auto id = [&](NodeId node) {
      return network.node_ids.empty() ? "'" + network.node_names.at(index(node)) + "'"
                                      : std::to_string(network.node_ids.at(index(node)));
    };
    std::string list;
    for (const auto& edge : network.edges) {
      list += fmt::format("{}>{}:{}{} ", id(edge.from), id(edge.to),
                          edge.cost == kInfinite ? "-" : std::to_string(edge.cost),
                          edge.reverse_cost == kInfinite ? "" : "/" + std::to_string(edge.reverse_cost));
    }
    return list + fmt::format("e{}", network.cost_decimals);
  }

  std::string weights(std::initializer_list<const char*> cells) {
    std::string text = "source;target;cost\n";
    for (const auto* cell : cells) text += fmt::format("1;2;{}\n", cell);
    auto list = arcs(text);
    for (std::size_t at = 0; (at = list.find("1>2:")) != std::string::npos;) list.erase(at, 4);
    return list;
  }

  test::Scratch scratch;
};

TEST_F(Plain, FormatsAreToldByTheirContents) {
  for (const auto* text :
       {kDimacs, kTntp, "My graph\r\n\r\np\tsp\t3\t2\r\na\t1\t2\t5\r\n\r\na\t2\t3\t0\t\r\n\x1A",
        "3 2\n1 2 5\n2 3 0", "\uFEFF# N M\n3,2,\n1,2,5\n2, 3, 0\n", "3;2;\n1;2;5,0\n2;3;0\n",
        "source,target,cost\n1,2,5\n2,3,0\n", "Roads\nWeight;To;From;Length\n5;2;1;9\n0;3;2;9\n",
        ",u,v,length\n0,1.0,2.0,5.0\n1,2.0,3.0,-0.0\n", "1,2,5\n2,3,0\n", "# u v w\n1 2 5\n2 3 0\n",
        "<NUMBER OF NODES> 3\n~\tfree_flow_time\tinit_node\tterm_node\n5 1 2\n0 2 3\n"}) {
    EXPECT_EQ(arcs(text), "1>2:5 2>3:0 e0") << text;
  }
}

TEST_F(Plain, HeadersGiveNodesWithoutArcs) {
  EXPECT_THAT(read("p sp 4 1\na 2 2 1\n").network.node_ids, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(read("3 1\n0 1 1\n").network.node_ids, ElementsAre(0, 1, 2));
  EXPECT_EQ(arcs("3 2\n1 2 4\n0 1 1\n"), "1>2:4 0>1:1 e0");
}

TEST_F(Plain, TntpZonesOnlyStartOrEndRoutes) {
  EXPECT_THAT(read(kTntp).network.ends_only, ElementsAre(true, false, false));
  EXPECT_EQ(arcs("<NUMBER OF NODES> 2\n<END OF METADATA>\n900 70 1 1 1.5 ;\n"), "900>70:15 e1");
}

TEST_F(Plain, ReverseCostsOpenAndCloseDirections) {
  const auto* text = "id,source,target,cost,reverse_cost\n70,1,2,1.5,-1\n80,2,3,-1,2\n90,3,1,-1,-0.0000001\n";
  EXPECT_EQ(arcs(text), "1>2:15 2>3:-/20 3>1:- e1");
  EXPECT_THAT(read(text).network.edge_ids, ElementsAre(70, 80, 90));
}

TEST_F(Plain, IdsMayBeText) {
  EXPECT_EQ(arcs("source,target,cost\n7,1.0,1\n007,1,2\n"), "'7'>'1.0':1 '007'>'1':2 e0");
  EXPECT_EQ(arcs("source,target,cost\na,c,1\np,sp,2\n"), "'a'>'c':1 'p'>'sp':2 e0");
  EXPECT_EQ(arcs("source,target,cost\n-5,9000000000000000001,1\n"), "-5>9000000000000000001:1 e0");
  EXPECT_THAT(read("source,target,cost\n1,2,1\n2,n/a,1\n").notes,
              ElementsAre(HasSubstr("but \"n/a\" is not")));
  const auto result = read("id,source,target,cost\n1,S\xE9,b,1\nA4,b,c,1\n");
  EXPECT_THAT(result.network.node_names, ElementsAre("Sé", "b", "c"));
  EXPECT_THAT(result.network.edge_names, ElementsAre("1", "A4"));
  EXPECT_THAT(result.notes, Contains(HasSubstr("line 2: the text is not UTF-8")));
}

TEST_F(Plain, CostsAreExactToSixPlaces) {
  EXPECT_EQ(weights({"1.50", "2", "0.25"}), "150 200 25 e2");
  EXPECT_EQ(weights({"0.1234565", "0.12345649", "4e-7", "5e-7"}), "123457 123456 0 1 e6");
  EXPECT_EQ(weights({"0.9999999", "1.5E+3", "0e999", "1e-999"}), "1 1500 0 0 e0");
  EXPECT_EQ(weights({"9007199254740993.0"}), "9007199254740993 e0");
  EXPECT_EQ(weights({"12345678901.000001"}), "12345678901000001 e6");
}

TEST_F(Plain, OtherCostsTellDecimalsFromThousands) {
  EXPECT_EQ(weights({"1.234", "7"}), "1234 7000 e3");
  EXPECT_EQ(weights({"1,234", "0,5"}), "1234 500 e3");
  EXPECT_EQ(weights({"1,200", "0.5"}), "12000 5 e1");
  EXPECT_EQ(weights({"2.000", "1.234,5"}), "20000 12345 e1");
  EXPECT_THAT([&] { weights({"7", "1,234"}); },
              Refuses("line 3: the comma in \"1,234\" could mark decimals or thousands"));
  EXPECT_THAT([&] { weights({"1.234", "0,5", "0.5"}); }, Refuses("line 2: the point"));
}

TEST_F(Plain, FaultsAreNamedWithTheirLines) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"", "g: the file is empty"},
           {"p sp 2 1\na 1 2 -1\n", "g, line 2: the cost \"-1\" is negative"},
           {"2 1\n\n1 2 nan\n", "line 3: the cost \"nan\" is not a finite number"},
           {"source,target,cost\n1,2,-1\n", "line 2, column \"cost\": \"-1\" is negative"},
           {"source,target,cost,reverse_cost\n1,2,1,-inf\n", "is not a finite number"},
           {"source,target,cost,reverse_cost\n1,2,1,\n", "column \"reverse_cost\": the value is missing"},
           {"source,target,cost\n1,2,1,5\n", "line 2: 4 fields"},
           {"source,target,cost\n1.23457E+11,2,1\n", "has lost digits"},
           {"id,source,target,cost\n1,1,2,3\nTotal,1,2,3\n", "line 3, column \"id\": \"Total\" looks like"},
           {"source,target,cost\n", "no edges"},
           {"source,target,lanes\n1,2,3\n", "lacks cost"},
           {"source,target,dist,length\n1,2,3,4\n", "both \"dist\" and \"length\" could be the length"},
           {"1,1,2,5\n", "is not a header"},
           {"2 1\n1 2 1e30\n", "line 2: the cost \"1e30\" is too large"},
           {"2 2\n1 2 1e12\n1 2 0.000001\n", "line 2: beside the decimals"},
           {"p sp 2 2\na 1 2 1\n", "ends after 1 of the 2 arcs"},
           {"<NUMBER OF LINKS> 2\n1 2 1 1 1\n", "ends after 1 of the 2 arcs"},
           {"2 1\n1 2 1\n2 1 1\n", "line 3: more arcs than the 1"},
           {"p sp 2 1\na 1 2\n", "line 2: expected an arc"},
           {"p sp 2 1\na 1 3 1\n", "line 2: there is no node 3"},
           {"p sp 2 1\na 0 1 1\n", "there is no node 0"},
           {"2 2\n0 1 1\n1 2 1\n", "line 3: the arcs use both node 0 and node 2"},
           {"a 1 2 1\n", "before the DIMACS header"},
           {"p max 2 1\n", "shortest-path problem"},
           {"p aux sp co 2\n", "holds coordinates"},
           {"<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", "_net.tntp"},
           {"p sp 4000000000 1\n", "line 1: the header declares 4000000000 nodes, more than the limit"},
           {"1 99999999999999999999\n", "more than the limit"},
           {"p sp 400000000 1\na 1 2 1\n", "more nodes without arcs than the limit"}}) {
    EXPECT_THAT(([&, &text = text] { read(text); }), Refuses<InputError>(words)) << text;
  }
}

const std::vector<FixedPoint> kPlaces{{410000000, -85000000}, {411000000, -86000000}, {412000000, -87000000}};
constexpr const char* kDimacsNodes =
    "c node x y\np aux sp co 3\nv 1 -8500000 41000000\nv 3 -8700000 41200000\nv 2 -8600000 41100000\n";

TEST_F(Plain, NodeFilesGiveDegrees) {
  for (const auto* nodes : {kDimacsNodes, "v 1 -8.5 41\nv 2 -8.6 41.1\nv 3 -8.7 41.2\n",
                            "Node\tX\tY\t;\n1 -8.5 41 ;\n2\t-8.6\t41.1\t;\n3 -8.7 41.2;\n",
                            "1 -8.5 41\n2 -8.6 41.1\n3 -8.7 41.2\n",
                            "Latitude;Longitude;ID\n41;-8,5;1\n41,1;-8,6;2\n41,2;-8,7;3\n123;456;4\n"}) {
    EXPECT_EQ(read_with_nodes(kTntp, nodes).network.points, kPlaces) << nodes;
  }
  EXPECT_EQ(read_with_nodes("u,v,cost\nc,a,1\na,b,1\n", "id,x,y\nb,-8.6,41.1\na,-8.5,41\nc,-8.7,41.2\n")
                .network.points,
            kPlaces);
}

TEST_F(Plain, ProjectedNodesAreLeftOutWithANote) {
  const auto result = read_with_nodes(kTntp, "node x y\n1 690309 1976022\n");
  EXPECT_THAT(result.network.points, IsEmpty());
  EXPECT_THAT(result.notes, Contains(HasSubstr("nodes, line 2: the coordinates are not degrees")));
}

TEST_F(Plain, ANamedNodeFileMustFit) {
  EXPECT_THAT([&] { read_with_nodes(kDimacs, "v 1 0 0\n"); },
              Refuses("no coordinates for 2 of the graph's 3 nodes"));
  EXPECT_THAT([&] { read_with_nodes(kDimacs, "v 1 0 0\nv 1 5 5\n"); },
              Refuses("line 2: node \"1\" is listed again"));
  EXPECT_THAT([&] { read_with_nodes(kDimacs, "1,41,-8\n"); }, Refuses("the columns needed are id, lat, lon"));
}

TEST_F(Plain, NodeFilesAreFoundBesideTheGraph) {
  scratch.write("USA-road-d.NY.co.gz", kDimacsNodes);
  EXPECT_EQ(read(kDimacs, "USA-road-t.NY.gr.gz").network.points, kPlaces);
  EXPECT_EQ(read(kDimacs, "USA-road-d.NY.gr").network.points, kPlaces);
  EXPECT_THAT(read(kDimacs, "USA-road-d.BAY.gr").network.points, IsEmpty());
  scratch.write("Town_Node.tntp", "1 -8.5 41\n2 -8.6 41.1\n3 -8.7 41.2\n");
  EXPECT_EQ(read(kTntp, "Town_net.tntp").network.points, kPlaces);
  scratch.write("short.co", "v 1 0 0\n");
  EXPECT_THAT(read(kDimacs, "short.gr").notes, ElementsAre(HasSubstr("coordinates were left out")));
}

}  // namespace
}  // namespace ksp
