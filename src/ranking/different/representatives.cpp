#include "ranking/different/representatives.hpp"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

namespace ksp {
namespace {

/// Each path is looked at in this many evenly spaced places.
constexpr std::size_t kProbes = 40;
/// A path stands for another as far as it passes more than this many of the other's probes.
constexpr std::uint8_t kProbesOfNoWorth = 28;
constexpr double kWeightScale = 1000;

/// A row of small numbers for each of several things, with a column for each path. Zeros pad the rows to a
/// whole number of vector registers. Loops over a row count to its size: the compiler does not vectorise the
/// standard algorithms over two ranges.
class PathTable {
 public:
  PathTable(std::size_t rows, std::size_t paths)
      : width_((paths + kRegisterBytes - 1) / kRegisterBytes * kRegisterBytes), cells_(rows * width_) {}
  std::span<std::uint8_t> operator[](std::size_t row) { return {&cells_[row * width_], width_}; }

 private:
  static constexpr std::size_t kRegisterBytes = 16;

  std::size_t width_;
  std::vector<std::uint8_t> cells_;
};

/// Appends the arc under each of the path's probes.
void place_probes(const Weights& weights, const Path& path, std::vector<ArcId>& probes) {
  assert(!path.arcs.empty());
  // One more than the weight, so that a path of no weight is divided too.
  const auto room = [&](ArcId arc) { return static_cast<double>(sharing_weight(weights, arc) + 1); };
  double total = 0;
  for (const ArcId arc : path.arcs) total += room(arc);
  const double spacing = total / kProbes;
  const std::size_t end = probes.size() + kProbes;
  double to_next = spacing / 2;
  for (const ArcId arc : path.arcs) {
    to_next -= room(arc);
    while (to_next < 0) {
      probes.push_back(arc);
      to_next += spacing;
    }
  }
  probes.resize(end, path.arcs.back());
}

/// Row `a`, column `b`: how well path `b` stands for path `a`.
PathTable likenesses(const Task& task, std::span<const LikelyPath> paths) {
  std::vector<ArcId> probes;
  probes.reserve(paths.size() * kProbes);
  for (const LikelyPath& likely : paths) place_probes(task.weights, likely.path, probes);

  IdSet<ArcId>& probed = task.workspace.marked_arcs;
  auto& row_of = task.workspace.arc_slot;
  probed.clear();
  std::uint32_t rows = 0;
  for (const ArcId arc : probes) {
    if (probed.insert(arc)) row_of[arc] = rows++;
  }
  PathTable users(rows, paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    for (const ArcId arc : paths[i].path.arcs) {
      if (probed.contains(arc)) users[row_of[arc]][i] = 1;
    }
  }

  PathTable likeness(paths.size(), paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::span<std::uint8_t> passed = likeness[i];
    for (const ArcId arc : std::span(probes).subspan(i * kProbes, kProbes)) {
      const std::span<std::uint8_t> passers = users[row_of[arc]];
      for (std::size_t j = 0; j < passed.size(); ++j) passed[j] += passers[j];
    }
    for (std::uint8_t& cell : passed) cell = std::max(cell, kProbesOfNoWorth) - kProbesOfNoWorth;
  }
  return likeness;
}

}  // namespace

/// Greedy facility location: each turn takes the path that adds most to how well the set stands for all.
std::vector<std::size_t> choose_representatives(const Task& task, std::span<const LikelyPath> paths,
                                                std::size_t count) {
  assert(count > 0 && count <= paths.size());
  PathTable likeness = likenesses(task, paths);
  const double heaviest = std::ranges::max_element(paths, {}, &LikelyPath::weight)->weight;
  std::vector<std::uint16_t> weights;
  for (const LikelyPath& likely : paths) {
    weights.push_back(static_cast<std::uint16_t>(1 + kWeightScale * likely.weight / heaviest));
  }

  // How well the chosen stand for each path, and what each path would add if it were chosen.
  std::vector<std::uint8_t> served(paths.size());
  std::vector<std::int32_t> gains(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::uint16_t weight = weights[i];
    const std::span<std::uint8_t> likes = likeness[i];
    for (std::size_t j = 0; j < paths.size(); ++j) gains[j] += static_cast<std::uint16_t>(weight * likes[j]);
  }

  std::vector<std::size_t> chosen{0};
  while (chosen.size() < count) {
    const std::size_t last = chosen.back();
    for (std::size_t i = 0; i < paths.size(); ++i) {
      const std::uint8_t before = served[i];
      const std::uint8_t now = likeness[i][last];
      if (now <= before) continue;
      served[i] = now;
      const std::uint16_t weight = weights[i];
      const std::span<std::uint8_t> likes = likeness[i];
      for (std::size_t j = 0; j < paths.size(); ++j) {
        const std::uint8_t lost = std::min(std::max(likes[j], before), now) - before;
        gains[j] -= static_cast<std::uint16_t>(weight * lost);
      }
    }
    gains[last] = -1;
    chosen.push_back(static_cast<std::size_t>(std::ranges::max_element(gains) - gains.begin()));
  }
  task.budget.spend(paths.size() * paths.size() / 16);
  return chosen;
}

}  // namespace ksp
