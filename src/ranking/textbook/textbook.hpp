#pragma once

#include "ranking/workspace.hpp"

/// The deviation algorithms of the literature, which docs/algorithms.md describes. They differ only in how
/// they find the spur paths of one path.
namespace ksp {

struct Explanation;

struct TextbookSettings {
  /// How many paths will probably be asked for. Work for any beyond them is put off, never left out.
  std::size_t expected = 1;
  /// Filled in as the ranking goes on, unless null. It must outlive the ranking.
  Explanation* explanation = nullptr;
};

std::unique_ptr<Ranking> rank_yen(const Task& task, const TextbookSettings& settings);
std::unique_ptr<Ranking> rank_martins_pascoal(const Task& task, const TextbookSettings& settings);
std::unique_ptr<Ranking> rank_reoptimize(const Task& task, const TextbookSettings& settings);
/// Its paths are loopless, distinct and in order, and the first is the best, but it may leave others out.
std::unique_ptr<Ranking> rank_vanhove_fack(const Task& task, const TextbookSettings& settings);

}  // namespace ksp
