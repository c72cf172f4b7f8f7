#include "graph/graph_file.hpp"

#include <gmock/gmock.h>

#include "graph/integrity.hpp"
#include "support/enumeration.hpp"
#include "support/scratch.hpp"

namespace ksp::test {
namespace {

using testing::HasSubstr;

std::string graph_refusal(const std::string& bytes, Check check = Check::checksums) {
  try {
    read_graph(bytes, nullptr, "map.ksp", check);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

class GraphFileTest : public testing::Test {
 protected:
  std::string saved(const Graph& graph) const {
    save_graph(graph, scratch.path("map.ksp"));
    return read_file(scratch.path("map.ksp"));
  }

  Scratch scratch;
  Town town = random_town(3).drawing.import();
  std::string bytes = saved(town.graph());
};

TEST(Column, HoldsEveryWidthAndNegativeValues) {
  for (unsigned bits = 0; bits < 63; ++bits) {
    const std::int64_t largest = (std::int64_t{1} << bits) - 1;
    const std::vector<std::int64_t> values{largest, 0,           largest / 3, -largest, 1,
                                           largest, largest / 2, -1,          largest};
    const Column<std::size_t, std::int64_t> column(values);
    for (std::size_t i = 0; i < values.size(); ++i) EXPECT_EQ(column[i], values[i]) << bits;
  }
}

TEST_F(GraphFileTest, SameInputGivesSameBytesAndReadingLosesNothing) {
  EXPECT_EQ(saved(random_town(3).drawing.import().graph()), bytes);
  EXPECT_EQ(saved(read_graph(bytes, nullptr, "map.ksp", Check::structure).graph), bytes);
}

TEST_F(GraphFileTest, EveryAlteredByteIsNoticed) {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    std::string altered = bytes;
    altered[i] = static_cast<char>(altered[i] ^ (1 << (i % 8)));
    ASSERT_THAT(graph_refusal(altered), HasSubstr("map.ksp: ")) << i;
  }
}

TEST_F(GraphFileTest, EveryAlteredByteIsNoticedOnUse) {
  for (std::size_t i = 0; i < bytes.size(); i += 7) {
    std::string altered = bytes;
    altered[i] = static_cast<char>(altered[i] ^ 1);
    EXPECT_THROW(saved(read_graph(altered, nullptr, "map.ksp", Check::on_use).graph), InputError) << i;
  }
}

TEST_F(GraphFileTest, EveryTruncationIsNoticedEvenInATrustedFile) {
  for (std::size_t size = 8; size < bytes.size(); ++size) {
    ASSERT_THAT(graph_refusal(bytes.substr(0, size), Check::header), HasSubstr("truncated")) << size;
  }
  EXPECT_THAT(graph_refusal(bytes + "x", Check::header), HasSubstr("damaged"));
}

TEST_F(GraphFileTest, OtherKindsAndNewerVersionsAreNamed) {
  EXPECT_THAT(graph_refusal(""), HasSubstr("empty"));
  EXPECT_THAT(graph_refusal("1 2 3\n"), HasSubstr("not a ksp graph"));
  EXPECT_THAT(graph_refusal(random_town(3).drawing.xml()), HasSubstr("OpenStreetMap data"));
  bytes[8] = 7;
  EXPECT_THAT(graph_refusal(bytes), HasSubstr("format version 7"));
}

TEST_F(GraphFileTest, ForgedIdsFailTheStructureCheck) {
  Graph forged = town.graph();
  forged.states.transition_head = {forged.states.transition_head.size(),
                                   [](std::size_t) { return 1'000'000; }};
  EXPECT_EQ(graph_refusal(saved(forged)), "");
  EXPECT_THAT(graph_refusal(saved(forged), Check::structure), HasSubstr("links are inconsistent"));
  forged.costs.time = {};
  EXPECT_THAT(graph_refusal(saved(forged), Check::header), HasSubstr("sizes are inconsistent"));
}

TEST_F(GraphFileTest, AnOpenGraphOutlivesItsReplacement) {
  const Graph opened = open_graph(scratch.path("map.ksp")).graph;
  saved(build_graph(random_plain_network(1)));
  EXPECT_EQ(saved(opened), bytes);
}

TEST(GraphStructure, HoldsForWhatIsBuilt) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    for (const Graph& graph :
         {build_graph(random_plain_network(seed)), random_town(seed).drawing.import().graph()}) {
      EXPECT_NO_THROW(check_sizes(graph); check_structure(graph)) << seed;
    }
  }
}

}  // namespace
}  // namespace ksp::test
