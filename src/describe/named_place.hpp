#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/geo.hpp"

namespace ksp {

/// A street, a town or a quarter.
struct NamedPlace {
  /// As the map spells it.
  std::string name;
  /// "street", or the name of a LocalityKind.
  std::string_view kind;
  /// The locality that it is in or near; empty if there is none.
  std::string near;
  /// On a street, near its middle; a locality's centre.
  FixedPoint point;

  bool is_street() const { return kind == "street"; }
};

/// What a typed name was taken to be.
struct NameMatch {
  NamedPlace taken;
  /// The most prominent few of the other places of that name, and how many there are in all.
  std::vector<NamedPlace> others;
  std::size_t other_count = 0;
};

}  // namespace ksp
