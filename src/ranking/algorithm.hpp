#pragma once

#include <cstdint>
#include <string_view>

namespace ksp {

enum class Algorithm : std::uint8_t {
  automatic,
  yen,
  martins_pascoal,
  reoptimize,
  vanhove_fack,
  penalty,
  exact
};

std::string_view name_of(Algorithm algorithm);

}  // namespace ksp
