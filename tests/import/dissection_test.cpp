#include "import/build/dissection.hpp"

#include <gtest/gtest.h>
#include <pthread.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "import/metis/call.hpp"

namespace ksp {
namespace {

constexpr std::uint32_t kRows = 20, kColumns = 80, kCount = kRows * kColumns;

/// With its diagonals the grid has no vertices to peel, and its separators cross every row.
Adjacency grid_with_diagonals() {
  return Adjacency(kCount, [&](auto put) {
    for (std::uint32_t v = 0; v + kColumns < kCount; ++v) {
      const std::uint32_t right = v % kColumns + 1 < kColumns ? v + 1 : v;
      for (const auto& [a, b] : {std::pair(v, right), {v, v + kColumns}, {v, right + kColumns}}) {
        put(a, b);
        put(b, a);
      }
    }
  });
}

TEST(Dissection, LeavesTheProgramsSignalsAndRandomNumbersAlone) {
  static std::atomic<int> handled;
  const auto handler_before = std::signal(SIGTERM, [](int) { ++handled; });
  std::srand(7);
  const int first_number = std::rand();
  std::srand(7);
  std::atomic<bool> done = false;
  std::thread builder([&] {
    dissection_order(grid_with_diagonals(), std::vector<std::uint8_t>(kCount, 1));
    done = true;
  });
  int raised = 0;
  for (; !done; ++raised) std::raise(SIGTERM);
  builder.join();
  std::raise(SIGTERM);
  std::raise(SIGTERM);
  EXPECT_EQ(handled, raised + 2);
  EXPECT_EQ(std::rand(), first_number);
  std::signal(SIGTERM, handler_before);
}

// Those of other libraries may wait for ever, as OpenBLAS's does while a thread multiplies matrices.
TEST(Dissection, RunsNoForkHandlers) {
  static std::atomic<int> forks;
  ::pthread_atfork([] { ++forks; }, nullptr, nullptr);
  dissection_order(grid_with_diagonals(), std::vector<std::uint8_t>(kCount, 1));
  EXPECT_EQ(forks, 0);
}

TEST(ChildProcess, IsACopyOfThisOneWhereTheProgramDoesNotStart) {
  const auto double_a_number = [] {
    begin_as_child();
    int number = 0;
    receive_all(kSocketToParent, &number, 1);
    number *= 2;
    send_all(kSocketToParent, &number, 1);
  };
  const std::array<unsigned char, 4> no_program{};
  // The first cannot be run, and the second ends because it finds no library.
  for (const auto program : {std::span<const unsigned char>(no_program), metis::helper_program()}) {
    const ChildProcess child(program, "/no/such/library.so", double_a_number);
    int number = 21;
    EXPECT_TRUE(send_all(child.socket(), &number, 1));
    EXPECT_TRUE(receive_all(child.socket(), &number, 1));
    EXPECT_EQ(number, 42);
    EXPECT_FALSE(receive_all(child.socket(), &number, 1));
  }
}

TEST(Dissection, PutsTheFastVerticesOfASeparatorLast) {
  const Adjacency grid = grid_with_diagonals();
  std::vector<std::uint32_t> all(kCount);
  std::iota(all.begin(), all.end(), 0);
  for (const std::uint32_t fast_row : {3, 10, 16}) {
    std::vector<std::uint8_t> speeds(kCount, 30);
    std::fill_n(speeds.begin() + fast_row * kColumns, kColumns, 120);
    auto order = dissection_order(grid, std::vector<std::uint8_t>(kCount, 1), speeds);
    EXPECT_EQ(order.back() / kColumns, fast_row);
    std::ranges::sort(order);
    EXPECT_EQ(order, all);
  }
}

// Large enough to be halved. Each vertex has four neighbours, so none is peeled.
TEST(Dissection, PartsThatAreOrderedSideBySideMakeOneRepeatableOrder) {
  constexpr std::uint32_t kVertices = 45'000;
  const Adjacency band(kVertices, [&](auto put) {
    for (std::uint32_t v = 0; v < kVertices; ++v) {
      for (const std::uint32_t step : {1U, 2U, kVertices - 1, kVertices - 2}) put(v, (v + step) % kVertices);
    }
  });
  const std::vector<std::uint8_t> weights(kVertices, 1);
  auto order = dissection_order(band, weights);
  EXPECT_EQ(dissection_order(band, weights), order);
  std::ranges::sort(order);
  std::vector<std::uint32_t> all(kVertices);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(order, all);
}

}  // namespace
}  // namespace ksp
