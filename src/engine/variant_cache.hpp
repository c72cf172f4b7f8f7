#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "base/situation.hpp"
#include "graph/graph.hpp"

namespace ksp {

namespace limits {
/// What one graph keeps of its latest variants. The very latest is kept whatever its size.
inline constexpr std::size_t kKeptVariants = 16;
inline constexpr std::size_t kKeptVariantBytes = 256'000'000;
}  // namespace limits

class Engine;
enum class Preparing : std::uint8_t;

/// Engines for the variants of one graph (import/rules/variant.hpp) that were last used. All the vehicles and
/// times for which the rules amount to the same share one. Threads may share it; the graph must outlive it.
class VariantCache {
 public:
  VariantCache(const Graph& graph, Preparing preparing);
  ~VariantCache();

  /// Null when the graph serves as it is. A variant has a hierarchy for this one metric at most.
  /// If it has to be made, `before_long_work` is called first; that may be empty, and may throw.
  std::shared_ptr<const Engine> get(const Situation& situation, Metric metric,
                                    const std::function<void()>& before_long_work);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ksp
