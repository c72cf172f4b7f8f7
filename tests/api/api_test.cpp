#include <gmock/gmock.h>

#include <fstream>
#include <future>
#include <ksp/ksp.hpp>
#include <limits>
#include <ranges>
#include <sstream>

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const ksp::Point kCapstanRoad{50.0230, -15.0450}, kSaltings{50.0157, -15.0157};

class Api : public testing::Test {
 protected:
  Api() { std::filesystem::create_directories(folder_); }
  ~Api() override { std::filesystem::remove_all(folder_); }

  static const ksp::Graph& town() {
    static const ksp::Graph graph = ksp::import_graph(KSP_SOURCE_DIR "/data/town.osm");
    return graph;
  }

  std::filesystem::path file(const std::string& name, const std::string& text = "") const {
    std::ofstream(folder_ / name) << text;
    return folder_ / name;
  }

  ksp::Graph triangle() const {
    return ksp::import_graph(file("t.csv", "id,source,target,cost\nab,a,b,1\nbc,b,c,0.5\nac,a,c,2\n"));
  }

  template <class Routes>
  static std::vector<std::vector<std::int64_t>> nodes_of(Routes&& routes) {
    std::vector<std::vector<std::int64_t>> all;
    for (const ksp::Route& route : routes) all.push_back(route.nodes());
    return all;
  }

 private:
  std::filesystem::path folder_ = testing::TempDir() + "ksp-api-" + std::to_string(getpid());
};

TEST_F(Api, RoutesAreRankedAndDescribed) {
  const ksp::Answer answer = town().routes(kCapstanRoad, kSaltings, {.k = 5});
  ASSERT_EQ(answer.routes.size(), 5U);
  EXPECT_EQ(answer.ended, ksp::Ended::count);
  EXPECT_TRUE(std::ranges::is_sorted(answer, {}, &ksp::Route::cost));
  const ksp::Route& best = answer.routes.front();
  EXPECT_EQ(best.rank, 1U);
  EXPECT_GT(best.distance_m, 2000);
  EXPECT_NEAR(best.geometry().front().lat, 50.0230, 0.001);
  EXPECT_THAT(answer.format(), HasSubstr(R"("summary":")" + best.summary() + '"'));
  EXPECT_THAT(answer.format(), HasSubstr(R"("ways":[)" + best.way_labels().front()));
}

TEST_F(Api, ASavedGraphGivesTheSameRoutes) {
  const auto path = file("town.ksp");
  town().save(path);
  const ksp::Graph opened = ksp::open(path);
  EXPECT_EQ(opened.profile(), "car");
  EXPECT_EQ(nodes_of(opened.routes(kCapstanRoad, kSaltings)),
            nodes_of(town().routes(kCapstanRoad, kSaltings)));
}

TEST_F(Api, APreparedGraphHoldsItsClosures) {
  const ksp::Options closing{.avoid_ways = {"1014", "987654"}};
  std::vector<std::string> warnings;
  const auto path = file("roadworks.ksp");
  town().prepare(closing, &warnings).save(path);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("987654")));
  const auto diverted = nodes_of(ksp::open(path).routes(kCapstanRoad, kSaltings));
  EXPECT_EQ(diverted, nodes_of(town().routes(kCapstanRoad, kSaltings, closing)));
  EXPECT_NE(diverted, nodes_of(town().routes(kCapstanRoad, kSaltings)));
}

TEST_F(Api, CentroidsMayBeClosedToThroughTraffic) {
  const ksp::Graph graph =
      ksp::import_graph(file("c.csv", "source,target,cost\n1,2,1\n2,3,1\n1,3,5\n"),
                        {.coordinates = file("n.csv", "id,x,y,is_centroid\n1,0,0,0\n2,0,1,1\n3,1,1,0\n"),
                         .block_centroids = true});
  EXPECT_EQ(nodes_of(graph.routes(ksp::Point::node("1"), ksp::Point::node("3"))),
            (std::vector<std::vector<std::int64_t>>{{1, 3}}));
}

TEST_F(Api, RoadsMayBeAddedAtTheImport) {
  const auto roads = file("r.geojson", R"({"type": "Feature", "geometry": {"type": "LineString",
      "coordinates": [[0, 0], [1, 1]]}, "properties": {"source": 1, "target": 3, "cost": 0.5}})");
  const ksp::Graph graph =
      ksp::import_graph(file("a.csv", "source,target,cost\n1,2,1\n2,3,1\n"), {.add_roads = roads});
  EXPECT_THAT(graph.import_summary(), HasSubstr("the added arc 3 joins node 1 to node 3"));
  EXPECT_EQ(nodes_of(graph.routes(ksp::Point::node("1"), ksp::Point::node("3"))),
            (std::vector<std::vector<std::int64_t>>{{1, 3}, {1, 2, 3}}));
}

TEST_F(Api, AnArrayOfCostsReplacesThoseOfTheArcs) {
  const ksp::Graph graph = ksp::import_graph(file("p.csv", "source,target,cost\n1,2,10\n1,2,12\n1,2,15\n"));
  const auto costs_on = [](const ksp::Graph& on, const ksp::Options& options) {
    std::vector<double> costs;
    for (const ksp::Route& route : on.routes(ksp::Point::node("1"), ksp::Point::node("2"), options))
      costs.push_back(route.cost);
    return costs;
  };
  ksp::Options options;
  options.set_costs({20.5, std::numeric_limits<double>::infinity(), 15});
  EXPECT_THAT(costs_on(graph, options), ElementsAre(15, 20.5));
  EXPECT_THAT(costs_on(graph.prepare(options), {}), ElementsAre(15, 20.5));
}

TEST_F(Api, RangesDoNotDisturbEachOther) {
  auto there = town().iter_routes(kCapstanRoad, kSaltings),
       back = town().iter_routes(kSaltings, kCapstanRoad);
  for (const ksp::Route& expected : town().routes(kCapstanRoad, kSaltings, {.k = 40})) {
    ASSERT_TRUE(back.next());
    const auto route = there.next();
    EXPECT_EQ(route->rank, expected.rank);
    EXPECT_EQ(route->nodes(), expected.nodes());
  }
}

TEST_F(Api, ARangeOutlivesItsGraphAndSaysWhyItEnded) {
  auto range = triangle().iter_routes(ksp::Point::node("a"), ksp::Point::node("c"));
  static_assert(std::ranges::input_range<decltype(range)>);
  const std::vector<ksp::Route> routes(range.begin(), range.end());
  ASSERT_EQ(routes.size(), 2U);
  EXPECT_EQ(range.outcome().ended, ksp::Ended::exhausted);
  EXPECT_EQ(routes[0].cost, 1.5);
  EXPECT_THAT(routes[0].node_labels(), ElementsAre("a", "b", "c"));
  EXPECT_THAT(routes[1].way_labels(), ElementsAre("ac"));
  EXPECT_THROW(routes[0].nodes(), ksp::UsageError);
}

TEST_F(Api, ThreadsShareAGraph) {
  const auto ask = [] { return nodes_of(town().routes(kCapstanRoad, kSaltings, {.k = 100})); };
  auto first = std::async(std::launch::async, ask), second = std::async(std::launch::async, ask);
  const auto expected = ask();
  EXPECT_EQ(first.get(), expected);
  EXPECT_EQ(second.get(), expected);
}

TEST_F(Api, OptionsReachTheEngine) {
  const auto a = ksp::Point::node("a"), b = ksp::Point::node("b"), c = ksp::Point::node("c");
  const ksp::Graph graph = triangle();
  EXPECT_EQ(graph.routes(a, c, {.max_stretch = 1.2}).ended, ksp::Ended::stretch);
  EXPECT_EQ(graph.routes(a, c, {.via = {b}}).routes.size(), 1U);
  const auto closed = graph.routes(a, c, {.avoid_ways = {"ab", "zz"}});
  EXPECT_EQ(closed.routes.at(0).cost, 2);
  EXPECT_THAT(closed.warnings, ElementsAre(HasSubstr("zz")));
  const auto shortest = town().routes(kCapstanRoad, kSaltings, {.metric = "distance"}).routes.at(0);
  EXPECT_EQ(shortest.cost, shortest.distance_m);
  EXPECT_EQ(town().routes(kCapstanRoad, kSaltings, {.k = 100'000, .interrupt = [] { return true; }}).ended,
            ksp::Ended::work_limit);
}

TEST_F(Api, LegsPlacesAndTraces) {
  const auto a = ksp::Point::node("a"), b = ksp::Point::node("b"), c = ksp::Point::node("c");
  const ksp::Answer stopped = triangle().routes(a, c, {.via = {b}});
  EXPECT_EQ(stopped.places.at(1).node, "b");
  EXPECT_EQ(stopped.routes.at(0).legs().at(1).cost, 0.5);
  EXPECT_NEAR(town().routes(kCapstanRoad, kSaltings).places.at(0).snap_m, 11.4, 0.01);

  const ksp::SearchTrace trace = triangle().routes(a, c, ksp::Options().set("explain")).traces().at(0);
  ASSERT_EQ(trace.iterations.size(), 2U);
  EXPECT_EQ(trace.iterations[0].cost, 1.5);
  EXPECT_EQ(trace.iterations[0].spurs.at(0).removed_arcs.at(0).road, "ab");
  EXPECT_EQ(trace.iterations[0].heap.at(0).cost, trace.iterations[1].cost);
  EXPECT_EQ(trace.iterations[1].path.at(0).to, "c");
  EXPECT_EQ(trace.tree.at(1).parent, 0U);
}

TEST_F(Api, AFileThatChangesIsReadAgain) {
  const auto unmatched = [&](const std::string& rows) {
    return town().routes(kCapstanRoad, kSaltings, {.speeds = {file("s.csv", rows)}}).warnings.at(0);
  };
  EXPECT_THAT(unmatched("-1,-2,30\n"), HasSubstr("1 of 1"));
  EXPECT_THAT(unmatched("-1,-2,30\n-2,-3,30\n"), HasSubstr("2 of 2"));
  EXPECT_THROW(unmatched("1,2,30\n1,2,-3\n"), ksp::InputError);
  EXPECT_THROW(town().routes(kCapstanRoad, kSaltings, ksp::Options().set_contents("speeds", "1,2,-3")),
               ksp::UsageError);
}

TEST_F(Api, BatchesKeepTheirOrderAndTheirFailures) {
  const auto a = ksp::Point::node("a"), c = ksp::Point::node("c");
  const auto batch = triangle().route_many({{a, c}, {c, a}, {{91, 0}, a}}, {.threads = 2});
  ASSERT_EQ(batch.answers.size(), 3U);
  EXPECT_EQ(batch.answers[0].routes.at(1).cost, 2);
  EXPECT_EQ(batch.answers[1].status, ksp::Status::no_route);
  EXPECT_EQ(batch.answers[2].status, ksp::Status::invalid);

  std::ostringstream out;
  const auto warnings = triangle().write_batch(file("p.csv", "from_node,to_node\na,c\nc,a\n"), out, "csv");
  EXPECT_THAT(out.str(), HasSubstr("\n2,no_route,"));
  EXPECT_THAT(warnings, ElementsAre("1 of 2 pairs ended as no_route"));
}

TEST_F(Api, ReachAgreesWithRoutes) {
  const ksp::Reach found = ksp::reach(town(), kCapstanRoad, {{3, 1}});
  const ksp::JunctionInReach& last = found.junctions.at(found.junctions.size() - 1);
  EXPECT_EQ(town().routes(kCapstanRoad, ksp::Point::node(last.node)).routes.at(0).cost, last.cost);
  EXPECT_EQ(found.areas.at(1).minutes, 3);
  EXPECT_GT(found.areas.at(1).polygons.at(0).at(0).size(), 10U);
  EXPECT_THROW(ksp::reach(town(), kCapstanRoad, {}), ksp::UsageError);
  EXPECT_THROW(ksp::accessibility(town(), "absent.csv", "jobs", {{5}}), ksp::InputError);
}

TEST_F(Api, TablesAndNearestAgreeWithRoutes) {
  const ksp::Answer answer = town().routes(kCapstanRoad, kSaltings);
  const ksp::CostTable table = town().table({kCapstanRoad}, {kCapstanRoad, kSaltings});
  EXPECT_EQ(table.cells.at(0).at(0).value().cost, 0);
  EXPECT_EQ(table.cells.at(0).at(1).value().distance_m, answer.routes.at(0).distance_m);
  const ksp::CostTable partly = town().table({kCapstanRoad}, {{0, 0}, kSaltings});
  EXPECT_EQ(partly.status, ksp::Status::off_network);
  EXPECT_FALSE(partly.cells.at(0).at(0));
  EXPECT_EQ(partly.cells.at(0).at(1).value().cost, answer.routes.at(0).cost);
  EXPECT_EQ(town().table({kCapstanRoad}, {kSaltings}, {.work_limit = 1}).status, ksp::Status::gave_up);

  const auto places = town().nearest(kCapstanRoad, 3).places;
  ASSERT_EQ(places.size(), 3U);
  EXPECT_EQ(places[0].snap_m, answer.places.at(0).snap_m);
  EXPECT_EQ(town().nearest({0, 0}).status, ksp::Status::off_network);
}

TEST_F(Api, PlacesAreSuggestedAndNamed) {
  const ksp::NamedPlace suggested = town().places("capstn").at(0);
  EXPECT_EQ(suggested.name, "Capstan Road");
  const ksp::Answer answer = town().routes(ksp::Point::named("capstan road"), kSaltings);
  EXPECT_EQ(answer.places.at(0).named.value().point.lat, suggested.point.lat);
  EXPECT_FALSE(answer.places.at(1).named);
  EXPECT_THAT([] { town().routes(ksp::Point::named("capstn road"), kSaltings); },
              ThrowsMessage<ksp::UsageError>(HasSubstr("did you mean \"Capstan Road\"")));
}

TEST_F(Api, NoRouteIsAnAnswerAndNonsenseThrows) {
  EXPECT_EQ(triangle().routes(ksp::Point::node("c"), ksp::Point::node("a")).status, ksp::Status::no_route);
  auto lost = town().iter_routes({0, 0}, kSaltings);
  EXPECT_FALSE(lost.next());
  EXPECT_EQ(lost.outcome().status, ksp::Status::off_network);
  EXPECT_THAT([] { town().routes(kCapstanRoad, kSaltings, {.k = 0}); },
              ThrowsMessage<ksp::UsageError>(HasSubstr("k must be")));
  EXPECT_THROW(town().iter_routes({91, 0}, kSaltings), ksp::UsageError);
  EXPECT_THAT([&] { ksp::open(file("bad.ksp", "no graph")); },
              ThrowsMessage<ksp::InputError>(HasSubstr("bad.ksp")));
}

}  // namespace
