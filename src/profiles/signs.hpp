#pragma once

#include <array>
#include <compare>
#include <memory>
#include <string>

#include "profiles/tags.hpp"

namespace ksp::osm {

/// What a way's signs and markings say, forward and then backward. Any may be empty.
struct WaySigns {
  /// As OSRM writes them: "A 6, A 61: Mannheim, Heilbronn".
  std::array<std::string, 2> destinations;
  /// The value of `turn:lanes`.
  std::array<std::string, 2> lanes;
  /// The numbers of the exit that it is.
  std::string exits;

  auto operator<=>(const WaySigns&) const = default;
};

/// Null if it has none.
std::shared_ptr<const WaySigns> signs_of(const Tags& tags);
/// The numbers of the exit that a node is; empty if it is none.
std::string exit_numbers_of(const Tags& tags);

}  // namespace ksp::osm
