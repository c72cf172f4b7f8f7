#include "routing/options.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace ksp {

std::uint64_t Options::limit_beside_search() const {
  constexpr std::uint64_t kDefaultSteps = 50'000'000;
  // Less than this is too quick to be worth refusing.
  constexpr std::uint64_t kLeastSteps = 100'000;
  return std::max(work_limit.value_or(kDefaultSteps), kLeastSteps);
}

void validate(const Options& options) {
  const auto require = [](bool holds, std::string_view message) {
    if (!holds) throw UsageError(std::string(message));
  };
  require(!options.departs || !options.arrives, "depart and arrive cannot be combined; give one of them");
  require(options.diverse || !options.max_overlap, "max-overlap applies only together with diverse");
  require(!options.diverse || !options.choice_set,
          "diverse and choice-set cannot be combined; give one of them");
  require(options.wants_different() || options.algorithm != Algorithm::penalty,
          "the penalty algorithm applies only together with diverse or choice-set");
  require(options.diverse || options.algorithm != Algorithm::exact,
          "the exact algorithm applies only together with diverse; without it, auto is exact");
  require(!options.penalty_factor || options.algorithm == Algorithm::penalty,
          "penalty-factor applies only together with the penalty algorithm");
  require(!options.diverse || !options.explain,
          "explain shows the exact ranking, so it cannot be combined with diverse");
  require(!options.choice_set || !options.explain,
          "explain shows the exact ranking, so it cannot be combined with choice-set");
}

}  // namespace ksp
