#pragma once

#include <cstdint>
#include <string_view>

namespace ksp {

enum class FigureKind : std::uint8_t {
  /// Too small to have thousands, so "1,234" has decimals.
  small,
  /// May be `inf`. "1,800" has thousands, and so has "1.800" beside semicolons.
  capacity
};

struct FigureCell {
  /// NaN for a blank.
  double figure = 0;
  /// What is wrong with the cell, to follow it in a message; empty if nothing is.
  std::string_view fault;
};

/// A number from 0 up, at full precision. `delimiter` is that of its table, or 0.
FigureCell read_figure(std::string_view cell, FigureKind kind, char delimiter);

}  // namespace ksp
