// Contraction::customise(): two sweeps over the walk of the contraction's tree.
//
// Up, each shortcut gets the cost of the best path through less important states. Down, it is compared with
// the true distance, and kept only if it is no longer. Each thread takes one stretch of the walk:
//
//     walk    a b c d e | f g h i        a and c are the ancestors of f, and so are shared:
//             *   *                      both stretches hold descendants of theirs
//
// Going up, shared states collect what each thread found and are finished last. Going down, each thread
// measures those above its stretch for itself.

#include <algorithm>
#include <atomic>
#include <bit>
#include <iterator>
#include <memory>
#include <mutex>
#include <optional>
#include <ranges>
#include <thread>

#include "base/parallel.hpp"
#include "graph/shortcuts.hpp"
#include "weights/contraction.hpp"
#include "weights/front.hpp"

namespace ksp {
namespace {

constexpr std::size_t kLeastShortcutsForThread = 50'000;
constexpr std::size_t kMostCustomisingThreads = 8;

std::size_t customising_threads(const Contraction& contraction) {
  const std::size_t shortcuts = contraction.shortcut_count();
  // The threads' matrices together take no more memory than the weights.
  const std::size_t cells = contraction.slot_count() * contraction.slot_count();
  const std::size_t repaid = shortcuts / std::max(cells, kLeastShortcutsForThread);
  return std::clamp<std::size_t>(std::min<std::size_t>(repaid, std::thread::hardware_concurrency()), 1,
                                 kMostCustomisingThreads);
}

/// `for_each_shortcut(state, put)` calls `put(upper, cost, kept)` for each of a state's shortcuts. Nothing
/// when a cost is too large to store.
template <class ForEachShortcut>
std::optional<UpwardArcs> pack_upward(std::size_t states, std::size_t kept_count,
                                      ForEachShortcut for_each_shortcut) {
  const auto bits = std::bit_width(states);
  std::vector<std::uint32_t> first(states + 1);
  std::vector<std::uint64_t> arcs(kept_count + 1);
  std::uint32_t count = 0;
  Cost all_bits = 0;
  for (const auto state : ids<StateId>(states)) {
    for_each_shortcut(state, [&](StateId upper, Cost cost, bool kept) {
      arcs[count] = cost << bits | index(upper);
      all_bits |= cost * static_cast<Cost>(kept);
      count += static_cast<std::uint32_t>(kept);
    });
    first[index(state) + 1] = count;
  }
  arcs.pop_back();
  if (std::bit_width(all_bits) + bits > 63) return std::nullopt;
  return UpwardArcs{Column<StateId, std::size_t>(first), Column<std::size_t, std::uint64_t>(arcs)};
}

template <class Weight>
class Customiser {
 public:
  Customiser(const Contraction& contraction, const Weights& weights, const CustomiseSettings& settings)
      : contraction_(contraction),
        weights_(weights),
        vector_bytes_(settings.vector_bytes),
        packed_(settings.packed),
        interrupt_(settings.interrupt),
        pairs_(std::make_unique_for_overwrite<Pair[]>(contraction.shortcut_count())),
        is_shared_(contraction.walk().size()) {
    share_out(settings.threads > 0 ? settings.threads : customising_threads(contraction));
  }

  /// Nothing when a distance does not fit a Weight.
  std::optional<Hierarchy> run() {
    side_by_side(stretches_.size(), [&](std::size_t i) { sweep(Sweep::up, stretches_[i]); });
    if (!shared_.empty()) sweep(Sweep::up_shared, {.states = shared_});
    if (stopped_) return Hierarchy{};
    if (too_large_) return std::nullopt;
    for (Stretch& stretch : stretches_) copy_ancestors_weights(stretch);
    side_by_side(stretches_.size(), [&](std::size_t i) { sweep(Sweep::down, stretches_[i]); });
    if (stopped_) return Hierarchy{};

    auto incoming = std::async(stretches_.size() > 1 ? kOnAnotherThread : std::launch::deferred,
                               [&] { return pack(&Pair::back); });
    const auto out = pack(&Pair::there);
    const auto in = incoming.get();
    return out && in ? Hierarchy{*out, *in} : Hierarchy{};
  }

 private:
  using Pair = BothWays<Weight>;
  struct Stretch {
    /// Those of its first state, the root first.
    std::vector<StateId> ancestors;
    std::span<const StateId> states;
    /// For the way down, on which the thread that owns an ancestor changes its weights.
    std::vector<Pair> ancestors_weights;
  };
  enum class Sweep : std::uint8_t { up, up_shared, down };

  Pair* weights_of(StateId state) const { return pairs_.get() + contraction_.first_shortcut(state); }

  bool stops_at(StateId state) {
    constexpr std::size_t kStatesBetweenLooks = 4096;
    if (index(state) % kStatesBetweenLooks != 0) return false;
    if (interrupt_ && std::this_thread::get_id() == caller_ && interrupt_()) stopped_ = true;
    return stopped_;
  }

  void share_out(std::size_t threads) {
    const auto walk = contraction_.walk();
    threads = std::min(threads, walk.size());
    for (std::size_t i = 0; i < threads; ++i) {
      const std::size_t begin = walk.size() * i / threads;
      Stretch stretch{.states = walk.subspan(begin, walk.size() * (i + 1) / threads - begin)};
      for (StateId above = walk[begin]; (above = contraction_.parent(above)) != kNo<StateId>;) {
        stretch.ancestors.push_back(above);
      }
      std::ranges::reverse(stretch.ancestors);
      for (const StateId above : stretch.ancestors) {
        if (is_shared_[index(above)]) continue;
        is_shared_[index(above)] = true;
        shared_.push_back(above);
        std::fill_n(weights_of(above), contraction_.upper(above).size(), Pair::none());
      }
      stretches_.push_back(std::move(stretch));
    }
  }

  void copy_ancestors_weights(Stretch& stretch) const {
    for (const StateId state : stretch.ancestors)
      std::copy_n(weights_of(state), contraction_.upper(state).size(),
                  std::back_inserter(stretch.ancestors_weights));
  }

  void sweep(Sweep kind, const Stretch& stretch) {
#ifdef __x86_64__
    if constexpr (sizeof(Weight) == sizeof(std::uint32_t)) {
      if (vector_bytes_ >= 64 && __builtin_cpu_supports("avx512f")) return sweep_with_avx512(kind, stretch);
      if (vector_bytes_ >= 32 && __builtin_cpu_supports("avx2")) return sweep_with_avx2(kind, stretch);
    }
#endif
    sweep_in_blocks<16>(kind, stretch);
  }

#ifdef __x86_64__
  [[gnu::target("avx512f")]] void sweep_with_avx512(Sweep kind, const Stretch& stretch) {
    sweep_in_blocks<64>(kind, stretch);
  }
  [[gnu::target("avx2")]] void sweep_with_avx2(Sweep kind, const Stretch& stretch) {
    sweep_in_blocks<32>(kind, stretch);
  }
#endif

  template <std::size_t kVectorBytes>
  [[gnu::always_inline]] void sweep_in_blocks(Sweep kind, const Stretch& stretch) {
    Front<Weight, kVectorBytes> front(contraction_);
    if (kind == Sweep::down) {
      const Pair* weights = stretch.ancestors_weights.data();
      for (const StateId state : stretch.ancestors) {
        front.focus(state);
        front.measure(weights);
        weights += front.degree();
      }
      for (const StateId state : stretch.states) {
        if (stops_at(state)) return;
        judge(front, state);
      }
      return;
    }
    for (const StateId state : std::views::reverse(stretch.states)) {
      if (stops_at(state)) return;
      if (kind == Sweep::up && is_shared_[index(state)]) {
        hand_in(front, state);
      } else {
        weigh(front, state);
      }
    }
    for (const StateId state : std::views::reverse(stretch.ancestors)) hand_in(front, state);
  }

  /// Settles the state's shortcuts, once all its descendants are weighed.
  [[gnu::always_inline]] void weigh(auto& front, StateId state) {
    front.focus(state);
    bool too_large = false;
    const auto take = [&](const Transition& transition, Weight Pair::* direction) {
      if (transition.state <= state) return;
      too_large = too_large || transition.cost >= Pair::kTooLarge;
      Weight& weight = front.to_state(transition.state).*direction;
      weight = std::min(weight, static_cast<Weight>(transition.cost));
    };
    weights_.for_each_out(state, [&](const Transition& transition) { take(transition, &Pair::there); });
    weights_.for_each_in(state, [&](const Transition& transition) { take(transition, &Pair::back); });

    Pair* const weights = weights_of(state);
    if (is_shared_[index(state)]) {
      for (std::size_t i = 0; i < front.degree(); ++i) front.to_neighbour(i).lower_to(weights[i]);
    }
    // Adding one turns kNoPath into the top bit alone.
    Weight all_bits = 0;
    for (std::size_t i = 0; i < front.degree(); ++i) {
      weights[i] = front.to_neighbour(i);
      all_bits |= (weights[i].there + 1) | (weights[i].back + 1);
    }
    if (too_large || (all_bits & (Pair::kTooLarge + 1)) != 0) too_large_ = true;
    front.bypass();
    front.vacate();
  }

  /// Adds what this thread has found of a shared state's shortcuts to what the others have.
  void hand_in(auto& front, StateId state) {
    front.focus(state);
    const std::lock_guard lock(shared_mutex_);
    for (std::size_t i = 0; i < front.degree(); ++i) weights_of(state)[i].lower_to(front.to_neighbour(i));
    front.vacate();
  }

  /// Turns the state's needless shortcuts into kNoPath, once all its ancestors are measured. A distance that
  /// is capped at kNoPath only leaves a needless shortcut in.
  [[gnu::always_inline]] void judge(auto& front, StateId state) {
    const auto judged = [](Weight weight, Weight distance) {
      return weight <= distance ? weight : Pair::kNoPath;
    };
    Pair* const weights = weights_of(state);
    front.focus(state);
    front.measure(weights);
    for (std::size_t i = 0, degree = front.degree(); i < degree; ++i) {
      const Pair distance = front.to_neighbour(i);
      weights[i] = {judged(weights[i].there, distance.there), judged(weights[i].back, distance.back)};
    }
  }

  std::optional<UpwardArcs> pack(Weight Pair::* direction) const {
    const auto for_each_shortcut = [&](StateId state, auto put) {
      std::size_t shortcut = contraction_.first_shortcut(state);
      for (const StateId upper : contraction_.upper(state)) {
        const Weight weight = pairs_[shortcut++].*direction;
        put(upper, weight, weight < Pair::kNoPath);
      }
    };
    const auto list_kept = [&](StateId state, std::vector<Shortcut>& row) {
      for_each_shortcut(state, [&](StateId upper, Cost cost, bool kept) {
        if (kept) row.push_back({upper, cost});
      });
    };
    const std::size_t states = contraction_.walk().size();
    if (auto rows = packed_ ? pack_rows(states, list_kept) : std::nullopt) return rows;
    std::size_t kept_count = 0;
    for (std::size_t i = 0; i < contraction_.shortcut_count(); ++i)
      kept_count += pairs_[i].*direction < Pair::kNoPath ? 1 : 0;
    return pack_upward(states, kept_count, for_each_shortcut);
  }

  const Contraction& contraction_;
  const Weights& weights_;
  std::size_t vector_bytes_;
  bool packed_;
  const std::function<bool()>& interrupt_;
  const std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> stopped_ = false;
  /// By shortcut, from its lower state. Left unset, so that the threads share the work of first touching
  /// them.
  std::unique_ptr<Pair[]> pairs_;  // NOLINT(modernize-avoid-c-arrays)
  std::atomic<bool> too_large_ = false;

  std::vector<Stretch> stretches_;
  std::vector<bool> is_shared_;
  /// In the order of the walk.
  std::vector<StateId> shared_;
  std::mutex shared_mutex_;
};

}  // namespace

Hierarchy Contraction::customise(const Weights& weights, const CustomiseSettings& settings) const {
  if (walk_.empty()) return {};
  if (auto narrow = Customiser<std::uint32_t>(*this, weights, settings).run()) return *std::move(narrow);
  return Customiser<std::uint64_t>(*this, weights, settings).run().value_or(Hierarchy{});
}

}  // namespace ksp
