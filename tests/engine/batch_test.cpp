#include "engine/engine.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "base/limits.hpp"
#include "support/sketch.hpp"

namespace ksp {
namespace {

class Batch : public testing::Test {
 protected:
  static constexpr std::size_t kEndless = -1;

  /// Pairs of the town's letters, over and over.
  RowSource rows(std::size_t count) {
    taken = 0;
    return [this, count]() -> std::optional<BatchRow> {
      if (taken == count) return std::nullopt;
      const std::size_t i = taken++;
      const auto letter = [&](std::size_t n) { return town.waypoint(static_cast<char>('A' + n % 9)); };
      return BatchRow{.id = std::to_string(i), .points = {letter(i), letter(i / 9)}};
    };
  }

  /// Delivers each row to `lines`: its id, then its message or each of its routes.
  bool run(const RowSource& source, const BatchSettings& settings) {
    lines.clear();
    const RowHandler handler = [this](const BatchRow& row, const Answer& answer, const Deliver& deliver) {
      const auto add = [&](const std::string& line) { deliver([this, line] { on_line(line); }, 1000); };
      add(row.id);
      if (answer.status != Status::ok) add(std::string(codes(answer.status).name) + ": " + answer.message);
      for (const Route& route : answer.routes) add(test::Town::letters(answer, route));
    };
    const Engine engine(town.graph());
    return engine.planner({options, {}})
        .batch(
            source, [&] { return RowHandler(handler); }, settings)
        .finished;
  }

  test::Town town = test::sketch(R"(
      A---B---C
      |   |   |
      D---E---F
      |   |   |
      G---H---I)")
                        .roads({"ABC", "DEF", "GHI", "ADG", "BEH", "CFI"})
                        .import();
  Options options{.k = 4, .metric = Metric::distance};
  std::atomic<std::size_t> taken = 0;
  std::vector<std::string> lines;
  std::function<void(const std::string&)> on_line = [this](const std::string& line) {
    lines.push_back(line);
  };
};

TEST_F(Batch, GivesWhatSingleQueriesGiveInTheirOrder) {
  std::vector<std::string> expected;
  const RowSource source = rows(200);
  while (const auto row = source()) {
    const Answer answer =
        Router(town.graph()).route(row->points, options, test::weights_for(town.graph(), options));
    expected.push_back(row->id);
    for (const Route& route : answer.routes) expected.push_back(test::Town::letters(answer, route));
  }
  for (const std::size_t threads : {0, 1, 2, 7}) {
    for (const std::size_t bytes : {0, 5000, 1 << 30}) {
      EXPECT_TRUE(run(rows(200), {.threads = threads, .waiting_bytes = bytes}));
      EXPECT_EQ(lines, expected) << threads << " threads, " << bytes << " bytes";
    }
  }
}

TEST_F(Batch, TakesItsOwnHierarchyAtTheSameRowOnAnyThreads) {
  RouteRequest request;
  request.set("avoid-way", std::to_string(town.way_id("DEF")));
  const auto exactness = [&](std::size_t threads) {
    std::string marks;
    const RowHandler handler = [&](const BatchRow&, const Answer& answer, const Deliver& deliver) {
      deliver([&marks, exact = answer.weights->hierarchy_exact()] { marks += exact ? 'X' : '.'; }, 0);
    };
    const Engine engine(town.graph());
    engine.planner(request).batch(rows(20), [&] { return RowHandler(handler); }, {.threads = threads});
    return marks;
  };
  EXPECT_THAT(exactness(1), testing::MatchesRegex("\\.+X+"));
  for (int run = 0; run < 20; ++run) EXPECT_EQ(exactness(4), exactness(1));
}

TEST_F(Batch, BadRowsAreAnsweredAsInvalid) {
  std::vector<BatchRow> stack{{.id = "good", .points = {town.waypoint('E'), town.waypoint('F')}},
                              {.id = "one point", .points = {town.waypoint('E')}},
                              {.id = "unread", .fault = "line 2: no number"}};
  options.k = 1;
  const RowSource source = [&]() -> std::optional<BatchRow> {
    if (stack.empty()) return std::nullopt;
    BatchRow row = stack.back();
    stack.pop_back();
    return row;
  };
  EXPECT_TRUE(run(source, {.threads = 3}));
  EXPECT_THAT(lines, testing::ElementsAre("unread", "invalid: line 2: no number", "one point",
                                          testing::StartsWith("invalid: "), "good", "EF"));
}

TEST_F(Batch, SlowSinkHoldsTheSourceBack) {
  std::size_t taken_meanwhile = 0;
  on_line = [&](const std::string& line) {
    if (line != "0") return;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    taken_meanwhile = taken;
  };
  EXPECT_TRUE(run(rows(300), {.threads = 4, .waiting_bytes = 20'000}));
  EXPECT_LE(taken_meanwhile, 12);
  EXPECT_EQ(taken, 300);
}

TEST_F(Batch, DeliversWhileTheSourceWaits) {
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t seen = 0;
  on_line = [&](const std::string& line) {
    const std::lock_guard lock(mutex);
    if (line == std::to_string(seen)) ++seen;
    changed.notify_all();
  };
  const RowSource all = rows(20);
  const RowSource in_step = [&] {
    std::unique_lock lock(mutex);
    return changed.wait_for(lock, std::chrono::seconds(60), [&] { return seen == taken; }) ? all()
                                                                                           : std::nullopt;
  };
  run(in_step, {.threads = 3});
  EXPECT_EQ(seen, 20);
}

TEST_F(Batch, SourceFailureComesAfterTheRowsBeforeIt) {
  run(rows(50), {.threads = 1});
  const auto expected = lines;
  const RowSource good = rows(kEndless);
  const RowSource failing = [&] { return taken == 50 ? throw InputError("cut short") : good(); };
  EXPECT_THROW(run(failing, {.threads = 4}), InputError);
  EXPECT_EQ(lines, expected);
}

TEST_F(Batch, SinkFailureStopsEverything) {
  on_line = [&](const std::string& line) {
    lines.push_back(line);
    if (line == "30") throw InputError("disk full");
  };
  EXPECT_THROW(run(rows(kEndless), {.threads = 4, .waiting_bytes = 10'000}), InputError);
  EXPECT_EQ(lines.back(), "30");
}

TEST_F(Batch, CallingThreadCancels) {
  const auto caller = std::this_thread::get_id();
  const Interrupt interrupt = [&] {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return taken > 100;
  };
  EXPECT_FALSE(run(rows(kEndless), {.threads = 4, .interrupt = interrupt}));
}

TEST_F(Batch, RefusesBadSettingsBeforeAnyRow) {
  EXPECT_THROW(run(rows(5), {.threads = limits::kThreads + 1}), UsageError);
  options.max_overlap = 0.5;  // without diverse
  EXPECT_THROW(run(rows(5), {}), UsageError);
  EXPECT_EQ(taken, 0);
}

}  // namespace
}  // namespace ksp
