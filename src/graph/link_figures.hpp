#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include "graph/column.hpp"

namespace ksp {

/// What a source may say of a link beyond its cost, in the source's own units. A capacity is for one
/// direction with all its lanes, and infinite for a connector that has none. A free time is kept only where
/// the cost has rounded it.
enum class LinkFigure : std::uint8_t { capacity, b, power, toll, lanes, free_time, length };

inline constexpr std::array<std::string_view, 7> kLinkFigureNames{"capacity", "b",         "power", "toll",
                                                                  "lanes",    "free_time", "length"};

/// Stands for a figure that the source does not give.
inline constexpr double kNoFigure = std::numeric_limits<double>::quiet_NaN();

template <class Value>
struct ByLinkFigure : std::array<Value, kLinkFigureNames.size()> {
  Value& of(LinkFigure figure) { return (*this)[index(figure)]; }
  const Value& of(LinkFigure figure) const { return (*this)[index(figure)]; }
};

/// A number for each arc at full precision, as its position in a table of the different ones. An empty
/// column has kNoFigure for every arc.
struct FigureColumn {
  Column<ArcId, std::size_t> position;
  /// The bits of doubles.
  Column<std::size_t, std::uint64_t> values;

  FigureColumn() = default;
  explicit FigureColumn(const std::vector<double>& by_arc);

  bool empty() const { return position.empty(); }
  double operator[](ArcId arc) const {
    return empty() ? kNoFigure : std::bit_cast<double>(values[position[arc]]);
  }
};

}  // namespace ksp
