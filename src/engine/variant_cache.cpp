#include "engine/variant_cache.hpp"

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engine/engine.hpp"
#include "import/rules/table_packing.hpp"
#include "import/rules/variant.hpp"

namespace ksp {
namespace {

/// Of its states, links and hierarchy, with room for the memory of searches.
constexpr std::size_t kVariantBytesAState = 120;
constexpr std::size_t kRememberedSituations = 256;

}  // namespace

using SharedRulings = std::shared_ptr<const Rulings>;

struct KeptVariant {
  SharedRulings rulings;
  std::optional<Metric> hierarchy;
  /// Held while the engine is made, so that requests that need the same one wait for it.
  std::mutex making;
  std::shared_ptr<const Engine> engine;
  std::atomic<bool> ready = false;
};

struct VariantCache::Impl {
  Impl(const Graph& of, Preparing how) : graph(of), preparing(how) {}

  /// Equal rulings are one object for as long as any is kept. Null for those of the graph itself.
  SharedRulings rulings_for(const Situation& situation);
  std::shared_ptr<KeptVariant> place_for(const SharedRulings& rulings, std::optional<Metric> hierarchy);

  const Graph& graph;
  const Preparing preparing;
  std::once_flag rules_read;
  std::vector<osm::Rule> rules;
  Rulings by_default;

  std::mutex mutex;
  /// The newest comes first in each.
  std::list<std::pair<Situation, SharedRulings>> situations;
  std::list<std::shared_ptr<KeptVariant>> variants;
};

SharedRulings VariantCache::Impl::rulings_for(const Situation& situation) {
  std::unique_lock lock(mutex);
  for (const auto& [known, rulings] : situations) {
    if (known == situation) return rulings;
  }
  lock.unlock();
  std::call_once(rules_read, [&] {
    rules = unpack_rules(graph);
    by_default = rulings_in(rules, Situation{});
  });
  SharedRulings rulings = std::make_shared<const Rulings>(rulings_in(rules, situation));

  lock.lock();
  const auto share_if_equal = [&](const SharedRulings& kept) {
    if (kept && kept != rulings && *kept == *rulings) rulings = kept;
  };
  for (const auto& known : situations) share_if_equal(known.second);
  for (const auto& variant : variants) share_if_equal(variant->rulings);
  if (*rulings == by_default) rulings = nullptr;
  situations.emplace_front(situation, rulings);
  if (situations.size() > kRememberedSituations) situations.pop_back();
  return rulings;
}

std::shared_ptr<KeptVariant> VariantCache::Impl::place_for(const SharedRulings& rulings,
                                                           std::optional<Metric> hierarchy) {
  std::shared_ptr<KeptVariant> dropped;  // freed once the lock is released
  const std::lock_guard lock(mutex);
  const auto found = std::ranges::find_if(
      variants, [&](const auto& kept) { return kept->rulings == rulings && kept->hierarchy == hierarchy; });
  if (found != variants.end()) {
    variants.splice(variants.begin(), variants, found);
    return variants.front();
  }
  const std::size_t fitting = limits::kKeptVariantBytes / (kVariantBytesAState * graph.state_count() + 1);
  if (variants.size() >= std::clamp<std::size_t>(fitting, 1, limits::kKeptVariants)) {
    dropped = std::move(variants.back());
    variants.pop_back();
  }
  const auto& added = variants.emplace_front(std::make_shared<KeptVariant>());
  added->rulings = rulings;
  added->hierarchy = hierarchy;
  return added;
}

VariantCache::VariantCache(const Graph& graph, Preparing preparing)
    : impl_(std::make_unique<Impl>(graph, preparing)) {}
VariantCache::~VariantCache() = default;

std::shared_ptr<const Engine> VariantCache::get(const Situation& situation, Metric metric,
                                                const std::function<void()>& before_long_work) {
  if (impl_->graph.rules.empty() || situation == Situation{}) return nullptr;
  const SharedRulings rulings = impl_->rulings_for(situation);
  if (!rulings) return nullptr;

  const auto hierarchy = impl_->preparing == Preparing::for_one_query ? std::nullopt : std::optional(metric);
  const auto variant = impl_->place_for(rulings, hierarchy);
  if (variant->ready) return variant->engine;
  if (before_long_work) before_long_work();
  const std::lock_guard lock(variant->making);
  if (!variant->engine) {
    variant->engine =
        std::make_shared<const Engine>(make_variant(impl_->graph, *rulings, hierarchy), impl_->preparing);
    variant->ready = true;
  }
  return variant->engine;
}

}  // namespace ksp
