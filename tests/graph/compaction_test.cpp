#include "graph/compaction.hpp"

#include <gmock/gmock.h>

#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "graph/column_search.hpp"
#include "graph/page_checks.hpp"
#include "graph/shortcuts.hpp"

namespace ksp::test {
namespace {

using Numbers = Column<std::size_t, std::int64_t>;

/// Values that creep by up to `creep`, and one time in `stretch` jump by up to `jump` either way.
std::vector<std::int64_t> wandering(std::size_t count, std::uint64_t creep, std::uint64_t stretch,
                                    std::uint64_t jump) {
  std::mt19937_64 random(count);
  std::vector<std::int64_t> values;
  std::int64_t value = 0;
  while (values.size() < count) {
    if (random() % stretch == 0) value = static_cast<std::int64_t>(random() % (2 * jump + 1) - jump);
    value += static_cast<std::int64_t>(random() % (creep + 1));
    values.push_back(value);
  }
  return values;
}

std::vector<std::int64_t> values_in(const PackedIntegers& column) {
  std::vector<std::int64_t> values;
  values.reserve(column.count);
  for (std::size_t i = 0; i < column.count; ++i) values.push_back(static_cast<std::int64_t>(column.get(i)));
  return values;
}

TEST(Compaction, ASteppedColumnHoldsEachValueUpToTheNextStep) {
  const std::vector<ColumnStep> steps{{0, 0}, {1, 3}, {63, 4}, {64, 900}, {199, 901}};
  std::vector<std::int64_t> expected(200);
  for (const auto [position, value] : steps)
    std::ranges::fill(std::span(expected).subspan(position), static_cast<std::int64_t>(value));
  const PackedIntegers column = stepped_column(expected.size(), steps);
  EXPECT_TRUE(column.groups_agree());
  EXPECT_EQ(values_in(column), expected);
}

void expect_found(const PackedIntegers& column, const std::vector<std::int64_t>& values,
                  const std::set<std::int64_t>& wanted) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (wanted.contains(values[i])) positions.push_back(i);
  }
  EXPECT_EQ(positions_of(column, std::vector(wanted.begin(), wanted.end())), positions);
}

TEST(Compaction, KeepsAndFindsEveryValueInEveryGrouping) {
  std::set<Grouping> seen;
  for (const std::size_t count : {1, 15, 16, 17, 63, 64, 65, 1000}) {
    for (const unsigned jump_bits : {0, 9, 31, 55, 56, 57, 62}) {
      for (const std::uint64_t stretch : {1, 5, 100'000}) {
        for (const std::uint64_t creep : {0, 3}) {
          const auto values = wandering(count, creep, stretch, std::uint64_t{1} << jump_bits);
          const PackedIntegers column = compacted(Numbers(values));
          ASSERT_EQ(values_in(column), values) << count << " values, jumps of " << jump_bits << " bits";
          ASSERT_TRUE(column.groups_agree());
          for (std::size_t i = 0; i < count; i += count / 7 + 1) expect_found(column, values, {values[i]});
          expect_found(column, values, {INT64_MIN, values.front(), values.back() + 1, INT64_MAX});
          seen.insert(column.grouping);
        }
      }
    }
  }
  EXPECT_EQ(seen.size(), 3U);
}

TEST(Compaction, OffsetsAndClusteredIdsShrinkAndNoiseDoesNotGrow) {
  const auto share = [](const std::vector<std::int64_t>& values) {
    const Numbers plain(values);
    return static_cast<double>(compacted(plain).byte_size()) / static_cast<double>(plain.byte_size());
  };
  EXPECT_LT(share(wandering(20'000, 3, 1'000'000'000, 0)), 0.5);
  EXPECT_LT(share(wandering(20'000, 3, 10, 1ULL << 33U)), 0.35);
  EXPECT_EQ(share(wandering(20'000, 0, 1, 1ULL << 20U)), 1);
}

TEST(PageChecks, ADamagedPageGivesNoValueAndTheOthersGiveTheirs) {
  const auto values = wandering(60'000, 3, 4, 1ULL << 40U);
  const PackedIntegers sound = compacted(Numbers(values));
  ASSERT_EQ(sound.grouping, Grouping::runs);
  const std::string bytes(sound.data, sound.byte_size());
  std::string checksums;
  for (std::size_t page = 0; page < PageChecks::pages_in(bytes.size()); ++page) {
    const std::uint64_t checksum = PageChecks::checksum(bytes, page);
    checksums.append(reinterpret_cast<const char*>(&checksum), sizeof checksum);
  }

  // An excess, a mark, an anchor, and a byte that a read from the page before reaches.
  const auto marks = static_cast<std::size_t>(sound.marks - sound.data);
  for (const std::size_t at : {std::size_t{5}, marks + 3, bytes.size() - 20, 4 * PageChecks::kPageBytes}) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(~damaged[at]);
    const PageChecks checks(damaged, checksums, nullptr, "map.ksp");
    PackedIntegers column = sound;
    column.place_at(damaged.data());
    column.checks = &checks;
    std::size_t refused = 0, answered = 0;
    // A refusal is slow, so it is followed by a stride.
    for (std::size_t i = 0; i < values.size(); ++i) {
      try {
        ASSERT_EQ(static_cast<std::int64_t>(column.get(i)), values[i]) << "byte " << at;
        ++answered;
      } catch (const InputError& error) {
        ASSERT_THAT(error.what(), testing::HasSubstr("map.ksp: the graph is damaged"));
        ++refused;
        i += 500;
      }
    }
    EXPECT_GT(refused, 0U) << at;
    EXPECT_GT(answered, 0U) << at;
    EXPECT_FALSE(checks.all_sound());
  }

  const PageChecks checks(bytes, checksums, nullptr, "map.ksp");
  checks.check(bytes.data());
  EXPECT_FALSE(checks.all_sound());
  checks.check(bytes.data(), bytes.data() + bytes.size() / 2);
  EXPECT_TRUE(checks.all_sound());
}

std::vector<std::pair<StateId, Cost>> shortcuts_of(const UpwardArcs& upward, StateId state) {
  std::vector<std::pair<StateId, Cost>> shortcuts;
  for (ShortcutRow row(upward, state); !row.empty(); row.pop_front())
    shortcuts.emplace_back(row.front().upper, row.front().cost);
  return shortcuts;
}

TEST(ShortcutRows, HoldWhatTheArcsHeld) {
  // Four states, so the upper state takes three bits. State 1 has no shortcuts.
  for (const Cost cost : {Cost{0}, Cost{1}, Cost{1} << 54U, Cost{1} << 59U}) {
    const UpwardArcs arcs{
        Column<StateId, std::size_t>(std::vector{0, 2, 2, 3, 3}),
        Column<std::size_t, std::uint64_t>(std::vector<Cost>{7 << 3 | 1, cost << 3U | 3, 3})};
    const Hierarchy rows = packed({arcs, arcs});
    EXPECT_EQ(rows.outgoing.arcs.empty(), cost < Cost{1} << 59U);
    EXPECT_EQ(shortcut_count(rows), 6U);
    using testing::Pair;
    EXPECT_THAT(shortcuts_of(rows.incoming, StateId{0}),
                testing::ElementsAre(Pair(StateId{1}, 7), Pair(StateId{3}, cost)));
    for (const auto state : ids<StateId>(4))
      EXPECT_EQ(shortcuts_of(rows.outgoing, state), shortcuts_of(arcs, state));
  }
}

}  // namespace
}  // namespace ksp::test
