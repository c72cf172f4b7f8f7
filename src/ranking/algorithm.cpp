#include "ranking/algorithm.hpp"

#include <array>

namespace ksp {

std::string_view name_of(Algorithm algorithm) {
  constexpr std::array<std::string_view, 7> kNames{
      "auto", "yen", "martins-pascoal", "reoptimize", "vanhove-fack", "penalty", "exact"};
  return kNames[static_cast<std::size_t>(algorithm)];
}

}  // namespace ksp
